"""An SRS guide: its rails and blocks."""

from collections.abc import Iterator, Sequence
from itertools import pairwise, product

from catalogs.tables import ASSUMED, CATALOG, Figure
from geometry import model
from geometry.dimensions import Dimensions
from geometry.features import centred, counterbored, groove, swept_volume, taps
from geometry.model import Measure, Model, ModelOptions, Part
from geometry.solids import Body, Corner, Extrusion, Placement, X, Y, Z, at, cylinder, symmetric
from ordercode.errors import KraxisError
from ordercode.guide.configuration import Guide

_WIDEST_RAIL_SPACING_MM = 10_000
_LONGEST_RAIL_MM = 12_000


def _hole_rows(size: Dimensions, unit: Guide) -> list[float]:
    (end, count), row = unit.holes, unit.model.rail
    first = size.figure("rail_end", Figure(end, CATALOG if end == row.end_mm else ASSUMED))
    return [first + n * row.pitch_mm for n in range(count)]


def _rail(size: Dimensions, unit: Guide, length_mm: float, full: bool) -> Body:
    row = unit.model.rail
    half, height = row.width_mm / 2, row.height_mm
    raceway: Sequence[Corner] = ()
    if full:
        radius = size.estimate("raceway_radius", height / 10)
        raceway = groove(half, unit.ball_height_mm - radius, unit.ball_height_mm + radius, -1)
    bore = height, row.hole_mm, row.counterbore_mm, row.counterbore_depth_mm
    holes = (
        counterbored(place, *bore)
        for place in product(_hole_rows(size, unit), centred(row.hole_rows_apart_mm))
    )
    return Body((Extrusion(X, 0, length_mm, symmetric((half, 0), *raceway, (half, height))),), tuple(holes))


def _block(size: Dimensions, unit: Guide, nipple: bool, full: bool) -> Body:
    """Body, end plates, QZ or scrapers, and seals, each a little smaller than the one within."""
    _, block, rail, _ = unit.model
    gap = size.estimate("carriage_gap", rail.height_mm / 40)

    def slice_(start: float, end: float, layer: int) -> Extrusion:
        inset = layer * gap
        slot, roof = rail.width_mm / 2 + gap + inset / 2, rail.height_mm + gap + inset / 2
        half, low = block.width_mm / 2 - inset, block.clearance_mm + inset / 2
        return Extrusion(
            X, start, end, symmetric((slot, roof), (slot, low), (half, low), (half, block.height_mm - inset))
        )

    end, body = unit.block_length_mm / 2, block.body_length_mm / 2
    holes = taps(
        block.height_mm, block.tap_depth_mm, block.thread_mm, block.tap_along_mm, block.tap_across_mm
    )
    if not full:
        return Body((slice_(-end, end, 0),), holes)
    seal = size.estimate("seal_thickness", (block.length_mm / 2 - body) / 5)
    stations = sorted({body, block.length_mm / 2 - seal, end - seal, end})
    adds = [slice_(-body, body, 0)]
    for layer, (inner, outer) in enumerate(pairwise(stations), 1):
        adds += [slice_(inner, outer, layer), slice_(-outer, -inner, layer)]
    if nipple:
        above, reach = block.height_mm - rail.height_mm, size.estimate("nipple_length", 4)
        adds.append(cylinder(X, -end - reach, -end, (0, rail.height_mm + above / 2), above / 2))
    return Body(tuple(adds), holes)


def _rails_y(unit: Guide, spacing_mm: float | None) -> list[float]:
    if spacing_mm is None:
        return [0]
    if unit.rails == 1:
        raise KraxisError(
            "A rail spacing needs parallel rails. Add -II to the code, or leave the spacing out."
        )
    width = unit.model.block.width_mm
    if not width <= spacing_mm <= _WIDEST_RAIL_SPACING_MM:
        raise KraxisError(
            f"A rail spacing of {spacing_mm:g} mm does not fit. "
            f"Give {width:g} to {_WIDEST_RAIL_SPACING_MM} mm."
        )
    return [n * spacing_mm for n in range(unit.rails)]


