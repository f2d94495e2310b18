"""Sums gravity, inertia and process forces into one force and one moment per phase."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from configurator.application.cycle import Phase, acts
from configurator.application.model import Application, Vector

GRAVITY_M_S2 = 9.807
_TILT_AND_ROLL_DEG = {
    "horizontal": (0, 0),
    "vertical": (90, 0),
    "wall": (0, 90),
    "ceiling": (0, 180),
    "vertical_motor_up": (-90, 0),
}
_FACE = (0.0, 0.0, 0.0)


class PhaseLoad(NamedTuple):
    """What acts on the carriage in one phase, inertia included. Newtons and millimetres."""

    phase: Phase
    mass_kg: float
    force: Vector
    moment: Vector

    @property
    def steady_force_x(self) -> float:
        """Along the travel, without inertia."""
        return self.force[0] + self.mass_kg * self.phase.acceleration_m_s2


def gravity(application: Application) -> Vector:
    base_tilt, base_roll = _TILT_AND_ROLL_DEG[application.mounting]
    tilt, roll = (
        math.radians(base_tilt + application.tilt_deg),
        math.radians(base_roll + application.roll_deg),
    )
    shares = math.sin(tilt), math.cos(tilt) * math.sin(roll), math.cos(tilt) * math.cos(roll)
    x, y, z = (-GRAVITY_M_S2 * round(share, 12) for share in shares)
    return x, y, z


def _summed(
    base: PhaseLoad,
    pull: Vector,
    masses: Sequence[tuple[float, Vector]],
    forces: Iterable[tuple[Vector, Vector]] = (),
) -> PhaseLoad:
    gx, gy, gz = pull[0] - base.phase.acceleration_m_s2, pull[1], pull[2]
    (fx, fy, fz), (mx, my, mz) = base.force, base.moment
    for (px, py, pz), (x, y, z) in [*(((kg * gx, kg * gy, kg * gz), at) for kg, at in masses), *forces]:
        fx, fy, fz = fx + px, fy + py, fz + pz
        mx, my, mz = mx + y * pz - z * py, my + z * px - x * pz, mz + x * py - y * px
    return PhaseLoad(base.phase, base.mass_kg + sum(kg for kg, _ in masses), (fx, fy, fz), (mx, my, mz))


def on_mounting_face(application: Application, phases: Iterable[Phase]) -> list[PhaseLoad]:
    """The application's own loads, with moments about the middle of the mounting face."""
    pull = gravity(application)
    return [
        _summed(
            PhaseLoad(phase, 0, _FACE, _FACE),
            pull,
            [
                (each.mass_kg, each.at_mm or _FACE)
                for each in application.loads
                if acts(each.carried, each.moves, phase)
            ],
            [
                (each.force_n, each.at_mm or _FACE)
                for each in application.forces
                if acts(each.during, each.moves, phase)
            ],
        )
        for phase in phases
    ]


def on_guide(
    loads: Iterable[PhaseLoad],
    pull: Vector,
    own_masses: Sequence[tuple[float, Vector]],
    drive_at_mm: tuple[float, float],
    guide_below_face_mm: float,
) -> list[PhaseLoad]:
    """Adds the carriage's own mass, and takes moments about the guide's centre with the drive holding X."""
    drive_y, drive_z = drive_at_mm
    moved = []
    for load in loads:
        phase, mass, (fx, fy, fz), (mx, my, mz) = _summed(load, pull, own_masses)
        moment = (mx - guide_below_face_mm * fy, my - drive_z * fx, mz + drive_y * fx)
        moved.append(PhaseLoad(phase, mass, (fx, fy, fz), moment))
    return moved


def cubic_mean(values: Iterable[float], loads: Sequence[PhaseLoad]) -> float:
    """Pm = (Σ P³·s / Σ s)^(1/3), s being each phase's distance."""
    distances = [load.phase.distance_mm for load in loads]
    return math.cbrt(sum(value**3 * s for value, s in zip(values, distances, strict=True)) / sum(distances))
