"""The command line. A command imports what it needs when it runs, so that the quick ones stay quick."""

import atexit
import gc
import io
import os
import sys

from configurator.cli import verdicts
from configurator.cli.printing import tell
from ordercode.errors import CodeError, KraxisError

_INTERRUPTED, _PIPE_CLOSED = 130, 141


def _run(words: list[str]) -> None:
    """Loading typer takes longer than checking codes, so a plain `check` goes without it."""
    codes = [word for word in words[1:] if word not in ("--json", "--strict")]
    if words[:1] == ["check"] and codes and not any(code.startswith("-") for code in codes):
        found = verdicts.say_codes(codes, "--json" in words)
        sys.exit(verdicts.refuses(found, "--strict" in words))
    from configurator.cli.app import app

    app(words, prog_name="kraxis")


def _spare_the_collector() -> None:
    """The CAD kernel and a long list make many objects and little garbage."""
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)


def _abandon_output() -> None:
    """Keeps Python from flushing again at exit, with a second complaint."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def main() -> None:
    _spare_the_collector()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        try:
            _run(sys.argv[1:])
        finally:
            sys.stdout.flush()
    except KraxisError as error:
        tell(f"kraxis: {error}")
        sys.exit(1 if isinstance(error, CodeError) else 2)
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
    except BrokenPipeError:
        _abandon_output()
        sys.exit(_PIPE_CLOSED)
    except OSError as error:
        _abandon_output()
        tell(f"kraxis: {error.filename or 'The output failed'}: {error.strerror}.")
        sys.exit(2)
