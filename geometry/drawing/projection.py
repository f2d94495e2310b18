"""The visible edges of a model, seen along one of its axes.

Every primitive lies along an axis, so each surface can be taken as a flat patch at one depth.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from geometry.model import Model, Part
from geometry.solids import (
    Circle,
    Extrusion,
    Loft,
    Outline,
    Point,
    Primitive,
    Revolution,
    Vector,
    X,
    in_space,
)

VIEWS = {
    "top": ((1, 0, 0), (0, 1, 0), (0, 0, 1)),
    "side": ((1, 0, 0), (0, 0, 1), (0, -1, 0)),
    "end": ((0, -1, 0), (0, 0, 1), (-1, 0, 0)),
}
"""To the right, up, and toward the eye. The end view looks at the motor face."""

_EPSILON = 1e-4
_CIRCLE_STEPS = 32
_SHELF_MM = 40

Line = tuple[Point, Point]


Box = tuple[float, float, float, float]


class _Patch(NamedTuple):
    loop: Sequence[Point]
    holes: "_Patches"
    depth: float
    box: Box


class _Patches:
    """Filed by their place from left to right, so that a long rail's work grows with its length alone."""

    def __init__(self, patches: Iterable[_Patch] = ()) -> None:
        self.all: list[_Patch] = []
        self._shelves: dict[int, list[int]] = defaultdict(list)
        for patch in patches:
            self.add(patch)

    def add(self, patch: _Patch) -> None:
        for shelf in _shelves(patch.box):
            self._shelves[shelf].append(len(self.all))
        self.all.append(patch)

    def touching(self, box: Box) -> list[_Patch]:
        if not self.all:
            return []
        near = {n for shelf in _shelves(box) for n in self._shelves.get(shelf, ())}
        return [self.all[n] for n in near if _overlap(box, self.all[n].box)]


