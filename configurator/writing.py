"""Writes a study's results to files."""

from dataclasses import dataclass
from pathlib import Path

from configurator import files
from configurator.bill_of_materials.formats import COLUMNS as BOM_COLUMNS
from configurator.bill_of_materials.formats import bom_bytes
from configurator.door import Study
from configurator.sizing.results import Sizing
from geometry.export import check_format, file_bytes
from geometry.model import Dimension
from ordercode.errors import KraxisError

__all__ = ["BOM_COLUMNS", "Written", "bom_bytes", "everything", "geometry", "report"]


@dataclass(frozen=True)
class Written:
    """The files that were written, and what their reader should know."""

    paths: tuple[Path, ...]
    assumed: tuple[Dimension, ...]
    notes: tuple[str, ...]
    sizing: Sizing | None = None


def _written(study: Study, contents: dict[Path, bytes]) -> Written:
    paths = tuple(files.write_atomically(path, data) for path, data in contents.items())
    return Written(paths, study.model.assumed, study.model.notes, study.sizing)


def geometry(study: Study, path: Path) -> Written:
    suffix = check_format(path.suffix)
    return _written(study, {path: file_bytes(study.model, suffix)})


def report(study: Study, path: Path) -> Written:
    if path.suffix.lower() not in (".html", ".htm"):
        raise KraxisError(f"The report is HTML. End its name in .html, not {path.name}.")
    return _written(study, {path: study.report()})


def everything(study: Study, folder: Path) -> Written:
    stem = files.file_stem(study.model.code)
    contents = {
        folder / f"{stem}.step": file_bytes(study.model, ".step"),
        folder / f"{stem}.bom.csv": bom_bytes(study.bom),
        folder / f"{stem}.report.html": study.report(),
    }
    files.make_folder(folder)
    return _written(study, contents)