def _measures(size: Dimensions, unit: Guide, blocks_x: list[float], last_y: float) -> Iterator[Measure]:
    _, block, rail, _ = unit.model
    x, top, end = blocks_x[0], block.height_mm, unit.block_length_mm / 2
    tap_x, tap_y = (block.tap_along_mm or 0) / 2, (block.tap_across_mm or 0) / 2
    yield Measure("top", X, (x - tap_x, last_y + tap_y, 0), (x + tap_x, last_y + tap_y, 0))
    yield Measure("top", Y, (x - tap_x, -tap_y, 0), (x - tap_x, tap_y, 0))
    yield Measure("side", X, (x - end, 0, top), (x + end, 0, top))
    yield Measure("side", X, (x, 0, top), (blocks_x[min(1, unit.blocks - 1)], 0, top))
    yield Measure("end", Y, (0, -block.width_mm / 2, top), (0, block.width_mm / 2, top))
    yield Measure("end", Z, (0, -block.width_mm / 2, 0), (0, -block.width_mm / 2, top))
    if unit.rail_mm:
        rows, y = _hole_rows(size, unit), (rail.hole_rows_apart_mm or 0) / 2
        yield Measure("top", X, (0, -y, 0), (rows[0], -y, 0), size.assumed("rail_end"))
        yield Measure(
            "top", X, (rows[0], -y, 0), (rows[-1], -y, 0), prefix=f"{len(rows) - 1} × {rail.pitch_mm:g} = "
        )
        yield Measure("top", Y, (rows[-1], -y, 0), (rows[-1], y, 0))
        yield Measure("top", Y, (unit.rail_mm, 0, 0), (unit.rail_mm, last_y, 0))
        yield Measure("side", X, (0, 0, 0), (unit.rail_mm, 0, 0))
        yield Measure("end", Y, (0, -rail.width_mm / 2, 0), (0, rail.width_mm / 2, 0))
        yield Measure("end", Z, (0, -rail.width_mm / 2, 0), (0, -rail.width_mm / 2, rail.height_mm))


def _callouts(unit: Guide) -> Iterator[str]:
    _, block, rail, _ = unit.model
    if unit.rail_mm:
        yield (
            f"Each rail: {unit.rail_holes} × Ø{rail.hole_mm:g}, counterbore Ø{rail.counterbore_mm:g} "
            f"× {rail.counterbore_depth_mm:g} deep, for M{rail.screw_mm:g}"
        )
    yield f"Each block: {unit.block_taps} × M{block.thread_mm:g} × {block.tap_depth_mm:g} deep"


def describe(unit: Guide, options: ModelOptions) -> Model:
    if options.motor:
        raise KraxisError("A guide has no motor. Leave the motor out.")
    if (unit.rail_mm or 0) > _LONGEST_RAIL_MM:
        raise KraxisError(
            f"A rail of {unit.rail_mm} mm is not drawn; the limit is {_LONGEST_RAIL_MM} mm. Check the length."
        )
    size, full, length = Dimensions({}, options.dimensions), options.detail == "full", unit.block_length_mm
    pitch = model.carriage_pitch(options.spacing_mm, unit.blocks, length, unit.travel_mm() or 0)
    travel = unit.travel_mm(pitch) or 0
    position = model.within_travel(options.position_mm, travel)
    blocks_x = [length / 2 + position + n * pitch for n in range(unit.blocks)]
    rails_y = _rails_y(unit, options.rail_spacing_mm)
    parts, blocks, frames = [], [], {"rail_base": Placement()}
    if unit.rail_mm:
        rail = _rail(size, unit, unit.rail_mm, full)
        parts = [
            Part(f"rail_{n + 1}" if n else "rail", rail, model.RAIL_STEEL, at(0, y))
            for n, y in enumerate(rails_y)
        ]
    for n, (y, x) in enumerate(product(rails_y, blocks_x), 1):
        # Only the outer blocks have room for a nipple, which points outward.
        body = _block(size, unit, unit.has_nipple and x in (blocks_x[0], blocks_x[-1]), full)
        blocks.append(Part(f"carriage_{n}", body, model.CARRIAGE_STEEL, at(x, y, turned=x != blocks_x[0])))
        frames[f"carriage_{n}"] = at(x, y, unit.model.block.height_mm)
    parts += blocks + ([swept_volume(blocks, position, travel)] if options.swept else [])
    measures = tuple(each for each in _measures(size, unit, blocks_x, rails_y[-1]) if each.start != each.end)
    notes = ("One set is drawn. Give a rail spacing to draw them all.",) if unit.rails > len(rails_y) else ()
    return Model(
        unit.code,
        unit.title,
        tuple(parts),
        frames,
        travel,
        size.used,
        notes,
        measures,
        tuple(_callouts(unit)),
    )
