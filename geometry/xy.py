"""An XY bracket with the axes that it joins. The upper axis runs toward -Y, on its side, sensors up."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import product

from catalogs.drawings import Bracket
from geometry import model
from geometry.actuator import assembly
from geometry.dimensions import Dimensions
from geometry.features import centred, counterbored, tap_drill
from geometry.model import Measure, Model, ModelOptions, Part
from geometry.solids import Body, Extrusion, Placement, Primitive, X, Y, Z, at, cylinder, polygon
from ordercode.actuator.configuration import Actuator
from ordercode.errors import KraxisError
from ordercode.xy import Assembly


def bracket_dimensions(row: Bracket, overrides: Mapping[str, float]) -> Dimensions:
    return Dimensions({f"bracket_{name}": figure for name, figure in row.figures.items()}, overrides)


def upright(size: Dimensions) -> tuple[float, float, float]:
    """X of its back and its face, and the height of the middle of its holes."""
    back = size["bracket_upright_start"] - size["bracket_base_length"] / 2
    middle = size["bracket_upright_hole_bottom"] + size["bracket_upright_hole_across"] / 2
    return back, back + size["bracket_upright_thickness"], middle


def bracket_body(size: Dimensions, row: Bracket) -> Body:
    """An inverted T, with its origin in the middle of its base."""

    def places(name: str) -> tuple[float, ...]:
        return centred(size.get(name))

    end, base, top = size["bracket_base_length"] / 2, size["bracket_base_thickness"], size["bracket_height"]
    (back, face, middle), half = upright(size), size["bracket_width"] / 2
    outline = polygon(
        (-end, 0), (end, 0), (end, base), (face, base), (face, top), (back, top), (back, base), (-end, base)
    )
    bore = (
        base,
        size["bracket_base_hole"],
        size["bracket_base_counterbore"],
        size["bracket_base_counterbore_depth"],
    )
    feet = product(places("bracket_base_hole_along"), places("bracket_base_hole_across"))
    holes: list[Primitive] = [counterbored(place, *bore) for place in feet]
    diameter = (
        size["bracket_upright_hole"] if row.holds == "table" else tap_drill(size["bracket_upright_hole"])
    )
    for y, z in product(places("bracket_upright_hole_along"), places("bracket_upright_hole_across")):
        holes.append(cylinder(X, back, face, (y, middle + z), diameter))
    return Body((Extrusion(Y, -half, half, outline),), tuple(holes))


def _upper_placement(size: Dimensions, row: Bracket, axis: Actuator, described: Model) -> Placement:
    """In the bracket's frame."""
    _, face, middle = upright(size)
    if row.holds == "table":
        x, _, height = described.frames["carriage_1"].origin
        return Placement((face + height, -x, middle), (0, 1, 0), (-1, 0, 0))
    first_rows = axis.rail.base_hole_end_mm + (
        axis.dimension("base_hole_pitch") / 2 if row.holds == "rail" else 0
    )
    return Placement((face, first_rows, middle), (0, -1, 0), (1, 0, 0))


def describe(pair: Assembly, options: ModelOptions) -> Model:
    if options.spacing_mm is not None or options.motor:
        raise KraxisError("A spacing or a motor's name is for a single axis. Export that axis alone.")
    size = bracket_dimensions(pair.bracket, options.dimensions)
    bracket, seat = bracket_body(size, pair.bracket), Placement()
    placed: dict[str, tuple[Model, Placement]] = {}
    if pair.lower:
        placed["lower"] = assembly.describe(pair.lower, options), Placement()
        seat = placed["lower"][0].frames["carriage_1"]
    parts = [Part("bracket", bracket, model.ALUMINIUM, seat)]
    if pair.upper:
        upper = assembly.describe(
            pair.upper, replace(options, position_mm=options.upper_position_mm) if pair.lower else options
        )
        placed["upper"] = upper, seat.of(_upper_placement(size, pair.bracket, pair.upper, upper))
        if pair.bracket_count == 2:
            apart = (pair.upper.rail.base_hole_rows - 1) * pair.upper.dimension("base_hole_pitch")
            parts.append(Part("bracket_2", bracket, model.ALUMINIUM, at(0, -apart)))
    frames, dimensions = {"rail_base": Placement()}, list(size.used)
    notes: list[str] = []
    callouts = [
        f"Bracket base: Ø{size.text('bracket_base_hole')} holes, "
        f"{size.text('bracket_base_hole_along')} apart along X"
    ]
    for role, (axis, placement) in placed.items():
        parts += [
            part._replace(name=f"{role}_{part.name}", placement=placement.of(part.placement))
            for part in axis.parts
        ]
        frames |= {name: placement.of(frame) for name, frame in axis.frames.items() if name != "rail_base"}
        dimensions += [each._replace(meaning=f"{role} axis: {each.meaning}") for each in axis.dimensions]
        notes += [f"{role.capitalize()} axis: {note}" for note in axis.notes]
        callouts += [f"{role.capitalize()} axis. {line}" for line in axis.callouts]
    first = next((axis for axis, _ in placed.values()), None)
    travel = first.travel_mm if first else model.within_travel(options.position_mm, 0)
    low, high = model.bounds(parts)
    overall = [
        Measure("top", Y, low, (low[0], high[1], low[2]), True),
        Measure("end", Z, low, (*low[:2], high[2]), True),
    ]
    of_lower = (
        [each for each in first.measures if each.view == "side" or each.start[1] < 0]
        if first and pair.lower
        else []
    )
    return Model(
        pair.code,
        pair.title,
        tuple(parts),
        frames,
        travel,
        tuple(dimensions),
        tuple(notes),
        (*overall, *of_lower),
        tuple(callouts),
    )
