"""What the motor has to deliver. Source: THK General Catalog, A-717 to A-720, A-733 and A-743."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from configurator.mechanics.loads import PhaseLoad
from configurator.mechanics.screw import Between


class Train(NamedTuple):
    """Everything between the carriage and the motor's windings."""

    lead_mm: float
    efficiency: float
    reverse_efficiency: float
    starting_torque_nm: Between
    screw_inertia_kg_cm2: float
    rotor_inertia_kg_cm2: float


@dataclass(frozen=True, slots=True)
class Drive:
    """The demand on the motor. `brake_torque_nm` holds the worst standing load with no help from friction."""

    speed_rpm: float
    load_inertia_kg_cm2: float
    peak_torque_nm: float
    rms_torque_nm: float
    holding_torque_nm: float
    brake_torque_nm: float
    coupling: str | None = None


def _reflected_kg_cm2(mass_kg: float, train: Train) -> float:
    return mass_kg * (train.lead_mm / (2 * math.pi)) ** 2 / 100 + train.screw_inertia_kg_cm2


def torque_nm(load: PhaseLoad, friction_n: Between, train: Train) -> float:
    """T = F·lead / (2π·η) + T_start + (J + J_rotor)·α, or with F·lead·η' / 2π where the load drives.

    Of the least and the most friction, the one that needs more torque counts.
    """
    radius_m = train.lead_mm / (2000 * math.pi)
    push, way = -load.steady_force_x, load.phase.direction
    if not load.phase.moving:
        return math.copysign(max(abs(push) - friction_n.least, 0), push) * radius_m / train.efficiency
    inertia = 1e-4 * (_reflected_kg_cm2(load.mass_kg, train) + train.rotor_inertia_kg_cm2)
    speeding = inertia * load.phase.acceleration_m_s2 / radius_m
    torques = []
    for friction, starting in zip(friction_n, train.starting_torque_nm, strict=True):
        resisting = way * push + friction
        share = 1 / train.efficiency if resisting > 0 else train.reverse_efficiency
        torques.append(way * (resisting * radius_m * share + starting) + speeding)
    return max(torques, key=abs)


def demand(
    loads: Sequence[PhaseLoad], frictions_n: Sequence[Between], train: Train
) -> tuple[Drive, list[float]]:
    """The summary, and the torque in each phase."""
    torques = [torque_nm(load, friction, train) for load, friction in zip(loads, frictions_n, strict=True)]
    timed = [(load.phase, torque) for load, torque in zip(loads, torques, strict=True)]
    squares = sum(torque**2 * phase.time_s for phase, torque in timed)
    drive = Drive(
        max(abs(phase.end_speed_mm_s) for phase, _ in timed) * 60 / train.lead_mm,
        _reflected_kg_cm2(max(load.mass_kg for load in loads), train),
        max(map(abs, torques)),
        math.sqrt(squares / sum(phase.time_s for phase, _ in timed)),
        max(abs(torque) for phase, torque in timed if not phase.moving),
        max(abs(load.steady_force_x) for load in loads) * train.lead_mm / (2000 * math.pi),
    )
    return drive, torques
