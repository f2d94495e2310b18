"""An application as plain dicts and as TOML text, with the standard library alone, as FreeCAD needs it."""

import codecs
import json
import tomllib
from collections.abc import Callable
from dataclasses import is_dataclass
from pathlib import Path
from typing import Any, TypeVar

from configurator.application import units
from configurator.application.cycle import phases_of
from configurator.application.hints import unknown_key
from configurator.application.keys import Key, check_value, keys_of
from configurator.application.model import FORMAT, Application, Motor, MotorFile
from configurator.files import read_limited
from ordercode.errors import KraxisError

LARGEST_FILE = 1_000_000

Read = TypeVar("Read")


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


def without_format(table: dict[str, Any]) -> dict[str, Any]:
    version = table.get("format", FORMAT)
    if type(version) is not int or version < FORMAT:
        raise KraxisError(f"format is {repr(version)[:20]}. Write format = {FORMAT}, without quotes.")
    if version > FORMAT:
        raise KraxisError(
            f"format is {repr(version)[:20]}, and this kraxis reads format {FORMAT}. Update kraxis."
        )
    return {name: value for name, value in table.items() if name not in ("format", "$schema")}


def in_our_units(section: Any, table: Any, path: str = "") -> Any:
    """With every key that has another unit in its ending turned into the declared one."""
    if not isinstance(table, dict):
        return table
    ours = dict(table)
    for declared in keys_of(section):
        name, others = declared.file_name, units.other_spellings(declared.file_name)
        given = [each for each in (name, *others) if table.get(each) is not None]
        if len(given) > 1:
            raise KraxisError(f"{path}{given[0]} and {given[1]} are the same figure. Leave one of them out.")
        ours = {each: value for each, value in ours.items() if each not in others}
        if given and given != [name]:
            ours[name] = others[given[0]].into_ours(table[given[0]])
            check_value(declared._replace(file_name=f"{path}{given[0]}, as {name},"), ours[name])
        elif given and declared.section and isinstance(table[name], list):
            ours[name] = [
                in_our_units(declared.section, item, f"{path}{name}[{n}].")
                for n, item in enumerate(table[name], 1)
            ]
        elif given and declared.section:
            ours[name] = in_our_units(declared.section, table[name], f"{path}{name}.")
    return ours


def _value(declared: Key, value: Any, path: str, whole_file: Any) -> Any:
    if not declared.section:
        return value
    if not declared.item_kinds:
        return _section(declared.section, value, f"{path}.", whole_file)
    if not isinstance(value, list):
        raise KraxisError(f"{path} must be a list of tables: write [[{path}]].")
    return [_section(declared.section, item, f"{path}[{n}].", whole_file) for n, item in enumerate(value, 1)]


def _section(section: Any, table: Any, path: str, whole_file: Any) -> Any:
    if not isinstance(table, dict):
        raise KraxisError(f"{path[:-1]} must be a table of keys.")
    declared = {each.file_name: each for each in keys_of(section)}
    given = {name: value for name, value in table.items() if value is not None}
    for name in table:
        if name not in declared:
            raise KraxisError(f"{path}{str(name)[:60]} {unknown_key(str(name), section, whole_file)}")
    for name, each in declared.items():
        if each.required and name not in given:
            raise KraxisError(f"{path}{name} is missing.")
    values = {
        declared[name].name: _value(declared[name], value, path + name, whole_file)
        for name, value in given.items()
    }
    try:
        return section(**values)
    except KraxisError as error:
        raise KraxisError(f"{path}{error}") from None


def parsed(kind: Any, table: dict[str, Any]) -> Any:
    """A whole file's table as its dataclass."""
    return _section(kind, in_our_units(kind, without_format(table)), "", kind)


def from_table(table: dict[str, Any]) -> Application:
    application: Application = parsed(Application, table)
    phases_of(application)  # A motion that cannot be run is refused now, not at the first sizing.
    return application


def _read(path: Path, kind: Any, reader: Callable[[dict[str, Any]], Read]) -> Read:
    table = read_table(path)
    try:
        return reader(table)
    except KraxisError as error:
        raise KraxisError(f"{path}: " + "\n  ".join(_all_faults(kind, table) or [str(error)])) from None


def read(path: Path) -> Application:
    return _read(path, Application, from_table)


def read_motors(path: Path) -> tuple[Motor, ...]:
    whole: MotorFile = _read(path, MotorFile, lambda table: parsed(MotorFile, table))
    return whole.motors


def _all_faults(kind: Any, table: dict[str, Any]) -> list[str]:
    """pydantic finds them all at once. It is slow to load, and missing in FreeCAD."""
    try:
        from configurator.application import validated

        return validated.faults(kind, in_our_units(kind, without_format(table)))
    except (ImportError, KraxisError):
        return []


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
