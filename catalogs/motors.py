"""Motors, the housings and flanges that take them, and couplings."""

from functools import cache
from typing import NamedTuple

from catalogs.actuators import models
from catalogs.tables import cells, rows

BARE_HOUSING = "A0"
SEPARATE_HOUSING = "50"


class Motor(NamedTuple):
    maker: str
    name: str
    kind: str
    power_w: int | None
    frame_mm: float
    flange_by_model: dict[str, str]


class Sourced(NamedTuple):
    """Its basis is maker, second-hand or derived."""

    value: float
    basis: str
    source: str


class DataSheet(NamedTuple):
    maker: str
    name: str
    kind: str
    figures: dict[str, Sourced]


class Ending(NamedTuple):
    stems: str
    ending: str
    braked_from: str
    braked_to: str
    basis: str
    remark: str
    ratios: tuple[str, ...]


class NemaFrame(NamedTuple):
    frame: int
    width_mm: float
    bolt_square_mm: float
    pilot_mm: float
    shaft_mm: float


class Coupling(NamedTuple):
    name: str
    torque_nm: float
    length_mm: float
    diameter_mm: float
    min_bore_mm: float
    max_bore_mm: float
    inertia_g_cm2: float
    mass_g: float
    max_speed_rpm: float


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


@cache
def data_sheets() -> dict[str, DataSheet]:
    citations = {row["source"]: row["citation"] for row in cells("motor_sources")}
    sheets: dict[str, DataSheet] = {}
    for row in cells("motor_figures"):
        maker, name, kind, basis, source = map(row.pop, ("maker", "name", "kind", "basis", "source"))
        sheets.setdefault(name, DataSheet(maker, name, kind, {})).figures.update(
            {figure: Sourced(float(cell), basis, citations[source]) for figure, cell in row.items() if cell}
        )
    return sheets


@cache
def endings() -> tuple[Ending, ...]:
    return tuple(rows("motor_endings", Ending))


@cache
def nema_frames() -> dict[int, NemaFrame]:
    return {row.frame: row for row in rows("nema_frames", NemaFrame)}


@cache
def couplings() -> tuple[Coupling, ...]:
    """Smallest first."""
    return tuple(rows("couplings", Coupling))
