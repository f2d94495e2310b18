"""An application as plain dicts and as TOML text, with the standard library alone, as FreeCAD needs it."""

import codecs
import json
import tomllib
from collections.abc import Iterable
from dataclasses import is_dataclass
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from configurator.application.cycle import phases_of
from configurator.application.keys import Key, keys_of
from configurator.application.model import FORMAT, Application
from configurator.files import read_limited
from ordercode.errors import KraxisError

LARGEST_FILE = 1_000_000


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    names = [name for name, _ in pairs]
    if len(set(names)) < len(names):
        raise ValueError(f"{max(names, key=names.count)} is given twice")
    return dict(pairs)


def read_table(path: Path) -> dict[str, Any]:
    """A small TOML or JSON file, in UTF-8 or marked UTF-16."""
    data = read_limited(path, LARGEST_FILE)
    try:
        text = data.decode(
            "utf-16" if data[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE) else "utf-8-sig"
        )
    except UnicodeError:
        raise KraxisError(f"{path} is not UTF-8 text. Save it as UTF-8.") from None
    is_json = path.suffix.lower() == ".json" or text.lstrip().startswith("{")
    try:
        table = json.loads(text, object_pairs_hook=_without_repeats) if is_json else tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        hint = "" if is_json else " Numbers take a decimal point and no unit; text takes straight quotes."
        raise KraxisError(f"{path} is not valid {'JSON' if is_json else 'TOML'}: {error}.{hint}") from None
    if not isinstance(table, dict):
        raise KraxisError(f"{path} must hold one object with named keys.")
    return table


def unknown_key(name: str, known: Iterable[str]) -> str:
    names = list(known)
    near = get_close_matches(name, names, 1, 0.5)
    return "is no known key. " + (f"Did you mean {near[0]}?" if near else f"Known here: {', '.join(names)}.")


def without_format(table: dict[str, Any]) -> dict[str, Any]:
    version = table.get("format", FORMAT)
    if type(version) is not int or version < FORMAT:
        raise KraxisError(f"format is {repr(version)[:20]}. Write format = {FORMAT}, without quotes.")
    if version > FORMAT:
        raise KraxisError(
            f"format is {repr(version)[:20]}, and this kraxis reads format {FORMAT}. Update kraxis."
        )
    return {name: value for name, value in table.items() if name not in ("format", "$schema")}


def _value(declared: Key, value: Any, path: str) -> Any:
    if is_dataclass(declared.kind):
        return _section(declared.kind, value, f"{path}.")
    if declared.item_kinds and is_dataclass(declared.item_kinds[0]):
        if not isinstance(value, list):
            raise KraxisError(f"{path} must be a list of tables: write [[{path}]].")
        return [_section(declared.item_kinds[0], item, f"{path}[{n}].") for n, item in enumerate(value, 1)]
    return value


def _section(section: Any, table: Any, path: str) -> Any:
    if not isinstance(table, dict):
        raise KraxisError(f"{path[:-1]} must be a table of keys.")
    declared = {each.file_name: each for each in keys_of(section)}
    given = {name: value for name, value in table.items() if value is not None}
    for name in table:
        if name not in declared:
            raise KraxisError(f"{path}{name} {unknown_key(name, declared)}")
    for name, each in declared.items():
        if each.required and name not in given:
            raise KraxisError(f"{path}{name} is missing.")
    values = {
        declared[name].name: _value(declared[name], value, path + name) for name, value in given.items()
    }
    try:
        return section(**values)
    except KraxisError as error:
        raise KraxisError(f"{path}{error}") from None


def from_table(table: dict[str, Any]) -> Application:
    application: Application = _section(Application, without_format(table), "")
    phases_of(application)  # A motion that cannot be run is refused now, not at the first sizing.
    return application


def _plain(value: Any) -> Any:
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    if not is_dataclass(value):
        return int(value) if isinstance(value, float) and value.is_integer() else value
    section: Any = type(value)
    values = [(each, getattr(value, each.name)) for each in keys_of(section)]
    return {each.file_name: _plain(item) for each, item in values if item != each.default}


def to_table(application: Application) -> dict[str, Any]:
    """Only what differs from the defaults."""
    return {"format": FORMAT, **_plain(application)}


def to_toml(application: Application) -> str:
    def lines(table: dict[str, Any]) -> str:
        text = "".join(f"{name} = {json.dumps(value, ensure_ascii=False)}\n" for name, value in table.items())
        return text.replace("\x7f", "\\u007f")

    table = to_table(application)
    top = {name: value for name, value in table.items() if not isinstance(value, dict | list)}
    blocks = [lines(top)]
    for name, value in table.items():
        if isinstance(value, dict):
            blocks.append(f"[{name}]\n{lines(value)}")
        elif isinstance(value, list):
            blocks += [f"[[{name}]]\n{lines(item)}" for item in value]
    return "\n".join(blocks)
