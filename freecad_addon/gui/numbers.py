"""Numbers as people type them, with a point or a comma, in any locale."""

import re

from freecad_addon.gui.qt import QtCore
from ordercode.errors import KraxisError

_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")


def written(value: float) -> str:
    return f"{value:.12g}".replace(".", QtCore.QLocale().decimalPoint())


def parsed(text: str, name: str) -> float:
    text = text.strip().replace("−", "-")
    grouped = _THOUSANDS.fullmatch(text)
    if grouped and grouped[1] != QtCore.QLocale().decimalPoint():
        whole = text.replace(grouped[1], "")
        raise KraxisError(
            f"{name}: {text} could mean two things. Write {whole} or {written(int(whole) / 1000)}."
        )
    try:
        return float(text.replace(",", "."))
    except ValueError:
        raise KraxisError(f'{name}: "{text[:30]}" is no number. Leave the unit out.') from None
