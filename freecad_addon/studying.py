"""An axis's properties → its study, from which its shape, sizing, BOM and report all come."""

import tomllib
from dataclasses import replace
from pathlib import Path
from typing import Any

from configurator import Application, KraxisError, ModelOptions, door, editing


def application_of(obj: Any) -> Application | None:
    return editing.from_json(obj.Application) if obj.Application else None


def study_of(obj: Any, code: str, job: Application | None) -> door.Study:
    """With as much of the properties as can be drawn; its complaints say why not the rest."""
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
    options = ModelOptions(detail=obj.Detail, swept=obj.SweptVolume, position_mm=obj.Position.Value)
    try:
        own_motors = editing.read_motors(Path(obj.MotorsFile)) if obj.MotorsFile else ()
    except KraxisError as error:
        own_motors = ()
        complaints.append(str(error))
    study = door.forgiving_study(code, job, options, wishes, own_motors)
    return replace(study, complaints=(*complaints, *study.complaints))


def whole_study(obj: Any) -> door.Study:
    """Raises `KraxisError` for an invalid code or an unusable application."""
    return study_of(obj, obj.OrderCode, application_of(obj))
