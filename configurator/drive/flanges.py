"""Which of an actuator's housings and flanges take a motor."""

import math

from catalogs import actuators, drawings
from configurator.drive.motor import KnownMotor

_CIRCLE_TOLERANCE_MM = 0.3


def with_pattern(model: str, pilot_mm: float, bolt_circle_mm: float) -> list[str]:
    """Those with holes at 45° on that circle and room for the pilot, the closest fit first."""
    fitting = []
    for flange in drawings.flanges(model).values():
        if flange.pattern and flange.kind != "separate" and flange.figures["angle_deg"].value == 45:
            circle = flange.figures["pattern_mm"].value * (math.sqrt(2) if flange.pattern == "square" else 1)
            play = flange.figures["pilot_mm"].value - pilot_mm
            if abs(circle - bolt_circle_mm) <= _CIRCLE_TOLERANCE_MM and play >= 0:
                fitting.append((play, flange.code))
    return [code for _, code in sorted(fitting)]


def flanges_for(motor: KnownMotor, model: str) -> list[str] | None:
    """None if nothing says what the motor needs."""
    figures, name = motor.figures, motor.name
    if name and name.gear:
        return None
    if name and name.listed:
        return [name.listed.flange_by_model[model]] if model in name.listed.flange_by_model else []
    circle = figures.bolt_circle_mm or (figures.bolt_square_mm or 0) * math.sqrt(2)
    return with_pattern(model, figures.pilot_mm, circle) if figures.pilot_mm and circle else None


def cure(motor: KnownMotor, model: str) -> str:
    if fitting := flanges_for(motor, model):
        return f"It needs {' or '.join(fitting)}."
    pilot, circle = motor.figures.pilot_mm, motor.given.bolt_circle_mm
    if pilot and circle and (as_square := with_pattern(model, pilot, circle * math.sqrt(2))):
        return (
            f"If its holes lie on a square of {circle:g} mm, write bolt_square_mm: then {as_square[0]} fits."
        )
    return f"{model} has no flange for it."


def no_flange(motor: KnownMotor) -> str:
    """For a selection in which no model takes the motor."""
    if models := [model for model in actuators.models() if flanges_for(motor, model)]:
        return f"{motor.title} fits only {', '.join(models)}."
    hints = (cure(motor, model) for model in actuators.models())
    return next((hint for hint in hints if "bolt_square_mm" in hint), f"No flange takes {motor.title}.")
