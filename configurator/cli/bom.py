"""The command `bom`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from configurator.cli import arguments as arg
from configurator.cli.declaring import Argument, Option
from configurator.cli.printing import say_table, tell
from configurator.cli.size import tell_findings
from ordercode.checking import check
from ordercode.errors import CodeError

if TYPE_CHECKING:
    from configurator.partslist.reading import PartsList


def _tell_rows(parts: "PartsList", faults: dict[int, str]) -> None:
    for entry in parts.entries:
        if entry.row in faults:
            tell(f"row {entry.row}: {faults[entry.row]}")
        elif entry.quantity == 0:
            tell(f"row {entry.row}: left out, as its quantity is 0")
        elif entry.result.findings:
            tell(f"row {entry.row}: consult: {entry.result.reason}")


def bom(
    codes: Annotated[
        list[str] | None, Argument(help="Order codes; or a code and its application; or a machine file.")
    ] = None,
    output: Annotated[
        Path | None, Option("--output", "-o", help=".csv, .tsv, .xlsx or .json; a table if left out.")
    ] = None,
    file: arg.ListFile = None,
    form: Annotated[
        str | None, Option("--format", help="csv, tsv, xlsx, json or inventree; by default the extension.")
    ] = None,
    separator: Annotated[str, Option(help="For CSV: comma, semicolon, tab or |.")] = ",",
    as_json: arg.Json = False,
    column: arg.Column = None,
    quantity_column: arg.QuantityColumn = None,
    sheet: arg.Sheet = None,
    encoding: arg.Encoding = None,
    own_motors: arg.OwnMotors = None,
) -> None:
    """Write the bill of materials of codes, of a machine or of a parts list."""
    from configurator import api
    from configurator.partslist.reading import orderable
    from configurator.writing import bom_bytes

    arg.codes_or_file(codes, file)
    arg.refuse_overwriting(file, output)
    faults: list[tuple[int, str]] = []
    if file:
        parts = arg.read_list(file, column, quantity_column, sheet, encoding)
        items, faults = orderable(parts)
        arg.tell_skipped(parts)
        _tell_rows(parts, dict(faults))
        if not items:
            raise CodeError("The list holds nothing to order, so no BOM is written.")
        lines = api.bom(items, motors=own_motors)
    elif codes and len(codes) < 3 and not api.is_code(codes[-1]):
        study = api.study(codes[0], codes[1] if codes[1:] else None, None, own_motors)
        lines = study.bom
        tell_findings(*study.verdicts)
        if study.sizing and not study.sizing.passed:
            tell("This fails its sizing. `kraxis size` says why.")
    else:
        lines = api.bom(codes or [], motors=own_motors)
        tell_findings(*map(check, codes or []))
    if output:
        tell(f"Wrote {api.write_bom(lines, output, form=form, separator=separator)}")
    if as_json or (form and not output):
        sys.stdout.buffer.write(bom_bytes(lines, "json" if as_json else str(form), separator))
    elif not output:
        rows = (
            (
                line.supply,
                f"{line.quantity} {line.unit}",
                line.manufacturer,
                line.part_number,
                line.description,
            )
            for line in lines
        )
        say_table(("supply", "quantity", "maker", "part number", "description"), rows)
    if faults:
        raise CodeError(
            f"The BOM is incomplete: {len(faults)} row{'s' * (len(faults) > 1)} "
            "of the list did not go into it."
        )
