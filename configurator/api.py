"""The public functions. Each imports a third-party library only if it needs one."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral
from os import PathLike
from pathlib import Path
from typing import Any

from configurator import door, files, writing
from configurator.application import plain
from configurator.application.model import Application, Motor
from configurator.bill_of_materials import formats
from configurator.bill_of_materials.line import BomLine
from configurator.bill_of_materials.lines import MOST_PIECES
from configurator.drive.listing import mounts as motors
from configurator.partslist import reading, tables
from configurator.selection import axes as selection
from configurator.selection.axes import Rank, Selection
from configurator.selection.motors import MotorChoice, ranked
from configurator.sizing.results import Sizing
from configurator.writing import Written
from geometry.model import ModelOptions
from ordercode.actuator.configuration import Actuator
from ordercode.actuator.counterpart import Replacement, replacement
from ordercode.checking import check, options, resolve
from ordercode.errors import CodeError, KraxisError

__all__ = [
    "Application",
    "CodeError",
    "KraxisError",
    "ModelOptions",
    "MotorChoice",
    "Rank",
    "Selection",
    "check",
    "motors",
    "options",
]

Place = str | PathLike[str]
Job = Application | Mapping[str, Any] | Place


def _text(symbol: str | int | None) -> str | None:
    return None if symbol is None else str(symbol)


def load_application(source: Job) -> Application:
    """From a TOML or JSON file, or from a dict with the same keys."""
    if isinstance(source, Application):
        return source
    if isinstance(source, Mapping):
        return plain.from_table(dict(source))
    return plain.read(Path(source))


def _own(motors: Place | None) -> tuple[Motor, ...]:
    return plain.read_motors(Path(motors)) if motors else ()


def size(code: str, application: Job, *, motors: Place | None = None) -> Sizing:
    """Every check with its value, limit and status. `motors` is a file of your own motors."""
    sizing = study(code, load_application(application), None, motors).sizing
    assert sizing
    return sizing


def select(
    application: Job,
    *,
    top: int | None = 10,
    rank: Rank = "mass",
    series: str | Sequence[str] = ("KR", "SKR"),
    cover: str | int | None = None,
    sensor: str | int | None = None,
    motor: str | None = None,
    max_length_mm: float | None = None,
    max_width_mm: float | None = None,
    max_height_mm: float | None = None,
    maker: str | None = None,
    motors: Place | None = None,
) -> Selection:
    """The valid codes that pass, best first; if there are none, the nearest misses."""
    envelope = max_length_mm, max_width_mm, max_height_mm
    limits = selection.Limits(series, _text(cover), _text(sensor), motor, envelope, maker, _own(motors))
    return selection.select(load_application(application), limits, rank, top)


def rank_motors(
    code: str, application: Job, *, maker: str | None = None, motors: Place | None = None
) -> list[MotorChoice]:
    """The motors that fit the code: those that pass, smallest first, then the unchecked, then the failed."""
    unit = resolve(code)
    if not isinstance(unit, Actuator):
        raise CodeError(f"{unit.code} is no KR or SKR actuator, and only those take a motor.")
    return ranked(unit, load_application(application), _own(motors), maker)


def counterpart(code: str) -> Replacement:
    """The SKR for a KR, or the KR for an SKR, with what changes."""
    axis = resolve(code)
    if not isinstance(axis, Actuator):
        raise CodeError(f"{axis.code} is no KR or SKR actuator, and only those have a counterpart.")
    return replacement(axis)


def export(code: str, path: Place, options: ModelOptions | None = None) -> Written:
    """Geometry as .step, .stl, .glb, .svg or .dxf."""
    return writing.geometry(door.study(code, None, options), Path(path))


def assembly(code: str, options: ModelOptions | None = None) -> Any:
    """The model as a `cadquery.Assembly`."""
    from geometry.kernel import cadquery

    return cadquery.assembly(door.study(code, None, options).model)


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
    wanted: Counter[tuple[str, bool]] = Counter()
    for item in [items] if isinstance(items, str) else items:
        code, count = (item, 1) if isinstance(item, str) else item
        if isinstance(count, bool) or not isinstance(count, Integral) or not 0 < int(count) <= MOST_PIECES:
            raise KraxisError(f"The quantity of {code[:60]} must be a whole number from 1 to {MOST_PIECES}.")
        wanted[code, isinstance(item, str)] += int(count)
    counted: list[tuple[door.Study, int | None]] = []
    for (code, whole_axes), count in wanted.items():
        counted += [(door.study(code), None)] * count if whole_axes else [(door.study(code), count)]
    return door.joint_bom(counted)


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


def study(
    code: str, application: Job | None, options: ModelOptions | None, motors: Place | None
) -> door.Study:
    return door.study(
        code, None if application is None else load_application(application), options, _own(motors)
    )


def write_report(
    code: str,
    application: Job | None,
    path: Place,
    options: ModelOptions | None = None,
    *,
    motors: Place | None = None,
) -> Written:
    """One self-contained HTML file."""
    return writing.report(study(code, application, options, motors), Path(path))


def build(
    code: str,
    application: Job | None,
    folder: Place,
    options: ModelOptions | None = None,
    *,
    motors: Place | None = None,
) -> Written:
    """Writes `<code>.step`, `<code>.bom.csv` and `<code>.report.html`, even if a check fails."""
    return writing.everything(study(code, application, options, motors), Path(folder))
