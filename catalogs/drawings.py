"""Dimensions that stand only in THK's drawings, each with its basis."""

from functools import cache
from typing import NamedTuple

from catalogs.actuators import models
from catalogs.tables import ASSUMED, Figure, cells, figures


class Flange(NamedTuple):
    """A motor face: a plate on housing A, or housing A itself."""

    code: str
    kind: str
    tapped: bool
    pattern: str
    hole_count: int
    page: str
    figures: dict[str, Figure]


class Bracket(NamedTuple):
    name: str
    holds: str
    size: int
    skr_cover: str
    figures: dict[str, Figure]


def _assumed(figure: Figure) -> Figure:
    return Figure(figure.value, ASSUMED)


@cache
def _dimension_rows() -> list[dict[str, str]]:
    return cells("dimensions")


@cache
def meanings() -> dict[str, str]:
    return {row["name"]: row["meaning"] for row in _dimension_rows()}


@cache
def dimensions(model: str) -> dict[str, Figure]:
    stand_in = models()[model].drawing_of
    return {
        row["name"]: Figure.from_cell(row[model]) if row[model] else _assumed(Figure.from_cell(row[stand_in]))
        for row in _dimension_rows()
        if row[stand_in]
    }


@cache
def _flange_rows() -> list[dict[str, str]]:
    return cells("flanges")


@cache
def flanges(model: str) -> dict[str, Flange]:
    stand_in = models()[model].drawing_of
    return {
        row["code"]: Flange(
            row["code"],
            row["kind"],
            row["holes"] == "tapped",
            row["pattern"],
            int(row["hole_count"] or 0),
            row["page"],
            {
                name: figure if model == stand_in else _assumed(figure)
                for name, figure in figures(row).items()
            },
        )
        for row in _flange_rows()
        if row["model"] == stand_in
    }


@cache
def brackets() -> dict[str, Bracket]:
    return {
        row["name"]: Bracket(row["name"], row["holds"], int(row["size"]), row["skr_cover"], figures(row))
        for row in cells("xy_brackets")
    }
