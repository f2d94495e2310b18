"""An axis's properties → its model, shape and results."""

from typing import Any

import FreeCAD
import Part

from configurator import door, wording
from freecad_addon import datums, properties
from freecad_addon.properties import put
from freecad_addon.studying import application_of, study_of
from geometry.kernel import freecad as kernel
from geometry.model import Model
from ordercode.checking import check
from ordercode.configuration import Configuration
from ordercode.errors import KraxisError


def _already_shows(obj: Any, solids: list[Any]) -> bool:
    """Redrawing costs more than all else, and a new grade or application needs none."""
    shown = [] if obj.Shape.isNull() else obj.Shape.childShapes(False, False)
    return len(shown) == len(solids) and all(
        old.isPartner(new) and old.Placement == new.Placement for old, new in zip(shown, solids, strict=True)
    )


def _show(obj: Any, unit: Configuration, model: Model) -> None:
    solids, spec = kernel.placed_solids(model), unit.spec
    put(obj, PartNames=[part.name for part in model.parts])
    if not _already_shows(obj, solids):
        obj.Shape = Part.makeCompound(solids)
        # After the shape: FreeCAD 0.20 ignores face colours until it has meshed that many faces.
        obj.PartColours = [(*part.finish.colour, part.finish.transparency) for part in model.parts]
    for name, frame in model.frames.items():
        stored = properties.frame_property(name)
        properties.add(
            obj, stored, "Placement", "Frames", f"{name}, within the axis", properties.READ_ONLY, True
        )
        setattr(obj, stored, kernel.placement(frame))
    put(
        obj,
        BuiltCode=unit.code,
        Mass=spec.mass_kg or 0.0,
        RailLength=spec.rail_length_mm or 0.0,
        Travel=model.travel_mm,
        AssumedDimensions=[f"{each.name} = {each.value:g}  # {each.meaning}" for each in model.assumed],
        Notes=[*unit.notes(), *model.notes],
    )


def _stranded_frames(obj: Any, model: Model) -> list[str]:
    gone = sorted(
        frame for frame, datum in datums.of(obj).items() if frame not in model.frames and datum.InList
    )
    return [f"This code has no {frame}, so what is attached there stays where it was." for frame in gone]


def _study(obj: Any, code: str) -> tuple[door.Study, str]:
    """Without the application where that is unusable, and then with the reason."""
    try:
        return study_of(obj, code, application_of(obj)), ""
    except KraxisError as error:
        return study_of(obj, code, None), str(error)


def _follow_label(obj: Any) -> None:
    """The word behind the code takes the number that FreeCAD appends to equal labels."""
    if obj.BuiltCode and obj.Label.rstrip("0123456789") == obj.AutomaticLabel != f"{obj.BuiltCode} axis":
        obj.AutomaticLabel = obj.Label = f"{obj.BuiltCode} axis"


def rebuild(obj: Any) -> None:
    """A code without a configuration leaves the last good one standing."""
    result = check(obj.OrderCode)
    messages = [result.reason] if result.findings else []
    if result.spec is None and result.suggestions:
        messages.append(f"Nearest valid: {', '.join(result.suggestions)}.")
    if result.spec is None and obj.BuiltCode:
        messages.append(f"The shape is still that of {obj.BuiltCode}.")
    life = outcome = ""
    if obj.KraxisFormat > properties.FORMAT:
        messages.append("A newer kraxis made this axis. Update the add-on to rebuild it.")
    elif result.spec or obj.BuiltCode:
        try:
            study, outcome = _study(obj, obj.OrderCode if result.spec else obj.BuiltCode)
            _show(obj, study.machine.axes[0].unit, study.model)
            messages += [*study.complaints, *_stranded_frames(obj, study.model)]
            if result.spec and study.sizing:
                life, outcome = wording.life_of(study.sizing), wording.outcome(study.sizing)
        except KraxisError as error:
            messages.append(f"{error} The shape is the last one that could be built.")
    message = " ".join(messages)
    if message and message != obj.Message:
        FreeCAD.Console.PrintWarning(f"{obj.Label}: {message}\n")
    put(obj, Verdict=result.verdict, Message=message, Life=life, Sizing=outcome)
    _follow_label(obj)
