"""The commands about order codes: check, options and replace."""

from collections import Counter
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from configurator.cli import arguments as arg
from configurator.cli import verdicts
from configurator.cli.declaring import Argument, Exit, Option
from configurator.cli.printing import say, say_json, say_pairs, say_wrapped, tell
from ordercode import checking
from ordercode.errors import KraxisError
from ordercode.grammar import CONSULT, INVALID, VALID, shown

if TYPE_CHECKING:
    from configurator.partslist.reading import PartsList


def _check_list(parts: "PartsList", output: Path | None, as_json: bool) -> set[str]:
    if output:
        from configurator.files import write_atomically
        from configurator.partslist.annotating import annotated

        tell(f"Wrote {write_atomically(output, annotated(parts, output.suffix))}")
    if as_json:
        verdicts.say_list_json(parts)
        arg.tell_skipped(parts)
    else:
        verdicts.say_list(parts)
    counts = Counter(entry.result.verdict for entry in parts.entries)
    summary = ", ".join(f"{counts[verdict]} {verdict}" for verdict in (VALID, CONSULT, INVALID))
    (tell if as_json else say)(f"{summary}, {len(parts.skipped)} skipped")
    if not parts.entries:
        tell("The list holds no KR, SKR or SRS code.")
    return set(counts)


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
        found = _check_list(arg.read_list(file, column, quantity_column, sheet, encoding), output, as_json)
    elif output:
        raise KraxisError("--output writes a parts list back. Give one with --file.")
    else:
        found = verdicts.say_codes(codes or [], as_json)
    raise Exit(verdicts.refuses(found, strict))


def options(
    partial: Annotated[list[str] | None, Argument(help="The start of a code, such as SKR3310.")] = None,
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
