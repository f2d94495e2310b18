"""Motors, the housings and flanges that take them, and couplings."""

import re
from functools import cache
from typing import NamedTuple

from catalogs.actuators import models
from catalogs.tables import cells, rows

BARE_HOUSING = "A0"
SEPARATE_HOUSING = "50"
RATINGS_SOURCE = "second-hand figures; confirm them with Mitsubishi's data sheet"


class Motor(NamedTuple):
    maker: str
    name: str
    kind: str
    power_w: int | None
    frame_mm: float
    flange_by_model: dict[str, str]


class MotorRating(NamedTuple):
    name: str
    rated_torque_nm: float
    peak_torque_nm: float
    rotor_inertia_kg_cm2: float
    inertia_ratio: float
    rated_speed_rpm: float
    max_speed_rpm: float


class Coupling(NamedTuple):
    name: str
    torque_nm: float
    length_mm: float
    diameter_mm: float
    min_bore_mm: float
    max_bore_mm: float
    inertia_g_cm2: float


@cache
def motors() -> tuple[Motor, ...]:
    return tuple(
        Motor(
            row["maker"],
            row["name"],
            row["kind"],
            int(row["power_w"]) if row["power_w"] else None,
            float(row["frame_mm"]),
            {model: row[model] for model in models() if row[model]},
        )
        for row in cells("motors")
    )


@cache
def motors_on(model: str, flange: str) -> tuple[Motor, ...]:
    return tuple(motor for motor in motors() if motor.flange_by_model.get(model) == flange)


def _plain(name: str) -> str:
    return re.sub(r"[\s-]", "", name.casefold().replace("beta", "β").replace(",", "."))


@cache
def motor_named(name: str) -> Motor | None:
    """The catalogue's motor of that name, with or without its maker before it."""
    plain = _plain(name)
    for motor in motors():
        pattern = ".*".join(map(re.escape, _plain(motor.name).split("*")))
        if re.fullmatch(f"(?:{_plain(motor.maker)})?{pattern}", plain):
            return motor
    return None


@cache
def ratings() -> dict[str, MotorRating]:
    return {row.name: row for row in rows("motor_ratings", MotorRating)}


@cache
def couplings() -> tuple[Coupling, ...]:
    """Smallest first."""
    return tuple(rows("couplings", Coupling))
