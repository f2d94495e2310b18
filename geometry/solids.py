"""The kernel-free vocabulary: three primitives, bodies made of them, and placements. Millimetres."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

X, Y, Z = 0, 1, 2

Point = tuple[float, float]
Vector = tuple[float, float, float]
Bounds = tuple[Vector, Vector]


class Corner(NamedTuple):
    """`via` makes the edge to the next corner an arc through that point."""

    u: float
    v: float
    via: Point | None = None


class Circle(NamedTuple):
    u: float
    v: float
    radius: float


Outline = Circle | tuple[Corner, ...]


class Extrusion(NamedTuple):
    axis: int
    start: float
    end: float
    outline: Outline
    holes: tuple[Outline, ...] = ()


class Revolution(NamedTuple):
    """Cylinders end to end: one radius between each two stations, which rise along the axis."""

    axis: int
    centre: Point
    stations: tuple[float, ...]
    radii: tuple[float, ...]

    def cylinders(self) -> Iterator[Extrusion]:
        for start, end, radius in zip(self.stations, self.stations[1:], self.radii, strict=False):
            yield Extrusion(self.axis, start, end, Circle(*self.centre, radius))

    def profile(self) -> list[Vector]:
        """The closed polygon that is revolved."""
        u, v = self.centre
        rim = [(w, radius) for n, radius in enumerate(self.radii) for w in self.stations[n : n + 2]]
        corners = dict.fromkeys([(self.stations[0], 0), *rim, (self.stations[-1], 0)])
        return [in_space(self.axis, w, u + radius, v) for w, radius in corners]


class Loft(NamedTuple):
    """Ruled along X through polygons with equally many corners."""

    sections: tuple[tuple[float, tuple[Corner, ...]], ...]


Primitive = Extrusion | Revolution | Loft


class Body(NamedTuple):
    """One solid: the union of `adds` without `cuts`."""

    adds: tuple[Primitive, ...]
    cuts: tuple[Primitive, ...] = ()


class Placement(NamedTuple):
    """A right-handed frame."""

    origin: Vector = (0, 0, 0)
    x_axis: Vector = (1, 0, 0)
    z_axis: Vector = (0, 0, 1)

    @property
    def y_axis(self) -> Vector:
        (a, b, c), (d, e, f) = self.z_axis, self.x_axis
        return b * f - c * e, c * d - a * f, a * e - b * d

    def turn(self, vector: Vector) -> Vector:
        (u, v, w), (a, b, c), (d, e, f), (g, h, i) = vector, self.x_axis, self.y_axis, self.z_axis
        return u * a + v * d + w * g, u * b + v * e + w * h, u * c + v * f + w * i

    def point(self, local: Vector) -> Vector:
        (x, y, z), (u, v, w) = self.origin, self.turn(local)
        return x + u, y + v, z + w

    @property
    def is_square(self) -> bool:
        """Its axes lie along the coordinate axes."""
        return all(max(map(abs, each)) > 1 - 1e-9 for each in (self.x_axis, self.z_axis))

    @property
    def inverse(self) -> "Placement":
        x, _, z = zip(self.x_axis, self.y_axis, self.z_axis, strict=True)
        turned = Placement((0, 0, 0), x, z)
        u, v, w = turned.turn(self.origin)
        return Placement((0.0 - u, 0.0 - v, 0.0 - w), x, z)

    def of(self, inner: "Placement") -> "Placement":
        return Placement(self.point(inner.origin), self.turn(inner.x_axis), self.turn(inner.z_axis))


def at(x: float, y: float = 0, z: float = 0, turned: bool = False) -> Placement:
    """`turned` is half a turn about Z."""
    return Placement((x, y, z), (-1 if turned else 1, 0, 0))


def in_space(axis: int, along: float, u: float, v: float) -> Vector:
    return (along, u, v) if axis == X else (u, along, v) if axis == Y else (u, v, along)


def polygon(*points: Point) -> tuple[Corner, ...]:
    return tuple(Corner(*point) for point in dict.fromkeys(points))


def rectangle(left: float, bottom: float, right: float, top: float) -> tuple[Corner, ...]:
    return polygon((left, bottom), (right, bottom), (right, top), (left, top))


def symmetric(*half: Point | Corner) -> tuple[Corner, ...]:
    """A closed outline from its corners on the side of positive u."""
    right = list(dict.fromkeys(Corner(*corner) for corner in half))
    arrivals = [None, *(corner.via for corner in right[:-1])]
    left = [
        Corner(-each.u, each.v, via and (-via[0], via[1])) for each, via in zip(right, arrivals, strict=True)
    ]
    return (*right, *reversed(left))


def cylinder(axis: int, start: float, end: float, centre: Point, diameter: float) -> Extrusion:
    return Extrusion(axis, start, end, Circle(*centre, diameter / 2))


def extreme_points(primitive: Primitive) -> Iterator[Vector]:
    if isinstance(primitive, Revolution):
        for each in primitive.cylinders():
            yield from extreme_points(each)
    elif isinstance(primitive, Loft):
        yield from ((x, corner.u, corner.v) for x, section in primitive.sections for corner in section)
    else:
        outline = primitive.outline
        if isinstance(outline, Circle):
            u, v, radius = outline
            outline = rectangle(u - radius, v - radius, u + radius, v + radius)
        for along, corner in product((primitive.start, primitive.end), outline):
            yield in_space(primitive.axis, along, corner.u, corner.v)
