"""Measures built solids, with no look at the description that they came from."""

from functools import cache
from itertools import combinations

import cadquery as cq
from OCP.BRepAdaptor import BRepAdaptor_Surface

from geometry.kernel import ocp


@cache
def is_valid(body):
    return cq.Solid(ocp.solid(body)).isValid()


def placed(part):
    return cq.Solid(ocp.solid(part.body)).moved(cq.Location(ocp.location(part.placement)))


def solids(model):
    return {part.name: placed(part) for part in model.parts}


@cache
def _box(part):
    return placed(part).BoundingBox()


def box(model, *names):
    boxes = [_box(part) for part in model.parts if not names or part.name in names]
    whole = boxes[0]
    for other in boxes[1:]:
        whole = whole.add(other)
    return whole


@cache
def shared_volume(first, second):
    a, b = _box(first), _box(second)
    for axis in "xyz":
        low = max(getattr(each, f"{axis}min") for each in (a, b))
        if min(getattr(each, f"{axis}max") for each in (a, b)) - low < 1e-4:
            return 0
    return placed(first).intersect(placed(second)).Volume()


def faults(model):
    """Invalid solids and pairs of parts that intersect."""
    invalid = [part.name for part in model.parts if not is_valid(part.body)]
    return invalid + [(a.name, b.name) for a, b in combinations(model.parts, 2) if shared_volume(a, b) > 1e-3]


def holes(solid, axis, diameter):
    """The centres of the cylinders of one diameter along "x", "y" or "z", in the other two coordinates."""
    found, index = set(), "xyz".index(axis)
    for face in solid.Faces():
        if face.geomType() == "CYLINDER":
            surface = BRepAdaptor_Surface(face.wrapped).Cylinder()
            along = abs(surface.Axis().Direction().Coord()[index]) > 0.99
            if along and abs(2 * surface.Radius() - diameter) < 1e-3:
                found.add(tuple(round(c, 2) for n, c in enumerate(surface.Location().Coord()) if n != index))
    return found


def mass_kg(model):
    return sum(placed(part).Volume() * part.finish.density_kg_m3 for part in model.parts) / 1e9
