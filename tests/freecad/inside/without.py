"""A machine that lacks the add-on."""

import importlib.util
from pathlib import Path

import FreeCAD


def test_shape_shows_without_the_add_on(doc):
    assert importlib.util.find_spec("freecad_addon") is None
    doc = FreeCAD.openDocument(str(Path.home() / "user/Mod/kraxis/tests/samples/format-1.FCStd"))
    doc.Axis.touch()
    doc.recompute()
    assert (len(doc.Axis.Shape.Solids), round(doc.Axis.Shape.BoundBox.XLength)) == (15, 380)
    doc.saveAs(str(Path.home() / "without.FCStd"))
