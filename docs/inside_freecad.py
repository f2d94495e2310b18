"""Runs in FreeCAD's window and saves a picture of each code."""

import json
import re
from pathlib import Path

import FreeCADGui

from freecad_addon import make_axis


def test_pictures(doc):
    codes = json.loads((Path.home() / "codes.json").read_text())
    axis, view = make_axis(doc, codes[0]), FreeCADGui.ActiveDocument.ActiveView
    view.setAnimationEnabled(False)
    for number, code in enumerate(codes):
        axis.OrderCode = code
        axis.Position = 0
        doc.recompute()
        axis.Position = 0.4 * axis.Travel
        doc.recompute()
        assert axis.BuiltCode == code
        view.viewIsometric()
        view.fitAll()
        camera = view.getCamera()
        view.setCamera(re.sub(r"(?<=height )\S+", lambda height: str(0.7 * float(height[0])), camera))
        view.saveImage(str(Path.home() / f"{number}.png"), 1200, 720, "White")
