"""A verdict is about the axis that is drawn and ordered."""

import pytest

from configurator import KraxisError, ModelOptions, size, write_report
from tests.support import application

MOTION = {"stroke_mm": 220, "speed_mm_s": 100, "acceleration_m_s2": 1}
SRS = "2SRS15MUU+470LM-II"


@pytest.fixture
def sized(tmp_path):
    def run(code, job, **options):
        return write_report(code, job, tmp_path / "report.html", ModelOptions(**options)).sizing

    return run


def job(**changes):
    return application(**{"motion": MOTION, "assumptions": {}, **changes})


def failed(sizing):
    return {check.id: check for check in sizing.checks if check.status == "fail"}


def test_the_models_motor_is_checked(sized):
    # 30 kg on a lead of 10 mm need 0.52 N·m to hold; the motor is rated 0.16.
    assert "motor.rms_torque" in failed(
        sized("SKR3310A-0295-0-10AQ", job(mounting="vertical"), motor="HG-KR053")
    )


def test_spacing_counts_against_the_stroke(sized):
    assert failed(sized("KR3310B-0225-0-00A0", job(), spacing_mm=200))["stroke"].limit == 225 - (200 - 76)


def test_a_guide_is_sized_with_the_models_spacings(sized):
    stated = job(layout={"block_spacing_mm": 45, "rail_spacing_mm": 40})
    assert sized(SRS, job(), spacing_mm=45, rail_spacing_mm=40) == size(SRS, stated) != size(SRS, job())


@pytest.mark.parametrize(
    ("code", "changes", "options"),
    [
        (SRS, {"layout": {"block_spacing_mm": 80}}, {"spacing_mm": 45}),
        ("SKR4610A-0290-0-10AV", {"motor": {"name": "HG-KR23"}}, {"motor": "HG-KR43"}),
    ],
)
def test_a_contradiction_is_refused(sized, code, changes, options):
    with pytest.raises(KraxisError, match="Make them equal"):
        sized(code, job(**changes), **options)


def test_the_bom_orders_the_brake(sized, tmp_path):
    sized("SKR4610A-0290-0-10AV", job(motor={"name": "HG-KR23", "brake": True}))
    assert "variant with a holding brake" in (tmp_path / "report.html").read_text("utf-8")


def test_a_span_is_never_changed_or_ignored():
    assert "rail.span" in failed(size("SKR4610A-0290-0-10AV", job(support={"kind": "ends", "span_mm": 2000})))
    with pytest.raises(KraxisError, match=r"support\.span_mm needs kind"):
        size("SKR4610A-0290-0-10AV", job(support={"span_mm": 400}))
