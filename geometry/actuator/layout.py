"""Where things stand along an actuator."""

from typing import NamedTuple

from geometry.dimensions import Dimensions
from geometry.model import ModelOptions, carriage_pitch, within_travel
from ordercode.actuator.configuration import Actuator
from ordercode.errors import KraxisError


class Layout(NamedTuple):
    home_x: float
    """The first carriage's centre at position 0. The stroke lies midway between the stops."""
    position_mm: float
    travel_mm: float
    carriages_x: tuple[float, ...]
    stoppers_mm: tuple[float, float]
    housing_a_mm: float
    housing_b_mm: float
    motor_face_x: float


def layout_of(size: Dimensions, axis: Actuator, options: ModelOptions) -> Layout:
    length, count, rail = axis.carriage.length, axis.carriage.quantity, axis.rail.rail_mm
    in_contact, contact, near_stopper = (
        size[f"{length}_overall"],
        size[f"{length}_contact"],
        size["stopper_a"],
    )
    pitch = carriage_pitch(options.spacing_mm, count, in_contact, axis.stroke_mm)
    travel = round(axis.stroke_mm - (pitch - in_contact), 6)
    far_stopper = round(
        rail - near_stopper - contact - (count - 1) * in_contact - axis.travel.max_stroke_mm, 6
    )
    if far_stopper <= 0:
        raise KraxisError(
            "With these dimensions the catalogue's stroke does not fit. "
            "Check stopper_a_mm and the carriage's."
        )
    at_stop = (
        axis.bellows.motor_side_mm + size[f"{length}_body"] / 2
        if axis.bellows
        else near_stopper + contact / 2
    )
    home = at_stop + (axis.max_stroke_mm - axis.stroke_mm) / 2
    position = within_travel(options.position_mm, travel)
    kind = axis.flange.kind if axis.flange else "housing"
    housing_a = size["flange_thickness" if kind == "separate" else "housing_a_length"]
    return Layout(
        home,
        position,
        travel,
        tuple(home + position + n * pitch for n in range(count)),
        (near_stopper, far_stopper),
        housing_a,
        axis.rail.overall_length_mm - rail - size["housing_a_length"],
        -housing_a - (size["flange_thickness"] if kind == "plate" else 0),
    )
