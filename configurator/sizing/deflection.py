"""Bending of an actuator's rail that is held at its ends or at one end, with the carriage at the worst
place."""

import math
from collections.abc import Sequence

from configurator.mechanics.loads import PhaseLoad
from configurator.mechanics.screw import YOUNG_N_MM2
from configurator.sizing import criteria
from configurator.sizing.results import WARN, Check
from configurator.sizing.study import Study
from ordercode.actuator.configuration import Actuator

_COEFFICIENTS = {"ends": (1 / 48, 5 / 384, 1 / (9 * math.sqrt(3))), "cantilever": (1 / 3, 1 / 8, 1 / 2)}


def bending_mm(
    kind: str, span_mm: float, inertia_mm4: float, force_n: float, weight_n_mm: float, moment: float
) -> float:
    """The three shares are added without their signs, which errs on the safe side."""
    of_force, of_weight, of_moment = _COEFFICIENTS[kind]
    shares = (
        of_force * abs(force_n) * span_mm
        + of_weight * abs(weight_n_mm) * span_mm**2
        + of_moment * abs(moment)
    )
    return shares * span_mm**2 / (YOUNG_N_MM2 * inertia_mm4)


def check(study: Study, axis: Actuator, loads: Sequence[PhaseLoad], span_mm: float) -> Check:
    kind, model = study.application.support.kind, axis.model
    kg_per_mm = (axis.mass_kg - axis.moving_mass_kg) / axis.rail.rail_mm
    _, weight_y, weight_z = (kg_per_mm * pull for pull in study.gravity)

    def total(load: PhaseLoad) -> float:
        return math.hypot(
            bending_mm(kind, span_mm, model.rail_ix_mm4, load.force[2], weight_z, load.moment[1]),
            bending_mm(kind, span_mm, model.rail_iy_mm4, load.force[1], weight_y, load.moment[2]),
        )

    worst = max(loads, key=total)
    inputs = (
        ("l", span_mm, "mm"),
        ("E", YOUNG_N_MM2, "N/mm²"),
        ("Ix", model.rail_ix_mm4, "mm⁴"),
        ("Fz", worst.force[2], "N"),
        ("wz", weight_z, "N/mm"),
        ("My", worst.moment[1], "N·mm"),
        ("Iy", model.rail_iy_mm4, "mm⁴"),
        ("Fy", worst.force[1], "N"),
        ("wy", weight_y, "N/mm"),
        ("Mz", worst.moment[2], "N·mm"),
    )
    limit = study.application.requirements.deflection_mm
    if limit is None:
        return criteria.DEFLECTIONS[kind].remark(
            WARN, "Unchecked: give requirements.deflection_mm.", total(worst), inputs
        )
    return criteria.DEFLECTIONS[kind].at_most(total(worst), limit, inputs)
