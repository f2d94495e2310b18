"""The panel's second tab: the application, its checks, and the search for an axis."""

from collections.abc import Callable
from typing import Any

import FreeCADGui

from configurator import Application, door, editing, select, wording
from configurator.files import file_stem
from freecad_addon import exporting, payload
from freecad_addon.gui import numbers, qt
from freecad_addon.gui.forms import Form
from freecad_addon.gui.qt import QtGui, QtWidgets
from freecad_addon.studying import application_of, study_of
from ordercode.errors import KraxisError

_FILES = "Application (*.toml *.json)"
_BLANK = {"mounting": "horizontal", "load": [{}]}
_MOST_CANDIDATES = 20
_WORST_FIRST = ("fail", "warn", "unchecked", "pass")


def _bar(share: float, text: str, status: str) -> Any:
    bar = QtWidgets.QProgressBar()
    bar.setValue(min(100, round(100 * share)))
    bar.setFormat(text)
    bar.setFixedSize(64, 16)
    bar.setStyleSheet(
        "QProgressBar { border: 1px solid #999; text-align: center; }"
        f"QProgressBar::chunk {{ background: #88{qt.TONES[status][1:]}; }}"
    )
    return bar


class SizingTab:
    def __init__(self, axis: Any, set_code: Callable[[str], None]) -> None:
        self._axis, self._set_code = axis, set_code
        self.widget = QtWidgets.QWidget()
        self._typing = qt.soon(self.apply, self.widget)
        self.form = Form(Application, self._typing.start)
        self.outcome, self.remarks = qt.label(), qt.label()
        self.checks = qt.table("Check", "Value", "Limit", "Used")
        self.checks.setFixedHeight(220)
        self.candidates = qt.table("Click one to use it", "Mass", "Life", "Governs")
        self.candidates.setFixedHeight(150)
        self.candidates.itemClicked.connect(lambda item, _: self._set_code(item.text(0)))
        self.density = QtWidgets.QLineEdit("2700")
        self.density.setToolTip("Aluminium is 2700, steel 7850")
        self.buttons = {
            text: qt.button(text, action, tip)
            for text, action, tip in (
                ("Find an axis", self._find, "List the lightest codes that pass"),
                ("Report…", self._report, "Save the report as HTML"),
                ("Open…", self._open, "Read an application file"),
                ("Motors…", self._use_motors, "Use a file of your own motors"),
                ("Save…", self._save, "Save an application file"),
                (
                    "Load from selection",
                    self._weigh,
                    "Add the selected solids' mass and centre of gravity as a load",
                ),
            )
        }
        find, report, open_, motors, save, weigh = self.buttons.values()
        scroll = QtWidgets.QScrollArea()
        scroll.setWidget(self.form.widget)
        scroll.setWidgetResizable(True)
        scroll.setFrameShape(QtWidgets.QFrame.Shape.NoFrame)
        scroll.setFixedHeight(280)
        layout = QtWidgets.QVBoxLayout(self.widget)
        layout.addWidget(qt.row(find, report, open_, save, motors))
        layout.addWidget(scroll)
        for widget in (
            qt.row(weigh, self.density, QtWidgets.QLabel("kg/m³")),
            self.candidates,
            self.outcome,
            self.checks,
            self.remarks,
        ):
            layout.addWidget(widget)
        layout.addStretch()
        self.candidates.hide()
        self.form.set(_BLANK)
        with qt.errors_shown():
            if stored := application_of(axis):
                self.form.set(editing.to_table(stored))
        self._as_opened = self.form.get()
        self.refresh()

    def _application(self) -> Application:
        return editing.from_table(self.form.get())

    def apply(self) -> str:
        """Stores the application in the document. Returns why it could not."""
        self._typing.stop()
        self.candidates.hide()
        try:
            blank = list(self.form.get()) == ["mounting"]
            if not (blank and self.form.get() == self._as_opened):
                self._axis.Application = "" if blank else editing.to_json(self._application())
                self._axis.Document.recompute()
        except KraxisError as error:
            return str(error)
        finally:
            self.refresh()
        return ""

    def refresh(self) -> None:
        self.checks.clear()
        self.remarks.clear()
        try:
            if list(self.form.get()) == ["mounting"]:
                qt.headline(self.outcome, "Enter stroke, speed, acceleration and a load.", "")
            else:
                sizing = study_of(self._axis, self._axis.OrderCode, self._application()).sizing
                assert sizing
                self._show(sizing)
        except KraxisError as error:
            qt.headline(self.outcome, str(error), "warn")
        self.checks.setVisible(self.checks.topLevelItemCount() > 0)

    def _show(self, sizing: door.Sizing) -> None:
        checks = sorted(sizing.checks, key=lambda check: _WORST_FIRST.index(wording.status_of(check)))
        qt.headline(self.outcome, wording.outcome(sizing), checks[0].status)
        for check in checks:
            item = QtWidgets.QTreeWidgetItem(
                self.checks, [check.title, wording.value_of(check), wording.limit_of(check)]
            )
            item.setToolTip(0, check.formula)
            if check.status != "pass":
                item.setForeground(0, QtGui.QBrush(QtGui.QColor(qt.TONES[check.status])))
            text = wording.utilisation_of(check) or wording.status_of(check)
            self.checks.setItemWidget(item, 3, _bar(check.utilisation or 0, text, check.status))
        lines = [wording.gravity_of(sizing)]
        lines += [
            f"{check.title}: {check.message}" for check in checks if check.status != "pass" and check.message
        ]
        if sizing.drive:
            lines.append(
                "Drive: "
                + ", ".join(f"{name} {text}" for name, text in wording.drive_facts(sizing.drive))
                + "."
            )
        self.remarks.setText("\n".join(lines))

    def _find(self) -> None:
        self.apply()
        series = "SRS" if "SRS" in self._axis.BuiltCode else "KR,SKR"
        found = select(
            self._application(), top=_MOST_CANDIDATES, series=series, motors=self._axis.MotorsFile or None
        )
        if not found.candidates:
            misses = [
                f"{miss.code}: {' '.join(map(wording.shortfall, miss.failed))}" for miss in found.misses[:3]
            ]
            raise KraxisError("\n\n".join(["Nothing passes.", *misses]))
        self.candidates.clear()
        for each, _ in found.alternatives:
            life = wording.hours_of(each.sizing)
            governs = f"{each.governing.title} {wording.utilisation_of(each.governing)}"
            QtWidgets.QTreeWidgetItem(
                self.candidates, [each.code, wording.quantity(each.mass_kg, "kg"), life, governs]
            )
        self.candidates.show()

    def _weigh(self) -> None:
        picked = [
            (each.Object, path)
            for each in FreeCADGui.Selection.getSelectionEx("", 0)
            for path in each.SubElementNames or [""]
        ]
        load = payload.load_from(self._axis, picked, numbers.parsed(self.density.text(), "Density"))
        loads = self.form.editors["load"]
        loads.set([*(each for each in loads.get() if each.get("name") != load["name"]), load])
        self.apply()

    def _open(self) -> None:
        if path := qt.ask_to_open("Open an application", _FILES):
            self.form.set(editing.to_table(editing.from_table(editing.read_table(path))))
            self.apply()

    def _use_motors(self) -> None:
        if path := qt.ask_to_open("Open a file of motors", "Motors (*.toml *.json)"):
            editing.read_motors(path)
            self._axis.MotorsFile = str(path)
            self.apply()

    def _save(self) -> None:
        application = self._application()
        if path := qt.ask_to_save("Save the application", "application.toml", _FILES):
            editing.save(application, path)

    def _report(self) -> None:
        if fault := self.apply():
            raise KraxisError(fault)
        if path := qt.ask_to_save(
            "Save the report", f"{file_stem(self._axis.BuiltCode)}.report.html", "HTML (*.html)"
        ):
            exporting.write_report(self._axis, path)
