"""The FreeCAD workbench. Scripts need only the names in `__all__`."""

from configurator.shadows import refuse_shadows

refuse_shadows()

from freecad_addon.axis import make_axis  # noqa: E402
from freecad_addon.counting import bom_lines as bom  # noqa: E402
from freecad_addon.datums import datum  # noqa: E402
from freecad_addon.pattern import make_pattern  # noqa: E402
from freecad_addon.stacking import make_machine, save_machine, stack  # noqa: E402
from freecad_addon.watcher import watch  # noqa: E402

__all__ = ["bom", "datum", "make_axis", "make_machine", "make_pattern", "save_machine", "stack"]

watch()
