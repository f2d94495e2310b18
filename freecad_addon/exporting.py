"""An axis → a file, and a document's BOM → a spreadsheet."""

import tempfile
from dataclasses import astuple
from pathlib import Path
from typing import Any

import FreeCAD

from configurator import writing
from configurator.files import write_atomically
from freecad_addon.colours import face_colour
from freecad_addon.counting import bom_lines
from freecad_addon.studying import whole_study
from geometry.kernel import freecad as kernel
from geometry.model import Model
from geometry.products import assembly_ids, product_names
from geometry.step_text import normalised, with_products
from ordercode.errors import KraxisError

_STEP_SETTINGS = {"Part/STEP": ("String", "Scheme", "AP242DIS"), "Part/General": ("Int", "Unit", 0)}
_SHEET_WIDTHS = (50, 100, 210, 420, 70, 50, 70, 70, 210, 420)


def _export(top: Any) -> bytes:
    """With our settings in place of the user's, and by a plain path, which every FreeCAD can write."""
    if FreeCAD.GuiUp:
        import ImportGui as exporter
    else:
        import Import as exporter
    saved = []
    for group, (kind, name, value) in _STEP_SETTINGS.items():
        settings = FreeCAD.ParamGet(f"User parameter:BaseApp/Preferences/Mod/{group}")
        saved.append(
            (settings, kind, name, {entry: old for _, entry, old in settings.GetContents() or ()}.get(name))
        )
        getattr(settings, f"Set{kind}")(name, value)
    try:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "axis.step")
            exporter.export([top], str(path))
            return path.read_bytes() if path.exists() else b""
    finally:
        for settings, kind, name, old in saved:
            getattr(settings, f"Rem{kind}")(name)
            if old is not None:
                getattr(settings, f"Set{kind}")(name, old)


def _step(model: Model) -> bytes:
    active = FreeCAD.ActiveDocument
    scratch = FreeCAD.newDocument("KraxisExport", hidden=True, temp=True)
    try:
        top = scratch.addObject("App::Part", "Top")
        top.Label = model.code
        for part, solid in zip(model.parts, kernel.placed_solids(model), strict=True):
            feature = top.newObject("Part::Feature", part.name)
            feature.Shape = solid.copy()
            if feature.ViewObject:
                feature.ViewObject.ShapeColor = face_colour((*part.finish.colour, 0.0))
                feature.ViewObject.Transparency = round(100 * part.finish.transparency)
        scratch.recompute()
        text = _export(top).decode(errors="replace")
    finally:
        FreeCAD.closeDocument(scratch.Name)
        if active:
            FreeCAD.setActiveDocument(active.Name)
    if (
        text.count("MANIFOLD_SOLID_BREP") + text.count("BREP_WITH_VOIDS") < len(model.parts)
        or "END-ISO" not in text
    ):
        raise KraxisError("FreeCAD wrote an incomplete STEP file. Free some space in the temporary folder.")
    names = product_names(model)
    text = normalised(text, model.code).replace(
        f"PRODUCT('{model.code}',", f"PRODUCT('{assembly_ids(model)['']}',"
    )
    return with_products(text, {part.name: names[part.body] for part in model.parts}).encode()


def export(axis: Any, path: Path) -> None:
    """STEP, or the drawing as SVG, in the axis's own frame."""
    study = whole_study(axis)
    if path.suffix.lower() == ".svg":
        writing.geometry(study, path)
    elif path.suffix.lower() in (".step", ".stp"):
        write_atomically(path, _step(study.model))
    else:
        raise KraxisError("End the file's name in .step, .stp or .svg.")


def write_report(axis: Any, path: Path) -> None:
    writing.report(whole_study(axis), path)


def fill_spreadsheet(doc: Any) -> Any:
    """Renews the sheet of an earlier call."""
    rows = [writing.BOM_COLUMNS, *map(astuple, bom_lines(doc))]
    sheet = doc.getObject("KraxisBOM")
    if sheet is None:
        sheet = doc.addObject("Spreadsheet::Sheet", "KraxisBOM")
        sheet.Label = "Axes BOM"
    sheet.clearAll()
    for number, row in enumerate(rows, 1):
        for letter, value in zip("ABCDEFGHIJ", row, strict=True):
            if value not in (None, ""):
                sheet.set(f"{letter}{number}", f"'{value}" if isinstance(value, str) else str(value))
    for letter, width in zip("ABCDEFGHIJ", _SHEET_WIDTHS, strict=True):
        sheet.setColumnWidth(letter, width)
    sheet.setStyle("A1:J1", "bold")
    doc.recompute()
    return sheet
