"""Replaces a KR with the SKR of its size, or the other way, and tells what changes."""

from catalogs import actuators, drawings, motors
from catalogs.tables import ASSUMED
from ordercode import repair
from ordercode.actuator.configuration import (
    BELLOWS,
    CARRIAGES,
    GRADES,
    Actuator,
    flange_meaning,
    stroke_on_rail,
)
from ordercode.actuator.rules import ACTUATOR
from ordercode.errors import CodeError
from ordercode.grammar import Fields
from ordercode.replacement import Replacement, compared


def _counterpart_fields(axis: Actuator, model: str) -> Fields:
    carriage, rail = axis.carriage.carriage, axis.rail.rail_mm
    stroke = stroke_on_rail(model, carriage, axis.cover == BELLOWS, rail) or axis.stroke_mm
    same_motors = [motor.flange_by_model[model] for motor in axis.motors if model in motor.flange_by_model]
    flange = same_motors[0] if same_motors else motors.BARE_HOUSING
    values = (model, f"{axis.screw.lead_mm:02d}", carriage, f"{stroke:04d}", axis.grade)
    options = (str(int(axis.has_motor)), axis.cover, axis.sensor.code, flange)
    return repair.with_value(
        ACTUATOR, dict(zip(ACTUATOR.fields, values + options, strict=True)), "model", model
    )


def _features(axis: Actuator) -> dict[str, str]:
    figures = drawings.dimensions(axis.name)

    def sized(*names: str) -> str:
        used = [figures[f"{name}_mm"] for name in names]
        remark = " (assumed)" if any(figure.basis == ASSUMED for figure in used) else ""
        return " × ".join(f"{figure.value:g}" for figure in used) + f" mm{remark}"

    top = axis.top
    flange = axis.flange
    face = ""
    if flange and "pattern_mm" in flange.figures:
        size = {name: figure.value for name, figure in flange.figures.items()}
        face = (
            f", pilot Ø{size['pilot_mm']:g}, holes on {flange.pattern} "
            f"{size['pattern_mm']:g} at {size['angle_deg']:g}°"
        )
        face += f", {size['thickness_mm']:g} mm thick" if flange.kind == "plate" else ""
    facts = {fact.label: fact.text for fact in axis.facts() if fact.label != "motors that fit"}
    return {
        "lead": f"{axis.screw.lead_mm} mm",
        "carriage": CARRIAGES[axis.carriage.carriage],
        "stroke": f"{axis.stroke_mm} mm",
        "grade": GRADES[axis.grade],
        "shaft end": "Ø" + sized("shaft_diameter"),
        "screw axis height": sized("axis_height"),
        "mounting face height": sized(f"{top}_height"),
        "base holes": sized("base_hole_across", "base_hole_pitch"),
        f"{top} taps": sized(f"{top}_tap_across", f"{top}_tap_along"),
        f"{top} tap depth": sized(f"{top}_tap_depth"),
        "flange": f"{axis.flange_code}, {flange_meaning(axis.name, axis.flange_code)}{face}",
        **facts,
    }


def replacement(axis: Actuator) -> Replacement:
    model = axis.name[1:] if axis.model.series == "SKR" else "S" + axis.name
    if model not in actuators.models():
        sizes = ", ".join(str(row.size) for row in actuators.models().values() if row.series == "SKR")
        raise CodeError(f"{axis.name} has no counterpart: both series are made only in sizes {sizes}.")
    fields = _counterpart_fields(axis, model)
    other = Actuator.of(ACTUATOR.write(fields), fields)
    before, after = _features(axis), _features(other)
    notes = [finding.message for finding in ACTUATOR.findings(fields)]
    if any(unit.model.drawing_of != unit.name for unit in (axis, other)):
        notes.append(
            "This size of SKR has no drawing here, so its interfaces are assumed: compare THK's drawings."
        )
    return compared(
        axis.code, other.code, {what: (text, after[what]) for what, text in before.items()}, notes
    )
