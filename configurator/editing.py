"""What an editor of applications needs: the keys, and an application as a table, as text and as a file."""

import json
from pathlib import Path

from configurator.application.keys import Key, keys_of
from configurator.application.machine_file import Machine
from configurator.application.model import Application
from configurator.application.plain import from_table, read_motors, read_table, to_table, to_toml
from configurator.application.units import in_words, symbol
from configurator.files import write_atomically
from ordercode.errors import KraxisError

__all__ = [
    "Key",
    "caption",
    "from_json",
    "from_table",
    "keys_of",
    "read_motors",
    "read_table",
    "save",
    "template_of",
    "to_json",
    "to_table",
]


def caption(name: str) -> str:
    return in_words(name) + f" ({symbol(name)})" * bool(symbol(name))


def template_of(kind: str) -> str:
    """Of an application or a machine."""
    name = "template.toml" if kind == "application" else f"{kind}-template.toml"
    return (Path(__file__).parent / "application" / name).read_text(encoding="utf-8")


def to_json(application: Application) -> str:
    return json.dumps(to_table(application))


def from_json(text: str) -> Application:
    try:
        table = json.loads(text)
    except ValueError:
        table = None
    if not isinstance(table, dict):
        raise KraxisError("The stored application is damaged. Enter it again on the sizing tab.")
    return from_table(table)


def save(application: Application | Machine, path: Path) -> Path:
    as_json = path.suffix.lower() == ".json"
    text = json.dumps(to_table(application), indent=2) if as_json else to_toml(application)
    return write_atomically(path, text.encode())
