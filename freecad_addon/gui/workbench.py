"""The workbench itself. Its commands load when it is first chosen."""

import FreeCADGui

from freecad_addon.axis import ICONS


class KraxisWorkbench(FreeCADGui.Workbench):
    MenuText = "kraxis"
    ToolTip = "THK KR and SKR actuators and SRS guides. Not affiliated with THK."
    Icon = str(ICONS / "axis.svg")

    def Initialize(self) -> None:
        from freecad_addon.gui.commands import COMMANDS

        for name, command in COMMANDS.items():
            FreeCADGui.addCommand(name, command)
        self.appendToolbar("kraxis", list(COMMANDS))
        self.appendMenu("kraxis", list(COMMANDS))

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"


def register() -> None:
    FreeCADGui.addWorkbench(KraxisWorkbench())
