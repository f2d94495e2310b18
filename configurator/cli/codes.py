"""The commands about order codes: check, options, motors and replace."""

import json
import sys
from collections import Counter
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Exit, Option

from configurator.cli import arguments as arg
from configurator.cli.printing import say, say_json, say_pairs, say_table, say_wrapped, tell
from ordercode import checking
from ordercode.checking import CheckResult
from ordercode.errors import KraxisError
from ordercode.grammar import CONSULT, INVALID, VALID, shown

if TYPE_CHECKING:
    from configurator.partslist.reading import PartsList


def refuses(verdict: str, strict: bool) -> bool:
    return verdict == INVALID or (strict and verdict == CONSULT)


def say_verdict(result: CheckResult) -> None:
    say(f"{result.code or result.input[:80]}: {result.verdict}")
    if result.title:
        say_wrapped("  ", result.title)
    for finding in result.findings:
        say_wrapped(f"  {finding.field}: ", finding.message)
    if result.suggestions:
        say_wrapped("  nearest valid: ", ", ".join(result.suggestions))


def _explain(result: CheckResult) -> None:
    say_verdict(result)
    if result.fields:
        say()
        say_pairs((name, f"{symbol or '–':7} {meaning}") for name, symbol, meaning in result.fields)
        say()
        say_pairs(result.facts)
    for note in result.notes:
        say_wrapped("  note: ", note)


def _rejoined(codes: list[str]) -> list[str]:
    """The catalogue prints a code with spaces, and a shell splits it there."""
    whole = checking.check(" ".join(codes))
    in_pieces = len(codes) > 1 and not any(checking.check(code).code for code in codes)
    return (
        [whole.input]
        if in_pieces and whole.spec and all(each.field != "text" for each in whole.findings)
        else codes
    )


def _say_list(parts: "PartsList") -> None:
    lines = {row: f"skipped  {text[:80]}" for row, text in parts.skipped}
    for entry in parts.entries:
        result = entry.result
        repairs = f"\n    nearest valid: {', '.join(result.suggestions)}" if result.suggestions else ""
        reasons = "".join(f"\n    {finding.field}: {finding.message}" for finding in result.findings)
        corrections = "".join(f"\n    note: {note}" for note in result.corrections)
        lines[entry.row] = (
            f"{result.verdict:7}  {result.code or result.input[:80]}{corrections}{reasons}{repairs}"
        )
    for row in sorted(lines):
        say(f"row {row}: {lines[row]}")


def _say_list_json(parts: "PartsList") -> None:
    """One item per line, so that a long list needs little memory."""
    from configurator.documents import code_item

    sys.stdout.write("[")
    for number, entry in enumerate(parts.entries):
        item = json.dumps({**code_item(entry.result), "row": entry.row, "quantity": entry.quantity})
        sys.stdout.write(f"{',' * bool(number)}\n{item}")
    sys.stdout.write("\n]\n")


def _check_list(parts: "PartsList", output: Path | None, as_json: bool) -> list[str]:
    if output:
        from configurator.files import write_atomically
        from configurator.partslist.annotating import annotated

        tell(f"Wrote {write_atomically(output, annotated(parts, output.suffix))}")
    if as_json:
        _say_list_json(parts)
        arg.tell_skipped(parts)
    else:
        _say_list(parts)
    counts = Counter(entry.result.verdict for entry in parts.entries)
    summary = ", ".join(f"{counts[verdict]} {verdict}" for verdict in (VALID, CONSULT, INVALID))
    (tell if as_json else say)(f"{summary}, {len(parts.skipped)} skipped")
    if not parts.entries:
        tell("The list holds no KR, SKR or SRS code.")
    return list(counts)


def check(
    codes: arg.Codes = None,
    file: arg.ListFile = None,
    output: Annotated[
        Path | None, Option("--output", "-o", help="Write the list back with its verdicts.")
    ] = None,
    strict: arg.Strict = False,
    as_json: arg.Json = False,
    column: arg.Column = None,
    quantity_column: arg.QuantityColumn = None,
    sheet: arg.Sheet = None,
    encoding: arg.Encoding = None,
) -> None:
    """Say whether codes can be ordered, and why not."""
    arg.codes_or_file(codes, file)
    arg.refuse_overwriting(file, output)
    if file:
        verdicts = _check_list(arg.read_list(file, column, quantity_column, sheet, encoding), output, as_json)
    elif output:
        raise KraxisError("--output writes a parts list back. Give one with --file.")
    else:
        results = [checking.check(code) for code in _rejoined(codes or [])]
        verdicts = [result.verdict for result in results]
        if as_json:
            from configurator.documents import code_item

            say_json([code_item(result) for result in results])
        else:
            for number, result in enumerate(results):
                if number:
                    say()
                _explain(result)
    raise Exit(any(refuses(verdict, strict) for verdict in verdicts))


def options(
    partial: Annotated[
        list[str] | None, Argument(help="The start of a code, such as SKR3310.", show_default=False)
    ] = None,
    every: Annotated[bool, Option("--all", help="Show what does not fit too, and why.")] = False,
    as_json: arg.Json = False,
) -> None:
    """Show what may come next in a code."""
    fields = checking.options(" ".join(partial or []))
    if as_json:
        say_json([asdict(field) for field in fields])
        return
    for field in fields:
        say(f"{field.field}:")
        say_pairs(
            (
                shown(choice.value),
                choice.meaning + f" – {choice.verdict}: {choice.reason}" * (choice.verdict != VALID),
            )
            for choice in field.choices
            if every or choice.verdict != INVALID
        )


def motors(
    code: Annotated[
        str, Argument(metavar="CODE", help="An order code, a model such as SKR33, or a motor's name.")
    ],
    as_json: arg.Json = False,
) -> None:
    """List the motors that mount, or the flange that a motor needs."""
    from configurator.mounts import mounts

    found = mounts(code)
    if as_json:
        say_json([asdict(mount) for mount in found])
    elif found:
        say_table(
            ("model", "flange", "maker", "motor", "kind", "power", "frame", "torque and inertia"),
            (
                (
                    m.model,
                    m.flange,
                    m.maker,
                    m.motor,
                    m.kind,
                    f"{m.power_w} W" if m.power_w else "",
                    f"{m.frame_mm:g} mm",
                    "second-hand" if m.rated else "unknown",
                )
                for m in found
            ),
        )
    else:
        say("THK lists no motor for this housing or flange. Give the model alone to see its other flanges.")


def replace(code: arg.Code, as_json: arg.Json = False) -> None:
    """Name the SKR for a KR, or the KR for an SKR, and what changes."""
    from configurator.api import counterpart

    found = counterpart(code)
    if as_json:
        say_json(asdict(found))
        return
    say(f"{found.code} → {found.counterpart}")
    say_pairs(
        pair for change in found.changes for pair in ((change.what, change.before), ("", f"→ {change.after}"))
    )
    say_wrapped("  unchanged: ", ", ".join(found.unchanged))
    for note in found.notes:
        say_wrapped("  note: ", note)
