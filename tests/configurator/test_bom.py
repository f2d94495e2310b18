import csv
import io

import openpyxl
import pytest

from configurator import KraxisError, bom, check_list, write_bom
from tests.support import EXAMPLES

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
        ("ISO 4762 M4", 4),
        ("ISO 4762 M5", 6),
        ("ISO 4762 M5", 4),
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
    assert counts(code) == [(code, 2), ("ISO 4762 M3", 18), ("ISO 4762 M3", 16)]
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
    assert (
        text.startswith("sub_part,quantity,reference,optional,consumable,note") and "ISO 4762 M5,10," in text
    )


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
