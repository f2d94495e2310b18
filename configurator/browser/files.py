"""A file as an answer."""

from base64 import b64encode
from typing import Any


def download(name: str, data: bytes, warning: str = "") -> dict[str, Any]:
    return {"name": name, "base64": b64encode(data).decode(), "warning": warning}
