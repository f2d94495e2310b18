"""Lays out the three views, their dimensions and the notes. Millimetres at full size, Y up."""

import textwrap
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from geometry.drawing.projection import Line, View, project, seen
from geometry.model import Measure, Model, bounds
from geometry.solids import Circle, Point
from ordercode.errors import KraxisError

_CHARACTER_WIDTH = 0.6
_ROW = 2.3
"""In text heights."""


class DimensionLine(NamedTuple):
    """From `start` to `end` on the part, drawn at `level`: an X if it is vertical, else a Y."""

    start: Point
    end: Point
    level: float
    vertical: bool
    text: str
    text_at: float


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float


@dataclass
class Sheet:
    text_height: float
    box: Box = field(default=Box(0, 0, 0, 0))
    lines: list[Line] = field(default_factory=list)
    circles: list[Circle] = field(default_factory=list)
    hidden: list[Circle] = field(default_factory=list)
    hidden_lines: list[Line] = field(default_factory=list)
    dimensions: list[DimensionLine] = field(default_factory=list)
    notes: list[tuple[Point, str]] = field(default_factory=list)


def _dimension_lines(
    view: str, measures: list[Measure], outline: Box, height: float
) -> tuple[list[DimensionLine], Box]:
    """Each goes to the nearer side of the view, short ones first, into the first row that has room."""
    rows: dict[tuple[bool, bool, int], list[tuple[float, float]]] = defaultdict(list)
    lines, extent = [], list(outline)
    for measure in sorted(measures, key=lambda each: abs(each.end[each.axis] - each.start[each.axis])):
        start, end = sorted(seen(view, point)[:2] for point in (measure.start, measure.end))
        vertical = start[0] == end[0]
        low, high, across = start[vertical], end[vertical], int(not vertical)
        far_side = start[across] > (outline[across] + outline[across + 2]) / 2
        text = f"{measure.prefix}{round(high - low, 2):g}{'*' * measure.assumed}"
        half = (len(text) * _CHARACTER_WIDTH + 0.4) * height / 2
        text_at = (low + high) / 2 if 2 * half <= high - low else low - half
        span = min(low, text_at - half), max(high, text_at + half)
        row = 0
        while any(
            span[0] < stop - 1e-6 and begin < span[1] - 1e-6 for begin, stop in rows[vertical, far_side, row]
        ):
            row += 1
        rows[vertical, far_side, row].append(span)
        way = 1 if far_side else -1
        level = outline[across + 2 * far_side] + way * (row + 1) * _ROW * height
        extent[across + 2 * far_side] = way * max(
            way * extent[across + 2 * far_side], way * level + 1.5 * height
        )
        extent[vertical] = min(extent[vertical], span[0])
        lines.append(DimensionLine(start, end, level, vertical, text, text_at))
    return lines, Box(*extent)


def _add_view(sheet: Sheet, drawn: View, dimensions: list[DimensionLine], dx: float, dy: float) -> None:
    def moved(point: Point) -> Point:
        return point[0] + dx, point[1] + dy

    sheet.hidden_lines += [(moved(start), moved(end)) for start, end in drawn.hidden_lines]
    sheet.notes += [(moved(place), text) for place, text in drawn.labels]
    sheet.lines += [(moved(start), moved(end)) for start, end in drawn.lines]
    sheet.circles += [Circle(u + dx, v + dy, radius) for u, v, radius in drawn.circles]
    sheet.hidden += [Circle(u + dx, v + dy, radius) for u, v, radius in drawn.covered_holes]
    for start, end, level, vertical, text, text_at in dimensions:
        across, along = (dx, dy) if vertical else (dy, dx)
        sheet.dimensions.append(
            DimensionLine(moved(start), moved(end), level + across, vertical, text, text_at + along)
        )


def lay_out(model: Model, views: Mapping[str, View] | None = None) -> Sheet:
    """Third-angle projection. The top view keeps the model's X and Y, so its holes can be picked up in
    CAD."""
    if not all(part.placement.is_square for part in model.parts):
        raise KraxisError("A drawing needs all axes at right angles. Write a STEP file instead.")
    corners = bounds(part for part in model.parts if not part.finish.transparency)
    (x0, y0, _), (x1, y1, _) = corners
    height = round(max(x1 - x0 + y1 - y0, 90) / 72, 1)
    sheet, lines, boxes = Sheet(height), {}, {}
    for view in ("top", "side", "end"):
        us, vs, _ = zip(*(seen(view, corner) for corner in corners), strict=True)
        measures = [each for each in model.measures if each.view == view]
        lines[view], boxes[view] = _dimension_lines(
            view, measures, Box(min(us), min(vs), max(us), max(vs)), height
        )
    top, side, end = boxes.values()
    dy = top.bottom - max(side.top, end.top) - height
    dx = min(side.left, top.left) - end.right - 2 * height
    for view, offset in (("top", (0, 0)), ("side", (0, dy)), ("end", (dx, dy))):
        _add_view(sheet, views[view] if views else project(model, view), lines[view], *offset)
    left, right, y = end.left + dx, max(top.right, side.right), min(side.bottom, end.bottom) + dy - height
    footer = (
        "Millimetres, third angle. * marks an assumed figure: confirm it on THK's drawing. "
        "kraxis is not affiliated with THK."
    )
    for note in (model.code, model.title, *model.callouts, *model.notes, footer):
        for line in textwrap.wrap(note, int((right - left) / (_CHARACTER_WIDTH * height))):
            y -= 1.6 * height
            sheet.notes.append(((left, y), line))
    sheet.box = Box(left - 2 * height, y - 2 * height, right + 2 * height, top.top + 2 * height)
    return sheet
