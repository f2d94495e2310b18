from freecad_addon.gui import workbench

workbench.register()
