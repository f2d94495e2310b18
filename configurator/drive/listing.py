"""Which motors mount on which actuator, asked from either side."""

from dataclasses import dataclass
from difflib import get_close_matches

from catalogs import actuators, motors
from ordercode.actuator.configuration import Actuator
from ordercode.checking import MAX_CODE_LENGTH, read, resolve
from ordercode.errors import CodeError, KraxisError


@dataclass(frozen=True, slots=True)
class Mount:
    """A row of THK's motor table. `rated` tells whether torque and inertia are known."""

    model: str
    flange: str
    maker: str
    motor: str
    kind: str
    power_w: int | None
    frame_mm: float
    rated: bool


def _mount(motor: motors.Motor, model: str) -> Mount:
    flange, rated = motor.flange_by_model[model], motor.name in motors.ratings()
    return Mount(model, flange, motor.maker, motor.name, motor.kind, motor.power_w, motor.frame_mm, rated)


def mounts(code_or_motor: str) -> list[Mount]:
    """For a code, what fits its flange; for a model, what fits any; for a motor's name, its flange on
    each model."""
    text = code_or_motor[:MAX_CODE_LENGTH]
    if motor := motors.motor_named(text):
        return [_mount(motor, model) for model in motor.flange_by_model]
    reading = read(text)
    if reading is None:
        near = get_close_matches(text.upper(), [each.name for each in motors.motors()], 3)
        cure = (
            f"Did you mean {' or '.join(near)}?"
            if near
            else "Give a model, such as SKR33, to see its motors."
        )
        raise KraxisError(f"{text} is no order code and no motor in THK's table. {cure}")
    model = reading.fields.get("model")
    if model is None or model not in actuators.models():
        raise CodeError(f"{text} names no KR or SKR model, and only those take a motor.")
    if reading.fields["flange"] is None:
        return [_mount(each, model) for each in motors.motors() if model in each.flange_by_model]
    axis = resolve(text)
    assert isinstance(axis, Actuator)
    return [_mount(each, model) for each in axis.motors]
