"""Runs in FreeCAD's window. Every time includes the meshing for the 3D view."""

import statistics
import time
from pathlib import Path

import FreeCAD
import ImportGui

from freecad_addon import make_axis
from geometry.kernel import freecad as kernel

START, IMPORTED = "SKR3310A-0195-P0-1BAQ", "SKR3310A-0295-P0-1BAQ"
ROUNDS = 5


def seconds(doc, action, *arguments):
    start = time.perf_counter()
    action(*arguments)
    doc.recompute()
    return time.perf_counter() - start


def importing():
    doc = FreeCAD.newDocument()
    taken = seconds(doc, ImportGui.insert, str(Path.home() / "axis.step"), doc.Name)
    FreeCAD.closeDocument(doc.Name)
    return taken


def changing(axis, start):
    """With no solid at hand but those of the code before."""
    kernel.solid.cache_clear()
    seconds(axis.Document, setattr, axis, "OrderCode", start)
    return seconds(axis.Document, setattr, axis, "OrderCode", IMPORTED)


def recomputing(count):
    doc = FreeCAD.newDocument()
    axes = [make_axis(doc, IMPORTED) for _ in range(count)]
    doc.recompute()
    taken = min(seconds(doc, lambda: [axis.touch() for axis in axes]) for _ in range(3))
    FreeCAD.closeDocument(doc.Name)
    return taken


def test_times(doc):
    axis = make_axis(doc, START)
    rounds = [
        (importing(), changing(axis, START), changing(axis, "KR4620B-0180-0-00A0")) for _ in range(ROUNDS)
    ]
    imported, stroke, model = map(statistics.median, zip(*rounds, strict=True))
    built = kernel.solid.cache_info().misses
    moved = statistics.median(seconds(doc, setattr, axis, "Position", 10 + n) for n in range(ROUNDS))
    rebuilt = kernel.solid.cache_info().misses - built
    ten, fifty = recomputing(10), recomputing(50)
    return {
        "FreeCAD": ".".join(FreeCAD.Version()[:3]),
        "import the axis as STEP": f"{imported:.3f} s",
        "change the stroke": f"{stroke:.3f} s, ratio {stroke / imported:.2f}",
        "change the model, so that every solid is new": f"{model:.3f} s, ratio {model / imported:.2f}",
        "move the carriage": f"{moved:.3f} s, {rebuilt} solids built",
        "recompute 10 axes": f"{ten:.2f} s",
        "recompute 50 axes": f"{fifty:.2f} s, {fifty / ten:.1f} times as long",
    }
