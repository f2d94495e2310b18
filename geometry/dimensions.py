"""Hands out dimensions, applies the user's overrides, and remembers which ones a model used."""

from collections.abc import Mapping
from functools import cache

from catalogs import actuators, drawings
from catalogs.tables import ASSUMED, Figure
from geometry.model import Dimension
from ordercode.errors import KraxisError
from ordercode.spelling import misspelt

GIVEN = "given"
_LARGEST = 5000

_ESTIMATES = {
    "raceway_radius_mm": "radius of the raceway grooves",
    "carriage_gap_mm": "gap between carriage and rail",
    "nipple_length_mm": "length of the grease nipple",
    "stopper_diameter_mm": "diameter of the stoppers",
    "pleat_depth_mm": "depth of the bellows' pleats",
    "sensor_rail_length_mm": "length of the sensor rail",
    "sensor_rail_width_mm": "width of the sensor rail",
    "sensor_rail_thickness_mm": "thickness of the sensor rail",
    "sensor_rail_bellows_height_mm": "height of the sensor rail's middle under bellows",
    "sensor_reach_mm": "from the rail's centre line to the sensor's outer face",
    "sensor_length_mm": "length of a sensor's envelope",
    "sensor_height_mm": "height of a sensor's envelope",
    "dog_length_mm": "length of the sensor dog",
    "motor_length_mm": "length of the motor's envelope",
    "coupling_diameter_mm": "diameter of the coupling's envelope",
    "seal_thickness_mm": "thickness of the end seals",
    "rail_end_mm": "from the rail's end to its first hole (G)",
}


@cache
def _known_names() -> frozenset[str]:
    faces = (face for model in actuators.models() for face in drawings.flanges(model).values())
    return frozenset(
        [
            *drawings.meanings(),
            *_ESTIMATES,
            *(
                f"{key}_{name}"
                for face in faces
                for name in face.figures
                for key in ("flange", "covered_face")
            ),
            *(f"bracket_{name}" for bracket in drawings.brackets().values() for name in bracket.figures),
        ]
    )


def check_overrides(overrides: Mapping[str, object]) -> None:
    for name, value in overrides.items():
        if name not in _known_names():
            near = misspelt(name, _known_names())
            cure = f"Did you mean {near}?" if near else "Use a name from the list of assumed dimensions."
            raise KraxisError(f"There is no dimension {name[:60]}. {cure}")
        if isinstance(value, bool) or not isinstance(value, int | float) or not 0 < value <= _LARGEST:
            raise KraxisError(
                f"{name} must be a number above 0 and up to {_LARGEST}, not {repr(value)[:40]}."
            )


class Dimensions:
    """`size["rail_width"]` is in millimetres; a name that ends in _deg is an angle."""

    def __init__(self, figures: Mapping[str, Figure], overrides: Mapping[str, float]) -> None:
        self._figures = figures
        self._overrides = overrides
        self._used: dict[str, Dimension] = {}

    def __getitem__(self, name: str) -> float:
        return self.figure(name, self._figures[_with_unit(name)])

    def get(self, name: str) -> float | None:
        return self[name] if _with_unit(name) in self._figures else None

    def estimate(self, name: str, value: float) -> float:
        """A dimension that THK does not print."""
        return self.figure(name, Figure(round(value, 2), ASSUMED))

    def figure(self, name: str, figure: Figure) -> float:
        name = _with_unit(name)
        if name in self._overrides:
            figure = Figure(float(self._overrides[name]), GIVEN)
        meaning = (
            drawings.meanings().get(name) or _ESTIMATES.get(name) or name.rpartition("_")[0].replace("_", " ")
        )
        self._used[name] = Dimension(name, *figure, meaning)
        return figure.value

    def assumed(self, *names: str) -> bool:
        return any(self._used[name].basis == ASSUMED for name in map(_with_unit, names) if name in self._used)

    def text(self, name: str) -> str:
        """For the drawing, where an asterisk marks an assumed figure."""
        return f"{self[name]:g}{'*' * self.assumed(name)}"

    @property
    def used(self) -> tuple[Dimension, ...]:
        return tuple(self._used.values())


def _with_unit(name: str) -> str:
    return name if name.endswith("_deg") else f"{name}_mm"
