"""Applications and machines as forms, in which any value may still be the text that was typed."""

import re
import tomllib
from pathlib import Path
from typing import Any, get_origin

from configurator import editing, files
from configurator.api import Application, Machine, own_motors
from configurator.browser import in_page_words
from configurator.browser.files import download
from ordercode.errors import KraxisError

Table = dict[str, Any]

_KINDS = {"application": Application, "machine": Machine, "screws": editing.Screws}
_TEMPLATES = {"xy": "xy-table.toml", "xyz": "xyz-pick-and-place.toml"}
_COMMON = (
    "mounting", "motion.stroke_mm", "motion.speed_mm_s", "motion.acceleration_m_s2", "load.mass_kg",
    "load.at_mm", "requirements.life_h", "motor.name", "axis.name", "axis.code", "axis.travel", "move.to_mm",
    "force.force_n", "base_mm", "plate_mm", "motor_flange_mm",
)  # fmt: skip
_HINTS = {
    "torque_curve": "0 0.36; 600 0.3",
    "moves": "1 3",
    "to_mm": "X = 400; Y = 250",
    "dimensions": "name_mm = 12",
}
_CODE_LINE = "# Order code: "
_MEANINGS = {"mounting": "vertical has the motor below", "tilt_deg": "raises the far end"}


def _shape(key: editing.Key) -> str:
    if key.section:
        return "tables" if key.item_kinds else "table"
    if key.choices or key.kind is bool:
        return "choice"
    if key.item_kinds[-1:] == (float,):
        return "point"
    return "number" if key.kind in (int, float) else "text" if key.kind is str else "list"


def _described(key: editing.Key, parent: str) -> Table:
    name, shape = key.file_name, _shape(key)
    return {
        "name": name,
        "caption": editing.caption(name),
        "meaning": in_page_words(_MEANINGS.get(name, key.meaning))
        * (not editing.caption(name).lower().startswith(key.meaning)),
        "shape": shape,
        "common": f"{parent}.{name}".lstrip(".") in _COMMON,
        "choices": key.choices or (False, True) * (key.kind is bool),
        "parts": list("XYZ"[-len(key.item_kinds) :]) if shape == "point" else [],
        "hint": _HINTS.get(name, "") * (shape == "list"),
        "keys": [_described(each, name) for each in editing.keys_of(key.section)] if key.section else [],
    }


def form(kind: str) -> list[Table]:
    return [_described(each, "") for each in editing.keys_of(_KINDS[kind])]


def _from_list(key: editing.Key, text: str) -> Any:
    name = key.file_name
    if get_origin(key.kind) is dict:
        pairs = [
            each.partition("=") for each in re.split(r";|,(?=[^,;=]*[^\W\d][^,;=]*=)", text) if each.strip()
        ]
        values = {word.strip(): editing.typed_number(value, name) for word, sign, value in pairs if sign}
        if len(values) < len(pairs):
            raise KraxisError(f"{editing.caption(name)}: give each name once, as in {_HINTS[name]}.")
        return values
    if name == "torque_curve":
        return [
            [editing.typed_number(each, name) for each in pair.split()]
            for pair in text.split(";")
            if pair.strip()
        ]
    return _numbers(text, name)


def _numbers(text: str, name: str) -> list[Any]:
    words = re.findall(r"[^\s,;]+", text)
    if not all(word.isdecimal() and len(word) < 5 for word in words):
        raise KraxisError(f"{editing.caption(name)}: write each move's number, as in {_HINTS[name]}.")
    return list(map(int, words))


def _whole(number: float) -> float:
    return int(number) if number.is_integer() else number


def _from_form(key: editing.Key, value: Any) -> Any:
    """What has the wrong shape is left for the reader to refuse."""
    shape, name = _shape(key), key.file_name
    if shape == "table" and isinstance(value, dict):
        return _settled(key.section, value) or None
    if shape == "tables" and isinstance(value, list):
        return [
            _item(key, n, each) if isinstance(each, dict) else each for n, each in enumerate(value, 1)
        ] or None
    if shape == "point" and isinstance(value, list):
        numbers = [
            editing.typed_number(each.strip() or "0", name) if isinstance(each, str) else each
            for each in value
        ]
        return numbers if any(str(each).strip() for each in value) else None
    if not isinstance(value, str) or not value.strip():
        return None if isinstance(value, str) else value
    if shape == "number":
        return _whole(editing.typed_number(value, name))
    return _from_list(key, value) if shape == "list" else value.strip()


