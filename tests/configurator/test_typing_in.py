"""Numbers as they are typed into a form."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from configurator import KraxisError
from configurator.editing import typed_number

READINGS = [
    ("1,5", "mass_kg", 1.5),
    ("500g", "mass_kg", 0.5),
    ('2"', "stroke_mm", 50.8),
    ("2 in.", "stroke_mm", 50.8),
    ("5 µm", "backlash_mm", 0.005),
    ("12 m / min", "speed_mm_s", 200),
    ("3 m/s^2", "acceleration_m_s2", 3),
    ("500 mm/s²", "acceleration_m_s2", 0.5),
    ("40 N·cm", "rated_torque_nm", 0.4),
    ("2 Nm", "rated_torque_nm", 2),
    ("54 g cm2", "inertia_kg_cm2", 0.054),
    ("212 °F", "temperature_c", 100),
    ("50 rps", "speed_rpm", 3000),
    ("95 %", "reliability_percent", 95),
]


@pytest.mark.parametrize(("text", "key", "value"), READINGS)
def test_units_are_converted(text, key, value):
    assert typed_number(text, key) == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "key", "told"),
    [
        ("5 kg * 100", "mass_kg", "not one number"),
        ("1/2 in", "stroke_mm", "not one number"),
        ('3/4"', "stroke_mm", "not one number"),
        ("5 N/m", "rated_torque_nm", "does not fit"),
        ("5 mm*s", "speed_mm_s", "does not fit"),
        ("5 кг kg", "mass_kg", "does not fit"),
        ("5 kg?", "mass_kg", "does not fit"),
    ],
)
def test_no_part_of_the_text_is_passed_over(text, key, told):
    with pytest.raises(KraxisError, match=told):
        typed_number(text, key)


@given(st.sampled_from(READINGS), st.sampled_from([" ", "+", " * ", " x ", "/", "-"]), st.integers(0, 999))
def test_a_second_number_is_refused(reading, sign, number):
    text, key, _ = reading
    with pytest.raises(KraxisError):
        typed_number(f"{text}{sign}{number}", key)
