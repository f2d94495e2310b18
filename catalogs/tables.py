"""Reads the CSV files in `data/` into typed rows."""

import csv
from collections.abc import Callable, Hashable, Iterable
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

DATA = Path(__file__).parent / "data"

CATALOG = "catalog"
DERIVED = "derived"
ASSUMED = "assumed"

Row = TypeVar("Row")
Key = TypeVar("Key", bound=Hashable)


class Figure(NamedTuple):
    """A dimension and how far it can be trusted."""

    value: float
    basis: str

    @classmethod
    def from_cell(cls, cell: str) -> "Figure":
        if cell.endswith("?"):
            return cls(float(cell[:-1]), ASSUMED)
        if cell.startswith("~"):
            return cls(float(cell[1:]), DERIVED)
        return cls(float(cell), CATALOG)


_CONVERTERS: dict[Any, Callable[[str], Any]] = {
    str: str,
    int: int,
    float: float,
    bool: "yes".__eq__,
    int | None: lambda cell: int(cell) if cell else None,
    float | None: lambda cell: float(cell) if cell else None,
    tuple[str, ...]: lambda cell: tuple(cell.split()),
    tuple[int, ...]: lambda cell: tuple(map(int, cell.split())),
}


def read_cells(path: Path) -> list[dict[str, str]]:
    """The rows of a table by column name. Lines that start with # name its source."""
    with path.open(encoding="utf-8", newline="") as file:
        header, *rows = csv.reader(line for line in file if not line.startswith("#"))
    return [dict(zip(header, row, strict=True)) for row in rows]


def cells(table: str) -> list[dict[str, str]]:
    return read_cells(DATA / f"{table}.csv")


def rows(table: str, row_type: type[Row]) -> list[Row]:
    """A table as instances of a named tuple whose fields are named like its columns."""
    columns = [(name, _CONVERTERS[kind]) for name, kind in row_type.__annotations__.items()]
    return [row_type(*[convert(row[name]) for name, convert in columns]) for row in cells(table)]


def figures(row: dict[str, str], suffixes: tuple[str, ...] = ("_mm", "_deg")) -> dict[str, Figure]:
    """The filled-in dimension columns of a row whose cells carry basis marks."""
    return {name: Figure.from_cell(cell) for name, cell in row.items() if cell and name.endswith(suffixes)}


def grouped(items: Iterable[Row], key: Callable[[Row], Key]) -> dict[Key, tuple[Row, ...]]:
    groups: dict[Key, list[Row]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return {name: tuple(group) for name, group in groups.items()}
