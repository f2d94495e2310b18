"""Sizes a KR or SKR actuator."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from catalogs import actuators, drawings
from catalogs.tables import ASSUMED
from configurator.application.model import Layout
from configurator.mechanics import block_loads as guide
from configurator.mechanics import loads, screw
from configurator.mechanics import torque as drive
from configurator.sizing import criteria, deflection, motor
from configurator.sizing.results import FAIL, PASS, WARN, Check, Criterion, Inputs, Sample, Sizing
from configurator.sizing.study import Assumed, Ratings, Study
from ordercode.actuator.configuration import GRADES, Actuator

_USUAL_TEMPERATURE_C = (0, 40)
_HEAVY_SHARE_OF_CA = 0.25


class _Carried(NamedTuple):
    """What does not depend on lead, rail or grade."""

    loads: Sequence[loads.PhaseLoad]
    frictions_n: Sequence[float]
    axial_n: Sequence[float]
    screw_stress: guide.Stress
    checks: Sequence[Check]
    assumed: Assumed


class ActuatorSizer:
    """Sizes any number of actuators for one application, working out the loads once per carriage."""

    def __init__(self, study: Study) -> None:
        self._study = study
        self._given = study.application.assumptions
        self._carried: dict[tuple[actuators.Carriage, bool], _Carried] = {}
        self._of_motor = Assumed()
        described = study.application.motor
        self._motor = motor.completed(described, self._of_motor) if described else None
        if not (self._motor and self._motor.rotor_inertia_kg_cm2):
            self._of_motor.state(
                "rotor_inertia_kg_cm2", "0: it is not known, so the torques leave the rotor out"
            )

    def size(self, axis: Actuator) -> Sizing:
        study, key = self._study, (axis.carriage, axis.has_table)
        if key not in self._carried:
            self._carried[key] = self._carry(axis)
        carried = self._carried[key]
        assumed = Assumed([*carried.assumed, *self._of_motor])
        demand, torques, train = self._drive(axis, carried, assumed)
        runs_back = bool(study.gravity[0]) and any(load.mass_kg for load in carried.loads)
        checks = [
            criteria.STROKE.at_most(study.stroke_mm, axis.stroke_mm),
            criteria.SPEED.at_most(study.cycle.top_speed_mm_s, axis.max_speed_mm_s),
            *study.motion_checks(axis.dimension(f"{axis.carriage.length}_overall")),
            *carried.checks,
            *self._screw_checks(axis, carried.screw_stress, demand.speed_rpm, assumed),
            *self._accuracy_checks(axis),
            *self._mounting_checks(axis, carried, assumed),
            *motor.checks(self._motor, axis, demand, train, runs_back),
        ]
        return study.result(
            axis.code, checks, demand, assumed, map(Sample, study.cycle.phases, carried.axial_n, torques)
        )

    def _carry(self, axis: Actuator) -> _Carried:
        study, row, assumed = self._study, axis.carriage, Assumed()
        figures = drawings.dimensions(axis.name)
        face, centre = figures[f"{axis.top}_height_mm"], figures["axis_height_mm"]
        height = face.value - centre.value
        basis = (
            "assumed from the KR of this size"
            if ASSUMED in (face.basis, centre.basis)
            else "from THK's drawing"
        )
        assumed.state("mounting face", f"{height:g} mm above the screw axis, {basis}")
        own = assumed.take(
            "carriage_mass_kg", self._given.carriage_mass_kg, axis.moving_mass_kg, "the catalogue's"
        )
        in_tables = own * (1 - row.quantity * row.carriage_mass_kg / axis.moving_mass_kg)
        masses = [(own - in_tables, (0.0, 0.0, -height)), (in_tables, (0.0, 0.0, 0.0))]
        acting = loads.on_guide(study.loads, study.gravity, masses, (0, -height), height)
        resistance = assumed.take(
            "resistance_n",
            self._given.resistance_n,
            row.quantity * axis.model.resistance_n,
            "the catalogue's",
        )
        frictions = [screw.friction_n(load, study.friction, resistance) for load in acting]
        axial = screw.axial_loads_n(acting, frictions)
        pitch, roll = row.factor_a_per_mm, row.factor_c_per_mm / row.quantity
        sharing = guide.Sharing(row.quantity, (pitch, pitch), row.factor_b_per_mm, (roll, roll))
        ratings = Ratings(
            row.dynamic_rating_n, row.static_rating_n, guide.RATED_KM, guide.contact_factor(row.quantity)
        )
        checks = [
            *study.rating_checks(
                criteria.GUIDE_SAFETY, criteria.GUIDE_LIFE, ratings, guide.stress(acting, sharing)
            ),
            *study.moment_checks(acting, (row.moment_c_nm, row.moment_a_nm, row.moment_b_nm)),
        ]
        return _Carried(acting, frictions, axial, screw.stress(acting, axial), checks, assumed)

    def _drive(
        self, axis: Actuator, carried: _Carried, assumed: Assumed
    ) -> tuple[drive.Drive, list[float], drive.Train]:
        given, described = self._given, self._motor
        inertia = screw.inertia_kg_cm2(axis.screw.diameter_mm, axis.rail.overall_length_mm)
        starting = axis.accuracy.starting_torque_ncm / 100
        train = drive.Train(
            axis.screw.lead_mm,
            assumed.take("efficiency", given.efficiency, 0.9, "as in THK's examples"),
            assumed.take(
                "starting_torque_nm",
                given.starting_torque_nm,
                starting,
                "the catalogue's limit, on top of the resistance",
            ),
            inertia if given.screw_inertia_kg_cm2 is None else given.screw_inertia_kg_cm2,
            (described.rotor_inertia_kg_cm2 if described else None) or 0,
        )
        peak = drive.demand(carried.loads, carried.frictions_n, train)[0].peak_torque_nm
        motor_shaft = [described.shaft_mm] if described and described.shaft_mm else []
        coupling = drive.coupling_for(peak, axis.dimension("shaft_diameter"), *motor_shaft)
        if coupling:
            inertia += coupling.inertia_g_cm2 / 1000
            bores = "both bores" if motor_shaft else "the screw's shaft; the motor's is not known"
            assumed.state(
                "coupling", f"{coupling.name} takes {drive.COUPLING_RESERVE} × the peak torque and {bores}"
            )
        why = "a steel cylinder of the overall length" + ", and the coupling" * bool(coupling)
        inertia = assumed.take("screw_inertia_kg_cm2", given.screw_inertia_kg_cm2, inertia, why)
        train = train._replace(screw_inertia_kg_cm2=inertia)
        demand, torques = drive.demand(carried.loads, carried.frictions_n, train)
        return replace(demand, coupling=coupling.name if coupling else None), torques, train

    def _screw_checks(
        self, axis: Actuator, stress: guide.Stress, rpm: float, assumed: Assumed
    ) -> Iterator[Check]:
        study, row, model = self._study, axis.screw, axis.model
        ratings = Ratings(*axis.screw_ratings_n, row.lead_mm)
        yield from study.rating_checks(criteria.SCREW_SAFETY, criteria.SCREW_LIFE, ratings, stress)
        span = assumed.take(
            "screw_span_mm",
            self._given.screw_span_mm,
            _span_mm(axis),
            "from the bearing to the nut at its farthest",
        )
        root = row.root_diameter_mm
        shaft = (("d", root, "mm"), ("l", span, "mm"), ("E", screw.YOUNG_N_MM2, "N/mm²"))
        yield criteria.BUCKLING.at_most(stress.peak_n, screw.buckling_n(root, span), shaft)
        strength = (shaft[0], ("σ", screw.PERMITTED_STRESS_N_MM2, "N/mm²"))
        yield criteria.TENSION.at_most(stress.peak_n, screw.tension_n(root), strength)
        table_rpm = axis.max_speed_mm_s * 60 / row.lead_mm
        critical, inputs = screw.critical_speed_rpm(root, span), (*shaft, ("γ", screw.STEEL_KG_MM3, "kg/mm³"))
        if self._given.screw_span_mm:
            advice = "Too fast for the screw_span_mm given" + ", though THK's table allows it" * (
                rpm <= table_rpm
            )
            yield criteria.CRITICAL_SPEED.at_most(
                rpm, critical, inputs, WARN if rpm <= table_rpm else FAIL, f"{advice}."
            )
        else:
            yield _table_decides(criteria.CRITICAL_SPEED, rpm, critical, table_rpm, inputs)
        if dn_limit := row.dn_limit_p if axis.grade == "P" else row.dn_limit:
            circle = row.ball_circle_mm
            factors = (("D", circle, "mm"), ("n", rpm, "min⁻¹"))
            yield _table_decides(criteria.DN, circle * rpm, dn_limit, circle * table_rpm, factors)
        heavy = _HEAVY_SHARE_OF_CA * ratings.dynamic_n
        if model.heavy_load_warning and stress.peak_n >= heavy:
            advice = "At 25 % of Ca or more, THK offers a special screw: ask THK."
            yield criteria.HEAVY_LOAD.remark(
                WARN, advice, stress.peak_n, (("C", ratings.dynamic_n, "N"),), heavy
            )
        bearing = Ratings(model.bearing_dynamic_n, model.bearing_static_n, row.lead_mm)
        yield from study.rating_checks(criteria.BEARING_SAFETY, criteria.BEARING_LIFE, bearing, stress)

    def _accuracy_checks(self, axis: Actuator) -> Iterator[Check]:
        for name, criterion in criteria.ACCURACIES.items():
            required = getattr(self._study.application.requirements, name)
            if required is None:
                continue
            if (offered := getattr(axis.accuracy, name)) is None:
                yield criterion.remark(FAIL, f"THK guarantees none in {GRADES[axis.grade]}.", limit=required)
                continue
            check = criterion.at_most(
                offered, required, advice="A finer grade or a shorter rail may reach it."
            )
            unsure = check.status == PASS and axis.accuracy.basis == ASSUMED
            yield (
                replace(check, status=WARN, message="The table is unclear for this rail: ask THK.")
                if unsure
                else check
            )

    def _mounting_checks(self, axis: Actuator, carried: _Carried, assumed: Assumed) -> Iterator[Check]:
        study = self._study
        support, rail = study.application.support, axis.rail.rail_mm
        if support.kind == "full":
            assumed.state(
                "support", "the rail lies on a stiff base along its whole length, so it does not bend"
            )
        else:
            span = assumed.take("span_mm", support.span_mm, rail, "the whole rail")
            if span > rail:
                yield criteria.SPAN.at_most(span, rail, advice="The rail is shorter than span_mm.")
            yield deflection.check(study, axis, carried.loads, span)
        yield from study.temperature_checks(_USUAL_TEMPERATURE_C)
        if axis.bellows and axis.model.bellows_horizontal_only and study.gravity[2] > -loads.GRAVITY_M_S2:
            yield criteria.BELLOWS.remark(WARN, "These bellows are for horizontal mounting: ask THK.")
        if study.application.layout != Layout():
            yield criteria.UNUSED.remark(
                WARN, "[layout] is for SRS. An actuator is sized alone, carriages in contact."
            )


def _span_mm(axis: Actuator) -> float:
    """The travel of a single carriage and half its length, which is what the speed table's falling rows
    imply."""
    length = axis.carriage.length
    travel = axis.travel.max_stroke_mm + (axis.carriage.quantity - 1) * axis.dimension(f"{length}_overall")
    return travel + axis.dimension(f"{length}_overall") / 2


def _table_decides(
    criterion: Criterion, value: float, computed: float, by_table: float, inputs: Inputs
) -> Check:
    """No computed limit may refuse a speed that THK's table allows."""
    if computed >= by_table:
        return criterion.at_most(value, computed, inputs)
    message = f"The limit is that of THK's speed table; the formula gives {computed:.0f}."
    return replace(criterion.at_most(value, by_table, inputs), message=message)
