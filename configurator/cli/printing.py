"""Results go to stdout and messages to stderr, without the control characters that a user's text may hold."""

import codecs
import io
import json
import re
import shutil
import sys
import textwrap
from collections.abc import Iterable, Sequence

_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_COLOURS = {"pass": "green", "warn": "yellow", "unchecked": "cyan", "fail": "bold red"}
_WIDEST = 120
_SPELT_OUT = {
    "⁻": "^-", "¹": "1", "²": "^2", "³": "^3", "⁴": "^4", "·": "*", "×": "x", "−": "-", "–": "-", "—": "-",
    "±": "+/-", "≤": "<=", "≥": ">=", "→": "->", "…": "...", "°": "deg ", "Ø": "dia. ", "µ": "u", "μ": "mu",
    "β": "beta", "η": "eta", "Σ": "sum", "π": "pi", "─": "-", "\ufffd": "_",
}  # fmt: skip


def _spelt_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    lacking = error.object[error.start : error.end]
    return "".join(_SPELT_OUT.get(each) or ascii(each)[1:-1] for each in lacking), error.end


def spell_out_what_the_streams_lack() -> None:
    """Redirected output on Windows has a code page without most of the units' signs."""
    codecs.register_error("kraxis", _spelt_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="kraxis")


def _clean(text: str) -> str:
    """Spelt out before it is laid out, so that columns stay straight."""
    text, encoding = _CONTROL.sub("\ufffd", text), sys.stdout.encoding or "utf-8"
    if text.isascii() or sys.stdout.errors != "kraxis":
        return text
    return text.encode(encoding, "kraxis").decode(encoding)


def _width() -> int:
    return max(60, min(shutil.get_terminal_size((_WIDEST, 24)).columns, _WIDEST))


def say(text: str = "") -> None:
    print(_clean(text))


def tell(text: str) -> None:
    print(_clean(text), file=sys.stderr)


def say_json(document: object) -> None:
    print(json.dumps(document, indent=2))


def say_wrapped(lead: str, text: str) -> None:
    lines = textwrap.wrap(text, _width() - len(lead), break_on_hyphens=False, break_long_words=False)
    say(lead + f"\n{' ' * len(lead)}".join(lines))


def say_pairs(pairs: Iterable[tuple[str, str]]) -> None:
    rows = list(pairs)
    width = max((len(label) for label, _ in rows), default=0)
    for label, text in rows:
        say_wrapped(f"  {label:{width}}  ", text)


def say_table(heading: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Only the last column wraps, so that no code is cut."""
    from rich.box import SIMPLE_HEAD
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    cells = [[_clean(cell) for cell in row] for row in rows]
    table = Table(box=SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for name in heading:
        table.add_column(name, no_wrap=name != heading[-1], overflow="fold")
    for row in cells:
        table.add_row(*(Text(cell, _COLOURS.get(cell, "")) for cell in row))
    fixed = sum(max(map(len, column)) + 2 for column in list(zip(heading, *cells, strict=True))[:-1])
    console = Console(width=max(_width(), fixed + 24))
    with console.capture() as captured:
        console.print(table)
    print("\n".join(line.rstrip() for line in captured.get().splitlines()))
