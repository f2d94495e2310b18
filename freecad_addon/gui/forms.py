"""Forms for the application, made from its declared keys, so that they offer all that the file does."""

from collections.abc import Callable
from dataclasses import is_dataclass
from typing import Any

from configurator.editing import Key, caption, keys_of
from freecad_addon.gui import numbers, qt
from freecad_addon.gui.qt import QtCore, QtWidgets
from ordercode.errors import KraxisError

Changed = Callable[[], object]

_OPEN_AT_FIRST = ("motion", "load")


class _Pick:
    def __init__(self, declared: Key, changed: Changed) -> None:
        self._values = [*[None] * (declared.default is None), *(declared.choices or (False, True))]
        if declared.required and declared.name != "mounting":
            self._values.insert(0, None)
        self.widget = qt.combo()
        self.widget.addItems(
            [{None: "not known", False: "no", True: "yes"}.get(each, each) for each in self._values]
        )
        self.widget.activated.connect(lambda *_: changed())

    def get(self) -> Any:
        return self._values[self.widget.currentIndex()]

    def set(self, value: Any) -> None:
        self.widget.setCurrentIndex(self._values.index(value) if value in self._values else 0)


class _Typed:
    """Text, a number, a point as one box per coordinate, or a list of move numbers."""

    def __init__(self, declared: Key, changed: Changed) -> None:
        self._declared = declared
        self._is_point = declared.item_kinds[-1:] == (float,)
        self.boxes = [QtWidgets.QLineEdit() for _ in range(len(declared.item_kinds) if self._is_point else 1)]
        for box, hint in zip(reversed(self.boxes), "ZYX", strict=False):
            box.setPlaceholderText(
                hint * self._is_point + "min⁻¹ N·m; min⁻¹ N·m" * (declared.name == "torque_curve")
            )
            box.setMinimumWidth(30)
            box.textEdited.connect(lambda *_: changed())
        self.widget = qt.row(*self.boxes)

    def get(self) -> Any:
        texts, name = [box.text().strip() for box in self.boxes], caption(self._declared.file_name)
        if not any(texts):
            return None
        if self._is_point:
            return [numbers.parsed(text or "0", name) for text in texts]
        if self._declared.name == "torque_curve":
            return [[numbers.parsed(each, name) for each in pair.split()] for pair in texts[0].split(";")]
        if self._declared.kind is int:
            number = numbers.parsed(texts[0], name)
            return int(number) if number.is_integer() else number
        if self._declared.item_kinds:
            words = texts[0].replace(",", " ").split()
            if not all(word.isdecimal() and len(word) < 5 for word in words):
                raise KraxisError(f"{name}: write the moves' numbers, such as 1 3.")
            return list(map(int, words))
        return texts[0] if self._declared.kind is str else numbers.parsed(texts[0], name)

    def set(self, value: Any) -> None:
        if value and self._declared.name == "torque_curve":
            value = "; ".join(" ".join(map(numbers.written, pair)) for pair in value)
        values = value if isinstance(value, list) else [] if value is None else [value]
        texts = [each if isinstance(each, str) else numbers.written(each) for each in values]
        for box, text in zip(
            self.boxes, texts if self._is_point and texts else [" ".join(texts)] * 3, strict=False
        ):
            box.setText(text)


class Form:
    """One section. Sections within it fold away under their names."""

    def __init__(self, section: Any, changed: Changed) -> None:
        self.widget = QtWidgets.QWidget()
        self.editors: dict[str, Any] = {}
        self._defaults = {each.file_name: each.default for each in keys_of(section)}
        self._toggles: dict[str, Any] = {}
        layout = QtWidgets.QFormLayout(self.widget)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setVerticalSpacing(2)
        for declared in keys_of(section):
            name, items = declared.file_name, declared.item_kinds
            editor: Form | Entries | _Pick | _Typed
            if is_dataclass(declared.kind):
                editor = Form(declared.kind, changed)
            elif items and is_dataclass(items[0]):
                editor = Entries(items[0], name, changed)
            else:
                editor = (_Pick if declared.choices or declared.kind is bool else _Typed)(declared, changed)
            if isinstance(editor, Form | Entries):
                self._toggles[name] = _toggle(declared, editor.widget)
                layout.addRow(self._toggles[name])
                layout.addRow(editor.widget)
                editor.widget.setVisible(name in _OPEN_AT_FIRST)
            else:
                editor.widget.setToolTip(declared.meaning)
                layout.addRow(caption(name), editor.widget)
            self.editors[name] = editor

    def get(self) -> dict[str, Any]:
        values = {name: editor.get() for name, editor in self.editors.items()}
        return {
            name: value for name, value in values.items() if value not in (None, {}, [], self._defaults[name])
        }

    def set(self, table: dict[str, Any] | None) -> None:
        for name, editor in self.editors.items():
            editor.set((table or {}).get(name))
        for name, toggle in self._toggles.items():
            toggle.setChecked(name in _OPEN_AT_FIRST or name in (table or {}))


def _toggle(declared: Key, content: Any) -> Any:
    def fold(is_open: bool) -> None:
        toggle.setArrowType(QtCore.Qt.ArrowType.DownArrow if is_open else QtCore.Qt.ArrowType.RightArrow)
        content.setVisible(is_open)

    toggle = QtWidgets.QToolButton()
    toggle.setText(declared.name.capitalize())
    toggle.setToolTip(declared.meaning)
    toggle.setCheckable(True)
    toggle.setStyleSheet("QToolButton { border: none; font-weight: bold; }")
    toggle.setToolButtonStyle(QtCore.Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    toggle.setArrowType(QtCore.Qt.ArrowType.RightArrow)
    toggle.toggled.connect(fold)
    return toggle


class Entries:
    """Any number of loads, forces or moves."""

    def __init__(self, section: Any, name: str, changed: Changed) -> None:
        self._section, self._name, self._changed = section, name, changed
        self.forms: list[Form] = []
        self.widget = QtWidgets.QWidget()
        self._layout = QtWidgets.QVBoxLayout(self.widget)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.addWidget(qt.button(f"Add a {name}", self.add))

    def add(self, table: dict[str, Any] | None = None) -> None:
        form = Form(self._section, self._changed)
        form.set(table)
        form.widget.layout().addRow("", qt.button(f"Remove this {self._name}", lambda: self._remove(form)))
        self._layout.insertWidget(len(self.forms), form.widget)
        self.forms.append(form)

    def _remove(self, form: Form) -> None:
        self.forms.remove(form)
        self._layout.removeWidget(form.widget)
        form.widget.hide()
        form.widget.deleteLater()
        self._changed()

    def get(self) -> list[dict[str, Any]]:
        return [table for form in self.forms if (table := form.get())]

    def set(self, tables: list[dict[str, Any]] | None) -> None:
        for form in list(self.forms):
            self._remove(form)
        for table in tables or ():
            self.add(table)
