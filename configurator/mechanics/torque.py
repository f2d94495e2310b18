"""What the motor has to deliver. Source: THK General Catalog, A-717 to A-720, A-733 and A-743."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from catalogs import motors
from configurator.mechanics.loads import PhaseLoad

COUPLING_RESERVE = 1.5


class Train(NamedTuple):
    """Everything between the carriage and the motor's windings."""

    lead_mm: float
    efficiency: float
    starting_torque_nm: float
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


def torque_nm(load: PhaseLoad, friction_n: float, train: Train) -> float:
    """T = F·lead / (2π·η) + T_start + (J + J_rotor)·α. At rest, friction helps to hold."""
    radius_m = train.lead_mm / (2000 * math.pi)
    push, way = -load.steady_force_x, load.phase.direction
    if not load.phase.moving:
        return math.copysign(max(abs(push) - friction_n, 0), push) * radius_m / train.efficiency
    inertia = 1e-4 * (_reflected_kg_cm2(load.mass_kg, train) + train.rotor_inertia_kg_cm2)
    steady = (push + way * friction_n) * radius_m / train.efficiency + way * train.starting_torque_nm
    return steady + inertia * load.phase.acceleration_m_s2 / radius_m


def demand(
    loads: Sequence[PhaseLoad], frictions_n: Sequence[float], train: Train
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


def coupling_for(peak_torque_nm: float, *bores_mm: float) -> motors.Coupling | None:
    """The smallest MK2 that takes the torque with a reserve, and every bore."""
    fitting = (
        row
        for row in motors.couplings()
        if row.torque_nm >= COUPLING_RESERVE * peak_torque_nm
        and all(row.min_bore_mm <= bore <= row.max_bore_mm for bore in bores_mm)
    )
    return next(fitting, None)
