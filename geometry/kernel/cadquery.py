"""Hands a model to cadquery scripts."""

from typing import Any

import cadquery

from geometry.kernel import ocp
from geometry.model import Model


def assembly(model: Model) -> Any:
    whole = cadquery.Assembly(name=model.code)
    for part, solid in ocp.solids(model):
        colour = cadquery.Color(*part.finish.colour, 1 - part.finish.transparency)
        place = cadquery.Location(ocp.location(part.placement))
        whole.add(cadquery.Solid(solid).copy(), name=part.name, color=colour, loc=place)
    return whole
