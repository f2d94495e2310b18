"""The tables against other editions, whose figures stand in `editions/` as printed."""

from pathlib import Path

from catalogs import actuators, guides
from catalogs.tables import read_cells


def edition(name):
    return read_cells(Path(__file__).parent / "editions" / f"{name}.csv")


def test_strokes_lengths_and_masses_equal_the_english_edition():
    differences = []
    printed = edition("english_strokes")
    for row in printed:
        model, rail = row["model"], int(row["rail_mm"])
        ours = next(r for r in actuators.strokes()[model, row["carriage"]] if r.rail_mm == rail)
        holes = actuators.rails()[model, rail]
        assert holes.overall_length_mm == float(row["overall_length_mm"])
        assert (ours.mass_with_cover_kg if row["cover"] == "1" else ours.mass_kg) == float(row["mass_kg"])
        assert set(map(float, row["hole_columns"].split())) <= set(holes[3:8])
        if ours.max_stroke_mm != float(row["max_stroke_mm"]):
            differences.append((row["page"], rail, row["max_stroke_mm"], ours.max_stroke_mm))
    assert len(printed) == 380
    assert differences == [("B-278", 740, "631", 613)]


def test_moments_and_factors_equal_the_english_edition():
    printed = edition("english_moments")
    for row in printed:
        ours = actuators.carriages()[row.pop("model"), row.pop("carriage")]
        assert {name: getattr(ours, name) for name in row} == {
            name: float(cell) for name, cell in row.items()
        }
    assert len(printed) == 34


def test_speeds_equal_the_german_edition_but_for_one_rounding():
    differences = set()
    for row in edition("german_speeds"):
        for length in ("long", "short"):
            if not row[length]:
                continue
            ours = actuators.speeds()[row["model"], int(row["lead_mm"]), length, int(row["rail_mm"])]
            theirs = float(row[length]), float(row[f"{length}_p"]) if row[f"{length}_p"] else None
            if (ours.speed_mm_s, ours.speed_p_mm_s) != theirs:
                differences.add((ours.model, ours.lead_mm, ours.rail_mm, ours.speed_mm_s, theirs[0]))
    assert differences == {("KR30H", 6, 600, 390, 395), ("KR33", 6, 600, 390, 395)}


def test_skr_speeds_are_the_english_ones_rounded_down():
    english_a_418 = {
        ("SKR33", 6, 600): (552, 503),
        ("SKR33", 6, 700): (393, 364),
        ("SKR33", 10, 600): (920, 839),
        ("SKR33", 10, 700): (656, 607),
        ("SKR46", 10, 740): (736, 667),
        ("SKR46", 10, 940): (431, 400),
        ("SKR46", 20, 640): (1988, 1774),
        ("SKR46", 20, 740): (1433, 1300),
        ("SKR46", 20, 940): (845, 784),
    }
    for (model, lead, rail), printed in english_a_418.items():
        ours = [actuators.speeds()[model, lead, length, rail].speed_mm_s for length in ("long", "short")]
        assert ours == [speed // 10 * 10 for speed in printed]


def test_srs_ratings_equal_the_english_edition():
    english_b_51_b_53 = {
        "SRS7M": (1510, 1290),
        "SRS12M": (4000, 3530),
        "SRS15M": (6660, 5700),
        "SRS20M": (7750, 9770),
        "SRS25M": (16500, 20200),
        "SRS7WM": (2010, 1940),
        "SRS9WM": (3290, 3340),
        "SRS12WM": (5480, 5300),
        "SRS15WM": (9120, 8550),
        "SRS12GM": (3360, 3550),
        "SRS20GM": (5950, 9400),
        "SRS9WGM": (2670, 3350),
        "SRS15WGM": (7430, 8590),
    }
    for name, printed in english_b_51_b_53.items():
        rating = guides.models()[name].rating
        assert (rating.dynamic_rating_n, rating.static_rating_n) == printed
