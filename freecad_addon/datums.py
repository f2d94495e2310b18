"""The named frames of an axis as coordinate systems, to which users attach their own parts."""

from typing import Any

from freecad_addon import properties
from ordercode.errors import KraxisError


def of(axis: Any) -> dict[str, Any]:
    users = (each for each in axis.InList if each.TypeId == "PartDesign::CoordinateSystem")
    return {
        each.KraxisFrame: each for each in users if "KraxisFrame" in each.PropertiesList and each.Axis == axis
    }


def _frames(axis: Any) -> list[str]:
    names = ["rail_base", "motor_face", *(f"carriage_{n}" for n in range(1, len(axis.PartNames) + 1))]
    stored = set(axis.PropertiesList)
    return [name for name in names if properties.frame_property(name) in stored]


def datum(axis: Any, frame: str) -> Any:
    """The coordinate system of rail_base, motor_face or carriage_1…, made if it is missing."""
    if existing := of(axis).get(frame):
        return existing
    if frame not in _frames(axis):
        raise KraxisError(f"{axis.Label} has no frame {frame}. It has {', '.join(_frames(axis))}.")
    made = axis.Document.addObject("PartDesign::CoordinateSystem", f"{axis.Name}_{frame}")
    properties.add(made, "Axis", "Link", "kraxis", "The axis that this frame follows", properties.READ_ONLY)
    properties.add(made, "KraxisFrame", "String", "kraxis", "Which of its frames", properties.READ_ONLY)
    if container := axis.getParentGeoFeatureGroup():
        container.addObject(made)
    made.Axis, made.KraxisFrame, made.Visibility = axis, frame, False
    made.setExpression("Placement", f"{axis.Name}.Placement * {axis.Name}.{properties.frame_property(frame)}")
    made.recompute()
    return made


def complete(axis: Any) -> None:
    """Makes each frame once, so that one which the user deleted stays away. A copy of the axis gets its
    own."""
    wanted = {f"{axis.Name}.{frame}": frame for frame in _frames(axis)}
    if missing := [frame for mark, frame in wanted.items() if mark not in axis.DatumsMade]:
        for frame in missing:
            datum(axis, frame)
        axis.DatumsMade = list(wanted)
