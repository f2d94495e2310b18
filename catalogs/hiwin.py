"""HIWIN's MG guides and KK actuators, for comparison with THK's."""

from functools import cache
from typing import NamedTuple

from catalogs.tables import rows


class MgBlock(NamedTuple):
    model: str
    rail: str
    height_mm: float
    width_mm: float
    tap_across_mm: float | None
    tap_along_mm: float | None
    length_mm: float
    thread_mm: float
    tap_depth_mm: float | None
    dynamic_rating_n: float
    static_rating_n: float
    roll_nm: float
    pitch_nm: float
    mass_kg: float


class MgRail(NamedTuple):
    rail: str
    width_mm: float
    height_mm: float
    hole_rows_apart_mm: float | None
    pitch_mm: float
    end_mm: float
    hole_mm: float
    counterbore_mm: float
    counterbore_depth_mm: float


class MgAccuracy(NamedTuple):
    grade: str
    height_tolerance_mm: float
    width_tolerance_mm: float


class MgParallelism(NamedTuple):
    up_to_rail_mm: int
    c_um: float
    h_um: float
    p_um: float


class KkScrew(NamedTuple):
    model: str
    lead_mm: int
    grade: str
    diameter_mm: float
    dynamic_rating_n: float
    static_rating_n: float


class KkBlocks(NamedTuple):
    model: str
    blocks: str
    dynamic_rating_n: float
    static_rating_n: float
    pitch_nm: float
    roll_nm: float


class KkRail(NamedTuple):
    model: str
    rail_mm: int
    overall_length_mm: float
    a1_mm: float
    a2_mm: float | None
    s1_mm: float | None
    s2_mm: float | None
    bellows_a1_mm: float | None
    bellows_a2_mm: float | None
    repeatability_p_mm: float
    repeatability_c_mm: float | None
    accuracy_mm: float
    parallelism_mm: float


class KkSpeed(NamedTuple):
    model: str
    lead_mm: int
    up_to_rail_mm: int
    p_mm_s: float | None
    c_mm_s: float | None


@cache
def mg_blocks() -> dict[str, MgBlock]:
    return {row.model: row for row in rows("hiwin_mg_blocks", MgBlock)}


@cache
def mg_rails() -> dict[str, MgRail]:
    return {row.rail: row for row in rows("hiwin_mg_rails", MgRail)}


def mg_accuracy(grade: str) -> MgAccuracy:
    return next(row for row in rows("hiwin_mg_accuracy", MgAccuracy) if row.grade == grade)


def mg_parallelism_um(grade: str, rail_mm: int) -> float | None:
    row = next(
        (each for each in rows("hiwin_mg_parallelism", MgParallelism) if rail_mm <= each.up_to_rail_mm), None
    )
    return {"C": row.c_um, "H": row.h_um, "P": row.p_um}[grade] if row else None


@cache
def kk_screws() -> dict[tuple[str, int, str], KkScrew]:
    return {row[:3]: row for row in rows("hiwin_kk_screws", KkScrew)}


@cache
def kk_blocks() -> dict[tuple[str, str], KkBlocks]:
    return {row[:2]: row for row in rows("hiwin_kk_blocks", KkBlocks)}


@cache
def kk_rails() -> dict[tuple[str, int], KkRail]:
    return {row[:2]: row for row in rows("hiwin_kk_rails", KkRail)}


def kk_speed_mm_s(model: str, lead_mm: int, grade: str, rail_mm: int) -> float | None:
    fitting = (
        row
        for row in rows("hiwin_kk_speeds", KkSpeed)
        if row[:2] == (model, lead_mm) and rail_mm <= row.up_to_rail_mm
    )
    return next((row.p_mm_s if grade == "P" else row.c_mm_s for row in fitting), None)