def _item(key: editing.Key, number: int, table: Table) -> Table:
    try:
        return _settled(key.section, table)
    except KraxisError as error:
        raise KraxisError(f"{editing.caption(key.file_name)} {number}, {error}") from None


def _settled(section: Any, table: Table) -> Table:
    keys = {each.file_name: each for each in editing.keys_of(section)}
    values = {name: _from_form(keys[name], value) if name in keys else value for name, value in table.items()}
    return {name: value for name, value in values.items() if value is not None}


def settled(table: Table, kind: str = "") -> Table:
    """As a file would hold it."""
    return _settled(_KINDS[kind or ("machine" if editing.is_machine(table) else "application")], table)


def _text(value: float) -> str:
    """Not with three decimals, which could be read as thousands."""
    text = repr(_whole(float(value)))
    return text + "0" * bool(re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text))


def _for_form(key: editing.Key, value: Any) -> Any:
    shape = _shape(key)
    if key.section:
        return (
            _as_form(key.section, value)
            if shape == "table"
            else [_as_form(key.section, each) for each in value]
        )
    if shape != "list":
        return _text(value) if shape == "number" else list(map(_text, value)) if shape == "point" else value
    if isinstance(value, dict):
        return "; ".join(f"{name} = {_text(each)}" for name, each in value.items())
    if key.name == "torque_curve":
        return "; ".join(" ".join(map(_text, pair)) for pair in value)
    return " ".join(map(_text, value))


def _as_form(section: Any, table: Table) -> Table:
    keys = {each.file_name: each for each in editing.keys_of(section)}
    return {name: _for_form(keys[name], value) for name, value in table.items() if name in keys}


def as_form(whole: Application | Machine) -> Table:
    return _as_form(type(whole), editing.to_table(whole))


def _read(table: Table) -> Application | Machine:
    return editing.machine_from_table(table) if editing.is_machine(table) else editing.from_table(table)


def template(name: str) -> Table:
    """axis, xy or xyz."""
    if name == "axis":
        return as_form(_read(tomllib.loads(editing.template_of("application"))))
    return as_form(
        _read(editing.read_table(Path(__file__).parents[2] / "examples/machines" / _TEMPLATES[name]))
    )


def _tables_in(owner: Table, name: str) -> list[Table]:
    items = owner.get(name)
    return [each for each in items if isinstance(each, dict)] if isinstance(items, list) else []


def without_move(job: Table, number: int) -> Table:
    """Loads and forces stay with the moves that they were in."""
    for owner in (job, *_tables_in(job, "axis")):
        for kind in ("load", "force"):
            for n, item in enumerate(_tables_in(owner, kind), 1):
                if moves := _numbers(str(item.get("moves") or "").strip("[]"), "moves"):
                    who = f"{kind.capitalize()} {n}" + f" of axis {owner.get('name')}" * (owner is not job)
                    item["moves"] = " ".join(map(str, editing.moves_without(moves, number, who)))
    return job | {"move": job["move"][: number - 1] + job["move"][number:]}


def opened(name: str, data: bytes) -> Table:
    """An application, a machine, or a file of the user's own motors."""
    if len(data) > editing.LARGEST_FILE:
        raise KraxisError(f"{name} is too large for an application or a machine. Open another file.")
    table = editing.table_in(data, Path(name))
    try:
        if isinstance(table.get("motor"), list) and "load" not in table:
            return {"motors": editing.to_table(editing.parsed(editing.MotorFile, table))}
        first_line = data.decode("utf-8-sig", "replace").partition("\n")[0]
        code = first_line.removeprefix(_CODE_LINE).strip() if first_line.startswith(_CODE_LINE) else ""
        return {"job": as_form(_read(table))} | ({"code": code} if code else {})
    except KraxisError as error:
        raise KraxisError(f"{name}: {error}") from None


def saved(job: Table, code: str = "", motors: Table | None = None) -> Table:
    """An application has no key for a code, so that stands in a comment, which `opened` reads."""
    whole = editing.self_contained(_read(settled(job)), own_motors(motors))
    code = " ".join(filter(str.isprintable, code.split())) * isinstance(whole, Application)
    text = f"{_CODE_LINE}{code}\n" * bool(code) + editing.to_toml(whole)
    return download(f"{files.file_stem(whole.name or 'job')}.toml", text.encode())
