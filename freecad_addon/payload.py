"""Mass and centre of gravity of a user's solids, as a load on an axis."""

from collections.abc import Iterable
from typing import Any

import FreeCAD
import Part

from freecad_addon import properties
from ordercode.errors import KraxisError


def _mounting_face(axis: Any) -> Any:
    """The middle of all carriages, in global coordinates."""
    count = max(1, sum(name.startswith("carriage_") for name in axis.PartNames))
    frames = [getattr(axis, properties.frame_property(f"carriage_{n}")) for n in range(1, count + 1)]
    middle = sum((frame.Base for frame in frames), FreeCAD.Vector()) / count
    return axis.getGlobalPlacement() * FreeCAD.Placement(middle, frames[0].Rotation)


def load_from(axis: Any, picked: Iterable[tuple[Any, str]], density_kg_m3: float) -> dict[str, Any]:
    """`picked` holds top objects with the path to what is selected in them. Another axis has its
    catalogue mass."""
    if not 0 < density_kg_m3 <= 25_000:
        raise KraxisError("Give a density above 0 and up to 25000 kg/m³.")
    mass, moment, labels = 0.0, FreeCAD.Vector(), []
    for top, path in dict.fromkeys((top, path[: path.rfind(".") + 1]) for top, path in picked):
        obj = top.getSubObject(path, retType=1) if path else top
        solids = [] if obj == axis else Part.getShape(top, path).Solids
        if solids:
            volume, source = sum(solid.Volume for solid in solids), obj.getLinkedObject(True)
            kg_per_mm3 = density_kg_m3 / 1e9
            if properties.is_axis(source) and source.Mass:
                kg_per_mm3 = source.Mass / source.Shape.Volume
            mass += volume * kg_per_mm3
            moment += (
                sum((solid.CenterOfMass * solid.Volume for solid in solids), FreeCAD.Vector()) * kg_per_mm3
            )
            labels.append(obj.Label)
    if mass <= 0:
        raise KraxisError("Select the solids that the carriage carries, then press the button again.")
    centre = _mounting_face(axis).inverse().multVec(moment / mass)
    return {
        "name": ", ".join(labels)[:80],
        "mass_kg": float(f"{mass:.5g}"),
        "at_mm": [round(each, 2) + 0.0 for each in centre],
    }
