"""The superseded code, `KR3310A+400LP0-0000`, whose number is the rail's length and not the stroke."""

from dataclasses import replace

from catalogs import actuators, motors, older
from ordercode.actuator import rules
from ordercode.actuator.configuration import BELLOWS, Actuator, flange_meaning, stroke_on_rail
from ordercode.grammar import (
    CONSULT,
    Field,
    Fields,
    Finding,
    Grammar,
    Objection,
    Reading,
    caution,
    invalid,
    rule,
)

_BARE_HOUSING = "00"


def standard_rails(model: str, carriage: str | None) -> list[int]:
    kinds = rules.carriage_types(model, carriage)
    return sorted({row.rail_mm for kind in kinds for row in actuators.strokes()[model, kind]})


@rule("rail.by_model")
def rail_is_listed(model: str, rail: str, carriage: str | None = None) -> Objection | None:
    standard = standard_rails(model, carriage)
    if int(rail) in standard:
        return None
    made_to_order = standard[-1] < int(rail) <= (actuators.models()[model].older_max_rail_mm or 0)
    key = model, carriage, int(rail)
    if made_to_order or key in older.short_rails() or key in older.bellows_strokes():
        return caution(f"A rail of {rail} mm was made, but today's catalogue has no figures for it: ask THK.")
    return invalid(f"{model}{f' type {carriage}' if carriage else ''} has no rail of {rail} mm.")


@rule("grade.by_length")
def grade_suits_rail(model: str, grade: str, rail: str) -> Objection | None:
    return rules.grade_on_rail(model, grade, int(rail)) if (model, int(rail)) in actuators.rails() else None


@rule("cover.bellows_unlisted")
def bellows_are_still_listed(model: str, carriage: str, rail: str, cover: str) -> Objection | None:
    listed_bare = stroke_on_rail(model, carriage, False, int(rail))
    if cover == BELLOWS and listed_bare and not stroke_on_rail(model, carriage, True, int(rail)):
        return caution(
            f"Today's catalogue lists no bellows for {model} type {carriage} on rail {rail}: ask THK."
        )
    return None


@rule("cover.bellows_stroke")
def bellows_stroke_is_unchanged(model: str, carriage: str, rail: str, cover: str) -> Objection | None:
    then = older.bellows_strokes().get((model, carriage, int(rail)))
    now = stroke_on_rail(model, carriage, True, int(rail))
    if cover != BELLOWS or now is None or then == now:
        return None
    before = (
        f"The older bellows left {then:g} mm of stroke"
        if then
        else "The older stroke with bellows is not listed"
    )
    return caution(f"{before}; today's leave {now} mm on this rail.")


@rule("sensor.known")
def sensor_was_offered(sensor: str) -> Objection | None:
    if row := older.sensors().get(sensor):
        today = actuators.sensors()[row.nearest]
        return caution(
            f"Sensor {sensor}, {row.parts}, is discontinued. "
            f"The nearest today is {today.code}: {today.description} "
            f"({today.maker} {today.family}). Check the wiring."
        )
    return rules.sensor_is_known.test(sensor)


@rule("flange.by_model")
def bracket_was_offered(model: str, flange: str) -> Objection | None:
    row = older.brackets().get((model, flange))
    if flange == _BARE_HOUSING or (row and row.code and not row.remark):
        return None
    if row and row.code:
        return caution(f"Bracket {flange} is {row.code} today: {row.remark}.")
    if row:
        return caution(f"Bracket {flange} is {row.remark}. Today's catalogue names no code for it: ask THK.")
    if flange.startswith("A") and flange in rules.FLANGES:
        return invalid(
            f"{flange} belongs to today's code, which gives the stroke after a hyphen: the forms are mixed."
        )
    if (model, _BARE_HOUSING) not in older.brackets():
        return caution(f"No edition here lists the older brackets of {model}: ask THK about {flange}.")
    return invalid(f"{model} had no bracket {flange}.")


