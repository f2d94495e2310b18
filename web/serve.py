"""Serves a built page on this computer alone."""

import sys
from contextlib import suppress
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

WORKERS_POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'"
"""A worker takes its policy from its own response, not from the page."""
_TYPES = {".js": "text/javascript", ".mjs": "text/javascript", ".wasm": "application/wasm"}


class Handler(SimpleHTTPRequestHandler):
    def guess_type(self, path: Any) -> str:
        """Windows's registry often has a wrong one for scripts."""
        return _TYPES.get(Path(path).suffix) or super().guess_type(path)

    def send_response(self, code: int, message: str | None = None) -> None:
        super().send_response(code, message)
        if self.path.endswith(".js"):
            self.send_header("Content-Security-Policy", WORKERS_POLICY)
        is_lasting = code == 200 and "/assets-" in self.path
        self.send_header("Cache-Control", "max-age=31536000, immutable" if is_lasting else "no-cache")

    def handle(self) -> None:
        with suppress(ConnectionError):
            super().handle()

    def log_message(self, format: str, *args: Any) -> None:
        pass


def server_for(folder: Path, port: int = 0, handler: type[Handler] = Handler) -> ThreadingHTTPServer:
    return ThreadingHTTPServer(("127.0.0.1", port), partial(handler, directory=str(folder)))


def main(port: int) -> None:
    try:
        server = server_for(Path(__file__).parent.parent / "site", port)
    except OSError as error:
        sys.exit(f"Port {port} cannot be used: {error.strerror}. Give another, as in make web PORT=8001.")
    print(f"kraxis is at http://127.0.0.1:{server.server_port}/ until you press Ctrl-C.", flush=True)
    with server, suppress(KeyboardInterrupt):
        server.serve_forever()


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 8000)
