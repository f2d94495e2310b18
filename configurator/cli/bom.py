"""The command `bom`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from configurator.cli import arguments as arg
from configurator.cli.declaring import Option
from configurator.cli.printing import say_table, tell
from configurator.cli.size import tell_findings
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
    codes: arg.Codes = None,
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
) -> None:
    """Write the bill of materials of codes or of a parts list."""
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
        lines = api.bom(items)
    else:
        lines = api.bom(codes or [])
        for code in codes or []:
            tell_findings(code)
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
