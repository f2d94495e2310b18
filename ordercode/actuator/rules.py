"""Today's nine-field code, `SKR3310A-0195-P0-1BAQ`, and the catalogue's rules for it."""

from functools import cache

from catalogs import actuators, drawings, motors, older
from ordercode.actuator.configuration import (
    BARE,
    BELLOWS,
    CARRIAGES,
    COVERS,
    GRADES,
    MOTORS,
    Actuator,
    flange_meaning,
    rail_by_stroke,
    stroke_on_rail,
)
from ordercode.grammar import Field, Fields, Grammar, Objection, consult, invalid, listed, rule

NUMBERED_HOUSINGS = ("10", "20", "30", "40", "50", "60")
FLANGES = (*(f"A{symbol}" for symbol in "056MNPQRSTUVYZ"), *NUMBERED_HOUSINGS)


def carriage_types(model: str, carriage: str | None) -> list[str]:
    """The given type if the model has it, else all that it has."""
    made = [kind for name, kind in actuators.carriages() if name == model]
    return [carriage] if carriage and carriage in made else made


def _rails(model: str, carriage: str | None, cover: str | None) -> dict[int, set[int]]:
    """Stroke → rails, over whatever the code leaves open."""
    rails: dict[int, set[int]] = {}
    for kind in carriage_types(model, carriage):
        for bellows in [cover == BELLOWS] if cover in COVERS else [False, True]:
            for stroke, rail in rail_by_stroke(model, kind, bellows).items():
                rails.setdefault(stroke, set()).add(rail)
    return rails


@rule("model.known")
def model_is_made(model: str) -> Objection | None:
    return None if model in actuators.models() else invalid(f"There is no model {model}.")


@rule("lead.by_model")
def lead_suits_model(model: str, lead: str) -> Objection | None:
    made = (model, int(lead)) in actuators.screws()
    return None if made else invalid(f"{model} is not made with lead {lead}.")


@rule("carriage.known")
def carriage_is_known(carriage: str) -> Objection | None:
    return None if carriage in CARRIAGES else invalid(f"There is no carriage type {carriage}.")


@rule("carriage.by_model")
def carriage_suits_model(model: str, carriage: str) -> Objection | None:
    made = (model, carriage) in actuators.carriages()
    return None if made else invalid(f"{model} has no short carriages (type {carriage}).")


@rule("carriage.by_lead")
def carriage_suits_lead(model: str, lead: str, carriage: str) -> Objection | None:
    length = actuators.carriages()[model, carriage].length
    rated = (model, int(lead), length, actuators.strokes()[model, carriage][-1].rail_mm) in actuators.speeds()
    if rated or (model, int(lead)) not in actuators.screws():
        return None
    return invalid(f"{model} with lead {lead} has no short carriages (type {carriage}).")


def _other_meaning(model: str, carriage: str, number: int, bellows: bool) -> str:
    """What a number that is no stroke of this table may have been taken from."""
    rail = rail_by_stroke(model, carriage, not bellows).get(number)
    what = (
        f"the stroke of rail {rail} {'without' if bellows else 'with'} bellows" if rail else "a rail length"
    )
    stroke = stroke_on_rail(model, carriage, bellows, rail or number)
    return f" {number} is {what}; that rail's stroke here is {stroke:04d}." if stroke else ""


@rule("stroke.bellows_unlisted")
def bellows_stroke_is_listed(model: str, carriage: str, stroke: str, cover: str) -> Objection | None:
    if cover != BELLOWS or (model, carriage) not in actuators.carriages():
        return None
    longest, last_listed = actuators.strokes()[model, carriage][-1], actuators.bellows()[model, carriage][-1]
    if longest.rail_mm == last_listed.rail_mm or not last_listed.stroke_mm < int(stroke) <= longest.stroke_mm:
        return None
    return consult(
        f"The catalogue lists no bellows for {model} type {carriage} on rail {longest.rail_mm}, "
        "so that stroke is "
        f"unknown: ask THK.{_other_meaning(model, carriage, int(stroke), True)}"
    )


@rule("stroke.by_model")
def stroke_is_listed(
    model: str, stroke: str, carriage: str | None = None, cover: str | None = None
) -> Objection | None:
    if int(stroke) in _rails(model, carriage, cover):
        return None
    if not carriage or (model, carriage) not in actuators.carriages():
        return invalid(f"{model} has no stroke of {int(stroke)} mm.")
    bellows = cover == BELLOWS
    return invalid(
        f"{model} type {carriage}{' with bellows' if bellows else ''} has no stroke of {int(stroke)} mm."
        + _other_meaning(model, carriage, int(stroke), bellows)
    )


@rule("grade.known")
def grade_is_known(grade: str) -> Objection | None:
    return None if grade in GRADES else invalid(f"There is no grade {grade}.")


