"""One self-contained page. All text is escaped unless it is wrapped in `Html`."""

import json
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from pathlib import Path

from configurator import __version__, wording
from configurator.application.model import Application
from configurator.application.plain import to_table
from configurator.bill_of_materials.lines import BomLine
from configurator.sizing.results import FAIL, PASS, WARN, Check, Sizing
from geometry.drawing.svg import markup
from geometry.model import Model
from ordercode.checking import CheckResult
from ordercode.grammar import VALID


class Html(str):
    """Markup that is ready."""


def _tag(name: str, *content: object, style: str = "") -> Html:
    inner = "".join(each if isinstance(each, Html) else escape(str(each)) for each in content)
    opening = f'{name} class="{style}"' if style else name
    return Html(f"<{opening}>{inner}</{name}>" + "\n" * (name in ("tr", "p", "h2", "li")))


def _table(heading: Sequence[str], rows: Iterable[Iterable[object]], style: str = "") -> Html:
    head = _tag("thead", _tag("tr", *(_tag("th", cell) for cell in heading))) if heading else ""
    body = (_tag("tr", *(_tag("td", cell) for cell in row)) for row in rows)
    return _tag("table", head, _tag("tbody", *body), style=style or "pairs" * (not heading))


def _list(items: Iterable[str]) -> Html:
    return _tag("ul", *(_tag("li", item) for item in items))


def _verdict(result: CheckResult, sizing: Sizing | None) -> Html:
    ordering = "The code can be ordered." if result.verdict == VALID else "Ask THK before ordering this code."
    flagged = [
        check
        for status in (FAIL, WARN)
        for check in (sizing.checks if sizing else ())
        if check.status == status
    ]
    remarks = [finding.message for finding in result.findings]
    remarks += [
        wording.shortfall(check) if check.status == FAIL else f"{check.title}: {check.message}"
        for check in flagged
    ]
    tone = FAIL if sizing and not sizing.passed else WARN if remarks else PASS
    if sizing is None:
        headline, detail = ordering, "No application was given, so nothing was sized."
    else:
        least = sizing.governing
        headline, detail = (
            wording.outcome(sizing),
            f"{ordering} Governing check: {least.title} {wording.utilisation_of(least)}",
        )
    return _tag("div", _tag("strong", headline), _tag("p", detail), _list(remarks), style=f"verdict {tone}")


def _check_row(check: Check) -> list[object]:
    numbers = ", ".join(f"{symbol} = {wording.quantity(value, unit)}" for symbol, value, unit in check.inputs)
    lines = (check.formula, numbers, check.source and f"Source: {check.source}")
    working = [_tag("div", check.message), *(_tag("small", line) for line in lines if line)]
    bar = (
        f'<span class="bar {check.status}"><i '
        f'style="width:{min(100, 100 * (check.utilisation or 0)):.0f}%"></i></span>'
    )
    return [
        _tag("b", check.status, style=check.status),
        _tag("div", _tag("b", check.title), *working),
        wording.value_of(check),
        wording.limit_of(check),
        "" if check.utilisation is None else _tag("div", wording.utilisation_of(check), Html(bar)),
    ]


def _application_rows(application: Application) -> Iterator[tuple[str, str]]:
    def keys(table: dict[str, object]) -> str:
        return ", ".join(f"{name} = {json.dumps(value, ensure_ascii=False)}" for name, value in table.items())

    for name, value in to_table(application).items():
        if isinstance(value, list):
            yield from ((f"{name} {n}", keys(item)) for n, item in enumerate(value, 1))
        elif name not in ("format", "name"):
            yield name, keys(value) if isinstance(value, dict) else str(value)


def _sizing_sections(application: Application, sizing: Sizing) -> Iterator[Html]:
    from configurator.report.plots import cycle_plot

    yield from (_tag("h2", "Application"), _table((), _application_rows(application)))
    yield from (_tag("h2", "One cycle"), Html(cycle_plot(sizing._samples)))
    if sizing.drive:
        unchecked = (
            "" if application.motor else _tag("p", "No motor is named, so these requirements are unchecked.")
        )
        yield _tag("div", _tag("h2", "Drive"), _table((), wording.drive_facts(sizing.drive)), unchecked)
    yield _tag("h2", "Checks")
    yield _table(
        ("Status", "Check", "Value", "Limit", "Utilisation"), map(_check_row, sizing.checks), "checks"
    )
    yield _tag("h2", "Assumptions and defaults")
    yield _table(
        (), ((each.key, each.text + " (from the application)" * each.given) for each in sizing.assumptions)
    )


def _sections(
    result: CheckResult,
    model: Model,
    lines: Sequence[BomLine],
    application: Application | None,
    sizing: Sizing | None,
) -> Iterator[Html]:
    yield _tag("h1", model.code)
    yield _tag("p", " · ".join(filter(None, (application.name if application else None, model.title))))
    yield _verdict(result, sizing)
    yield _tag("h2", "Order code")
    yield _table(("Field", "Symbol", "Meaning"), result.fields, "pairs")
    yield from (_tag("h2", "Catalogue data"), _table((), result.facts), _list(result.notes))
    yield from (_tag("h2", "Drawing"), Html(markup(model)))
    if application and sizing:
        yield from _sizing_sections(application, sizing)
    yield _tag("h2", "Assumed dimensions")
    yield _tag(
        "p", "THK does not print these, or their place on its drawing is uncertain. Make nothing to fit them."
    )
    unsure = [each for each in model.dimensions if each.basis in ("assumed", "given")]
    yield _table(
        ("Name", "Value", "Basis", "Meaning"), ((name, f"{value:g}", *rest) for name, value, *rest in unsure)
    )
    yield _tag("h2", "Bill of materials")
    yield _table(
        ("Supply", "Quantity", "Maker", "Part number", "Description"),
        (
            (
                line.supply,
                f"{line.quantity} {line.unit}",
                line.manufacturer,
                line.part_number,
                _tag("div", line.description, _tag("small", line.note)),
            )
            for line in lines
        ),
        "bom",
    )
    yield _tag(
        "div", *(_tag("span", label) for label in ("Prepared by", "Checked by", "Date")), style="signatures"
    )
    yield _tag("small", f"Made with kraxis {__version__}. {wording.DISCLAIMER}")


def report_bytes(
    result: CheckResult,
    model: Model,
    lines: Sequence[BomLine],
    application: Application | None,
    sizing: Sizing | None,
) -> bytes:
    style = (Path(__file__).parent / "report.css").read_text(encoding="utf-8")
    head = Html('<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">')
    page = _tag("head", head, _tag("title", model.code), _tag("style", Html(style)))
    body = _tag("body", *_sections(result, model, lines, application, sizing))
    return f'<!DOCTYPE html>\n<html lang="en">{page}{body}</html>\n'.encode(errors="replace")
