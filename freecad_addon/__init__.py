"""The FreeCAD workbench. Scripts need `make_axis` and `datum`."""

from freecad_addon.axis import make_axis
from freecad_addon.datums import datum
from freecad_addon.watcher import watch

__all__ = ["datum", "make_axis"]

watch()
