"""Holds a motor against the drive's demand. A figure without a source is never passed."""

import math
from collections.abc import Iterator
from dataclasses import replace

from catalogs import drawings, motors
from catalogs.tables import ASSUMED
from configurator.application.model import Motor
from configurator.drive.motor import USUAL_INERTIA_RATIO, flanges_for
from configurator.machine.axis import Work
from configurator.mechanics.torque import Drive
from configurator.sizing import criteria
from configurator.sizing.requirements import Required
from configurator.sizing.results import FAIL, PASS, WARN, Check, Criterion
from ordercode.actuator.configuration import Actuator


def _doubts(motor: Motor) -> Iterator[Check]:
    pairs = ("rated_torque_nm", "peak_torque_nm"), ("rated_speed_rpm", "max_speed_rpm")
    above = [
        f"motor.{rated} is {getattr(motor, rated):g}, above its {peak} of {getattr(motor, peak):g}."
        for rated, peak in pairs
        if (getattr(motor, rated) or 0) > (getattr(motor, peak) or math.inf)
    ]
    if above:
        yield Criterion("input.motor", "The motor's figures").remark(WARN, " ".join(above))
    if (motor.pilot_mm or motor.bolt_circle_mm) and motors.motor_named(motor.name or ""):
        advice = "pilot_mm and bolt_circle_mm are unused: THK's table settles this motor's flange."
        yield criteria.UNUSED.remark(WARN, advice)


def _fit(motor: Motor, axis: Actuator, criterion: Criterion) -> Check:
    fitting, name = flanges_for(motor, axis.name), motor.name or "this motor"
    if fitting is None:
        return criterion.unchecked(f"THK's table does not list {name}. Give pilot_mm and bolt_circle_mm.")
    if axis.flange_code not in fitting:
        cure = f"it needs {' or '.join(fitting)}" if fitting else f"{axis.name} has no flange for it"
        return criterion.remark(FAIL, f"{axis.flange_code} does not take {name}: {cure}.")
    if motors.motor_named(motor.name or ""):
        return criterion.remark(PASS, f"THK lists {name} for {axis.flange_code}.")
    figures = drawings.flanges(axis.name)[axis.flange_code].figures
    certainty = "an assumed drawing" if figures["pattern_mm"].basis == ASSUMED else "THK's drawing"
    advice = (
        f"Pilot and bolt circle fit by {certainty}. Check the screws' size and angle, and the shaft's length."
    )
    return criterion.remark(WARN, advice)


def _speed(motor: Motor, drive: Drive, lead_mm: float) -> Check:
    inputs = (
        ("v", drive.speed_rpm * lead_mm / 60, "mm/s"),
        ("lead", lead_mm, "mm"),
        *[("rated", motor.rated_speed_rpm or 0, "min⁻¹")] * bool(motor.rated_speed_rpm),
    )
    check = criteria.MOTOR_SPEED.at_most(
        drive.speed_rpm, motor.max_speed_rpm or motor.rated_speed_rpm, inputs
    )
    if check.status == PASS and motor.rated_speed_rpm and drive.speed_rpm > motor.rated_speed_rpm:
        advice = (
            f"Above its rated {motor.rated_speed_rpm:g} min⁻¹ the motor has less torque: check its curve."
        )
        return replace(check, status=WARN, message=advice)
    return check


def checks(axis: Actuator, work: Work, required: Required) -> Iterator[Check]:
    assert work.drive
    motor, train, drive = work.drive[:3]
    runs_back = bool(work.duty.gravity[0]) and any(load.mass_kg for load in work.carried.loads)
    rotor = motor.rotor_inertia_kg_cm2 if motor else None
    inertias = (("J", drive.load_inertia_kg_cm2, "kg·cm²"), ("Jm", train.rotor_inertia_kg_cm2, "kg·cm²"))
    lead = ("lead", train.lead_mm, "mm")
    inputs = (lead, ("η", train.efficiency, ""), ("Ts", train.starting_torque_nm.most, "N·m"), *inertias)
    if limit := axis.screw.max_input_torque_nm:
        check = criteria.INPUT_TORQUE.at_most(drive.peak_torque_nm, limit, inputs)
        too_strong = check.status == PASS and motor and (motor.peak_torque_nm or math.inf) > limit
        yield (
            replace(check, status=WARN, message=f"Limit the motor's torque to {limit} N·m.")
            if too_strong
            else check
        )
    if motor:
        yield from _doubts(motor)
        yield _fit(motor, axis, required.criteria.motor_fit)
        for criterion, needed, available in (
            (criteria.PEAK_TORQUE, drive.peak_torque_nm, motor.peak_torque_nm),
            (criteria.RMS_TORQUE, drive.rms_torque_nm, motor.rated_torque_nm),
        ):
            check = criterion.at_most(needed, available, inputs)
            without_rotor = check.status == PASS and not rotor
            yield (check.left_open("the rotor's own inertia is not known.") if without_rotor else check)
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
            least = drive.load_inertia_kg_cm2 / (motor.inertia_ratio or USUAL_INERTIA_RATIO)
            yield criteria.INERTIA_RATIO.unchecked(f"the rotor should have at least {least:.3g} kg·cm².")
    if runs_back:
        brake = motor.brake if motor else None
        status = PASS if brake else WARN if brake is None else FAIL
        advice = (
            "The brake must hold this torque." if brake else "The screw runs back under load: fit a brake."
        )
        yield criteria.BRAKE.remark(status, advice, drive.brake_torque_nm, (lead,))
