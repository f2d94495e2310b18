"""Mends the axes of any open document: their proxies before a recompute, their datum frames after it."""

from functools import cache
from typing import Any

import FreeCAD

from freecad_addon import datums
from freecad_addon.axis import adopt
from freecad_addon.colours import paint
from freecad_addon.properties import is_axis


def _axes(doc: Any) -> list[Any]:
    busy = doc.Restoring or doc.Transacting
    return [] if busy else [obj for obj in doc.findObjects("Part::FeaturePython") if is_axis(obj)]


class _Watcher:
    def slotActivateDocument(self, doc: Any) -> None:
        for axis in _axes(doc):
            adopt(axis)

    slotBeforeRecomputeDocument = slotActivateDocument

    def slotUndoDocument(self, doc: Any) -> None:
        for axis in filter(is_axis, doc.Objects):
            paint(axis)

    slotRedoDocument = slotAbortTransaction = slotUndoDocument

    def slotRecomputedDocument(self, doc: Any) -> None:
        for axis in _axes(doc):
            datums.complete(axis)


@cache
def watch() -> None:
    watcher = _Watcher()
    FreeCAD.addDocumentObserver(watcher)
    for doc in FreeCAD.listDocuments().values():
        watcher.slotActivateDocument(doc)
