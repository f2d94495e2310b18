"""Reads KR and SKR codes of both forms, whole or in part, into fields."""

import re

from catalogs import actuators
from catalogs.older import brackets as older_brackets
from ordercode import text
from ordercode.actuator import older
from ordercode.actuator.configuration import BELLOWS, stroke_on_rail
from ordercode.actuator.rules import ACTUATOR, FLANGES
from ordercode.grammar import CONSULT, Fields, Finding, Reading

_WHOLE = re.compile(r"(\d\dH?)(\d\d)([A-Z])(?:(\d{4})|\+?(\d{2,4})L)([A-Z]?)(\d)(\w)(\w)(\w\w)", re.ASCII)
_PART = re.compile(
    r"(?P<size>\d-?\d(?:-?H)?)-?"
    r"(?:(?P<lead>\d\d?)(?!\d|-?MM|-?L$))?-?"
    r"(?P<carriage>[A-Z](?!M))?-?"
    r"(?P<plus>\+)?-?"
    r"(?:(?P<number>\d{1,4})(?:-?(?P<unit>MM|L))?)?"
    r"(?P<tail>.*)",
    re.ASCII | re.DOTALL,
)
# Cam followers (KR 26 PP, KR26LL), robots (KR 20 R1810, KR 15/2) and diodes (SKR 26/12) share our letters.
_OTHER_PRODUCT = re.compile(r"\d\d(?:-?[AB]?-?(?:PP|LL|UU|X|2RS|R-?\d)|/\d|-\d$|\.\d)")
_STRUCTURED = re.compile(r"\d-?\d-?H?-?\d-?\d-?[A-D](?![A-Z])")
_MOTOR_WRAP = re.compile(r"[\s,-]*(?:WITH\s+)?(?:MOTOR[\s-]*WRAP|WRAPPED MOTOR|TURNAROUND)(?:\s+\w+)?$")
_WRAP_FINDING = Finding(
    "motor.wrap",
    "motor",
    "A wrapped motor has no code in the catalogue, which leaves it to THK: ask them.",
    CONSULT,
)


def read(located: text.Located) -> Reading | None:
    """None if the text is no KR or SKR actuator after all."""
    body, wraps = _MOTOR_WRAP.subn("", located.body) if len(located.body) > 12 else (located.body, 0)
    body, prose = text.without_prose(body)
    body, corrections = text.with_zeros(text.hyphenated(body))
    if "I" in body and _WHOLE.fullmatch(body.replace("I", "1").replace("-", "")):
        body, corrections = body.replace("I", "1"), (*corrections, "Read the letter I as the digit 1.")
    if whole := _WHOLE.fullmatch(body.replace("-", "")):
        size, lead, carriage, stroke, rail, *tail = whole.groups()
        reading = _reading(
            [located.series + size, lead, carriage, stroke or rail, *tail], is_older=not stroke
        )
        if rail and "+" not in body:
            corrections += ("Read the number as a rail length, because L follows it.",)
    elif _is_ours(located, body) and (part := _PART.fullmatch(body)):
        reading = _partial(located.series, part)
    else:
        return None
    findings = reading.findings + text.unread_words(located.before, prose) + (_WRAP_FINDING,) * wraps
    return reading._replace(findings=findings, corrections=corrections + reading.corrections)


def _is_ours(located: text.Located, body: str) -> bool:
    if _STRUCTURED.match(body):
        return True
    if _OTHER_PRODUCT.match(body) or not text.is_harmless(located.before):
        return False
    size = body.replace("-", "")[:3]
    return located.series + size in actuators.models() or located.series + size[:2] in actuators.models()


def _reading(values: list[str | None], is_older: bool) -> Reading:
    number = values[3]
    if is_older:
        values[3] = number and str(int(number))
        return older.reading(dict(zip(older.OLDER.fields, values, strict=True)))
    values[3] = number and number.zfill(4)
    fields = dict(zip(ACTUATOR.fields, values, strict=True))
    flange = fields["flange"]
    # A missing plus and L leave only the bracket's number to tell the forms apart.
    older_bracket = flange not in FLANGES and (fields["model"], flange) in older_brackets()
    if number and (older_bracket or (flange is None and number[0] != "0")):
        return _rail_or_stroke(fields, int(number))
    return Reading(ACTUATOR, fields)


def _rail_or_stroke(fields: Fields, number: int) -> Reading:
    model, carriage = str(fields["model"]), fields["carriage"] or "A"
    stroke = stroke_on_rail(model, carriage, fields["cover"] == BELLOWS, number)
    if stroke is None:
        return Reading(ACTUATOR, fields)
    message = (
        f"{number} may be the stroke, or the rail's length as in older codes; "
        f"that rail gives stroke {stroke:04d}."
    )
    starts = (ACTUATOR, {**fields, "stroke": f"{stroke:04d}"}), (ACTUATOR, fields)
    return Reading(ACTUATOR, fields, (Finding("stroke.or_rail", "stroke", message),), starts=starts)


def _tail(tail: str) -> tuple[list[str | None], str]:
    """Grade, motor, cover, sensor and flange, and what is left over."""
    symbols = tail.replace("-", "")
    grade = symbols[0] if symbols[:1].isalpha() else ""
    symbols = symbols[len(grade) :]
    if len(symbols) == 4 and symbols[2:] in FLANGES and symbols[2] == "A":
        return [grade, None, symbols[0], symbols[1], symbols[2:]], ""
    fields = [symbols[0:1], symbols[1:2], symbols[2:3], symbols[3:5]]
    return [grade if grade or symbols else None, *(field or None for field in fields)], symbols[5:]


def _partial(series: str, part: re.Match[str]) -> Reading:
    lead, number = part["lead"], part["number"]
    is_older = bool(part["plus"]) or part["unit"] == "L"
    tail, surplus = _tail(part["tail"]) if number else ([None] * 5, part["tail"].strip("-"))
    model = series + part["size"].replace("-", "")
    reading = _reading([model, lead and lead.zfill(2), part["carriage"], number, *tail], is_older)
    padded = number and len(number) < 4 and not is_older and tail[-1]
    corrections = (f"Read {number} as the stroke {number.zfill(4)}.",) if padded else ()
    return reading._replace(findings=reading.findings + text.surplus(surplus), corrections=corrections)
