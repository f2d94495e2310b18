"""The report can be reworked from its page alone."""

import html
import re

import pytest
from pytest import approx

from configurator import write_report
from tests.support import EXAMPLES, application


def page_of(tmp_path, code, job):
    return write_report(code, job, tmp_path / "report.html").paths[0].read_text("utf-8")


def figures(page, heading):
    table = page.split(heading)[1].split("</table>")[0].split("<tbody>")[1]
    rows = (re.findall(r"<td>(.*?)</td>", row) for row in table.split("</tr>")[:-1])
    return [[float(cell.replace("−", "-")) for cell in row[1:]] for row in rows]


def test_pm_follows_from_the_printed_loads_and_factors(tmp_path):
    page = page_of(tmp_path, "KR5520A-1200-0-00A0", application())
    ka, kb, kc = map(float, re.search(r"K_A = ([\d.]+), K_B = ([\d.]+), K_C = ([\d.]+)", page).groups())
    end, side = (
        int(each.replace("−", "-"))
        for each in re.search(r"zone 2: e = (.1), u = (.1), pressed", page).groups()
    )
    cubes = distance = 0
    for _, s, _, _, _, fy, fz, mc, ma, mb in figures(page, "Loads in each phase"):
        radial, lateral = -fz + 1000 * (end * ka * ma - side * kc * mc), fy + 1000 * end * kb * mb
        cubes, distance = cubes + (max(radial, 0) + max(side * lateral, 0)) ** 3 * s, distance + s
    printed = float(re.search(r"= ([\d.]+) N over the distances", page)[1])
    assert (cubes / distance) ** (1 / 3) == approx(printed, rel=0.002) == approx(790, rel=0.01)


@pytest.mark.parametrize(
    ("code", "own", "others"),
    [
        ("KR3310A-0200-0-00AQ", "A2-80", ["A2-12 ", "A2-15", "A1-", "SRS"]),
        ("SKR3310A-0195-0-00AQ", "A2-12", ["A2-80", "A2-83", "A1-", "SRS"]),
        ("2SRS12MUU+470LM", "A1-153", ["A2-", "SKR"]),
    ],
)
def test_cites_only_the_pages_that_apply(tmp_path, code, own, others):
    sources = " ".join(re.findall(r"Source: ([^<]*)", page_of(tmp_path, code, application())))
    assert own in sources and [each for each in others if each in sources] == []


def test_inputs_sketch_and_upkeep(tmp_path):
    page = html.unescape(page_of(tmp_path, "SKR3310A-0195-P0-1BAQ", EXAMPLES / "pick-and-place.toml"))
    # 25 round trips of 360 mm a minute are 0.54 km an hour.
    told = [
        "stroke 180 mm; speed 400 mm/s",
        "load 2: 0.8 kg",
        ">gravity<",
        "Every 100 km, which is 185.2 h",
        "-12 to -4 µm",
    ]
    assert [each for each in told if each not in page] == []
