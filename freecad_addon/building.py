"""An axis's properties → its model, shape and results."""

import json
import tomllib
from dataclasses import replace
from typing import Any

import FreeCAD
import Part

from configurator import wording
from configurator.application import plain
from configurator.application.model import Application
from configurator.sizing import modelled
from configurator.sizing.results import Sizing
from freecad_addon import datums, properties
from freecad_addon.properties import put
from geometry.describe import describe, workable
from geometry.kernel import freecad as kernel
from geometry.model import Model, ModelOptions
from ordercode.checking import check, resolve
from ordercode.configuration import Configuration
from ordercode.errors import KraxisError


def application_of(obj: Any) -> Application | None:
    if not obj.Application:
        return None
    try:
        table = json.loads(obj.Application)
    except ValueError:
        table = None
    if not isinstance(table, dict):
        raise KraxisError("The stored application is damaged. Enter it again on the sizing tab.")
    return plain.from_table(table)


def options_of(obj: Any, unit: Configuration) -> tuple[ModelOptions, list[str]]:
    """As much of the properties as can be drawn, and why not the rest."""
    complaints = []
    try:
        overrides = tomllib.loads("\n".join(obj.Dimensions))
    except ValueError as error:
        overrides = {}
        complaints.append(f"Dimensions do not read: {error}. Write name_mm = 12.5, one per line.")
    wishes = {
        "dimensions": overrides,
        "spacing_mm": obj.Spacing.Value,
        "rail_spacing_mm": obj.RailSpacing.Value,
        "upper_position_mm": obj.UpperPosition.Value,
        "motor": obj.MotorName,
    }
    options, refusals = workable(unit, ModelOptions(detail=obj.Detail, swept=obj.SweptVolume), wishes)
    wanted = obj.Position.Value
    position = min(max(wanted, 0), describe(unit, options).travel_mm) if wanted else 0
    if abs(position - wanted) > 1e-6:
        complaints.append(
            f"Position {wanted:g} mm is outside the travel, so the carriage stands at {position:g} mm."
        )
    return replace(options, position_mm=position), complaints + refusals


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


def sizing_of(obj: Any, unit: Configuration, application: Application) -> Sizing:
    return modelled.size(unit, application, options_of(obj, unit)[0])


def _size(obj: Any, unit: Configuration | None) -> None:
    life, outcome = "", ""
    try:
        if unit and (application := application_of(obj)):
            sizing = sizing_of(obj, unit, application)
            life, outcome = wording.life_of(sizing), wording.outcome(sizing)
    except KraxisError as error:
        outcome = str(error)
    put(obj, Life=life, Sizing=outcome)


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
    if obj.KraxisFormat > properties.FORMAT:
        messages.append("A newer kraxis made this axis. Update the add-on to rebuild it.")
    elif result.spec or obj.BuiltCode:
        try:
            unit = resolve(result if result.spec else obj.BuiltCode)
            options, complaints = options_of(obj, unit)
            model = describe(unit, options)
            _show(obj, unit, model)
            messages += complaints + _stranded_frames(obj, model)
        except KraxisError as error:
            messages.append(f"{error} The shape is the last one that could be built.")
    message = " ".join(messages)
    if message and message != obj.Message:
        FreeCAD.Console.PrintWarning(f"{obj.Label}: {message}\n")
    put(obj, Verdict=result.verdict, Message=message)
    _size(obj, resolve(result) if result.spec else None)
    _follow_label(obj)
