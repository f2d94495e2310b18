"""The mass and centre of gravity of bodies, from their description. An arc counts as two straight edges."""

import math
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import pairwise

from geometry.boxes import plus, scaled
from geometry.model import Part
from geometry.solids import Body, Circle, Extrusion, Loft, Outline, Primitive, Revolution, Vector, X, in_space

Lump = tuple[float, Vector]
"""An amount, and its centre."""


def lumped(lumps: Iterable[Lump]) -> Lump:
    total, moment = 0.0, (0.0, 0.0, 0.0)
    for amount, centre in lumps:
        total, moment = total + amount, plus(moment, centre, amount)
    return total, scaled(moment, 1 / total if total else 0)


def _area(outline: Outline) -> tuple[float, float, float]:
    """With its centre."""
    if isinstance(outline, Circle):
        return math.pi * outline.radius**2, outline.u, outline.v
    points = [point for u, v, via in outline for point in ((u, v), via) if point]
    area, (u, v, _) = lumped(
        ((a * d - c * b) / 2, ((a + c) / 3, (b + d) / 3, 0))
        for (a, b), (c, d) in pairwise([*points, points[0]])
    )
    return abs(area), u, v


def _volumes(primitive: Primitive, sign: int) -> Iterator[Lump]:
    if isinstance(primitive, Revolution):
        for each in primitive.cylinders():
            yield from _volumes(each, sign)
    elif isinstance(primitive, Loft):
        (start, section), (end, _) = primitive.sections[0], primitive.sections[-1]
        yield from _volumes(Extrusion(X, start, end, section), sign)
    else:
        axis, start, end, outline, holes = primitive
        for n, (area, u, v) in enumerate(map(_area, (outline, *holes))):
            yield (-sign if n else sign) * area * (end - start), in_space(axis, (start + end) / 2, u, v)


@lru_cache(maxsize=1024)
def volume_of(body: Body) -> Lump:
    """Each cut is taken to lie inside the body."""
    signed = [(each, 1) for each in body.adds] + [(each, -1) for each in body.cuts]
    return lumped(lump for each, sign in signed for lump in _volumes(each, sign))


def mass_of(parts: Iterable[Part], density_kg_m3: float | None = None) -> Lump:
    """In kilograms; at each part's own density unless one is given."""
    volumes = ((part, *volume_of(part.body)) for part in parts)
    return lumped(
        (volume * (density_kg_m3 or part.finish.density_kg_m3) / 1e9, part.placement.point(centre))
        for part, volume, centre in volumes
    )
