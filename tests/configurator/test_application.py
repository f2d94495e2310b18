import json
import tomllib

import jsonschema
import pytest

from configurator import KraxisError, load_application
from configurator.application import plain
from tests.support import EXAMPLES, ROOT, application

MOTION = application()["motion"]


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"motion": MOTION | {"sped_mm_s": 1}}, "motion.sped_mm_s is no known key. Did you mean speed_mm_s"),
        ({"motion": MOTION | {"speed_mm_s": "500"}}, "motion.speed_mm_s"),
        ({"motion": MOTION | {"speed_mm_s": True}}, "motion.speed_mm_s"),
        ({"motion": MOTION | {"speed_mm_s": -1}}, "motion.speed_mm_s"),
        ({"motion": MOTION | {"stroke_mm": float("inf")}}, "motion.stroke_mm"),
        ({"motion": MOTION | {"stroke_mm": float("nan")}}, "motion.stroke_mm"),
        ({"motion": MOTION | {"time_s": 3}}, "Leave one of them out"),
        (
            {"motion": {"stroke_mm": 100, "time_s": 0.1, "acceleration_m_s2": 1}},
            "time_s must be at least 0.6325",
        ),
        ({"motion": {"stroke_mm": 100, "speed_mm_s": 1}}, "motion.acceleration_m_s2 is missing"),
        ({"motion": {}}, "motion.stroke_mm is missing"),
        ({"motion": 5}, "motion must be a table"),
        ({"load": [{"mass_kg": 1e9}]}, r"load\[1\].mass_kg"),
        ({"load": [{"mass_kg": 10**400}]}, r"load\[1\].mass_kg"),
        ({"load": [{"mass_kg": 1, "at_mm": [1, 2]}]}, r"load\[1\].at_mm"),
        ({"load": [{"mass_kg": 1, "moves": [3]}]}, "load.moves names move 3"),
        ({"load": {"mass_kg": 1}}, r"write \[\[load\]\]"),
        ({"load": []}, "load"),
        ({"load": [{"mass_kg": 1}] * 201}, "200"),
        ({"move": [{"to_mm": 5}, {"to_mm": 5}]}, r"move\[2\].to_mm"),
        ({"mounting": "upright"}, "mounting"),
        ({"format": 2}, "Update kraxis"),
    ],
)
def test_both_readers_name_the_key(tmp_path, changes, named):
    (tmp_path / "job.json").write_text(json.dumps(application(**changes)))
    for source in (tmp_path / "job.json", application(**changes)):
        with pytest.raises(KraxisError, match=named):
            load_application(source)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_as_windows_saves_it(tmp_path, encoding):
    job = load_application(application(name='Prüfstand "7" \\ 测试'))
    (tmp_path / "job.toml").write_text(plain.to_toml(job), encoding, newline="\r\n")
    assert load_application(tmp_path / "job.toml") == job


@pytest.mark.parametrize(
    "content",
    [b"", b"speed = 1,5", b"[" * 5000, b"{" * 5000, b'{"a": 1, "a": 2}', b"\xff\x00\x01", b" " * 1_000_001],
)
def test_unusable_file(kraxis, tmp_path, content):
    (tmp_path / "job.toml").write_bytes(content)
    result = kraxis("size", "KR5520A-1200-0-00A0", "job.toml")
    assert (result.status, result.out) == (2, "") and "job.toml" in result.err


def test_released_sample_opens_whole():
    path = ROOT / "tests/samples/format-1.toml"
    assert plain.to_table(load_application(path)) == tomllib.loads(path.read_text("utf-8"))


def test_schema_takes_the_examples_and_refuses_a_typo(kraxis):
    validator = jsonschema.Draft202012Validator(kraxis("schema").json)
    for path in EXAMPLES.glob("*.toml"):
        validator.validate(tomllib.loads(path.read_text("utf-8")))
    assert not validator.is_valid(application(mountin="wall"))


def test_init_writes_a_file_that_works_and_overwrites_none(kraxis):
    assert kraxis("init").status == kraxis("select", "application.toml").status == 0
    assert kraxis("init").status == 2
