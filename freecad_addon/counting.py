"""How many of each axis a document holds, through links, arrays and groups."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import Part

from configurator import door
from freecad_addon.properties import is_axis
from freecad_addon.studying import whole_study
from ordercode.checking import check
from ordercode.errors import KraxisError


def _own(obj: Any, name: str) -> Any:
    """Not by `getattr`, as a link answers for the object behind it."""
    return obj.getPropertyByName(name) if name in obj.PropertiesList else None


def _target(obj: Any) -> Any:
    linked = _own(obj, "LinkedObject")
    return linked[0] if isinstance(linked, tuple) else linked


def _array_base(obj: Any) -> Any:
    return _own(obj, "Base") if "Array" in getattr(_own(obj, "Proxy"), "Type", "") else None


def _array_size(array: Any) -> int:
    """FreeCAD 0.20 does not count the copies of a plain Draft array."""
    return int(_own(array, "Count") or round(Part.getShape(array).Volume / Part.getShape(array.Base).Volume))


def _held(obj: Any) -> list[Any]:
    """The objects that count through this one, and so not by themselves."""
    if base := _array_base(obj):
        return [base, *(_own(obj, "ElementList") or ())]
    if target := _target(obj):
        return [*(_own(obj, "ElementList") or ()), *[target] * (not target.Visibility)]
    return [each for name in ("Group", "ElementList", "Links", "Shapes") for each in _own(obj, name) or ()]


def _count_all(objects: Sequence[Any]) -> Counter[Any]:
    """A part lists what its subgroups hold too, so members of members are left out."""
    inner = {each for obj in objects for each in _held(obj)}
    templates = {
        each
        for obj in objects
        for user in obj.InList
        if _array_base(user) or _target(user)
        for each in _held(user)
    }
    return sum((_count(obj) for obj in objects if obj not in inner and obj not in templates), Counter())


def _times(count: int, counts: Counter[Any]) -> Counter[Any]:
    return Counter({axis: count * each for axis, each in counts.items()})


def _count(obj: Any) -> Counter[Any]:
    if is_axis(obj):
        return Counter([obj])
    if base := _array_base(obj):
        counts = _count(base)
        return _times(_array_size(obj), counts) if counts else counts
    if _target(obj):
        return _times(
            _own(obj, "ElementCount") or 1,
            _count(obj.getLinkedObject(True) if isinstance(obj.LinkedObject, tuple) else obj.LinkedObject),
        )
    if getattr(_own(obj, "Proxy"), "Type", "") == "Clone":
        return sum(map(_count, obj.Objects), Counter())
    return _count_all(_own(obj, "Group")) if _own(obj, "Group") else sum(map(_count, _held(obj)), Counter())


def quantities(doc: Any) -> Counter[Any]:
    """A hidden object that links point at is their template, and does not count by itself."""
    return _count_all(doc.Objects)


def bom_lines(doc: Any) -> list[door.BomLine]:
    items = []
    for axis, count in quantities(doc).items():
        result = check(axis.OrderCode)
        if result.spec is None:
            raise KraxisError(f"{axis.Label} cannot be ordered, so no BOM is made. {result.reason}")
        rails_drawn = sum(name == "rail" or name.startswith("rail_") for name in axis.PartNames)
        try:
            items.append((whole_study(axis), count * max(rails_drawn, 1)))
        except KraxisError as error:
            raise KraxisError(f"The drive of {axis.Label} is in doubt, so no BOM is made. {error}") from None
    if not items:
        raise KraxisError("The document has no axis. Insert one first.")
    return door.joint_bom(items)
