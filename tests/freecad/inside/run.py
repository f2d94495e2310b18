"""Runs the test functions of the file that SUITE names. FreeCAD executes this file."""

import faulthandler
import json
import os
import re
import runpy
import sys
import traceback
from pathlib import Path

import FreeCAD


def run_suite():
    faulthandler.enable(sys.__stderr__)
    home, results = Path.home(), {}
    try:
        suite = runpy.run_path(str(home / "user/Mod/kraxis" / os.environ["SUITE"]))
        for name, test in suite.items():
            if name.startswith("test_") and re.search(os.environ.get("ONLY", ""), name):
                print(name, file=sys.__stderr__, flush=True)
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
