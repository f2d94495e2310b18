"""What follows from an application alone, and the checks that every kind of axis shares."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from configurator.application.cycle import phases_of
from configurator.application.model import Application
from configurator.mechanics import loads
from configurator.mechanics.block_loads import Stress
from configurator.mechanics.torque import Drive
from configurator.sizing import criteria
from configurator.sizing.results import FAIL, PASS, WARN, Assumption, Check, Criterion, Inputs, Sample, Sizing

HOTTEST_C = 80
_LOAD_FACTOR_UP_TO_MM_S = ((250, 1.2), (1000, 1.5), (2000, 2.0), (math.inf, 3.5))
_NO_LOAD_N = 1e-9


def reliability_factor(percent: float) -> float:
    """a1 = (ln R / ln 0.9)^(2/3)."""
    return math.cbrt(math.log(percent / 100) / math.log(0.9)) ** 2


class Ratings(NamedTuple):
    dynamic_n: float
    static_n: float
    rated_km: float
    """The life at a load equal to the dynamic rating: 50 for a guide, the lead for a screw."""
    contact_factor: float = 1.0


class Assumed(list[Assumption]):
    """Collects the defaults and overrides that a sizing used."""

    def take(self, key: str, given: float | None, default: float, why: str) -> float:
        self.append(
            Assumption(key, f"{default:.4g}: {why}" if given is None else f"{given:g}", given is not None)
        )
        return default if given is None else given

    def state(self, key: str, text: str) -> None:
        self.append(Assumption(key, text, False))


class Study:
    def __init__(self, application: Application) -> None:
        self.application = application
        self.cycle = phases_of(application)
        self.gravity = loads.gravity(application)
        self.loads = loads.on_mounting_face(application, self.cycle.phases)
        self.stroke_mm = application.stroke_mm
        self.assumed = assumed = Assumed()
        required, given, shock = (
            application.requirements,
            application.assumptions,
            application.environment.shock,
        )
        band = next(factor for speed, factor in _LOAD_FACTOR_UP_TO_MM_S if self.cycle.top_speed_mm_s <= speed)
        self.load_factor = assumed.take("load_factor", given.load_factor, band, "the top of its speed band")
        self.static_safety = assumed.take(
            "static_safety",
            required.static_safety,
            5 if shock else 2,
            f"THK's least with{'' if shock else 'out'} shock",
        )
        percent = assumed.take("reliability_percent", required.reliability_percent, 90, "the nominal life")
        self.reliability_factor = reliability_factor(percent)
        self.friction = assumed.take(
            "friction_coefficient", given.friction_coefficient, 0.005, "as in THK's examples"
        )
        self.life_km = max(required.life_km or 0, (required.life_h or 0) * self.cycle.km_per_h) or None
        self._state_gaps()

    def _state_gaps(self) -> None:
        application, state = self.application, self.assumed.state
        if application.motion.cycles_per_min is None:
            state(
                "cycles_per_min", f"{60 / self.cycle.period_s:.4g}: one cycle follows the other without pause"
            )
        if application.moves and application.moves[-1].to_mm:
            state("move", "the cycle ends with a return to 0")
        if not application.motion.speed_mm_s and not application.motion.acceleration_m_s2:
            state("time_s", "a move given by its time alone spends a third of it on each ramp")
        if any(each.at_mm is None for group in (application.loads, application.forces) for each in group):
            state(
                "at_mm",
                "what has no position acts in the middle of the mounting face, and so causes little moment",
            )
        if application.environment.temperature_c is None:
            state("temperature_c", "0 to 40")

    def rating_checks(
        self, safety: Criterion, life: Criterion, ratings: Ratings, stress: Stress
    ) -> list[Check]:
        dynamic, static, rated_km, contact = ratings
        factor = contact * static / stress.peak_n if stress.peak_n > _NO_LOAD_N else None
        km = None
        if stress.mean_n > _NO_LOAD_N:
            km = (
                self.reliability_factor
                * (contact * dynamic / (self.load_factor * stress.mean_n)) ** 3
                * rated_km
            )
        is_guide = life is criteria.GUIDE_LIFE
        own: Inputs = (("fc", contact, ""),) if is_guide else (("lead", rated_km, "mm"),)
        factors = (("a1", self.reliability_factor, ""), ("fw", self.load_factor, ""))
        return [
            safety.at_least(
                factor,
                self.static_safety,
                (*own[:is_guide], ("C0", static, "N"), ("Pmax", stress.peak_n, "N")),
            ),
            life.at_least(
                km, self.life_km, (*factors, *own, ("C", dynamic, "N"), ("Pm", stress.mean_n, "N"))
            ),
        ]

    def moment_checks(
        self, acting: Sequence[loads.PhaseLoad], permitted_nm: Sequence[float | None]
    ) -> Iterator[Check]:
        """About X, Y and Z; None where spaced blocks turn that moment into forces."""
        for axis, (criterion, permitted) in enumerate(zip(criteria.MOMENTS, permitted_nm, strict=True)):
            if permitted:
                moment = max(abs(load.moment[axis]) for load in acting) / 1000
                inputs = (("M0", permitted, "N·m"), ("fs", self.static_safety, ""))
                yield criterion.at_most(moment, permitted / self.static_safety, inputs)

    def motion_checks(self, carriage_length_mm: float) -> Iterator[Check]:
        if self.application.motion.cycles_per_min:
            advice = "The moves take longer than a cycle. Move faster, or lower cycles_per_min."
            yield criteria.CYCLE.at_most(self.cycle.least_time_s, self.cycle.period_s, advice=advice)
        travel = max(move.to_mm for move in self.application.cycle)
        if travel <= 2 * carriage_length_mm:
            advice = "The stroke is at most twice the carriage's length, so THK's life formula may not hold."
            yield criteria.SHORT_STROKE.remark(WARN, advice, travel, limit=2 * carriage_length_mm)

    def temperature_checks(self, usual_c: tuple[float, float]) -> Iterator[Check]:
        celsius = self.application.environment.temperature_c
        if celsius is None:
            return
        if celsius > HOTTEST_C:
            yield criteria.TEMPERATURE.remark(FAIL, "Too hot for the resin parts.", celsius, limit=HOTTEST_C)
        elif usual_c[0] <= celsius <= usual_c[1]:
            yield criteria.TEMPERATURE.remark(PASS, "", celsius, limit=usual_c[1])
        else:
            advice = f"Outside {usual_c[0]:g} to {usual_c[1]:g} °C: ask THK."
            yield criteria.TEMPERATURE.remark(WARN, advice, celsius, limit=usual_c[celsius > usual_c[1]])

    def result(
        self,
        code: str,
        checks: Sequence[Check],
        drive: Drive | None,
        assumed: Assumed,
        samples: Iterable[Sample],
    ) -> Sizing:
        life = min(
            (check.value for check in checks if check.id.endswith(".life") and check.value), default=None
        )
        hours = life / self.cycle.km_per_h if life else None
        return Sizing(code, tuple(checks), life, hours, drive, (*self.assumed, *assumed), tuple(samples))
