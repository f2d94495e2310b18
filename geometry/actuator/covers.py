"""The cover and the bellows."""

from catalogs.actuators import Bellows
from geometry.actuator.housings import rear_wall_mm
from geometry.dimensions import Dimensions
from geometry.solids import Body, Corner, Extrusion, Loft, X, rectangle, symmetric

_WALL_MM = 0.5
_MOST_PLEATS = 12


def cover(size: Dimensions, end_x: float, housing_a_mm: float) -> Body:
    half, seat = size["cover_width"] / 2, size["housing_a_height"]
    outline = rectangle(-half, seat, half, seat + size["cover_thickness"])
    return Body((Extrusion(X, -min(rear_wall_mm(size), housing_a_mm), end_x, outline),))


def _arch(row: Bellows, inset: float, wall: float) -> tuple[Corner, ...]:
    half, top, bottom = row.width_mm / 2 - inset, row.bottom_mm + row.height_mm - inset, row.bottom_mm
    return symmetric((half - wall, top - wall), (half - wall, bottom), (half, bottom), (half, top))


def bellows(size: Dimensions, row: Bellows, length_mm: float, full: bool) -> Body:
    """From X = 0. The number of pleats stays as the length changes."""
    beside, above = (
        (row.width_mm - size["rail_width"]) / 2,
        row.bottom_mm + row.height_mm - size["carriage_height"],
    )
    depth = size.estimate("pleat_depth", min(beside - 2, above - 2, row.width_mm / 14))
    if not full:
        return Body((Extrusion(X, 0, length_mm, _arch(row, 0, depth)),))
    folds = 2 * max(3, min(_MOST_PLEATS, round((row.max_stroke_mm + row.motor_side_mm) / (2 * depth))))
    arches = _arch(row, 0, _WALL_MM), _arch(row, depth, _WALL_MM)
    return Body((Loft(tuple((length_mm * n / folds, arches[n % 2]) for n in range(folds + 1))),))
