"""The document object. Documents store the names of this module and its classes, so both stay."""

from pathlib import Path
from typing import Any

from freecad_addon import building, datums, fields, properties
from freecad_addon.colours import paint
from ordercode.checking import resolve

ICONS = Path(__file__).parent / "icons"
_NO_SYMBOL = "none"
_writing_fields: set[str] = set()


class _Stateless:
    """FreeCAD 0.20 pickles a proxy by the first pair of names, later versions by the second."""

    def __getstate__(self) -> None:
        return None

    def __setstate__(self, state: object) -> None:
        return None

    dumps = __getstate__
    loads = __setstate__


def _show_fields(obj: Any) -> None:
    current = {state.name: state for state in fields.states(obj.OrderCode)}
    _writing_fields.add(obj.FullName)
    try:
        for field in properties.FIELDS:
            name, state = field.title(), current.get(field)
            obj.setEditorMode(name, properties.SHOWN if state and state.choices else properties.HIDDEN)
            if state and state.choices:
                value = "?" if state.value is None else state.value or _NO_SYMBOL
                offered = [choice.value or _NO_SYMBOL for choice in state.choices if state.offers(choice)]
                setattr(obj, name, offered if value in offered else [value, *offered])
                setattr(obj, name, value)
    finally:
        _writing_fields.discard(obj.FullName)


def _is_users_edit(obj: Any) -> bool:
    """Loading, copying and undoing set properties one by one, in any order."""
    return not (obj.FullName in _writing_fields or "Restore" in obj.State or obj.Document.Transacting)


class Axis(_Stateless):
    def onChanged(self, obj: Any, name: str) -> None:
        if name == "OrderCode" and _is_users_edit(obj):
            _show_fields(obj)
        elif name.lower() in properties.FIELDS and _is_users_edit(obj):
            value = getattr(obj, name)
            obj.OrderCode = fields.with_field(
                obj.OrderCode, name.lower(), "" if value == _NO_SYMBOL else value
            )

    def onDocumentRestored(self, obj: Any) -> None:
        properties.complete(obj)

    def execute(self, obj: Any) -> None:
        building.rebuild(obj)


class AxisView(_Stateless):
    def attach(self, view: Any) -> None:
        self._view = view

    def getIcon(self) -> str:
        troubled = hasattr(self, "_view") and bool(self._view.Object.Message)
        return str(ICONS / ("axis-warning.svg" if troubled else "axis.svg"))

    def claimChildren(self) -> list[Any]:
        return list(datums.of(self._view.Object).values()) if hasattr(self, "_view") else []

    def updateData(self, obj: Any, name: str) -> None:
        if name == "PartColours" and "Restore" not in obj.State:
            paint(obj)
        elif name == "Message":
            obj.ViewObject.signalChangeIcon()

    def doubleClicked(self, view: Any) -> bool:
        import FreeCADGui

        FreeCADGui.Selection.clearSelection()
        FreeCADGui.Selection.addSelection(view.Object)
        FreeCADGui.runCommand("Kraxis_Axis")
        FreeCADGui.Selection.clearSelection()
        return True

    def onDelete(self, view: Any, elements: object) -> bool:
        for frame in datums.of(view.Object).values():
            view.Object.Document.removeObject(frame.Name)
        return True


def adopt(obj: Any) -> None:
    """Gives an axis its proxies: a new one, or one that was saved where the add-on or a window was
    missing."""
    if not isinstance(obj.Proxy, Axis):
        properties.complete(obj)
        obj.Proxy = Axis()
        _show_fields(obj)
    if obj.ViewObject and not isinstance(obj.ViewObject.Proxy, AxisView):
        obj.ViewObject.Proxy = AxisView()
        obj.ViewObject.Proxy.attach(obj.ViewObject)
        obj.ViewObject.LineWidth = obj.ViewObject.PointSize = 1
        paint(obj)


def make_axis(doc: Any, code: str) -> Any:
    """Adds an axis to the document and builds it. A code without a configuration raises `CodeError`."""
    canonical = resolve(code).code
    obj = doc.addObject("Part::FeaturePython", "Axis")
    adopt(obj)
    obj.AutomaticLabel = obj.Label.rstrip("0123456789")
    obj.OrderCode = canonical
    obj.recompute()
    datums.complete(obj)
    return obj
