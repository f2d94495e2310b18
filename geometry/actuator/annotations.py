"""What an actuator's drawing dimensions and says."""

from geometry.actuator.layout import Layout
from geometry.actuator.rail import base_hole_rows
from geometry.dimensions import Dimensions
from geometry.model import Measure
from geometry.solids import X, Y, Z
from ordercode.actuator.configuration import Actuator


def measures(size: Dimensions, axis: Actuator, layout: Layout) -> tuple[Measure, ...]:
    top, rail = axis.top, axis.rail.rail_mm
    rows, x = base_hole_rows(size, axis.rail), layout.carriages_x[0]
    hole_y, tap_y, face = size["base_hole_across"] / 2, size[f"{top}_tap_across"] / 2, size[f"{top}_height"]
    tap_x = size[f"{top}_tap_along"] / 2 if axis.carriage.length == "long" else 0
    pitches = f"{len(rows) - 1} × {size['base_hole_pitch']:g} = " if len(rows) > 2 else ""
    unsure = size.assumed
    home_unsure = unsure(f"{axis.carriage.length}_body") if axis.bellows else unsure("stopper_a")

    def along(
        view: str, start: float, end: float, offset: float, assumed: bool = False, prefix: str = ""
    ) -> Measure:
        y, z = (offset, 0.0) if view == "top" else (0.0, offset)
        return Measure(view, X, (start, y, z), (end, y, z), assumed, prefix)

    def across(view: str, name: str, x: float, z: float) -> Measure:
        return Measure(view, Y, (x, -size[name] / 2, z), (x, size[name] / 2, z), unsure(name))

    def height(name: str, y: float) -> Measure:
        return Measure("end", Z, (0, y, 0), (0, y, size[name]), unsure(name))

    found = [
        along("top", 0, rows[0], -hole_y),
        along("top", rows[0], rows[-1], -hole_y, prefix=pitches),
        along("top", x - tap_x, x + tap_x, tap_y, unsure(f"{top}_tap_along")),
        along("top", x - tap_x, layout.carriages_x[-1] - tap_x, tap_y),
        across("top", "base_hole_across", rows[-1], 0),
        across("top", f"{top}_tap_across", x - tap_x, face),
        along("side", 0, rail, 0),
        along("side", -layout.housing_a_mm, 0, 0, unsure("housing_a_length")),
        along("side", layout.motor_face_x, -layout.housing_a_mm, 0, unsure("flange_thickness")),
        along("side", -layout.housing_a_mm, rail + layout.housing_b_mm, 0),
        along("side", 0, layout.home_x, face, home_unsure),
        along("side", layout.home_x, layout.home_x + layout.travel_mm, face, prefix="stroke "),
        across("end", "rail_width", 0, 0),
        across("end", f"{top}_width", 0, face),
        height("axis_height", 0),
        height(f"{top}_height", -size[f"{top}_width"] / 2),
    ]
    return tuple(each for each in found if each.start != each.end)


def callouts(size: Dimensions, axis: Actuator) -> tuple[str, ...]:
    text, top = size.text, axis.top
    lines = [
        f"Base: {2 * axis.rail.base_hole_rows} × Ø{text('base_hole')}, "
        f"counterbore Ø{text('base_counterbore')} "
        f"× {text('base_counterbore_depth')} deep, for M{text('base_screw')}",
        f"Each {top}: {axis.taps_per_top} × M{text(f'{top}_thread')} × {text(f'{top}_tap_depth')} deep",
    ]
    if face := axis.flange:
        line = (
            f"Motor face {face.code}: "
            f"{'spigot' if face.kind == 'separate' else 'bore'} Ø{text('flange_pilot')}"
        )
        if face.pattern:
            pattern = f"a square of {text('flange_pattern')}"
            if face.pattern == "circle":
                pattern = f"Ø{text('flange_pattern')} at {text('flange_angle_deg')}°"
            line += f", {face.hole_count} × {'M' if face.tapped else 'Ø'}{text('flange_hole')} on {pattern}"
        lines.append(f"{line}; shaft Ø{text('shaft_diameter')}")
    return tuple(lines)