def _today(fields: Fields, rail_mm: int | None) -> Fields:
    """Today's fields for an older code, as far as they can be told."""
    model, sensor, bracket = str(fields["model"]), fields["sensor"], fields["flange"]
    stroke = None
    if rail_mm:
        carriage = fields["carriage"] or "A"
        bare = stroke_on_rail(model, carriage, False, rail_mm)
        stroke = stroke_on_rail(model, carriage, fields["cover"] == BELLOWS, rail_mm) or bare
    if bracket is not None and not (bracket.startswith("A") and bracket in rules.FLANGES):
        row = older.brackets().get((model, bracket))
        bracket = row.code if row and row.code else motors.BARE_HOUSING
    changed = {
        "stroke": f"{stroke:04d}" if stroke else None,
        "sensor": older.sensors()[sensor].nearest if sensor and sensor in older.sensors() else sensor,
        "flange": bracket,
    }
    return {name: changed[name] if name in changed else fields[name] for name in rules.ACTUATOR.fields}


def _resolve(fields: Fields) -> Actuator:
    today = dict(_today(fields, int(str(fields["rail"]))))
    caveat = f"Figures and geometry are those of today's {rules.write(today)}."
    bracket = older.brackets().get((str(fields["model"]), str(fields["flange"])))
    if fields["flange"] != _BARE_HOUSING and not (bracket and bracket.code):
        today["flange"] = f"{fields['flange']} (older)"
    axis = Actuator.of(_write(fields), today, (caveat,))
    if discontinued := older.sensors().get(str(fields["sensor"])):
        description = f"{discontinued.parts}, discontinued"
        return replace(axis, sensor=axis.sensor._replace(maker="", description=description, parts=()))
    return axis


def _write(fields: Fields) -> str:
    return "{model}{lead}{carriage}+{rail}L{grade}{motor}-{cover}{sensor}{flange}".format_map(fields)


def _rails(fields: Fields) -> list[str]:
    model = fields["model"]
    return (
        list(map(str, standard_rails(model, fields["carriage"])))
        if model in actuators.models() and model
        else []
    )


def _sensor_meaning(sensor: str, fields: Fields) -> str:
    row = older.sensors().get(sensor)
    return f"{row.parts}, discontinued" if row else rules.SENSOR.meaning(sensor, fields)


def _brackets(fields: Fields) -> list[str]:
    return [number for model, number in older.brackets() if model == fields["model"]] or [_BARE_HOUSING]


def _bracket_meaning(number: str, fields: Fields) -> str:
    row = older.brackets().get((str(fields["model"]), number))
    if row and row.code:
        return (
            f"{flange_meaning(row.model, row.code)}; {row.code} today, by the motors that both editions list"
        )
    return row.remark if row else "bare housing A" if number == _BARE_HOUSING else "not listed"


OLDER = Grammar(
    (
        rules.MODEL,
        rules.LEAD,
        rules.CARRIAGE,
        Field("rail", _rails, lambda rail, fields: f"{rail} mm of rail (not the stroke)", numeric=True),
        rules.GRADE,
        rules.MOTOR,
        rules.COVER,
        Field("sensor", lambda fields: [*actuators.sensors(), *older.sensors()], _sensor_meaning, "0"),
        Field("flange", _brackets, _bracket_meaning, _BARE_HOUSING),
    ),
    (
        *rules.SHARED_RULES,
        rail_is_listed,
        grade_suits_rail,
        bellows_are_still_listed,
        bellows_stroke_is_unchanged,
        sensor_was_offered,
        rules.sensor_suits_model,
        bracket_was_offered,
    ),
    _write,
    _resolve,
    without_dimensions=[rail_is_listed.id, bellows_are_still_listed.id],
)


def equivalent(fields: Fields) -> str | None:
    """Today's code for the same rail, lead, carriage and grade."""
    if any(map(OLDER.blocks, OLDER.findings(fields))):
        return None
    return rules.write(_today(fields, int(str(fields["rail"]))))


def reading(fields: Fields) -> Reading:
    model, rail = str(fields["model"]), fields["rail"]
    standard = standard_rails(model, fields["carriage"]) if rail and model in actuators.models() else []
    below = [length for length in standard if length <= int(str(rail))][-1:]
    above = [length for length in standard if length >= int(str(rail))][:1]
    starts = [_today(fields, length) for length in dict.fromkeys(below + above)] or [_today(fields, None)]
    if rail and below != above:
        starts.append({**starts[0], "stroke": rail.zfill(4)})
    today = equivalent(fields)
    message = "This form of the code is superseded, and its number is the rail's length, not the stroke."
    if today:
        message += f" Today's code is {today}."
    finding = Finding("code.superseded", "code", message, CONSULT)
    return Reading(OLDER, fields, (finding,), starts=tuple((rules.ACTUATOR, start) for start in starts))
