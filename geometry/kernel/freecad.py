"""Builds bodies with FreeCAD's Part module."""

from functools import lru_cache
from typing import Any

import FreeCAD
import Part

from geometry.describe import impossible, is_overridden
from geometry.model import Model
from geometry.solids import Body, Circle, Extrusion, Loft, Outline, Placement, Primitive, X, in_space


def _vector(axis: int, along: float, u: float = 0, v: float = 0) -> Any:
    return FreeCAD.Vector(*in_space(axis, along, u, v))


def _wire(axis: int, along: float, outline: Outline) -> Any:
    if isinstance(outline, Circle):
        return Part.Wire(
            Part.makeCircle(outline.radius, _vector(axis, along, outline.u, outline.v), _vector(axis, 1))
        )
    edges = []
    for (u, v, via), following in zip(outline, (*outline[1:], outline[0]), strict=True):
        start, end = _vector(axis, along, u, v), _vector(axis, along, following.u, following.v)
        edges.append(
            (
                Part.Arc(start, _vector(axis, along, *via), end) if via else Part.LineSegment(start, end)
            ).toShape()
        )
    return Part.Wire(edges)


def _primitive(primitive: Primitive) -> Any:
    if isinstance(primitive, Extrusion):
        axis, start, end, outline, holes = primitive
        wires = [_wire(axis, start, each) for each in (outline, *holes)]
        face = Part.Face(wires, "Part::FaceMakerCheese") if holes else Part.Face(wires[0])
        return face.extrude(_vector(axis, end - start))
    if isinstance(primitive, Loft):
        return Part.makeLoft([_wire(X, x, section) for x, section in primitive.sections], True, True)
    corners = [FreeCAD.Vector(*corner) for corner in primitive.profile()]
    face = Part.Face(Part.makePolygon([*corners, corners[0]]))
    return face.revolve(_vector(primitive.axis, 0, *primitive.centre), _vector(primitive.axis, 1), 360)


@lru_cache(maxsize=512)
def solid(body: Body) -> Any:
    shape, *others = map(_primitive, body.adds)
    if others:
        shape = shape.fuse(others)
    if body.cuts:
        shape = shape.cut([_primitive(cut) for cut in body.cuts])
    (only,) = shape.Solids
    return only


def placement(frame: Placement) -> Any:
    rows = zip(frame.x_axis, frame.y_axis, frame.z_axis, frame.origin, strict=True)
    return FreeCAD.Placement(FreeCAD.Matrix(*(value for row in rows for value in row), 0, 0, 0, 1))


def placed_solids(model: Model) -> list[Any]:
    """One per part, in the model's order. They share their geometry with the cached solids."""
    placed = []
    for part in model.parts:
        try:
            (shape,) = solid(part.body).Solids  # A new handle on the same solid; copy() would double it.
        except (Part.OCCError, ValueError, RuntimeError) as error:
            raise impossible(part.name) from error
        if is_overridden(model) and not shape.isValid():
            raise impossible(part.name)
        shape.Placement = placement(part.placement)
        placed.append(shape)
    return placed