@cache
def _rails_in_grade(model: str, grade: str) -> list[int]:
    return [rail for name, made, rail in actuators.accuracies() if (name, made) == (model, grade)]


@rule("grade.by_model")
def grade_suits_model(model: str, grade: str) -> Objection | None:
    return None if _rails_in_grade(model, grade) else invalid(f"{model} is not made in {GRADES[grade]}.")


def grade_on_rail(model: str, grade: str, rail_mm: int) -> Objection | None:
    longest = _rails_in_grade(model, grade)[-1]
    if rail_mm <= longest:
        return None
    return invalid(f"{model} in {GRADES[grade]} ends at rail {longest} mm, and this one is {rail_mm} mm.")


@rule("grade.by_length")
def grade_suits_length(
    model: str, grade: str, stroke: str, carriage: str | None = None, cover: str | None = None
) -> Objection | None:
    if carriage and cover and bellows_stroke_is_listed.test(model, carriage, stroke, cover):
        return grade_on_rail(model, grade, actuators.strokes()[model, carriage][-1].rail_mm)
    rails = _rails(model, carriage, cover).get(int(stroke))
    return grade_on_rail(model, grade, min(rails)) if rails else None


@rule("motor.known")
def motor_is_known(motor: str) -> Objection | None:
    return None if motor in MOTORS else invalid(f"There is no motor symbol {motor}.")


@rule("cover.known")
def cover_is_known(cover: str) -> Objection | None:
    return None if cover in COVERS else invalid(f"There is no cover symbol {cover}.")


@rule("sensor.known")
def sensor_is_known(sensor: str) -> Objection | None:
    if sensor in actuators.sensors():
        return None
    if sensor in older.sensors():
        return invalid(f"Sensor {sensor}, {older.sensors()[sensor].parts}, is discontinued.")
    return invalid(f"There is no sensor symbol {sensor}.")


@rule("sensor.by_model")
def sensor_suits_model(model: str, sensor: str) -> Objection | None:
    row = actuators.sensors().get(sensor)
    if row is None or not row.family:
        return None
    if row.kind == "photo" and not actuators.models()[model].photo_sensors:
        return invalid(f"{model} takes no photo sensors.")
    if (model, row.family) not in actuators.sensor_mounts():
        return consult(f"The catalogue gives no mounting for {row.family} sensors on {model}: ask THK.")
    return None


@rule("flange.known")
def flange_is_known(flange: str) -> Objection | None:
    return None if flange in FLANGES else invalid(f"There is no housing or flange {flange}.")


@rule("flange.by_model")
def flange_suits_model(model: str, flange: str) -> Objection | None:
    if flange in _flanges(model):
        return None
    row = actuators.models()[model]
    if flange == motors.SEPARATE_HOUSING and not row.separate_motor_housing:
        return invalid(f"{model} is not made with housing {flange}, for a separate motor.")
    if flange in NUMBERED_HOUSINGS:
        likewise = ", as for a turnaround housing or a wrapped motor" * (row.turnaround_housing != "no")
        return consult(f"The catalogue does not say what housing {flange} is on {model}. Ask THK{likewise}.")
    return invalid(f"{model} takes no flange {flange}.")


@rule("flange.takes_motor")
def mount_takes_motor(model: str, motor: str, flange: str) -> Objection | None:
    if motor != "1" or motors.motors_on(model, flange):
        return None
    if flange == motors.SEPARATE_HOUSING:
        return invalid(f"Housing {flange} is for a bracket of your own, so THK cannot mount a motor on it.")
    return consult(
        f"A motor needs a mount that takes it, and no listed motor fits the bare housing of {model}. "
        "Choose your motor's flange, or ask THK."
    )


@cache
def _flanges(model: str) -> set[str]:
    return set(drawings.flanges(model))


def _leads(fields: Fields) -> list[str]:
    leads = {lead for model, lead in actuators.screws() if fields["model"] in (None, model)}
    return [f"{lead:02d}" for lead in sorted(leads)]


def _open_carriages(fields: Fields) -> list[str]:
    model, lead = str(fields["model"]), fields["lead"]
    kinds = carriage_types(model, fields["carriage"])
    return [kind for kind in kinds if not (lead and carriage_suits_lead.test(model, lead, kind))] or kinds


def _strokes(fields: Fields) -> list[str]:
    model = fields["model"]
    if model is None or model not in actuators.models():
        return []
    strokes = {stroke for kind in _open_carriages(fields) for stroke in _rails(model, kind, fields["cover"])}
    return [f"{stroke:04d}" for stroke in sorted(strokes)]


