"""Writes a list back with its verdicts in four new columns."""

import io
import warnings
from collections.abc import Mapping, Sequence

from configurator import sheets
from configurator.partslist.columns import text_at
from configurator.partslist.headers import ADDED
from configurator.partslist.reading import PartsList
from ordercode.errors import KraxisError

_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx")


def check_format(suffix: str) -> str:
    if suffix.lower() not in _SUFFIXES:
        raise KraxisError(
            f'A list cannot be written as "{suffix}". End the file\'s name in {", ".join(_SUFFIXES)}.'
        )
    return suffix.lower()


def _additions(parts: PartsList) -> dict[int, Sequence[str]]:
    """By row index."""
    added: dict[int, Sequence[str]] = {
        row - 1: ("skipped", "", "No KR, SKR or SRS code.", "") for row, _ in parts.skipped
    }
    for entry in parts.entries:
        result = entry.result
        added[entry.row - 1] = (
            result.verdict,
            result.code or "",
            result.reason,
            " or ".join(result.suggestions),
        )
    if parts._columns.header is not None:
        added[parts._columns.header] = ADDED
    return added


def _into_workbook(parts: PartsList, added: Mapping[int, Sequence[str]], start: int) -> bytes:
    from openpyxl import load_workbook

    with warnings.catch_warnings(action="ignore"):
        workbook = load_workbook(io.BytesIO(parts._data), rich_text=True)
    sheet = workbook[str(parts._table.sheet)]
    start = max([start, *(merged.max_col for merged in sheet.merged_cells.ranges)])
    for index, values in added.items():
        for offset, value in enumerate(values, 1):
            sheets.set_cell(sheet.cell(index + 1, start + offset), value)
    return sheets.workbook_bytes(workbook)


def annotated(parts: PartsList, suffix: str) -> bytes:
    """A list that already has the four columns gets them renewed."""
    suffix, table, header = check_format(suffix), parts._table, parts._columns.header
    added = _additions(parts)
    heading = (
        [] if header is None else [text_at(table.rows[header], n) for n in range(len(table.rows[header]))]
    )
    earlier = [n for n in range(len(heading)) if tuple(heading[n : n + len(ADDED)]) == ADDED]
    start = earlier[0] if earlier else max(map(len, table.rows), default=0)
    if suffix == ".xlsx" and table.sheet:
        return _into_workbook(parts, added, start)
    rows = [
        [*row[:start], *[None] * (start - len(row)), *added[index], *row[start + len(ADDED) :]]
        if index in added
        else row
        for index, row in enumerate(table.rows)
    ]
    if suffix == ".xlsx":
        return sheets.xlsx_bytes(rows, "List", header)
    # The list's own encoding keeps its bytes, even where the code page was guessed wrong.
    encoding = "utf-8-sig" if table.encoding == "utf-8" else table.encoding
    return sheets.csv_bytes(rows, "\t" if suffix == ".tsv" else table.separator or ",", encoding)
