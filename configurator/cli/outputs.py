"""The commands that write files: build, export and bom."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Exit, Option

from configurator.cli import arguments as arg
from configurator.cli.printing import say, say_table, say_wrapped, tell
from configurator.cli.sizes import say_sizing, tell_findings
from configurator.cli.verdicts import refuses, say_verdict
from ordercode.checking import CheckResult, check, resolve
from ordercode.errors import CodeError, KraxisError

if TYPE_CHECKING:
    from configurator.api import Written
    from configurator.partslist.reading import PartsList
    from geometry.model import ModelOptions

Position = Annotated[float, Option(metavar="MM", help="Of the carriage, from the start of the stroke.")]
Spacing = Annotated[float | None, Option(metavar="MM", help="Between the carriages' centres.")]
RailSpacing = Annotated[float | None, Option(metavar="MM", help="Between parallel SRS rails.")]
UpperPosition = Annotated[float, Option(metavar="MM", help="Of the upper axis of an XY pair.")]
Detail = Annotated[str, Option(help="full, or simple: envelopes and mounting holes.")]
Motor = Annotated[str | None, Option(help="Add the envelope of this motor.")]
Swept = Annotated[bool, Option("--swept", help="Add the volume that the moving parts sweep.")]
Overrides = Annotated[Path | None, Option(metavar="FILE", help="A TOML file that overrides dimensions.")]


def _model_options(dimensions: Path | None, **settings: object) -> "ModelOptions":
    from configurator.application.plain import read_table
    from geometry.model import ModelOptions

    return ModelOptions(dimensions=read_table(dimensions) if dimensions else {}, **settings)  # type: ignore[arg-type]


def _say_written(written: "Written") -> None:
    for note in written.notes:
        say_wrapped("Note: ", note)
    if written.assumed:
        say("Assumed dimensions; make nothing to fit them, or correct them with --dimensions:")
        say_wrapped("  ", ", ".join(f"{each.name}={each.value:g}" for each in written.assumed))
    for path in written.paths:
        tell(f"Wrote {path}")


def build(
    code: arg.Code,
    application: Annotated[
        Path | None, Argument(metavar="[APP]", help="An application file to size for.")
    ] = None,
    output: Annotated[Path, Option("--output", "-o", metavar="DIR", help="The folder to write to.")] = Path(),
    position: Position = 0,
    spacing: Spacing = None,
    rail_spacing: RailSpacing = None,
    detail: Detail = "full",
    motor: Motor = None,
    dimensions: Overrides = None,
    strict: arg.Strict = False,
) -> None:
    """Check a code, size it, and write its STEP model, BOM and report."""
    from configurator import api

    job = api.load_application(application) if application else None
    result = check(code)
    say_verdict(result)
    if result.spec is None or refuses([result.verdict], strict):
        raise Exit(1)
    for note in result.notes:
        say_wrapped("  note: ", note)
    options = _model_options(
        dimensions,
        position_mm=position,
        spacing_mm=spacing,
        rail_spacing_mm=rail_spacing,
        detail=detail,
        motor=motor,
    )
    written = api.build(code, job, output, options)
    say()
    if written.sizing:
        say_sizing(written.sizing)
        say()
    _say_written(written)
    raise Exit(bool(written.sizing and not written.sizing.passed))


def _export_list(parts: "PartsList", folder: Path, suffix: str, options: "ModelOptions") -> bool:
    """Whether every row was exported."""
    from rich.console import Console
    from rich.progress import track

    from configurator import files
    from geometry.describe import describe
    from geometry.export import check_format, file_bytes

    check_format(suffix)
    rows: dict[str, list[int]] = {}
    results: dict[str, CheckResult] = {}
    for entry in parts.entries:
        name = str(entry.result.code) if entry.result.spec else entry.result.input
        rows.setdefault(name, []).append(entry.row)
        results.setdefault(name, entry.result)
    files.make_folder(folder)
    failures, console = 0, Console(stderr=True)
    for name, result in track(results.items(), "Exporting", console=console, disable=not console.is_terminal):
        try:
            model = describe(resolve(result), options)
            data = file_bytes(model, suffix)
        except KraxisError as error:
            failures += 1
            tell(f"row {', '.join(map(str, rows[name][:10]))}: {error}")
            continue
        path = files.write_atomically(folder / (files.file_stem(model.code) + suffix), data)
        say(f"{path}  {result.verdict}, {len(model.assumed)} assumed dimensions")
    arg.tell_skipped(parts)
    tell(f"{len(results) - failures} written, {failures} failed, {len(parts.skipped)} rows skipped")
    return bool(results) and not failures


def export(
    output: Annotated[
        Path, Option("--output", "-o", help=".step, .stl, .glb, .svg or .dxf; with --file, a folder.")
    ],
    code: Annotated[str | None, Argument(help="An order code.", show_default=False)] = None,
    position: Position = 0,
    spacing: Spacing = None,
    rail_spacing: RailSpacing = None,
    upper_position: UpperPosition = 0,
    detail: Detail = "full",
    motor: Motor = None,
    swept: Swept = False,
    dimensions: Overrides = None,
    file: arg.ListFile = None,
    form: Annotated[
        str | None, Option("--format", help="With --file: each file's extension; step by default.")
    ] = None,
    column: arg.Column = None,
    sheet: arg.Sheet = None,
    encoding: arg.Encoding = None,
) -> None:
    """Write a code's geometry or drawing; the extension picks the format."""
    from configurator import api

    arg.codes_or_file(code, file)
    options = _model_options(
        dimensions,
        position_mm=position,
        spacing_mm=spacing,
        rail_spacing_mm=rail_spacing,
        upper_position_mm=upper_position,
        detail=detail,
        motor=motor,
        swept=swept,
    )
    if file:
        parts = arg.read_list(file, column, None, sheet, encoding)
        raise Exit(not _export_list(parts, output, f".{(form or 'step').lstrip('.')}", options))
    if form:
        raise KraxisError("--format is for --file. For one code, the output's extension picks the format.")
    written = api.export(str(code), output, options)
    tell_findings(str(code))
    _say_written(written)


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
    from configurator.materials.formats import bom_bytes
    from configurator.partslist.reading import orderable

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
