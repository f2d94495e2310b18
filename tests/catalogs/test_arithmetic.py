"""Sums that hold in THK's tables, on every row."""

from itertools import chain, pairwise

import pytest
from pytest import approx

from catalogs import actuators, drawings, guides, motors, older

STROKES = actuators.strokes()
MODELS = list(actuators.models())


def test_row_counts():
    assert len(MODELS) == 15
    assert sum(map(len, STROKES.values())) == 228
    assert sum(map(len, actuators.bellows().values())) == 220
    assert sum(not model.rating.superseded_by for model in guides.models().values()) == 60


@pytest.mark.parametrize("model", MODELS)
def test_housings_add_the_same_length_to_every_rail(model):
    added = {row.overall_length_mm - row.rail_mm for row in actuators.rails().values() if row.model == model}
    housing_b = {15: 10, 20: 10, 26: 10, 30: 11, 33: 11, 45: 12, 46: 13, 55: 15, 65: 18}
    size = actuators.models()[model].size
    assert added == {drawings.dimensions(model)["housing_a_length_mm"].value + housing_b[size]}


@pytest.mark.parametrize("key", STROKES, ids="".join)
def test_strokes_follow_the_rail(key):
    assert len({row.rail_mm - row.stroke_mm for row in STROKES[key]}) == 1
    assert len({round(row.rail_mm - row.max_stroke_mm, 1) for row in STROKES[key]}) == 1
    assert all(0 < row.max_stroke_mm - row.stroke_mm < 30 for row in STROKES[key])


@pytest.mark.parametrize("key", STROKES, ids="".join)
@pytest.mark.parametrize("column", ["mass_kg", "mass_with_cover_kg"])
def test_mass_grows_linearly(key, column):
    rows = [row for row in STROKES[key] if (row.model, row.rail_mm) != ("KR33", 700)]
    first, last = rows[0], rows[-1]
    slope = (getattr(last, column) - getattr(first, column)) / (last.rail_mm - first.rail_mm)
    rounding = 0.011 if actuators.models()[key[0]].size < 30 else 0.11
    for row in rows:
        on_line = getattr(first, column) + slope * (row.rail_mm - first.rail_mm)
        assert getattr(row, column) == approx(on_line, abs=rounding)


def test_the_longest_kr33_is_heavier_than_its_line_as_printed():
    assert STROKES["KR33", "A"][-1].mass_kg == 5.5


def test_holes_span_the_rail():
    for row in actuators.rails().values():
        pitch = drawings.dimensions(row.model)["base_hole_pitch_mm"].value
        assert 2 * row.base_hole_end_mm + (row.base_hole_rows - 1) * pitch == row.rail_mm, row
        if row.side_holes:
            assert 2 * row.side_hole_end_mm + (row.side_holes - 1) * row.side_hole_pitch_mm == row.rail_mm, (
                row
            )


def test_bellows_fill_the_rail():
    misfits = {
        (row.model, row.carriage, row.rail_mm): gap
        for row in chain(*actuators.bellows().values())
        if (
            gap := round(
                row.rail_mm - row.motor_side_mm - row.far_side_mm - row.table_span_mm - row.max_stroke_mm, 2
            )
        )
    }
    assert misfits == {("SKR26", "A", 150): 0.6, ("SKR26", "B", 200): 0.6}


def test_bellows_shorten_the_stroke_of_a_rail_that_is_made():
    for key, rows in actuators.bellows().items():
        bare = {row.rail_mm: row for row in STROKES[key]}
        assert all(row.stroke_mm < row.max_stroke_mm < bare[row.rail_mm].max_stroke_mm for row in rows)
        assert all(shorter.stroke_mm < longer.stroke_mm for shorter, longer in pairwise(rows))


def test_a_second_carriage_costs_its_overall_length():
    for (model, kind), rows in STROKES.items():
        if kind in "BD":
            single = STROKES[model, {"B": "A", "D": "C"}[kind]][-1]
            length = actuators.carriages()[model, kind].length
            overall = drawings.dimensions(model)[f"{length}_overall_mm"].value
            assert single.max_stroke_mm - rows[-1].max_stroke_mm == approx(overall)


@pytest.mark.parametrize("model", MODELS)
def test_stoppers_and_carriage_fill_the_rail(model):
    far_stopper = {"KR15": 5, "KR20": 6, "KR26": 6, "KR30H": 8, "KR33": 5.5, "KR45H": 9, "KR46": 9}
    far_stopper |= {"KR55": 11, "KR65": 11, "SKR33": 8, "SKR46": 9}
    figures, row = drawings.dimensions(model), STROKES[model, "A"][0]
    left = row.rail_mm - row.max_stroke_mm - figures["long_contact_mm"].value - figures["stopper_a_mm"].value
    assert left == approx(far_stopper[actuators.models()[model].drawing_of])


def test_speed_falls_with_length_and_stays_within_6000_rpm():
    for (model, lead, length, rail), row in actuators.speeds().items():
        shorter = [
            r for key, r in actuators.speeds().items() if key[:3] == (model, lead, length) and key[3] < rail
        ]
        assert all(row.speed_mm_s <= other.speed_mm_s for other in shorter)
        assert row.speed_mm_s <= (row.speed_p_mm_s or row.speed_mm_s) <= 100 * lead
        assert (row.speed_p_mm_s is not None) == ((model, "P", rail) in actuators.accuracies())


def test_moment_factors_agree_with_ratings_over_moments():
    for row in actuators.carriages().values():
        assert row.factor_c_per_mm == approx(
            row.quantity * row.static_rating_n / row.moment_c_nm / 1000, rel=0.2
        )
        # THK's pitching factors carry a reserve over C0 / MA; KR45H D has the largest, in every edition.
        reserve = row.factor_a_per_mm * row.moment_a_nm * 1000 / row.static_rating_n
        assert 1.1 < reserve < (1.45 if (row.model, row.carriage) == ("KR45H", "D") else 1.31)


def test_every_listed_mount_has_a_drawing_and_an_older_number_leads_to_one():
    for motor in motors.motors():
        assert all(flange in drawings.flanges(model) for model, flange in motor.flange_by_model.items())
    assert all(row.code in drawings.flanges(row.model) for row in older.brackets().values() if row.code)


@pytest.mark.parametrize("name", guides.models())
def test_srs_rows(name):
    rating, block, rail, _ = guides.models()[name]
    assert all((length - 2 * rail.end_mm) % rail.pitch_mm == 0 for length in rail.standard_lengths_mm)
    assert block.clearance_mm < rail.height_mm < block.height_mm
    assert (block.tap_along_mm or 0) < block.body_length_mm < block.length_mm
    assert rating.factor_c_per_mm == approx(rating.static_rating_n / rating.moment_c_nm / 1000, rel=0.12)
    assert rating.factor_a_per_mm == approx(rating.static_rating_n / rating.moment_a_nm / 1000, rel=0.12)
    assert rating.factor_a2_per_mm == approx(rating.static_rating_n / rating.moment_a2_nm / 1000, rel=0.12)
    if block.length_qz_mm:
        assert block.length_qz_mm - block.length_mm == approx({15: 12, 20: 16, 25: 20}.get(rail.size, 10))
