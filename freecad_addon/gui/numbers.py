"""Numbers as people type them, with a point or a comma and perhaps a unit, in any locale."""

import re

from configurator import editing
from freecad_addon.gui.qt import QtCore
from ordercode.errors import KraxisError

_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_WITH_UNIT = re.compile(r"([+-]?[\d.,]+(?:[eE][+-]?\d+)?)\s*([^\d\s.,].*)?")


def written(value: float) -> str:
    return f"{value:.12g}".replace(".", QtCore.QLocale().decimalPoint())


def parsed(text: str, key: str) -> float:
    """In the unit of that key, whichever of its units stands behind the number."""
    found = _WITH_UNIT.fullmatch(text.strip().replace("−", "-"))
    number, unit = found.groups("") if found else (text.strip().replace("−", "-"), "")
    value = _number(number, editing.caption(key))
    converted = editing.typed(value, unit, key) if unit else value
    if converted is None:
        cure = f"Write {editing.symbol(key)}, or none." if editing.symbol(key) else "Leave it out."
        raise KraxisError(f"{editing.caption(key)}: the unit {unit[:20]} does not fit. {cure}")
    return converted


def _number(text: str, name: str) -> float:
    grouped = _THOUSANDS.fullmatch(text)
    if grouped and grouped[1] != QtCore.QLocale().decimalPoint():
        whole = text.replace(grouped[1], "")
        raise KraxisError(
            f"{name}: {text} could mean two things. Write {whole} or {written(int(whole) / 1000)}."
        )
    try:
        return float(text.replace(",", "."))
    except ValueError:
        raise KraxisError(f'{name}: "{text[:30]}" is no number.') from None
