"""Everything that needs a CAD kernel. Builders know nothing of actuators."""
