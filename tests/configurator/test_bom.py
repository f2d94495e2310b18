import csv
import io

import openpyxl
import pytest

from catalogs import actuators, fasteners
from configurator import KraxisError, bom, check_list, write_bom, write_enquiry
from ordercode.checking import resolve
from tests.support import EXAMPLES, code_of

CODE = "SKR3310A-0195-P0-1BAQ"


def counts(items, supply="order"):
    return [
        (line.part_number or line.description, line.quantity) for line in bom(items) if line.supply == supply
    ]


def test_what_is_ordered_and_what_comes_with_it():
    assert counts(CODE) == [
        (CODE, 1),
        ("motor for SKR33 with AQ", 1),
        ("coupling for a screw shaft of Ø8 mm", 1),
        ("M4 socket head cap screw ISO 4762, for the motor", 4),
        ("M5 socket head cap screw ISO 4762, for the SKR33 rail", 6),
        ("M5 socket head cap screw ISO 4762, for the SKR33 table", 4),
    ]
    included = dict(counts(CODE, "included"))
    assert (included["APM-D3B1-003"], included["sensor rail"], included["sensor dog"]) == (3, 1, 1)


def test_short_strokes_double_rails_and_dogs():
    included = dict(counts("KR3310A-0050-1-02AQ", "included"))
    assert [included[name] for name in ("sensor rail", "sensor dog", "EE-SX671", "motor", "coupling")] == [
        2,
        2,
        3,
        1,
        1,
    ]


def test_equal_codes_merge():
    assert counts([CODE, (CODE.lower(), 2)])[0] == (CODE, 3)


def test_the_parallel_mark_orders_two_sets():
    code = "2SRS12MUU+220LM-II"
    assert [count for _, count in counts(code)] == [2, 18, 18, 16] and counts(code)[1][0] == "C3"
    assert [counts([(code, n)])[0][1] for n in (1, 2, 3)] == [2, 2, 4]


def test_a_pair_has_one_bom():
    ordered = counts("KR4620A-0490-0-10A0+KR-003XS+KR3310A-0200-0-00A0")
    assert ordered[:3] == [("KR-003XS", 1), ("KR4620A-0490-0-10A0", 1), ("KR3310A-0200-0-00A0", 1)]


@pytest.mark.parametrize("item", ["SKR3310A-0200-P0-1BAQ", (CODE, 0), (CODE, 1.5)])
def test_refusals(item):
    with pytest.raises(KraxisError):
        bom([item])


def test_formats(tmp_path):
    lines = bom(CODE)
    data = write_bom(lines, tmp_path / "bom.csv", separator=";").read_bytes()
    first = next(csv.DictReader(io.StringIO(data.decode("utf-8-sig")), delimiter=";"))
    assert data.startswith(b"\xef\xbb\xbf") and (first["part_number"], first["mass_kg"]) == (CODE, "3,1")
    sheet = openpyxl.load_workbook(write_bom(lines, tmp_path / "bom.xlsx")).active
    assert [sheet[cell].value for cell in ("C2", "E2", "G2")] == [CODE, 1, 3.1]
    text = write_bom(lines, tmp_path / "parts.csv", form="inventree").read_text("utf-8")
    rows = list(csv.DictReader(io.StringIO(text)))
    assert text.startswith("sub_part,quantity,reference,optional,consumable,note")
    assert [each["quantity"] for each in rows[-2:]] == ["6", "4"] and "screws.base_mm" in rows[-2]["note"]


def test_a_users_motor_name_stays_text(kraxis, tmp_path):
    job = (
        'mounting = "wall"\nmotion = {stroke_mm = 9, time_s = 1}\nload = '
        '[{mass_kg = 1}]\nmotor = {name = "=1+1"}'
    )
    (tmp_path / "job.toml").write_text(job)
    kraxis("build", CODE, "job.toml")
    assert ",'=1+1," in (tmp_path / f"{CODE}.bom.csv").read_text("utf-8")


def test_quantities_from_a_dict_or_a_checked_list():
    assert counts({CODE: 4})[0] == (CODE, 4)
    assert counts(check_list(EXAMPLES / "parts-list.csv", column=2))[0] == (CODE, 2)


