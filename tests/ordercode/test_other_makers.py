import pytest

from catalogs import hiwin
from configurator import CodeError, check, counterpart


def sides(found):
    return {each.what: (each.before, each.after) for each in (*found.changes, *found.same)}


def test_an_mgn12h_is_an_srs12n():
    found = counterpart("MGN12H")
    assert (found.counterpart, found.drop_in) == ("SRS12NUU", True)
    assert sides(found)["block taps"] == ("20 mm across, 20 mm along",) * 2
    assert sides(found)["static rating"] == ("5880 N", "5300 N") and "lower static rating" in str(found.notes)


def test_a_whole_guide_code():
    assert counterpart("MGN12C2R470Z1PM II").counterpart == "2SRS12MUUC1+470LPM-II"


@pytest.mark.parametrize("model", hiwin.mg_blocks())
def test_a_drop_in_has_the_same_holes_and_height(model):
    found = counterpart(model)
    mounting = (
        "overall height",
        "block width",
        "block taps",
        "tap thread",
        "rail width",
        "rail holes",
        "rail hole pitch",
    )
    assert check(found.counterpart).spec
    assert found.drop_in == all(len(set(sides(found)[each])) == 1 for each in mounting)


@pytest.mark.parametrize("code", ["MGN12H 300 mm", "MGN12H2R395Z0HM (E1=5, E2=15)", "MGN12H2R395Z0HM-5/15"])
def test_a_rail_whose_holes_are_not_known_is_no_drop_in(code):
    found = counterpart(code)
    assert not found.drop_in and "first rail hole" in found.unknown


@pytest.mark.parametrize("code", ["KK6005P300A1F0", "KK60-05P-300-A1-F0", "hiwin kk6005p-300a1-f0"])
def test_a_kk_is_never_called_a_drop_in(code):
    found = counterpart(code)
    assert (found.counterpart, found.drop_in) == (
        "KR3306A-0200-P0-00A0",
        False,
    ) and "base holes" in found.unknown
    assert sides(found)["lead"] == ("5 mm", "6 mm")


def test_ratings_are_of_one_carriage_on_both_sides():
    rating = "guide's dynamic rating, for 50 km"
    assert sides(counterpart("KK6010C400A2F0"))[rating] == ("13230 N", "11600 N")


def test_an_unknown_ending_is_named():
    found = counterpart("KK6010C400A1F0CS2")
    assert found.counterpart.endswith("-10A0") and '"S2" was not read' in str(found.notes)


@pytest.mark.parametrize(("model", "rail"), hiwin.kk_rails())
def test_every_kk_has_a_valid_counterpart(model, rail):
    lead = next(lead for name, lead, _ in hiwin.kk_screws() if name == model)
    assert check(counterpart(f"{model}{lead:02d}P{rail}A1F0").counterpart).verdict == "valid"


@pytest.mark.parametrize(
    ("code", "family", "helps"),
    [
        ("MGN12H", "HIWIN MGN", True),
        ("KK6005P300A1F0", "HIWIN KK", True),
        ("LX2605-B1-A2040-200", "MISUMI LX", False),
        ("2RSR12VMUU+220LM", "THK RSR", False),
        ("KRF4-06-0150-A", "THK KRF", False),
    ],
)
def test_check_names_a_family(kraxis, code, family, helps):
    result = kraxis("check", code, "--json")
    (item,) = result.json
    assert (result.status, item["verdict"], item["family"]) == (1, "invalid", family)
    assert ("`replace`" in item["findings"][0]["message"]) == helps
    assert kraxis("check", "--file", "-", stdin=code.encode()).status == 0
    if not helps:
        with pytest.raises(CodeError):
            counterpart(code)
