"""The FreeCAD workbench. Scripts need `make_axis` and `datum`."""

from configurator.shadows import refuse_shadows

refuse_shadows()

from freecad_addon.axis import make_axis  # noqa: E402
from freecad_addon.datums import datum  # noqa: E402
from freecad_addon.watcher import watch  # noqa: E402

__all__ = ["datum", "make_axis"]

watch()
