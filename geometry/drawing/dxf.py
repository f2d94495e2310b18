"""The drawing as DXF, in millimetres, with real dimension entities."""

import io

from ezdxf import units
from ezdxf.filemanagement import new

from geometry.drawing.sheet import Sheet, lay_out
from geometry.model import Model

_CAPITAL_SHARE = 0.72
"""DXF gives a text's size by its capitals."""


def dxf(model: Model, sheet: Sheet | None = None) -> bytes:
    sheet = sheet or lay_out(model)
    height = _CAPITAL_SHARE * sheet.text_height
    document = new("R2010", setup=["linetypes"], units=units.MM)
    document.header["$LTSCALE"] = height / 2
    document.layers.add("OUTLINE")
    document.layers.add("HIDDEN", color=8, linetype="DASHED")
    document.layers.add("DIMENSIONS", color=5)
    document.layers.add("NOTES")
    style = {
        "dimtxt": height,
        "dimasz": height,
        "dimgap": height / 3,
        "dimexe": height / 2,
        "dimtad": 1,
        "dimtih": 0,
        "dimtoh": 0,
    }
    document.dimstyles.new("KRAXIS", dxfattribs=style)
    space = document.modelspace()
    for layer, lines in (("OUTLINE", sheet.lines), ("HIDDEN", sheet.hidden_lines)):
        for start, end in lines:
            space.add_line(start, end, dxfattribs={"layer": layer})
    for layer, circles in (("OUTLINE", sheet.circles), ("HIDDEN", sheet.hidden)):
        for u, v, radius in circles:
            space.add_circle((u, v), radius, dxfattribs={"layer": layer})
    for start, end, level, vertical, text, _ in sheet.dimensions:
        base = (level, start[1]) if vertical else (start[0], level)
        space.add_linear_dim(
            base,
            start,
            end,
            text=text,
            angle=90 * vertical,
            dimstyle="KRAXIS",
            dxfattribs={"layer": "DIMENSIONS"},
        ).render()
    for place, text in sheet.notes:
        space.add_text(
            text.replace("%%", "%%%%%%"), height=height, dxfattribs={"layer": "NOTES", "insert": place}
        )
    left, bottom, right, top = sheet.box
    document.set_modelspace_vport(top - bottom, ((left + right) / 2, (bottom + top) / 2))
    stream = io.StringIO()
    document.write(stream)
    return document.encode(stream.getvalue())
