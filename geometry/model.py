"""A model: named, coloured, placed bodies with datum frames, and how far its dimensions can be trusted."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from catalogs.tables import Figure
from geometry.solids import Body, Bounds, Placement, Vector, extreme_points
from ordercode.errors import KraxisError


class Finish(NamedTuple):
    """A density of 0 marks an envelope or a part that the catalogue's mass leaves out."""

    colour: tuple[float, float, float]
    density_kg_m3: float
    transparency: float = 0.0


RAIL_STEEL = Finish((0.56, 0.59, 0.63), 7850)
BRIGHT_STEEL = Finish((0.80, 0.81, 0.83), 7850)
CARRIAGE_STEEL = Finish((0.42, 0.50, 0.60), 7850)
DARK_ALUMINIUM = Finish((0.24, 0.25, 0.27), 2700)
ALUMINIUM = Finish((0.76, 0.78, 0.80), 2700)
RUBBER = Finish((0.13, 0.13, 0.14), 1200)
SENSOR = Finish((0.93, 0.56, 0.13), 0)
ENVELOPE = Finish((0.25, 0.42, 0.62), 0)
SWEPT = Finish((0.95, 0.75, 0.20), 0, 0.75)


class Part(NamedTuple):
    name: str
    body: Body
    finish: Finish
    placement: Placement = Placement()
    group: str = ""
    """The axis of a machine that it belongs to."""


class Dimension(NamedTuple):
    """A figure that shaped the model. Its basis is catalog, derived, assumed or given."""

    name: str
    value: float
    basis: str
    meaning: str


class Measure(NamedTuple):
    """A dimension line of the drawing, along one axis. The view is top, side or end."""

    view: str
    axis: int
    start: Vector
    end: Vector
    assumed: bool = False
    prefix: str = ""


class MotorShape(NamedTuple):
    """What is known of a motor's outside, and the diameter and length of its coupling."""

    width_mm: float
    length: Figure | None = None
    shaft_mm: float | None = None
    shaft_length_mm: float | None = None
    coupling_mm: tuple[float, float] | None = None


@dataclass(frozen=True, kw_only=True)
class ModelOptions:
    """What shapes a model beside its order code."""

    position_mm: float = 0
    spacing_mm: float | None = None
    """Centre to centre of the carriages; in contact by default."""
    rail_spacing_mm: float | None = None
    """Draws the other rails of an SRS with a parallel mark."""
    upper_position_mm: float = 0
    """Of the upper axis of an XY pair."""
    positions_mm: Mapping[str, float] = field(default_factory=dict)
    """Of a machine's axes, by their names."""
    detail: Literal["full", "simple"] = "full"
    motor: str | None = None
    swept: bool = False
    dimensions: Mapping[str, float] = field(default_factory=dict)
    """Figures from THK's drawing, by the names in `Model.dimensions`."""


@dataclass(frozen=True)
class Model:
    code: str
    title: str
    parts: tuple[Part, ...]
    frames: Mapping[str, Placement]
    travel_mm: float
    dimensions: tuple[Dimension, ...]
    notes: tuple[str, ...]
    measures: tuple[Measure, ...]
    callouts: tuple[str, ...]
    as_ordered: bool = False
    """No option shaped it."""
    groups: Mapping[str, Placement] = field(default_factory=dict)
    """The frame of each axis of a machine. Its parts are placed in the machine's frame all the same."""

    def in_group(self, part: Part) -> Placement:
        return self.groups[part.group].inverse.of(part.placement) if part.group else part.placement

    @property
    def assumed(self) -> tuple[Dimension, ...]:
        return tuple(each for each in self.dimensions if each.basis == "assumed")


def bounds(parts: Iterable[Part]) -> Bounds:
    points = [
        part.placement.point(p) for part in parts for add in part.body.adds for p in extreme_points(add)
    ]
    xs, ys, zs = zip(*points, strict=True)
    return (min(xs), min(ys), min(zs)), (max(xs), max(ys), max(zs))


def within_travel(position_mm: float, travel_mm: float) -> float:
    if not -1e-6 <= position_mm <= travel_mm + 1e-6:
        raise KraxisError(f"Position {position_mm:g} mm is outside the travel. Give 0 to {travel_mm:g} mm.")
    return position_mm


def carriage_pitch(spacing_mm: float | None, count: int, in_contact_mm: float, travel_mm: float) -> float:
    """The distance between carriages, which costs travel."""
    if spacing_mm is None:
        return in_contact_mm
    if count < 2:
        raise KraxisError(
            "A spacing needs two or more carriages, and this code has one. Leave the spacing out."
        )
    widest = in_contact_mm + travel_mm / (count - 1)
    if not in_contact_mm - 1e-6 <= spacing_mm <= widest + 1e-6:
        raise KraxisError(
            f"A spacing of {spacing_mm:g} mm does not fit. Give {in_contact_mm:g} to {widest:g} mm."
        )
    return spacing_mm
