"""Expected values are from THK's tables, or worked from them by hand."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalogs import guides
from configurator import check, counterpart, options
from ordercode.errors import CodeError
from tests.support import every_actuator

CODE = "SKR3310A-0195-P0-1BAQ"
ACTUATORS = list(every_actuator())
GUIDES = [f"2{name}UU+{row.rail.standard_lengths_mm[-1]}LM-II" for name, row in guides.models().items()]


def rules(code):
    return [finding.rule for finding in check(code).findings]


@pytest.mark.parametrize(
    "text",
    [
        "SKR33 10 A 0195 P 0 1 B AQ",
        "skr3310a-0195-p0-1baq",
        "SKR3310A0195P01BAQ",
        "THK SKR3310A-0195-P0-1BAQ",
        "SKR3310A-0195-P0-1BAQTHK",
        "SKR3310A–0195–P0–1BAQ",
        "SKR33\xa010A\u20110195\u2011P0\u20111BAQ",
        "ＳＫＲ３３１０Ａ－０１９５－Ｐ０－１ＢＡＱ",
        "SКR3310А-0195-Р0-1ВАQ",
        "SKR331OA-O195-PO-1BAQ",
        "https://shop.example/p/skr3310a-0195-p0-1baq.html",
    ],
)
def test_as_people_write_it(text):
    assert (check(text).verdict, check(text).code) == ("valid", CODE)


def test_a_corrected_letter_o_is_told():
    assert "letter O" in check("SKR331OA-0195-P0-1BAQ").notes[0]


def test_data_of_a_valid_code():
    result = check(CODE)
    spec = result.spec
    assert (spec.rail_length_mm, spec.max_stroke_mm, spec.overall_length_mm, spec.max_speed_mm_s) == (
        300,
        205,
        370,
        1000,
    )
    assert len(result.fields) == 9 and "No coupling is included" in result.notes[0]


@pytest.mark.parametrize(
    ("code", "verdict", "rule"),
    [
        ("KR3410A-0100-0-00A0", "invalid", "model.known"),
        ("KR5520A-0800-0-0050", "invalid", "flange.by_model"),
        ("KR3310A-0200-0-0050", "consult", "flange.by_model"),
        ("KR3320A-0100-0-00A0", "invalid", "lead.by_model"),
        ("KR2602C-0110-0-00A0", "invalid", "carriage.by_model"),
        ("SKR3320C-0120-0-00A0", "invalid", "carriage.by_lead"),
        ("SKR3310A-0200-P0-1BAQ", "invalid", "stroke.by_model"),
        ("SKR3310A-0195-P0-2BAQ", "invalid", "stroke.by_model"),
        ("KR1501A-0025-0-00A0", "invalid", "grade.by_model"),
        ("KR4620A-0790-P0-00A0", "invalid", "grade.by_length"),
        ("KR1501A-0025-H0-02A0", "invalid", "sensor.by_model"),
        ("KR3310A-0200-0-00AZ", "invalid", "flange.by_model"),
        ("KR4620A-0190-1-0050", "invalid", "flange.takes_motor"),
        ("KR3310A-0200-1-00A0", "consult", "flange.takes_motor"),
        ("KR3310A-0200-0-0020", "consult", "flange.by_model"),
        ("KR45H10A-0800-0-20A0", "consult", "stroke.bellows_unlisted"),
        ("KR3310A-0200-0-00A0 with black coating", "consult", "text.unread"),
        ("SRS5MQZUU+100LM", "invalid", "lubricator.by_size"),
        ("SRS5MSS+100LM", "invalid", "seal.by_size"),
        ("SRS5MUU+100LHM", "invalid", "grade.by_size"),
        ("2SRS12MQZUU+70LM", "invalid", "rail.holds_blocks"),
        ("SRS20MQZUU+220LM with grease nipple", "invalid", "nipple.without_qz"),
        ("SRS12MUU+200LM", "consult", "rail.length"),
        ("SRS7MUU+490LM", "consult", "rail.length"),
        ("SRS9MUU+95LM", "consult", "model.superseded"),
        ("KR4620A-0490-0-10A0+KR-003XL+KR3310A-0200-0-00A0", "invalid", "bracket.joins"),
        ("SKR4620A-0490-0-10A0+KR-003XS+SKR3310A-0195-0-10A0", "invalid", "upper.in_bracket"),
        ("KR4620A-0490-0-00A0+KR-003XS+KR3310A-0200-0-00A0", "consult", "lower.in_bracket"),
    ],
)
def test_each_rule(code, verdict, rule):
    assert (check(code).verdict, rules(code)) == (verdict, [rule])


def test_every_fault_at_once_with_the_allowed_values():
    findings = check("KR2620A-0111-0-0ZAZ").findings
    assert [finding.field for finding in findings] == ["lead", "stroke", "sensor", "flange"]
    assert findings[0].allowed == ("02", "06") and "02, 06" in findings[0].message


def test_nearest_strokes():
    assert check("SKR3310A-0200-P0-1BAQ").suggestions[:2] == (CODE, "SKR3310A-0295-P0-1BAQ")


@pytest.mark.parametrize(
    "text", ["KRF4-06-0050", "KR 35 PP", "KR22-PP-A", "HG-KR43", "KK6010P-300A1-F0", "", "M5x20"]
)
def test_look_alikes_are_not_ours(text):
    result = check(text)
    assert (result.verdict, result.recognised, result.suggestions) == ("invalid", False, ())


def test_fragments_get_completions():
    assert all(check(text).suggestions for text in ("KR33", "KR46A", "SRS12"))
    both = {check(code).spec.rail_length_mm for code in check("KR33A 300mm").suggestions}
    assert {300, 400} <= both


def test_options_offer_what_fits():
    lead, *_ = options("SKR33")
    assert (lead.field, [choice.value for choice in lead.choices]) == ("lead", ["06", "10", "20"])
    carriages = next(field for field in options("SKR3320") if field.field == "carriage")
    assert [choice.value for choice in carriages.choices if choice.verdict == "valid"] == ["A", "B"]


@pytest.mark.parametrize(
    ("older", "today"),
    [
        ("KR3310A+400LP0-0000", "KR3310A-0300-P0-00A0"),
        ("KR3310A-400LP0-0000", "KR3310A-0300-P0-00A0"),
        ("SKR33 10 A + 300L P 0 - 0 0 0 0", "SKR3310A-0195-P0-00A0"),
        ("KR3310A+400L0-245H", "KR3310A-0220-0-2HAQ"),
    ],
)
def test_older_form(older, today):
    result = check(older)
    assert (result.verdict, result.equivalent, result.spec) == ("consult", today, check(today).spec)
    assert "superseded" in result.findings[0].message


def test_rail_and_stroke_are_never_confused():
    assert check("KR3310A+300L0-0000").spec.rail_length_mm == 300
    assert check("KR3310A-0300-0-00A0").spec.rail_length_mm == 400


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("2 SRS20M QZ SS C1 +220L P M -II", "2SRS20MQZSSC1+220LPM-II"),
        ("2 SRS20M QZ SS C1 +220L P M -Ⅱ", "2SRS20MQZSSC1+220LPM-II"),
        ("SRS12WMUU(GK)", "SRS12WMUU"),
        (
            "KR4620A-0490-0-10A0 + KR-003XS + KR3310A-0200-0-00A0",
            "KR4620A-0490-0-10A0+KR-003XS+KR3310A-0200-0-00A0",
        ),
    ],
)
def test_guides_and_pairs(text, code):
    assert (check(text).verdict, check(text).code) == ("valid", code)


def test_counterpart_and_back():
    found = counterpart("KR3310A-0200-P0-1BAQ")
    changes = {change.what: (change.before, change.after) for change in found.changes}
    assert found.counterpart == CODE and counterpart(CODE).counterpart == found.code
    assert (changes["shaft end"], changes["screw axis height"]) == (("Ø6 mm", "Ø8 mm"), ("23 mm", "21 mm"))
    with pytest.raises(CodeError, match="no counterpart"):
        counterpart("KR45H10A-0200-0-00A0")


def test_canonical_codes_read_back_as_themselves():
    assert len(ACTUATORS) > 3500
    assert all(check(code).code == code for code in ACTUATORS + GUIDES)


@st.composite
def damaged_codes(draw):
    code = draw(
        st.sampled_from(
            ACTUATORS[::40] + GUIDES + ["KR3310A+400LP0-0000", "KR-008XS+KR3310A-0200-0-00A0"] * 15
        )
    )
    for _ in range(draw(st.integers(1, 3))):
        at = draw(st.integers(0, len(code)))
        code = (
            code[:at]
            + draw(st.text("0123456789ABHLMPQSUZ+- O²٣", max_size=2))
            + code[at + draw(st.integers(0, 2)) :]
        )
    return code


@given(st.lists(damaged_codes() | st.text(max_size=300), min_size=8, max_size=8))
def test_never_crashes_and_suggests_only_valid_codes(texts):
    for result in map(check, texts):
        assert (result.verdict == "valid") == (not result.findings)
        assert all(check(code).verdict == "valid" for code in result.suggestions)
        if result.spec:
            assert check(result.code).code == result.code and result.fields and result.facts


def test_options_offer_no_stroke_of_a_carriage_that_the_lead_excludes():
    def strokes(partial):
        return {
            choice.value for each in options(partial) if each.field == "stroke" for choice in each.choices
        }

    assert strokes("SKR3320") == strokes("SKR3320A") | strokes("SKR3320B")
    assert "0620" in strokes("SKR3310") - strokes("SKR3320")


@pytest.mark.parametrize("code", ["SKR3310A-0195-P0-1BAQ", "SRS12MUU"])
def test_a_code_glued_to_a_prefix_is_noticed(code):
    result = check(f"ART{code}")
    assert (result.verdict, result.code) == ("consult", code) and "ART" in result.reason


@pytest.mark.parametrize("code", ["SRS9GMUU+95LM", "SRS9MQZUU+95LM", "SRS9MSSHH+95LM", "KR2001A+125L0-0000"])
def test_what_was_made_but_has_no_figures_is_left_to_thk(code):
    result = check(code)
    assert (result.verdict, result.code, result.spec) == ("consult", code, None)
    assert result.suggestions and all(check(each).verdict == "valid" for each in result.suggestions)


def test_unlisted_bellows_do_not_hide_a_rail_too_long_for_its_grade():
    assert [check(f"KR4610A-0590-{grade}0-20A0").verdict for grade in "HP"] == ["consult", "invalid"]


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("SRK3310A-0195-P0-1BAQ", "SKR3310A-0195-P0-1BAQ"),
        ("SK3310A-0195-P0-1BAQ", "SKR3310A-0195-P0-1BAQ"),
        ("КР3310А-0200-Р0-1ВАQ", "KR3310A-0200-P0-1BAQ"),
    ],
)
def test_a_misspelt_series_still_looks_like_ours(text, meant):
    result = check(text)
    assert (result.recognised, result.verdict, result.suggestions[0]) == (True, "invalid", meant)


def test_the_letter_i_for_one():
    result = check("SKR33I0A-0195-P0-1BAQ")
    assert result.code == "SKR3310A-0195-P0-1BAQ" and "letter I" in result.corrections[0]


def test_russian_words_stay_russian():
    assert check("Модуль линейный SKR3310A-0195-P0-1BAQ").verdict == "valid"
    assert "ПЛИТА ДЛЯ" in check("Плита для SKR3310A-0195-P0-1BAQ").reason


def test_an_empty_cell_is_no_code():
    assert check(None).verdict == check(12).verdict == "invalid"
