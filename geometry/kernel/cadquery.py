"""Hands a model to cadquery scripts."""

from typing import Any

import cadquery

from geometry.kernel import ocp
from geometry.model import Model


def assembly(model: Model) -> Any:
    whole = cadquery.Assembly(name=model.code)
    groups = {name: cadquery.Assembly(name=name) for name in model.groups}
    for part, solid in ocp.solids(model):
        colour = cadquery.Color(*part.finish.colour, 1 - part.finish.transparency)
        place = cadquery.Location(ocp.location(model.in_group(part)))
        groups.get(part.group, whole).add(
            cadquery.Solid(solid).copy(), name=part.name, color=colour, loc=place
        )
    for name, frame in model.groups.items():
        whole.add(groups[name], name=name, loc=cadquery.Location(ocp.location(frame)))
    return whole
