"""The two housings, the motor face, the flange, and the envelopes of motor and coupling."""

import math

from catalogs.drawings import Flange
from geometry.dimensions import Dimensions
from geometry.features import tap_drill
from geometry.model import MotorShape
from geometry.solids import (
    Body,
    Circle,
    Corner,
    Extrusion,
    Point,
    Primitive,
    Revolution,
    X,
    Z,
    cylinder,
    rectangle,
    symmetric,
)


def rear_wall_mm(size: Dimensions) -> float:
    return size["housing_a_length"] - size["housing_front_wall"] - size["pocket_length"]


def _section(size: Dimensions, top: float) -> tuple[Corner, ...]:
    half = size["housing_a_width"] / 2
    return rectangle(-half, size["housing_gap"], half, top)


def _ring(size: Dimensions, diameter: float, angle_deg: float, count: int) -> list[Point]:
    y, z = (diameter / 2 * turn(math.radians(angle_deg)) for turn in (math.cos, math.sin))
    return [(a * y, size["axis_height"] + b * z) for a, b in ((1, 1), (-1, -1), (-1, 1), (1, -1))][:count]


def _screw_holes(size: Dimensions, face: Flange, key: str, x: float, wall_mm: float) -> list[Primitive]:
    if not face.pattern:
        return []
    circle = size[f"{key}_pattern"] * (math.sqrt(2) if face.pattern == "square" else 1)
    drill = tap_drill(size[f"{key}_hole"]) if face.tapped else size[f"{key}_hole"]
    rings = [(_ring(size, circle, size[f"{key}_angle_deg"], face.hole_count), drill)]
    if size.get(f"{key}_second_circle"):
        second = _ring(size, size[f"{key}_second_circle"], size[f"{key}_second_angle_deg"], 4)
        rings.append((second, tap_drill(size[f"{key}_second_thread"])))
    depth = size.get(f"{key}_hole_depth") or wall_mm
    return [cylinder(X, x, x + depth, place, diameter) for places, diameter in rings for place in places]


def _motor_face(size: Dimensions, face: Flange, key: str, x: float, wall_mm: float) -> list[Primitive]:
    """Pilot, bore and screw holes, cut from the face at `x` toward the rail."""
    centre, pilot = (0, size["axis_height"]), size[f"{key}_pilot"]
    bore: Primitive = cylinder(X, x, x + wall_mm, centre, pilot)
    if size.get(f"{key}_bore"):
        stations = (x, x + size[f"{key}_pilot_depth"], x + wall_mm)
        bore = Revolution(X, centre, stations, (pilot / 2, size[f"{key}_bore"] / 2))
    return [bore, *_screw_holes(size, face, key, x, wall_mm)]


def housing_a(size: Dimensions, face: Flange, key: str, full: bool) -> Body:
    """`key` starts the names of its motor face's dimensions."""
    centre, top = (0, size["axis_height"]), size["housing_a_height"]
    if face.kind == "separate":
        x = -size[f"{key}_thickness"]
        journal = (Circle(*centre, size["shaft_diameter"] / 2),)
        spigot = Extrusion(
            X, x - size[f"{key}_pilot_depth"], x, Circle(*centre, size[f"{key}_pilot"] / 2), journal
        )
        return Body(
            (Extrusion(X, x, 0, _section(size, top), journal), spigot),
            tuple(_screw_holes(size, face, key, x, -x)),
        )
    x, wall = -size["housing_a_length"], size["housing_front_wall"]
    cuts = _motor_face(size, face, key, x, wall)
    if full:
        half, rear = size["pocket_width"] / 2, -rear_wall_mm(size)
        floor = centre[1] - half if centre[1] - half > size["housing_gap"] + 1 else size["housing_gap"]
        cuts += [
            Extrusion(Z, floor, top, rectangle(x + wall, -half, rear, half)),
            cylinder(X, rear, 0, centre, size["shaft_diameter"]),
        ]
    return Body((Extrusion(X, x, 0, _section(size, top)),), tuple(cuts))


def housing_b(size: Dimensions, length_mm: float, carries_cover: bool, full: bool) -> Body:
    top = size["housing_a_height" if carries_cover else "housing_b_height"]
    journal = (Circle(0, size["axis_height"], size["shaft_diameter"] / 2),) if full else ()
    return Body((Extrusion(X, 0, length_mm, _section(size, top), journal),))


def flange(size: Dimensions, plate: Flange) -> Body:
    half, rise, axis = size["flange_width"] / 2, size["flange_height"] / 2, size["axis_height"]
    back, thickness = -size["housing_a_length"], size["flange_thickness"]
    blank = Extrusion(X, back - thickness, back, rectangle(-half, axis - rise, half, axis + rise))
    return Body((blank,), tuple(_motor_face(size, plate, "flange", back - thickness, thickness)))


def _shaft_end_x(size: Dimensions, shape: MotorShape, face_x: float) -> float:
    """A shaft that would strike the screw is drawn up to it; sizing reports that."""
    return min(face_x + (shape.shaft_length_mm or 0), -rear_wall_mm(size) - size["shaft_length"])


def motor(size: Dimensions, shape: MotorShape, face_x: float, full: bool) -> Body:
    half, cut, axis = shape.width_mm / 2, shape.width_mm / 12, size["axis_height"]
    outline = symmetric(
        (half - cut, axis - half),
        (half, axis - half + cut),
        (half, axis + half - cut),
        (half - cut, axis + half),
    )
    length = (
        size.figure("motor_length", shape.length) if shape.length else size.estimate("motor_length", 4 * half)
    )
    adds = [Extrusion(X, face_x - length, face_x, outline)]
    if full and shape.shaft_mm and shape.shaft_length_mm and _shaft_end_x(size, shape, face_x) > face_x:
        adds.append(cylinder(X, face_x, _shaft_end_x(size, shape, face_x), (0, axis), shape.shaft_mm))
    return Body(tuple(adds))


def coupling(size: Dimensions, shape: MotorShape, face_x: float) -> Body:
    """Against the pocket's rear wall; the chosen one at its own size."""
    shaft, axis, rear = size["shaft_diameter"], size["axis_height"], -rear_wall_mm(size)
    if shape.coupling_mm:
        outside, length = shape.coupling_mm
    else:
        outside = size.estimate("coupling_diameter", min(3.2 * shaft, 0.8 * size["pocket_width"]))
        length = size["pocket_length"] - 2
    end = rear - min(1, max(0, size["pocket_length"] - length))
    cuts = []
    if (
        shape.shaft_mm
        and shape.shaft_mm > shaft
        and (tip := _shaft_end_x(size, shape, face_x)) > end - length
    ):
        cuts.append(cylinder(X, end - length, tip, (0, axis), min(shape.shaft_mm, 0.95 * outside)))
    ring = Extrusion(X, end - length, end, Circle(0, axis, outside / 2), (Circle(0, axis, shaft / 2),))
    return Body((ring,), tuple(cuts))
