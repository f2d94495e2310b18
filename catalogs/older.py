"""What superseded order codes mean."""

from functools import cache
from typing import NamedTuple

from catalogs.tables import cells, rows


class OlderBracket(NamedTuple):
    model: str
    number: str
    code: str
    remark: str


class OlderSensor(NamedTuple):
    code: str
    parts: str
    nearest: str


class OlderBellows(NamedTuple):
    model: str
    carriage: str
    rail_mm: int
    stroke_mm: float


@cache
def brackets() -> dict[tuple[str, str], OlderBracket]:
    return {(row.model, row.number): row for row in rows("older_brackets", OlderBracket)}


@cache
def sensors() -> dict[str, OlderSensor]:
    return {row.code: row for row in rows("older_sensors", OlderSensor)}


@cache
def bellows_strokes() -> dict[tuple[str, str, int], float]:
    return {
        (row.model, row.carriage, row.rail_mm): row.stroke_mm for row in rows("older_bellows", OlderBellows)
    }


@cache
def short_rails() -> set[tuple[str, str, int]]:
    return {(row["model"], row["carriage"], int(row["rail_mm"])) for row in cells("older_rails")}


@cache
def block_successors() -> dict[str, str]:
    return {row["model"]: row["superseded_by"] for row in cells("older_blocks")}
