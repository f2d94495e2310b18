"""Text → fields → verdict, reasons, repairs and the resolved configuration. Internal: use `configurator`."""
