"""Paints the faces of an axis."""

from typing import Any

import FreeCAD


def face_colour(colour: tuple[float, ...]) -> tuple[float, ...]:
    """The fourth number is a transparency up to FreeCAD 1.0 and an opacity after it."""
    is_opacity = tuple(map(int, FreeCAD.Version()[:2])) > (1, 0)
    return (*colour[:3], 1 - colour[3] if is_opacity else colour[3])


def paint(obj: Any) -> None:
    solids = obj.Shape.Solids
    if obj.ViewObject and solids and len(solids) == len(obj.PartColours):
        pairs = zip(solids, obj.PartColours, strict=True)
        obj.ViewObject.DiffuseColor = [
            face_colour(colour) for solid, colour in pairs for _ in range(solid.countElement("Face"))
        ]
