"""A motor's figures, and the flanges that take it."""

import math
from dataclasses import asdict, replace

from catalogs import drawings, motors
from configurator.application.assumed import Assumed
from configurator.application.model import Motor

USUAL_INERTIA_RATIO = 10
_CIRCLE_TOLERANCE_MM = 0.3


def completed(motor: Motor, assumed: Assumed) -> Motor:
    """With the known figures of its name wherever the application gives none."""
    listed = motors.motor_named(motor.name or "")
    rating = motors.ratings().get(listed.name) if listed else None
    if rating:
        known = {name: value for name, value in rating._asdict().items() if asdict(motor)[name] is None}
        if known:
            assumed.state("motor", f"{', '.join(known)} of {rating.name}: {motors.RATINGS_SOURCE}")
        motor = replace(motor, **known)
    if motor.rotor_inertia_kg_cm2 and not motor.inertia_ratio:
        assumed.state("inertia_ratio", f"{USUAL_INERTIA_RATIO}: THK's advice where the maker gives none")
        motor = replace(motor, inertia_ratio=USUAL_INERTIA_RATIO)
    return motor


def flanges_for(motor: Motor, model: str) -> list[str] | None:
    """The housings and flanges of a model that take the motor; None if nothing says what the motor needs."""
    if listed := motors.motor_named(motor.name or ""):
        return [listed.flange_by_model[model]] if model in listed.flange_by_model else []
    if not motor.pilot_mm or not motor.bolt_circle_mm:
        return None
    fitting = []
    for flange in drawings.flanges(model).values():
        if flange.pattern and flange.kind != "separate":
            circle = flange.figures["pattern_mm"].value * (math.sqrt(2) if flange.pattern == "square" else 1)
            play = flange.figures["pilot_mm"].value - motor.pilot_mm
            if abs(circle - motor.bolt_circle_mm) <= _CIRCLE_TOLERANCE_MM and play >= 0:
                fitting.append((play, flange.code))
    return [code for _, code in sorted(fitting)]