def screws(code, **thicknesses):
    return {
        line.description.split()[-1]: line
        for line in bom(code, screws=thicknesses)
        if "screw," in line.description or "screw " in line.description[:40]
    }


def test_screws_get_their_lengths_from_the_thicknesses():
    # Rail: 8 − 5.4 mm of floor, and up to 11.5 mm in the base. Table: 8 mm of plate, and up to 9.5 mm of
    # thread.
    found = screws(CODE, base_mm=12, plate_mm=8)
    assert (found["rail"].part_number, found["table"].part_number) == ("ISO 4762 M5x12", "ISO 4762 M5x16")
    assert found["motor"].part_number == "" and "screws.motor_flange_mm" in found["motor"].note
    assert screws(CODE, motor_flange_mm=5)["motor"].part_number == "ISO 4762 M4x12"


def test_no_length_is_named_that_would_not_hold():
    rail = screws(CODE, base_mm=5)["rail"]
    assert rail.part_number == "" and "It needs 7.9 mm" in rail.note
    # 3.2 mm of thread under 9 mm: a length of 12 would bottom, and one of 10 grips 1 mm.
    block = screws("SRS12MUU+220LM", plate_mm=9)["block"]
    assert block.part_number == "" and "washers under a length of 12" in block.note


@pytest.mark.parametrize("model", actuators.models())
def test_each_head_stays_in_its_counterbore(model):
    unit = resolve(code_of(model))
    thread = fasteners.threads()[unit.dimension("base_screw")]
    heights = {
        "ISO 4762": thread.cap_head_mm,
        "DIN 7984": thread.low_head_mm,
        "ISO 7380": thread.button_head_mm,
    }
    standard = screws(unit.code, base_mm=30)["rail"].part_number[:8]
    assert heights[standard] <= unit.dimension("base_counterbore_depth")
    assert model != "KR30H" or standard == "DIN 7984"


def test_a_thickness_is_used_refused_or_called_unused(kraxis):
    assert "motor_flange_mm = 5 is unused" in kraxis("bom", "SRS12MUU+220LM", "--motor-flange-mm", 5).out
    job = {
        "mounting": "wall",
        "motion": {"stroke_mm": 9, "time_s": 1},
        "load": [{"mass_kg": 1}],
        "screws": {"base_mm": 9},
    }
    assert "M5x10" in str(bom(CODE, job))
    for wrong in ({"base_mm": 10}, {"plate_mm": -1}, {"base": 3}):
        with pytest.raises(KraxisError, match=r"base|plate"):
            bom(CODE, job, screws=wrong)


def test_a_guides_greasing_and_tightening():
    assert (
        "0.4 N·m" in screws("SRS7MUU+100LM")["block"].note and "0.4" not in screws("SRS12MUU")["block"].note
    )
    assert '"with greasing hole" or QZ' in bom("SRS12MUU+220LM")[0].note
    assert ("PB107", 2) in counts("2SRS15MUU+230LM with grease nipple", "included")


def test_an_enquiry(kraxis, tmp_path):
    text = kraxis("enquiry", "SRS12M+220LM", "KR3310A-0200-1-00AQ", CODE, CODE).out
    assert f"2 pcs  {CODE}" in text and "please mount this motor, with its coupling: ___" in text
    assert "1. SRS12M+220LM: The code names no seal" in text and "ISO" not in text and "ask THK" not in text
    job = {
        "mounting": "wall",
        "motion": {"stroke_mm": 9, "time_s": 1},
        "load": [{"mass_kg": 1}],
        "motor": {"name": "<b>M"},
    }
    page = write_enquiry("KR3310A-0200-1-00AQ", tmp_path / "ask.html", job).read_text("utf-8")
    assert "coupling: &lt;b&gt;M" in page and "not affiliated" in page
    assert kraxis("enquiry", CODE, "-o", "ask.pdf").status == 2


def test_bom_names_the_input_that_it_does_not_use(kraxis):
    assert "rail_spacing_mm" in kraxis("bom", "2SRS15MUU+310LM", EXAMPLES / "srs-table.toml").err
    assert (
        "plate_mm = 8 is unused"
        in bom(EXAMPLES / "machines/xz-moving-rail.toml", screws={"plate_mm": 8})[0].note
    )