def _shelves(box: Box) -> range:
    return range(int(box[0] // _SHELF_MM), int(box[2] // _SHELF_MM) + 1)


class _Stroke(NamedTuple):
    points: tuple[Point, ...]
    depth: float
    circle: Circle | None = None


class View(NamedTuple):
    lines: list[Line]
    circles: list[Circle]
    covered_holes: list[Circle]
    """Base holes under a cover or a carriage, which the drawing shows dashed."""
    hidden_lines: Sequence[Line] = ()
    labels: Sequence[tuple[Point, str]] = ()


def seen(view: str, point: Vector) -> Vector:
    x, y, z = point
    right, up, near = [a * x + b * y + c * z for a, b, c in VIEWS[view]]
    return right, up, near


def _corners(outline: Outline) -> list[Point]:
    if isinstance(outline, Circle):
        angles = (math.tau * n / _CIRCLE_STEPS for n in range(_CIRCLE_STEPS))
        return [
            (outline.u + outline.radius * math.cos(a), outline.v + outline.radius * math.sin(a))
            for a in angles
        ]
    return [point for u, v, via in outline for point in ((u, v), via) if point]


def _closed(points: Sequence[Point]) -> list[Point]:
    return [*points, points[0]]


def _patch(loop: Sequence[Point], depth: float, holes: Sequence[Sequence[Point]] = ()) -> _Patch:
    xs, ys = zip(*loop, strict=True)
    return _Patch(
        _closed(loop),
        _Patches(_patch(hole, depth) for hole in holes),
        depth,
        (min(xs), min(ys), max(xs), max(ys)),
    )


def _plain(primitives: Sequence[Primitive]) -> Iterator[Extrusion | Loft]:
    for each in primitives:
        yield from each.cylinders() if isinstance(each, Revolution) else [each]


class _PartView:
    """The patches and strokes of one part."""

    def __init__(self, view: str, part: Part) -> None:
        self._view, self._place = view, part.placement
        self.patches = _Patches()
        self.strokes: list[_Stroke] = []
        for add in _plain(part.body.adds):
            if isinstance(add, Loft):
                self._loft(add)
            elif self._faces_eye(add.axis):
                self._cap(add)
            else:
                self._flank(add)
        cuts = [
            cut for cut in _plain(part.body.cuts) if isinstance(cut, Extrusion) and self._faces_eye(cut.axis)
        ]
        for cut in sorted(cuts, key=lambda cut: -max(self._depths(cut))):
            self._open(cut)

    def _at(self, axis: int, along: float, point: Point) -> Vector:
        return seen(self._view, self._place.point(in_space(axis, along, *point)))

    def _faces_eye(self, axis: int) -> bool:
        return abs(self._at(axis, 1, (0, 0))[2] - self._at(axis, 0, (0, 0))[2]) > 0.5

    def _depths(self, shape: Extrusion) -> list[float]:
        return [self._at(shape.axis, along, (0, 0))[2] for along in (shape.start, shape.end)]

    def _trace(self, axis: int, outline: Outline, depth: float) -> list[Point]:
        loop = [self._at(axis, 0, point)[:2] for point in _corners(outline)]
        circle = (
            Circle(*self._at(axis, 0, outline[:2])[:2], outline.radius)
            if isinstance(outline, Circle)
            else None
        )
        self.strokes.append(_Stroke(tuple(_closed(loop)), depth, circle))
        return loop

    def _cap(self, shape: Extrusion) -> None:
        depth = max(self._depths(shape))
        loop, *holes = (self._trace(shape.axis, each, depth) for each in (shape.outline, *shape.holes))
        self.patches.add(_patch(loop, depth, holes))

    def _open(self, cut: Extrusion) -> None:
        far, near = sorted(self._depths(cut))
        loop = self._trace(cut.axis, cut.outline, near)
        hole = _patch(loop, near)
        for patch in self.patches.touching(hole.box):
            if far - _EPSILON <= patch.depth <= near + _EPSILON:
                patch.holes.add(hole)
        self.patches.add(_patch(loop, far))

    def _face(self, corners: Sequence[Vector]) -> None:
        self.strokes += [
            _Stroke((a[:2], b[:2]), (a[2] + b[2]) / 2) for a, b in pairwise([*corners, corners[0]])
        ]
        self.patches.add(_patch([corner[:2] for corner in corners], min(corner[2] for corner in corners)))

    def _flank(self, shape: Extrusion) -> None:
        axis, start, end, outline, _ = shape
        if isinstance(outline, Circle):
            u, v, radius = outline
            edges = [((u - radius, v - radius), (u + radius, v + radius))]
            nearest = self._at(axis, start, (u, v))[2] + radius
        else:
            edges = list(pairwise(_closed([(corner.u, corner.v) for corner in outline])))
        for a, b in edges:
            corners = [
                self._at(axis, along, point) for along, point in ((start, a), (start, b), (end, b), (end, a))
            ]
            self._face([(x, y, nearest) for x, y, _ in corners] if isinstance(outline, Circle) else corners)

    def _loft(self, shape: Loft) -> None:
        if self._faces_eye(X):
            for x, section in (*shape.sections[:2], *shape.sections[-2:]):
                self._cap(Extrusion(X, x, x, section))
            return
        rings = [
            [self._at(X, x, (corner.u, corner.v)) for corner in section] for x, section in shape.sections
        ]
        nearest = max(corner[2] for ring in rings for corner in ring)
        spans = [(min(corner[:2] for corner in ring), max(corner[:2] for corner in ring)) for ring in rings]
        for (a, b), (d, c) in pairwise(spans):
            self._face([(*point, nearest) for point in (a, b, c, d)])


def _overlap(a: Sequence[float], b: Sequence[float]) -> bool:
    return a[0] <= b[2] and b[0] <= a[2] and a[1] <= b[3] and b[1] <= a[3]


def _inside(x: float, y: float, loop: Sequence[Point]) -> bool:
    inside = False
    for (ax, ay), (bx, by) in pairwise(loop):
        if (ay > y) != (by > y) and x < ax + (y - ay) * (bx - ax) / (by - ay):
            inside = not inside
    return inside


def _covers(patch: _Patch, x: float, y: float) -> bool:
    left, bottom, right, top = patch.box
    within = left <= x <= right and bottom <= y <= top and _inside(x, y, patch.loop)
    return within and not any(_inside(x, y, hole.loop) for hole in patch.holes.touching((x, y, x, y)))


def _visible(line: Line, nearer: Sequence[_Patch], edges: Sequence[Line]) -> Iterator[Line]:
    """A piece is hidden when both its sides are covered."""
    (x, y), (end_x, end_y) = line
    dx, dy = end_x - x, end_y - y
    if (length := math.hypot(dx, dy)) < _EPSILON:
        return
    breaks = {0.0, 1.0}
    for (ax, ay), (bx, by) in edges:
        across = dx * (by - ay) - dy * (bx - ax)
        if across and -1e-9 <= ((ax - x) * dy - (ay - y) * dx) / across <= 1 + 1e-9:
            breaks.add(min(1, max(0, round(((ax - x) * (by - ay) - (ay - y) * (bx - ax)) / across, 9))))
    nx, ny = -dy / length * _EPSILON, dx / length * _EPSILON
    pieces: list[list[float]] = []
    for low, high in pairwise(sorted(breaks)):
        px, py = x + dx * (low + high) / 2, y + dy * (low + high) / 2
        if not all(
            any(_covers(patch, px + side * nx, py + side * ny) for patch in nearer) for side in (1, -1)
        ):
            if pieces and pieces[-1][1] == low:
                pieces[-1][1] = high
            else:
                pieces.append([low, high])
    for low, high in pieces:
        yield (x + dx * low, y + dy * low), (x + dx * high, y + dy * high)


def _rounded(line: Line) -> Line:
    first, second = sorted((round(x, 4) + 0.0, round(y, 4) + 0.0) for x, y in line)
    return first, second


def _edges_in(box: Box, patch: _Patch) -> list[Line]:
    left, bottom, right, top = box
    return [
        (a, b)
        for each in (patch, *patch.holes.touching(box))
        for a, b in pairwise(each.loop)
        if (a[0] >= left or b[0] >= left) and (a[0] <= right or b[0] <= right)
        if (a[1] >= bottom or b[1] >= bottom) and (a[1] <= top or b[1] <= top)
    ]


def _pieces(stroke: _Stroke, patches: _Patches) -> list[Line]:
    """A patch with no edge near the stroke covers all of it or none."""
    xs, ys = zip(*stroke.points, strict=True)
    box = min(xs) - _EPSILON, min(ys) - _EPSILON, max(xs) + _EPSILON, max(ys) + _EPSILON
    nearer, edges = [], []
    for patch in patches.touching(box):
        if patch.depth > stroke.depth + _EPSILON:
            if crossing := _edges_in(box, patch):
                nearer.append(patch)
                edges += crossing
            elif _covers(patch, *stroke.points[0]):
                return []
    return [_rounded(piece) for line in pairwise(stroke.points) for piece in _visible(line, nearer, edges)]


def project(model: Model, view: str) -> View:
    parts = [(part, _PartView(view, part)) for part in model.parts if not part.finish.transparency]
    flat = (patch for _, each in parts for patch in each.patches.all)
    patches = _Patches(p for p in flat if p.box[0] < p.box[2] and p.box[1] < p.box[3])
    lines: dict[Line, None] = {}
    circles: dict[Circle, None] = {}
    covered: dict[Circle, None] = {}
    for part, each in parts:
        for stroke in dict.fromkeys(each.strokes):
            pieces, circle = _pieces(stroke, patches), stroke.circle
            if circle and pieces and pieces == [_rounded(line) for line in pairwise(stroke.points)]:
                circles[circle] = None
                continue
            lines |= dict.fromkeys(pieces)
            if circle and view == "top" and part.name in ("rail", "rail_2", "rail_3", "rail_4", "lower_rail"):
                covered[circle] = None
    return View(list(lines), list(circles), list(covered))
