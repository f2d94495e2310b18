"""Builds bodies with Open CASCADE, through OCP."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from OCP.BRepAlgoAPI import BRepAlgoAPI_Cut, BRepAlgoAPI_Fuse
from OCP.BRepBuilderAPI import (
    BRepBuilderAPI_MakeEdge,
    BRepBuilderAPI_MakeFace,
    BRepBuilderAPI_MakePolygon,
    BRepBuilderAPI_MakeWire,
)
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepOffsetAPI import BRepOffsetAPI_ThruSections
from OCP.BRepPrimAPI import BRepPrimAPI_MakePrism, BRepPrimAPI_MakeRevol
from OCP.GC import GC_MakeArcOfCircle
from OCP.gp import gp_Ax1, gp_Ax2, gp_Ax3, gp_Circ, gp_Dir, gp_Pnt, gp_Trsf, gp_Vec
from OCP.ShapeFix import ShapeFix_Face
from OCP.TopAbs import TopAbs_SOLID
from OCP.TopExp import TopExp_Explorer
from OCP.TopLoc import TopLoc_Location
from OCP.TopTools import TopTools_ListOfShape

from geometry.describe import impossible, is_overridden
from geometry.model import Model, Part
from geometry.solids import Body, Circle, Extrusion, Loft, Outline, Placement, Primitive, X, in_space


def _wire(axis: int, along: float, outline: Outline) -> Any:
    def point(u: float, v: float) -> Any:
        return gp_Pnt(*in_space(axis, along, u, v))

    wire = BRepBuilderAPI_MakeWire()
    if isinstance(outline, Circle):
        frame = gp_Ax2(point(outline.u, outline.v), gp_Dir(*in_space(axis, 1, 0, 0)))
        wire.Add(BRepBuilderAPI_MakeEdge(gp_Circ(frame, outline.radius)).Edge())
        return wire.Wire()
    for (u, v, via), following in zip(outline, (*outline[1:], outline[0]), strict=True):
        start, end = point(u, v), point(following.u, following.v)
        curve = (GC_MakeArcOfCircle(start, point(*via), end).Value(),) if via else (start, end)
        wire.Add(BRepBuilderAPI_MakeEdge(*curve).Edge())
    return wire.Wire()


def _primitive(primitive: Primitive) -> Any:
    if isinstance(primitive, Extrusion):
        axis, start, end, outline, holes = primitive
        face = BRepBuilderAPI_MakeFace(_wire(axis, start, outline), True)
        for hole in holes:
            face.Add(_wire(axis, start, hole))
        oriented = ShapeFix_Face(face.Face())
        oriented.FixOrientation()
        return BRepPrimAPI_MakePrism(oriented.Face(), gp_Vec(*in_space(axis, end - start, 0, 0))).Shape()
    if isinstance(primitive, Loft):
        loft = BRepOffsetAPI_ThruSections(True, True)
        loft.CheckCompatibility(False)
        for x, section in primitive.sections:
            loft.AddWire(_wire(X, x, section))
        return loft.Shape()
    profile = BRepBuilderAPI_MakePolygon()
    for corner in primitive.profile():
        profile.Add(gp_Pnt(*corner))
    profile.Close()
    line = gp_Ax1(
        gp_Pnt(*in_space(primitive.axis, 0, *primitive.centre)), gp_Dir(*in_space(primitive.axis, 1, 0, 0))
    )
    return BRepPrimAPI_MakeRevol(BRepBuilderAPI_MakeFace(profile.Wire(), True).Face(), line).Shape()


def _listed(shapes: Iterable[Any]) -> Any:
    listed = TopTools_ListOfShape()
    for shape in shapes:
        listed.Append(shape)
    return listed


@lru_cache(maxsize=256)
def solid(body: Body) -> Any:
    shape = _primitive(body.adds[0])
    for kind, tools in ((BRepAlgoAPI_Fuse, body.adds[1:]), (BRepAlgoAPI_Cut, body.cuts)):
        if tools:
            operation = kind()
            operation.SetArguments(_listed([shape]))
            operation.SetTools(_listed(map(_primitive, tools)))
            operation.Build()
            shape = operation.Shape()
    solids = TopExp_Explorer(shape, TopAbs_SOLID)
    only = solids.Current()
    solids.Next()
    if solids.More():
        raise ValueError("the body falls apart")
    return only


def solids(model: Model) -> list[tuple[Part, Any]]:
    """Each part with its solid, unplaced. Equal bodies share one."""
    built = []
    for part in model.parts:
        try:
            shape = solid(part.body)
        except Exception as error:  # OCP's exceptions have no base class of their own.
            raise impossible(part.name) from error
        if is_overridden(model) and not BRepCheck_Analyzer(shape).IsValid():
            raise impossible(part.name)
        built.append((part, shape))
    return built


def location(placement: Placement) -> Any:
    origin, x_axis, z_axis = placement
    move = gp_Trsf()
    move.SetDisplacement(gp_Ax3(), gp_Ax3(gp_Pnt(*origin), gp_Dir(*z_axis), gp_Dir(*x_axis)))
    return TopLoc_Location(move)
