"""Boxes along the coordinate axes."""

from collections.abc import Iterable, Iterator
from itertools import product

from geometry.solids import Bounds, Placement, Vector


def plus(a: Vector, b: Vector, times: float = 1) -> Vector:
    return a[0] + times * b[0], a[1] + times * b[1], a[2] + times * b[2]


def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def scaled(a: Vector, factor: float) -> Vector:
    return a[0] * factor + 0.0, a[1] * factor + 0.0, a[2] * factor + 0.0


def with_value(vector: Vector, axis: int, value: float) -> Vector:
    x, y, z = (value if n == axis else each for n, each in enumerate(vector))
    return x, y, z


def with_span(box: Bounds, axis: int, low: float, high: float) -> Bounds:
    return with_value(box[0], axis, low), with_value(box[1], axis, high)


def corners(box: Bounds) -> list[Vector]:
    return [(x, y, z) for x, y, z in product(*zip(*box, strict=True))]


def around(points: Iterable[Vector]) -> Bounds:
    xs, ys, zs = zip(*points, strict=True)
    return (min(xs), min(ys), min(zs)), (max(xs), max(ys), max(zs))


def placed(box: Bounds, placement: Placement) -> Bounds:
    """At a slant it grows to hold the turned box."""
    return around(map(placement.point, box if placement.is_square else corners(box)))


def moved(box: Bounds, by: Vector) -> Bounds:
    return plus(box[0], by), plus(box[1], by)


def swept(box: Bounds, way: Vector, least: float, most: float) -> Bounds:
    return around(plus(corner, way, distance) for corner in box for distance in (least, most))


def overlap(a: Bounds, b: Bounds, gap: float = 0) -> bool:
    """Whether they come nearer than `gap` on all three axes. Boxes that only touch do not overlap."""
    ((a0, a1, a2), (a3, a4, a5)), ((b0, b1, b2), (b3, b4, b5)), gap = a, b, gap - 1e-6
    return (
        a2 < b5 + gap
        and b2 < a5 + gap
        and a0 < b3 + gap
        and b0 < a3 + gap
        and a1 < b4 + gap
        and b1 < a4 + gap
    )


def holds(box: Bounds, point: Vector) -> bool:
    return all(low <= each <= high for low, high, each in zip(*box, point, strict=True))


def without(box: Bounds, cut: Bounds) -> Iterator[Bounds]:
    if not overlap(box, cut):
        yield box
        return
    for axis in range(3):
        low, high = max(box[0][axis], cut[0][axis]), min(box[1][axis], cut[1][axis])
        for start, end in ((box[0][axis], low), (high, box[1][axis])):
            if end - start > 1e-6:
                yield with_span(box, axis, start, end)
        box = with_span(box, axis, low, high)
