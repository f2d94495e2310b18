"""The rail, the screw and the stoppers."""

from itertools import product

from catalogs.actuators import Rail
from geometry.actuator.housings import rear_wall_mm
from geometry.dimensions import Dimensions
from geometry.features import centred, counterbored, groove, tap_drill
from geometry.solids import Body, Circle, Corner, Extrusion, Primitive, Revolution, X, Y, cylinder, symmetric


def section(size: Dimensions, full: bool) -> tuple[Corner, ...]:
    half, height, floor, step = (
        size["rail_width"] / 2,
        size["rail_height"],
        size["rail_floor"],
        size["rail_step"],
    )
    upper, lower = size["rail_upper_slot"] / 2, size["rail_lower_slot"] / 2
    raceways: list[Corner] = []
    if full:
        radius = size.estimate("raceway_radius", 0.06 * min(height - floor, 2 * half / 3))
        for level in (step + share * (height - step) for share in (0.7, 0.3)):
            raceways += groove(upper, level + radius, level - radius, 1)
    return symmetric(
        (half, 0), (half, height), (upper, height), *raceways, (upper, step), (lower, step), (lower, floor)
    )


def base_hole_rows(size: Dimensions, row: Rail) -> list[float]:
    return [row.base_hole_end_mm + n * size["base_hole_pitch"] for n in range(row.base_hole_rows)]


def rail(size: Dimensions, row: Rail, full: bool) -> Body:
    bore = size["rail_floor"], size["base_hole"], size["base_counterbore"], size["base_counterbore_depth"]
    places = product(base_hole_rows(size, row), centred(size["base_hole_across"]))
    holes: list[Primitive] = [counterbored(place, *bore) for place in places]
    if full and row.side_holes and row.side_hole_end_mm and row.side_hole_pitch_mm:
        half, depth, drill = (
            size["rail_width"] / 2,
            size["side_hole_depth"],
            tap_drill(size["side_hole_thread"]),
        )
        for n, start in product(range(row.side_holes), (-half, half - depth)):
            centre = row.side_hole_end_mm + n * row.side_hole_pitch_mm, size["sensor_rail_height"]
            holes.append(cylinder(Y, start, start + depth, centre, drill))
    return Body((Extrusion(X, 0, row.rail_mm, section(size, full)),), tuple(holes))


def screw(size: Dimensions, diameter_mm: float, rail_mm: float, far_journal_mm: float) -> Body:
    stations = (-rear_wall_mm(size) - size["shaft_length"], 0, rail_mm, rail_mm + far_journal_mm)
    shaft = size["shaft_diameter"] / 2
    return Body((Revolution(X, (0, size["axis_height"]), stations, (shaft, diameter_mm / 2, shaft)),))


def stopper_diameter(size: Dimensions, screw_mm: float) -> float:
    return size.estimate(
        "stopper_diameter", min(1.6 * screw_mm, 1.5 * (size["carriage_height"] - size["axis_height"]))
    )


def stopper(size: Dimensions, screw_mm: float, length_mm: float) -> Body:
    ring, bore = (
        Circle(0, size["axis_height"], each / 2)
        for each in (stopper_diameter(size, screw_mm), 1.1 * screw_mm)
    )
    return Body((Extrusion(X, 0, length_mm, ring, (bore,)),))
