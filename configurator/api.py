"""The public functions. Each imports a third-party library only if it needs one."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from configurator import files
from configurator.application import plain
from configurator.application.model import Application, Motor
from configurator.bill_of_materials import formats
from configurator.bill_of_materials.lines import BomLine, Drivetrain, bill_of_materials
from configurator.drive.listing import mounts as motors
from configurator.partslist import reading, tables
from configurator.report.page import report_bytes
from configurator.selection import axes as selection
from configurator.sizing import modelled
from configurator.sizing.results import Sizing
from configurator.sizing.sizer import Sizer
from geometry.describe import describe, workable
from geometry.export import check_format, file_bytes
from geometry.model import Dimension, Model, ModelOptions
from ordercode.actuator.configuration import Actuator
from ordercode.actuator.counterpart import Replacement, replacement
from ordercode.checking import check, options, resolve
from ordercode.configuration import Configuration
from ordercode.errors import CodeError, KraxisError
from ordercode.guide.configuration import Guide

__all__ = ["Application", "CodeError", "KraxisError", "ModelOptions", "check", "motors", "options"]

Place = str | PathLike[str]
Job = Application | Mapping[str, Any] | Place


@dataclass(frozen=True)
class Written:
    """The files that were written, and what their reader should know."""

    paths: tuple[Path, ...]
    assumed: tuple[Dimension, ...]
    notes: tuple[str, ...]
    sizing: Sizing | None = None


def _text(symbol: str | int | None) -> str | None:
    return None if symbol is None else str(symbol)


def load_application(source: Job) -> Application:
    """From a TOML or JSON file, or from a dict with the same keys."""
    if isinstance(source, Application):
        return source
    if isinstance(source, Mapping):
        return plain.from_table(dict(source))
    return plain.read(Path(source))


def size(code: str, application: Job) -> Sizing:
    """Every check with its value, limit and status."""
    job = load_application(application)
    return Sizer(job).size(resolve(code))


def select(
    application: Job,
    *,
    top: int | None = 10,
    rank: selection.Rank = "mass",
    series: str | Sequence[str] = ("KR", "SKR"),
    cover: str | int | None = None,
    sensor: str | int | None = None,
    motor: str | None = None,
    max_length_mm: float | None = None,
    max_width_mm: float | None = None,
    max_height_mm: float | None = None,
) -> selection.Selection:
    """The valid codes that pass, best first; if there are none, the nearest misses."""
    envelope = max_length_mm, max_width_mm, max_height_mm
    limits = selection.Limits(series, _text(cover), _text(sensor), motor, envelope)
    return selection.select(load_application(application), limits, rank, top)


def counterpart(code: str) -> Replacement:
    """The SKR for a KR, or the KR for an SKR, with what changes."""
    axis = resolve(code)
    if not isinstance(axis, Actuator):
        raise CodeError(f"{axis.code} is no KR or SKR actuator, and only those have a counterpart.")
    return replacement(axis)


def export(code: str, path: Place, options: ModelOptions | None = None) -> Written:
    """Geometry as .step, .stl, .glb, .svg or .dxf."""
    suffix, model = check_format(Path(path).suffix), describe(resolve(code), options)
    return Written(
        (files.write_atomically(Path(path), file_bytes(model, suffix)),), model.assumed, model.notes
    )


def assembly(code: str, options: ModelOptions | None = None) -> Any:
    """The model as a `cadquery.Assembly`."""
    from geometry.kernel import cadquery

    return cadquery.assembly(describe(resolve(code), options))


def bom(
    items: str | Iterable[str | tuple[str, int]] | Mapping[str, int] | reading.PartsList,
) -> list[BomLine]:
    """For a code, for several with or without quantities, or for a checked list. Equal lines are merged."""
    if isinstance(items, reading.PartsList):
        items, faults = reading.orderable(items)
        if faults:
            raise CodeError("Row {}: {}".format(*faults[0]))
    if isinstance(items, Mapping):
        items = items.items()
    return bill_of_materials([items] if isinstance(items, str) else items)


def write_bom(
    lines: Sequence[BomLine], path: Place, *, form: str | None = None, separator: str = ","
) -> Path:
    """`form` is csv, tsv, xlsx, json or inventree; by default the file's extension."""
    suffix = Path(path).suffix.lower()
    if form and suffix == ".xlsx" and formats.check_format(form) != "xlsx":
        raise KraxisError(
            f"The format {form} is text, and Excel would not open it as .xlsx. Change the extension."
        )
    return files.write_atomically(Path(path), formats.bom_bytes(lines, form or suffix, separator))


def check_list(
    path: Place,
    *,
    column: str | int | None = None,
    quantity_column: str | int | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
) -> reading.PartsList:
    """Checks every row of a text, CSV, TSV or XLSX file."""
    data = files.read_limited(Path(path), tables.LARGEST_FILE)
    return reading.read(data, _text(column), _text(quantity_column), _text(sheet), encoding)


def _as_applied(unit: Configuration, job: Application, options: ModelOptions) -> ModelOptions:
    """The model that the application describes, as far as it can be drawn; sizing reports where it cannot."""
    layout = job.layout
    wishes: dict[str, Any] = {"motor": job.motor and job.motor.name}
    if isinstance(unit, Guide):
        wishes = {"spacing_mm": layout.block_spacing_mm, "rail_spacing_mm": layout.rail_spacing_mm}
    return workable(
        unit, options, {name: wish for name, wish in wishes.items() if getattr(options, name) is None}
    )[0]


def _study(
    code: str, application: Job | None, options: ModelOptions | None
) -> tuple[Model, Sizing | None, list[BomLine], bytes]:
    job = None if application is None else load_application(application)
    result, options = check(code), options or ModelOptions()
    unit = resolve(result)
    job = job and modelled.as_modelled(job, unit, options)
    model = describe(unit, _as_applied(unit, job, options) if job else options)
    sizing = modelled.size(unit, job, options) if job else None
    motor = job.motor if job and job.motor else Motor(name=options.motor)
    coupling = sizing.drive.coupling if sizing and sizing.drive else None
    lines = bill_of_materials([code], Drivetrain(motor.name, coupling, bool(motor.brake)))
    return model, sizing, lines, report_bytes(result, model, lines, job, sizing)


def write_report(
    code: str, application: Job | None, path: Place, options: ModelOptions | None = None
) -> Written:
    """One self-contained HTML file."""
    if Path(path).suffix.lower() not in (".html", ".htm"):
        raise KraxisError(f"The report is HTML. End its name in .html, not {Path(path).name}.")
    model, sizing, _, page = _study(code, application, options)
    return Written((files.write_atomically(Path(path), page),), model.assumed, model.notes, sizing)


def build(code: str, application: Job | None, folder: Place, options: ModelOptions | None = None) -> Written:
    """Writes `<code>.step`, `<code>.bom.csv` and `<code>.report.html`, even if a check fails."""
    model, sizing, lines, page = _study(code, application, options)
    contents = {
        ".step": file_bytes(model, ".step"),
        ".bom.csv": formats.bom_bytes(lines),
        ".report.html": page,
    }
    files.make_folder(Path(folder))
    stem = files.file_stem(model.code)
    paths = tuple(
        files.write_atomically(Path(folder, stem + ending), data) for ending, data in contents.items()
    )
    return Written(paths, model.assumed, model.notes, sizing)
