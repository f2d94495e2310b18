"""Everything that turns an actuator's screw, and what its duty demands of it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from configurator.application.assumed import Assumed
from configurator.application.model import Application, Motor
from configurator.drive import couplings
from configurator.drive.motor import completed
from configurator.machine.carried import Carried
from configurator.mechanics import screw, torque
from ordercode.actuator.configuration import Actuator


class DriveTrain(NamedTuple):
    motor: Motor | None
    train: torque.Train
    demand: torque.Drive
    torques_nm: Sequence[float]
    """In each phase."""
    assumed: Assumed


def drive_train(unit: Actuator, job: Application, carried: Carried) -> DriveTrain:
    given, assumed = job.assumptions, Assumed()
    motor = completed(job.motor, assumed) if job.motor else None
    rotor = motor.rotor_inertia_kg_cm2 if motor else None
    if not rotor:
        assumed.state("rotor_inertia_kg_cm2", "0: it is not known, so the torques leave the rotor out")
    inertia = screw.inertia_kg_cm2(unit.screw.diameter_mm, unit.rail.overall_length_mm)
    efficiency = assumed.take("efficiency", given.efficiency, 0.9, "as in THK's examples")
    most_starting = assumed.take(
        "starting_torque_nm",
        given.starting_torque_nm,
        unit.accuracy.starting_torque_ncm / 100,
        "the catalogue's upper limit, counted only where it adds torque",
    )
    train = torque.Train(
        unit.screw.lead_mm,
        efficiency,
        assumed.take(
            "reverse_efficiency", given.reverse_efficiency, efficiency, "where the load drives; ours"
        ),
        screw.Between(given.starting_torque_nm or 0, most_starting),
        inertia if given.screw_inertia_kg_cm2 is None else given.screw_inertia_kg_cm2,
        rotor or 0,
    )
    peak = torque.demand(carried.loads, carried.frictions_n, train)[0].peak_torque_nm
    motor_shaft = [motor.shaft_mm] if motor and motor.shaft_mm else []
    coupling = couplings.smallest_for(peak, unit.dimension("shaft_diameter"), *motor_shaft)
    if coupling:
        inertia += coupling.inertia_g_cm2 / 1000
        bores = "both bores" if motor_shaft else "the screw's shaft; the motor's is not known"
        assumed.state("coupling", f"{coupling.name} takes {couplings.RESERVE} × the peak torque and {bores}")
    why = "a steel cylinder of the overall length" + ", and the coupling" * bool(coupling)
    inertia = assumed.take("screw_inertia_kg_cm2", given.screw_inertia_kg_cm2, inertia, why)
    train = train._replace(screw_inertia_kg_cm2=inertia)
    demand, torques = torque.demand(carried.loads, carried.frictions_n, train)
    return DriveTrain(
        motor, train, replace(demand, coupling=coupling.name if coupling else None), torques, assumed
    )