def _stroke_meaning(stroke: str, fields: Fields) -> str:
    model, carriage = str(fields["model"]), fields["carriage"]
    cover = fields["cover"] if fields["cover"] in COVERS else BARE
    for option, words in ((cover, ""), (BELLOWS, " with bellows")):
        if carriage and (rail := rail_by_stroke(model, carriage, option == BELLOWS).get(int(stroke))):
            return f"{int(stroke)} mm{words}, on a rail of {rail} mm"
    uses = [
        f"type {kind}{' with bellows' * bellows}"
        for kind in _open_carriages(fields)
        for bellows in (False, True)
        if int(stroke) in rail_by_stroke(model, kind, bellows)
    ]
    return f"{int(stroke)} mm" + f", for {' or '.join(uses)}" * bool(uses)


def _stroke_on_same_rail(stroke: str, fields: Fields) -> list[str]:
    model, carriage, bellows = str(fields["model"]), str(fields["carriage"]), fields["cover"] == BELLOWS
    rail = rail_by_stroke(model, carriage, not bellows).get(int(stroke))
    twin = rail and stroke_on_rail(model, carriage, bellows, rail)
    return [f"{twin:04d}"] if twin else []


def _similar_models(model: str, fields: Fields) -> list[str]:
    size = int("".join(filter(str.isdigit, model)) or 0)
    ranked = sorted(
        actuators.models().values(),
        key=lambda row: abs(row.size - size) + 1.5 * (("S" in model) != ("S" in row.series)),
    )
    return [row.model for row in ranked]


def _model_meaning(model: str, fields: Fields) -> str:
    row = actuators.models()[model]
    return f"{'caged-ball ' if row.series == 'SKR' else ''}ball-screw actuator, size {row.size}"


def _sensor_meaning(sensor: str, fields: Fields) -> str:
    row = actuators.sensors()[sensor]
    return row.description + (
        f" ({row.maker} {', '.join(name for _, name in row.parts)})" if row.parts else ""
    )


def _similar_sensors(sensor: str, fields: Fields) -> list[str]:
    if sensor in older.sensors():
        return [older.sensors()[sensor].nearest]
    return {"L": ["B"], "J": ["E"], "M": ["E"]}.get(
        sensor, ["7", "B"] if sensor in actuators.sensors() else []
    )


def _flanges_for_same_motors(flange: str, fields: Fields) -> list[str]:
    model = str(fields["model"])
    if superseded := older.brackets().get((model, flange)):
        return [superseded.code]
    if flange == "AB":  # The Russian catalogue prints AV with a Cyrillic В.
        flange = "AV"
    if flange == motors.BARE_HOUSING:
        return []
    fitting = (motor.flange_by_model for motor in motors.motors() if flange in motor.flange_by_model.values())
    return [mounts[model] for mounts in fitting if model in mounts]


def write(fields: Fields) -> str:
    return "{model}{lead}{carriage}-{stroke}-{grade}{motor}-{cover}{sensor}{flange}".format_map(fields)


MODEL = Field("model", lambda fields: list(actuators.models()), _model_meaning, replacements=_similar_models)
LEAD = Field("lead", _leads, lambda lead, fields: f"{int(lead)} mm per turn", numeric=True)
CARRIAGE = Field(
    "carriage", *listed(CARRIAGES), "A", replacements=lambda value, fields: {"D": ["B"]}.get(value, [])
)
STROKE = Field("stroke", _strokes, _stroke_meaning, numeric=True, replacements=_stroke_on_same_rail)
GRADE = Field("grade", *listed(GRADES), "", replacements=lambda value, fields: ["H"])
MOTOR = Field("motor", *listed(MOTORS), "0")
COVER = Field(
    "cover", *listed(COVERS), BARE, replacements=lambda value, fields: {BELLOWS: ["1"]}.get(value, [])
)
SENSOR = Field(
    "sensor", lambda fields: list(actuators.sensors()), _sensor_meaning, "0", replacements=_similar_sensors
)
FLANGE = Field(
    "flange",
    lambda fields: FLANGES,
    lambda flange, fields: (
        flange_meaning(fields["model"], flange) if fields["model"] in actuators.models() else ""
    ),
    motors.BARE_HOUSING,
    replacements=_flanges_for_same_motors,
)

SHARED_RULES = (
    model_is_made,
    lead_suits_model,
    carriage_is_known,
    carriage_suits_model,
    carriage_suits_lead,
    grade_is_known,
    grade_suits_model,
    motor_is_known,
    cover_is_known,
)
ACTUATOR = Grammar(
    (MODEL, LEAD, CARRIAGE, STROKE, GRADE, MOTOR, COVER, SENSOR, FLANGE),
    (
        *SHARED_RULES,
        bellows_stroke_is_listed,
        stroke_is_listed,
        grade_suits_length,
        sensor_is_known,
        sensor_suits_model,
        flange_is_known,
        flange_suits_model,
        mount_takes_motor,
    ),
    write,
    lambda fields: Actuator.of(write(fields), fields),
    without_dimensions=[bellows_stroke_is_listed.id],
)
