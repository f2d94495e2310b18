"""Reads application files through pydantic, which reports every fault at once and gives the JSON Schema."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Annotated, Any, Literal, get_args, get_origin

from pydantic import BaseModel, ConfigDict, Field, ValidationError, create_model

from configurator.application import plain
from configurator.application.keys import LONGEST_TEXT, MOST_ENTRIES, Key, keys_of
from configurator.application.model import FORMAT, Application
from ordercode.errors import KraxisError

_MOST_FAULTS = 10


def _annotation(declared: Key, kind: Any) -> Any:
    if hasattr(kind, "__dataclass_fields__"):
        return _model(kind)
    if get_origin(kind) is tuple:
        items = get_args(kind)
        least, most = (int(declared.required), MOST_ENTRIES) if items[-1] is ... else (len(items), len(items))
        listed: Any = list
        return Annotated[listed[_annotation(declared, items[0])], Field(min_length=least, max_length=most)]
    if declared.bounds:
        return Annotated[kind, Field(ge=declared.bounds[0], le=declared.bounds[1])]
    return Annotated[str, Field(max_length=LONGEST_TEXT)] if kind is str else kind


@cache
def _model(section: Any) -> type[BaseModel]:
    fields: dict[str, Any] = {}
    if section is Application:
        fields["format"] = (Literal[1], Field(FORMAT, description="the version of this file format"))
    for each in keys_of(section):
        kind = _annotation(each, each.kind)
        default = each.default if isinstance(each.default, str | float | bool) else None
        optional = (kind | None, Field(default, description=each.meaning))
        fields[each.file_name] = (kind, Field(description=each.meaning)) if each.required else optional
    config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False)
    return create_model(section.__name__, __config__=config, __doc__=section.__doc__, **fields)


def schema() -> dict[str, Any]:
    return _model(Application).model_json_schema()


def _known_keys(location: Sequence[int | str]) -> list[str]:
    section: Any = Application
    for name in location:
        if isinstance(name, str):
            declared = next(each for each in keys_of(section) if each.file_name == name)
            section = declared.item_kinds[0] if declared.item_kinds else declared.kind
    return [each.file_name for each in keys_of(section)]


def _in_words(fault: Any) -> str:
    location = fault["loc"]
    name = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part[:60]}" for part in location)[1:]
    if fault["type"] == "extra_forbidden":
        return f"{name} {plain.unknown_key(location[-1], _known_keys(location[:-1]))}"
    if fault["type"] == "missing":
        return f"{name} is missing."
    if fault["type"] == "model_type":
        return f"{name} must be a table of keys."
    if fault["type"] == "list_type" and len(location) == 1:
        return f"{name} must be a list of tables: write [[{name}]]."
    wanted = fault["msg"].removeprefix("Input ").replace(" after validation", "")
    return f"{name} is {repr(fault['input'])[:40]}: {'it ' * wanted.startswith('should')}{wanted}."


def read(path: Path) -> Application:
    table = plain.read_table(path)
    try:
        checked = _model(Application).model_validate(plain.without_format(table))
        return plain.from_table(checked.model_dump(exclude_unset=True))
    except ValidationError as error:
        faults = [_in_words(fault) for fault in error.errors()[:_MOST_FAULTS]]
        raise KraxisError(f"{path}: " + "\n  ".join(faults)) from None
    except KraxisError as error:
        raise KraxisError(f"{path}: {error}") from None
