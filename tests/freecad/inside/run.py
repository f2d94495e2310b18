"""Runs the test functions of the file that SUITE names. FreeCAD executes this file."""

import json
import os
import runpy
import traceback
from pathlib import Path

import FreeCAD


def run_suite():
    home, results = Path.home(), {}
    try:
        suite = runpy.run_path(str(home / "user/Mod/kraxis" / os.environ["SUITE"]))
        for name, test in suite.items():
            if name.startswith("test_") and os.environ.get("ONLY", "") in name:
                doc = FreeCAD.newDocument()
                doc.UndoMode = 1
                try:
                    results[name] = {"value": test(doc)}
                except Exception:
                    results[name] = {"error": traceback.format_exc()}
                for opened in FreeCAD.listDocuments():
                    FreeCAD.closeDocument(opened)
    except Exception:
        results["import"] = {"error": traceback.format_exc()}
    (home / "result.json").write_text(json.dumps(results))
    os._exit(0)


if FreeCAD.GuiUp:
    from PySide import QtCore

    QtCore.QTimer.singleShot(500, run_suite)
else:
    run_suite()
