"""A dimensioned three-view drawing, made from the description without a CAD kernel."""
