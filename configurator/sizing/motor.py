"""Holds a motor against the drive's demand. A figure without a source is never passed."""

import math
from collections.abc import Iterator
from dataclasses import asdict, replace

from catalogs import drawings, motors
from catalogs.tables import ASSUMED
from configurator.application.model import Motor
from configurator.mechanics.torque import Drive, Train
from configurator.sizing import criteria
from configurator.sizing.results import FAIL, PASS, WARN, Check
from configurator.sizing.study import Assumed
from ordercode.actuator.configuration import Actuator

_USUAL_INERTIA_RATIO = 10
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
        assumed.state("inertia_ratio", f"{_USUAL_INERTIA_RATIO}: THK's advice where the maker gives none")
        motor = replace(motor, inertia_ratio=_USUAL_INERTIA_RATIO)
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


def _fit(motor: Motor, axis: Actuator) -> Check:
    fitting, name = flanges_for(motor, axis.name), motor.name or "this motor"
    if fitting is None:
        advice = f"Unchecked: THK's table does not list {name}. Give pilot_mm and bolt_circle_mm."
        return criteria.MOTOR_FIT.remark(WARN, advice)
    if axis.flange_code not in fitting:
        cure = f"it needs {' or '.join(fitting)}" if fitting else f"{axis.name} has no flange for it"
        return criteria.MOTOR_FIT.remark(FAIL, f"{axis.flange_code} does not take {name}: {cure}.")
    if motors.motor_named(motor.name or ""):
        return criteria.MOTOR_FIT.remark(PASS, f"THK lists {name} for {axis.flange_code}.")
    figures = drawings.flanges(axis.name)[axis.flange_code].figures
    certainty = "an assumed drawing" if figures["pattern_mm"].basis == ASSUMED else "THK's drawing"
    advice = (
        f"Pilot and bolt circle fit by {certainty}. Check the screws' size and angle, and the shaft's length."
    )
    return criteria.MOTOR_FIT.remark(WARN, advice)


def _speed(motor: Motor, drive: Drive, lead_mm: float) -> Check:
    inputs = (("v", drive.speed_rpm * lead_mm / 60, "mm/s"), ("lead", lead_mm, "mm"))
    check = criteria.MOTOR_SPEED.at_most(
        drive.speed_rpm, motor.max_speed_rpm or motor.rated_speed_rpm, inputs
    )
    if check.status == PASS and motor.rated_speed_rpm and drive.speed_rpm > motor.rated_speed_rpm:
        advice = (
            f"Above its rated {motor.rated_speed_rpm:g} min⁻¹ the motor has less torque: check its curve."
        )
        return replace(check, status=WARN, message=advice)
    return check


def checks(
    motor: Motor | None, axis: Actuator, drive: Drive, train: Train, runs_back: bool
) -> Iterator[Check]:
    rotor = motor.rotor_inertia_kg_cm2 if motor else None
    inertias = (("J", drive.load_inertia_kg_cm2, "kg·cm²"), ("Jm", train.rotor_inertia_kg_cm2, "kg·cm²"))
    lead = ("lead", train.lead_mm, "mm")
    inputs = (lead, ("η", train.efficiency, ""), ("Ts", train.starting_torque_nm, "N·m"), *inertias)
    if limit := axis.screw.max_input_torque_nm:
        check = criteria.INPUT_TORQUE.at_most(drive.peak_torque_nm, limit, inputs)
        too_strong = check.status == PASS and motor and (motor.peak_torque_nm or math.inf) > limit
        yield (
            replace(check, status=WARN, message=f"Limit the motor's torque to {limit} N·m.")
            if too_strong
            else check
        )
    if motor:
        yield _fit(motor, axis)
        for criterion, needed, available in (
            (criteria.PEAK_TORQUE, drive.peak_torque_nm, motor.peak_torque_nm),
            (criteria.RMS_TORQUE, drive.rms_torque_nm, motor.rated_torque_nm),
        ):
            check = criterion.at_most(needed, available, inputs)
            without_rotor = check.status == PASS and not rotor
            yield (
                replace(check, status=WARN, message="Without the rotor's own inertia.")
                if without_rotor
                else check
            )
        if drive.holding_torque_nm:
            advice = "Above the continuous torque: the motor can hold this only briefly."
            yield criteria.HOLDING_TORQUE.at_most(
                drive.holding_torque_nm, motor.rated_torque_nm, inputs[:2], WARN, advice
            )
        yield _speed(motor, drive, train.lead_mm)
        if rotor:
            yield criteria.INERTIA_RATIO.at_most(
                drive.load_inertia_kg_cm2 / rotor, motor.inertia_ratio, inertias
            )
        else:
            least = drive.load_inertia_kg_cm2 / (motor.inertia_ratio or _USUAL_INERTIA_RATIO)
            yield criteria.INERTIA_RATIO.remark(
                WARN, f"Unchecked: the rotor should have at least {least:.3g} kg·cm²."
            )
    if runs_back:
        brake = motor.brake if motor else None
        status = PASS if brake else WARN if brake is None else FAIL
        advice = (
            "The brake must hold this torque." if brake else "The screw runs back under load: fit a brake."
        )
        yield criteria.BRAKE.remark(status, advice, drive.brake_torque_nm, (lead,))
