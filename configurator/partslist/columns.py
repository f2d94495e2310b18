"""Finds a table's header and its code and quantity columns. Where two could be meant, it asks."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import islice
from typing import NamedTuple

from configurator.partslist import headers
from ordercode.checking import CheckResult
from ordercode.errors import KraxisError

Rows = Sequence[Sequence[object]]
Checker = Callable[[str], CheckResult]

_SAMPLE_ROWS = 300
_HEADER_WITHIN = 50


class Columns(NamedTuple):
    """Indices from 0. `doubt` says why the quantities cannot be read."""

    header: int | None
    code: int
    quantity: int | None
    doubt: str = ""


def text_at(row: Sequence[object], column: int) -> str:
    return "" if column >= len(row) or row[column] is None else str(row[column])


def letter(column: int) -> str:
    return (letter(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def is_bare_code(result: CheckResult) -> bool:
    """Ours, and not merely mentioned in other words."""
    return result.recognised and all(finding.rule != "text.unread" for finding in result.findings)


def _header_row(rows: Rows, check: Checker) -> int | None:
    scores = {}
    for number, row in enumerate(rows[:_HEADER_WITHIN]):
        if any(isinstance(cell, str) and check(cell).code for cell in row):
            break
        scores[number] = sum(headers.is_known(cell) or cell in headers.ADDED for cell in row if cell)
    best = max(scores, key=scores.__getitem__, default=None)
    return best if best is not None and scores[best] else None


def _named(rows: Rows, header: int | None, name: str, option: str) -> tuple[int | None, int]:
    """The header row, which a heading may reveal, and the column."""
    for number in range(min(len(rows), _HEADER_WITHIN)) if header is None else [header]:
        for column, cell in enumerate(rows[number]):
            if headers.same(cell, name):
                return number, column
    places = {key: n for n in range(max(map(len, rows), default=0)) for key in (letter(n), str(n + 1))}
    if name.upper() not in places:
        known = (
            ""
            if header is None
            else " The headings are: " + ", ".join(str(cell) for cell in rows[header] if cell) + "."
        )
        raise KraxisError(
            f"There is no column {name[:40]}. Give {option} a heading, a letter or a number.{known[:400]}"
        )
    return header, places[name.upper()]


def _titles(heading: Sequence[object], columns: Sequence[int], word: str = "and") -> str:
    return f" {word} ".join(f"{letter(n)} {text_at(heading, n)[:30]}".strip() for n in columns)


def _code_column(body: Rows, heading: Sequence[object], check: Checker) -> int:
    def found(row: Sequence[object]) -> dict[int, CheckResult]:
        results = {
            n: check(cell)
            for n, cell in enumerate(row)
            if isinstance(cell, str) and text_at(heading, n) not in headers.ADDED
        }
        return {n: result for n, result in results.items() if result.recognised}

    sample = list(islice(filter(None, map(found, body)), _SAMPLE_ROWS))
    scores: Counter[int] = Counter()
    for results in sample:
        for n, result in results.items():
            scores[n] += is_bare_code(result) * (1 + 2 * bool(result.code))
    if not scores:
        return next((n for n, cell in enumerate(heading) if headers.names_code(cell)), 0)
    best = max(sorted(scores), key=lambda n: (scores[n], headers.names_code(text_at(heading, n))))
    for results in sample:
        whole = {n: result.code for n, result in results.items() if result.code and is_bare_code(result)}
        rivals = [n for n, code in whole.items() if code != whole.get(best, code)]
        if rivals:
            raise KraxisError(
                f"Columns {_titles(heading, sorted([best, rivals[0]]))} hold different codes. "
                "Choose one with --column."
            )
    return best


def _quantity_column(
    body: Rows, heading: Sequence[object], code: int, check: Checker
) -> tuple[int | None, str]:
    scores = {n: headers.quantity_score(cell) for n, cell in enumerate(heading) if cell and n != code}
    likely = [n for n, score in scores.items() if score == max(scores.values()) > 0]
    certain = len(likely) == 1
    if not likely:
        ours = list(islice((row for row in body if check(text_at(row, code)).recognised), _SAMPLE_ROWS))
        whole_number = re.compile(r"\s*\d{1,4}\s*").fullmatch
        likely = [
            n
            for n in range(max(map(len, ours), default=0))
            if any(whole_number(text_at(row, n)) for row in ours)
        ]
        certain = not heading and likely == [code + 1]
        likely = [n for n in likely if not (heading and headers.names_other_number(text_at(heading, n)))]
    if certain or not likely:
        return next(iter(likely), None), ""
    return (
        None,
        f"It is not clear whether column {_titles(heading, likely[:4], 'or')} holds the quantity. "
        "Give --quantity-column, or none.",
    )


def find(rows: Rows, check: Checker, code_name: str | None, quantity_name: str | None) -> Columns:
    header, code, quantity, doubt = _header_row(rows, check), None, None, ""
    if code_name:
        header, code = _named(rows, header, code_name, "--column")
    if quantity_name and quantity_name != "none":
        header, quantity = _named(rows, header, quantity_name, "--quantity-column")
    heading, body = ((), rows) if header is None else (rows[header], rows[header + 1 :])
    code = _code_column(body, heading, check) if code is None else code
    if not quantity_name:
        quantity, doubt = _quantity_column(body, heading, code, check)
    return Columns(header, code, quantity, doubt)
