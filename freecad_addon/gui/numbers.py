"""Numbers in the user's locale."""

from configurator import editing
from freecad_addon.gui.qt import QtCore


def written(value: float) -> str:
    return f"{value:.12g}".replace(".", QtCore.QLocale().decimalPoint())


def parsed(text: str, key: str) -> float:
    return editing.typed_number(text, key, QtCore.QLocale().decimalPoint())
