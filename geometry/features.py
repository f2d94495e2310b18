"""Holes, grooves and envelopes that actuators, guides and brackets share."""

from collections.abc import Sequence
from itertools import product

from geometry.model import SWEPT, Part, bounds
from geometry.solids import Body, Corner, Extrusion, Point, Revolution, X, Z, cylinder, rectangle

_COARSE_PITCH_MM = {2: 0.4, 2.5: 0.45, 2.6: 0.45, 3: 0.5, 4: 0.7, 5: 0.8, 6: 1, 8: 1.25, 10: 1.5}


def tap_drill(thread_mm: float) -> float:
    return thread_mm - _COARSE_PITCH_MM.get(thread_mm, thread_mm / 6)


def centred(distance: float | None) -> tuple[float, ...]:
    """Two places that far apart, or one in the middle."""
    return (-distance / 2, distance / 2) if distance else (0,)


def taps(
    top: float, depth: float, thread_mm: float, along: float | None, across: float | None
) -> tuple[Extrusion, ...]:
    places = product(centred(along), centred(across))
    return tuple(cylinder(Z, top - depth, top, place, tap_drill(thread_mm)) for place in places)


def counterbored(
    centre: Point, top: float, hole_mm: float, counterbore_mm: float, depth_mm: float
) -> Revolution:
    return Revolution(Z, centre, (0, top - depth_mm, top), (hole_mm / 2, counterbore_mm / 2))


def groove(u: float, first_v: float, last_v: float, toward: int) -> tuple[Corner, Corner]:
    """Half a circle in a wall, bulging to the side `toward`."""
    return Corner(u, first_v, (u + toward * abs(last_v - first_v) / 2, (first_v + last_v) / 2)), Corner(
        u, last_v
    )


def swept_volume(moving: Sequence[Part], position_mm: float, travel_mm: float) -> Part:
    (x0, y0, z0), (x1, y1, z1) = bounds(moving)
    start, end = round(x0 - position_mm, 6), round(x1 - position_mm + travel_mm, 6)
    return Part("swept_volume", Body((Extrusion(X, start, end, rectangle(y0, z0, y1, z1)),)), SWEPT)
