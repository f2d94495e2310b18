"""A base plate or a tool plate for one axis."""

import math

from catalogs.fasteners import CAP
from geometry import boxes
from geometry.joints.faces import Face
from geometry.joints.fitting import STOCK_MM, JointError, thickness_for, way_out
from geometry.joints.piece import MATERIALS, Piece, block, edge_mm, holes_for
from geometry.joints.shaping import UP, Side, reliefs_for, relieved
from geometry.solids import Bounds, X, Y, Z

_LARGEST_MM = 2500


def _sized(least: Bounds, length_mm: float | None, width_mm: float | None) -> Bounds:
    for axis, name, given in ((X, "length", length_mm), (Y, "width", width_mm)):
        low, high = least[0][axis], least[1][axis]
        if given is not None and not high - low <= given <= _LARGEST_MM:
            raise JointError(f"The plate's {name} is {given:g} mm. Give {high - low:g} to {_LARGEST_MM} mm.")
        more = ((given or high - low) - (high - low)) / 2
        least = boxes.with_span(least, axis, low - more, high + more)
    return least


def _cleared(side: Side, outline: Bounds, thickness_mm: float) -> tuple[Bounds, tuple[Bounds, ...]]:
    """The blank, and the reliefs that keep it clear of housings, flange and motor."""
    for _ in range(3):
        whole = boxes.with_span(outline, Z, 0, side.step_mm + thickness_mm)
        reliefs = tuple(reliefs_for(side, whole, (), 0))
        if not (more := way_out(relieved([whole], reliefs), side.face.obstacles, UP)):
            return whole, reliefs
        side = side._replace(step_mm=side.step_mm + more)
    raise JointError("A plate of this size would strike the axis. Make it shorter.")


def tool_plate(
    face: Face, material: str, thickness_mm: float | None, length_mm: float | None, width_mm: float | None
) -> Piece:
    """A blank with the carriage's holes, for the user's own."""
    side = Side(face, face.rows_x)
    whole, reliefs = _cleared(
        side, _sized(side.zone, length_mm, width_mm), thickness_for([face], material, thickness_mm, 2)
    )
    solid = relieved([whole], reliefs)
    holes = holes_for(face, side.mouths, UP, solid, MATERIALS[material])
    assert holes
    return Piece("tool plate", block(whole), reliefs, solid, tuple(holes), MATERIALS[material])


def base_plate(
    face: Face, material: str, thickness_mm: float | None, length_mm: float | None, width_mm: float | None
) -> Piece:
    """As long as the rail, with counterbored holes of its own beside the axis. By default it is thick enough
    to keep flange and motor off the bench."""
    edge, side = edge_mm(face), Side(face, face.rows_x)
    if not face.rows_x:
        raise JointError(f"The carriages cover every hole of the {face.title}. Take a longer stroke.")
    beside = [each.box for each in face.obstacles if each.box[1][X] > 0]
    half = math.ceil(max(max(-box[0][Y], box[1][Y]) for box in beside)) + 2 * edge
    least = (0, -half, 0), (face.length_mm, half, 0)
    outline, below = _sized(least, length_mm, width_mm), max(each.box[1][Z] for each in face.obstacles)
    bench = face._replace(title="bench", is_tapped=True, depth_mm=2 * face.thread_mm, head=CAP, assumed=False)
    thickness = thickness_for([face, bench], material, thickness_mm, 2)
    thickness = thickness_mm or max(thickness, next((each for each in STOCK_MM if each > below), thickness))
    whole, reliefs = _cleared(side._replace(rows_x=(edge, face.length_mm - edge)), outline, thickness)
    solid = relieved([whole], reliefs)
    feet = [(x, way * (outline[1][Y] - edge), whole[1][Z]) for x in face.rows_x for way in (-1, 1)]
    of_rail = holes_for(face, side.mouths, UP, solid, MATERIALS[material])
    of_bench = holes_for(bench, feet, (0, 0, -1), solid, MATERIALS[material])
    assert of_rail and of_bench
    return Piece(
        "base plate", block(whole), reliefs, solid, (*of_rail, *of_bench), MATERIALS[material]
    ).turned_over
