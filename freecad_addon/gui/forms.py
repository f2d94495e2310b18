"""Forms for the application, made from its declared keys, so that they offer all that the file does."""

from collections.abc import Callable
from typing import Any

from configurator.editing import Key, caption, keys_of, moves_without
from freecad_addon.gui import numbers, qt
from freecad_addon.gui.qt import QtCore, QtWidgets
from ordercode.errors import KraxisError

Changed = Callable[[], object]

_COMMON = ("mass_kg", "at_mm", "stroke_mm", "speed_mm_s", "acceleration_m_s2", "life_h")
_ALWAYS_THERE = ("motion", "load", "requirements")
_FIRST = ("motion", "load", "requirements", "motor")
_UNSAID: tuple[object, ...] = (None, {}, [], "horizontal")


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
        texts, name = [box.text().strip() for box in self.boxes], self._declared.file_name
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
                raise KraxisError(f"{caption(name)}: write the moves' numbers, such as 1 3.")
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


class MotorList:
    """A name that is picked or typed."""

    def __init__(self, changed: Changed) -> None:
        self.widget = qt.combo()
        self.widget.setEditable(True)
        self.widget.setInsertPolicy(QtWidgets.QComboBox.InsertPolicy.NoInsert)
        self.widget.lineEdit().setPlaceholderText("none, or pick one")
        self.widget.lineEdit().textEdited.connect(lambda *_: changed())

    def offer(self, motors: list[tuple[str, str]]) -> None:
        """Each name with what to know about it."""
        if [name for name, _ in motors] != [self.widget.itemText(n) for n in range(self.widget.count())]:
            text = self.widget.currentText()
            self.widget.clear()
            for n, (name, about) in enumerate(motors):
                self.widget.addItem(name)
                self.widget.setItemData(n, about, QtCore.Qt.ItemDataRole.ToolTipRole)
            self.set(text)

    def get(self) -> str | None:
        return str(self.widget.currentText()).strip() or None

    def set(self, value: str | None) -> None:
        self.widget.setCurrentIndex(self.widget.findText(value or ""))
        self.widget.setEditText(value or "")


class Form:
    """One section. Folded, it shows only the common keys and those that have a value."""

    def __init__(self, section: Any, changed: Changed, own_name: str = "") -> None:
        self.widget = QtWidgets.QWidget()
        self.editors: dict[str, Any] = {}
        self._defaults = {each.file_name: each.default for each in keys_of(section)}
        self._rows: dict[str, list[Any]] = {}
        self._common = _COMMON if own_name in _ALWAYS_THERE else ("name",) * (own_name == "motor")
        layout = QtWidgets.QVBoxLayout(self.widget)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        for declared in sorted(
            keys_of(section), key=lambda each: (*_FIRST, each.file_name).index(each.file_name)
        ):
            name, editor = declared.file_name, _editor(declared, changed, own_name)
            if declared.section:
                self._rows[name] = [_heading(declared), editor.widget]
            else:
                title = QtWidgets.QLabel("Motor" if isinstance(editor, MotorList) else caption(name))
                title.setFixedWidth(11 * title.fontMetrics().height() * 4 // 5)
                title.setWordWrap(True)
                self._rows[name] = [qt.row(title, editor.widget)]
                self._rows[name][0].setToolTip(declared.meaning)
            for widget in self._rows[name]:
                layout.addWidget(widget)
            self.editors[name] = editor
        if "move" in self.editors:
            self.editors["move"].before_removal = self._renumber_moves

    def _renumber_moves(self, removed: int) -> None:
        renumbered = [
            (box, moves_without(moves, removed, f"{name.capitalize()} {n}"))
            for name in ("load", "force")
            for n, form in enumerate(self.editors[name].forms, 1)
            if (moves := (box := form.editors["moves"]).get())
        ]
        for box, moves in renumbered:
            box.set(moves)

    def get(self) -> dict[str, Any]:
        values = {name: self.editors[name].get() for name in self._defaults}
        return {
            name: value for name, value in values.items() if value not in (None, {}, [], self._defaults[name])
        }

    def set(self, table: dict[str, Any] | None) -> None:
        for name, editor in self.editors.items():
            editor.set((table or {}).get(name))

    def fold(self, shows_all: bool) -> bool:
        """Whether anything is left to see."""
        seen = False
        for name, editor in self.editors.items():
            if isinstance(editor, Form | Entries):
                is_shown = editor.fold(shows_all)
                self._rows[name][0].setVisible(is_shown and (shows_all or name not in _FIRST))
            else:
                try:
                    is_shown = (
                        shows_all
                        or name in self._common
                        or editor.get() not in (*_UNSAID, self._defaults[name])
                    )
                except KraxisError:
                    is_shown = True
            self._rows[name][-1].setVisible(is_shown)
            seen = seen or is_shown
        return seen


def _editor(declared: Key, changed: Changed, section_name: str) -> Any:
    if declared.section:
        return (Entries if declared.item_kinds else Form)(declared.section, changed, declared.file_name)
    if (section_name, declared.name) == ("motor", "name"):
        return MotorList(changed)
    return (_Pick if declared.choices or declared.kind is bool else _Typed)(declared, changed)


def _heading(declared: Key) -> Any:
    heading = QtWidgets.QLabel(declared.name.capitalize())
    heading.setToolTip(declared.meaning)
    heading.setStyleSheet("font-weight: bold; margin-top: 4px")
    return heading


class Entries:
    """Any number of loads, forces or moves."""

    def __init__(self, section: Any, changed: Changed, name: str) -> None:
        self._section, self._name, self._changed = section, name, changed
        self.forms: list[Form] = []
        self.before_removal: Callable[[int], None] = lambda number: None
        self.widget = QtWidgets.QWidget()
        self._layout = QtWidgets.QVBoxLayout(self.widget)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._adder, self._removers, self._shows_all = (
            qt.button(f"Add a {name}", self.add),
            dict[Form, Any](),
            False,
        )
        self._layout.addWidget(self._adder)

    def fold(self, shows_all: bool) -> bool:
        self._shows_all = shows_all
        self._adder.setVisible(shows_all)
        for form in self.forms:
            form.fold(shows_all)
            self._removers[form].setVisible(shows_all)
        return shows_all or bool(self.forms)

    def add(self, table: dict[str, Any] | None = None) -> None:
        form = Form(self._section, self._changed, self._name)
        form.set(table)
        self._removers[form] = qt.button(f"Remove this {self._name}", lambda: self._remove_by_hand(form))
        form.widget.layout().addWidget(self._removers[form])
        self._layout.insertWidget(len(self.forms), form.widget)
        self.forms.append(form)
        self.fold(self._shows_all)

    def _remove_by_hand(self, form: Form) -> None:
        self.before_removal(self.forms.index(form) + 1)
        self._remove(form)

    def _remove(self, form: Form) -> None:
        self.forms.remove(form)
        self._layout.removeWidget(form.widget)
        form.widget.hide()
        form.widget.deleteLater()
        self._changed()

    def get(self) -> list[dict[str, Any]]:
        """An emptied move keeps its place before others, as loads and forces name moves by number."""
        tables = [form.get() for form in self.forms]
        return [
            table for n, table in enumerate(tables) if table or (self._name == "move" and any(tables[n:]))
        ]

    def set(self, tables: list[dict[str, Any]] | None) -> None:
        for form in list(self.forms):
            self._remove(form)
        for table in tables or [{}] * (self._name == "load"):
            self.add(table)
