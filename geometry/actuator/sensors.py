"""The sensor rail, the sensors and their dogs. They sit on the -Y side; a second set is turned to +Y."""

from typing import NamedTuple

from catalogs import actuators
from catalogs.tables import CATALOG, Figure
from geometry.dimensions import Dimensions
from geometry.model import ALUMINIUM, BRIGHT_STEEL, SENSOR, Part
from geometry.solids import Body, Extrusion, Point, X, at, polygon
from ordercode.actuator.configuration import Actuator

_SHEET_MM = 1.0
_FORK_MM = 13.0
_UNLISTED_REACH_MM = 10


class _Mount(NamedTuple):
    """Distances from the centre line, and heights."""

    inner: float
    reach: float
    bottom: float
    top: float
    photo: bool

    @property
    def dog_y(self) -> float:
        return self.reach - _FORK_MM / 2 if self.photo else (self.inner + self.reach) / 2


def _bar(length: float, *outward: Point) -> Body:
    return Body((Extrusion(X, -length / 2, length / 2, polygon(*((-y, z) for y, z in outward))),))


def _sensor_rail(size: Dimensions, length: float, middle: float) -> tuple[Body, float]:
    """A channel, and how far out its face lies."""
    inner, half = size["rail_width"] / 2, size.estimate("sensor_rail_width", 8) / 2
    outer = inner + size.estimate("sensor_rail_thickness", 4.3)
    lip, web = half / 2, (inner + outer) / 2
    corners = [
        (inner, -half),
        (outer, -half),
        (outer, -lip),
        (web, -lip),
        (web, lip),
        (outer, lip),
        (outer, half),
        (inner, half),
    ]
    return _bar(length, *((y, middle + z) for y, z in corners)), outer


def _mount(size: Dimensions, axis: Actuator, inner: float, middle: float) -> _Mount:
    row = actuators.sensor_mounts().get((axis.name, axis.sensor.family))
    listed = row and (row.reach_with_bellows_mm if axis.bellows else row.reach_mm)
    if listed and axis.sensor.parts:
        reach = size.figure("sensor_reach", Figure(listed, CATALOG))
    else:
        reach = size.estimate("sensor_reach", row.reach_mm if row else inner + _UNLISTED_REACH_MM)
    headroom = size["table_underside"] - 2 - middle if axis.has_table else middle
    height = size.estimate("sensor_height", min(12, 2 * middle - 1, 2 * headroom))
    return _Mount(inner, reach, middle - height / 2, middle + height / 2, axis.sensor.kind == "photo")


def _sensor(mount: _Mount, length: float) -> Body:
    inner, reach, bottom, top, photo = mount
    middle, y = (bottom + top) / 2, mount.dog_y
    slot = [(y + 2.5, top), (y + 2.5, middle), (y - 2.5, middle), (y - 2.5, top)] if photo else []
    return _bar(length, (inner, bottom), (reach, bottom), (reach, top), *slot, (inner, top))


def _dog(size: Dimensions, axis: Actuator, mount: _Mount) -> Body:
    """A sheet from the carriage or table to just over a proximity sensor, or into a photo sensor's fork."""
    length = size.estimate("dog_length", 10)
    near, far = mount.dog_y - _SHEET_MM / 2, mount.dog_y + _SHEET_MM / 2
    tip = (mount.bottom + mount.top) / 2 + 1 if mount.photo else mount.top + 0.5
    if axis.has_table:
        side, level = size["table_width"] / 2, size["table_underside"]
        if near <= side:
            return _bar(length, (near, tip), (far, tip), (far, level), (near, level))
    else:
        side, level = size["carriage_width"] / 2, max(size["rail_height"], mount.top) + 1
    top = level + _SHEET_MM
    return _bar(length, (side, level), (near, level), (near, tip), (far, tip), (far, top), (side, top))


def parts(
    size: Dimensions, axis: Actuator, home_x: float, travel: float, position: float
) -> tuple[list[Part], list[Part]]:
    """The standing parts and the dogs. The sensors stand at both ends of the travel and near its start."""
    middle = size["sensor_rail_height"]
    if axis.bellows and middle > axis.bellows.bottom_mm - 7:
        middle = size.estimate("sensor_rail_bellows_height", axis.bellows.bottom_mm - 7)
    length = size.figure(
        "sensor_rail_length", Figure(axis.rail.sensor_rail_length_mm, axis.rail.sensor_rail_basis)
    )
    centre = size["sensor_rail_offset"] - size["housing_a_length"] + length / 2
    channel, face = _sensor_rail(size, length, middle)
    sides = range(axis.sensor_rails)
    standing = [
        Part(("sensor_rail", "sensor_rail_2")[n], channel, ALUMINIUM, at(centre, turned=n > 0)) for n in sides
    ]
    if not axis.sensor.family:
        return standing, []
    mount = _mount(size, axis, face, middle)
    each = size.estimate("sensor_length", 25)
    step, doubled = each + 2, axis.sensor_rails == 2
    places = [
        (home_x, False),
        (home_x + step * (not doubled), doubled),
        (home_x + max(travel, step * (2 - doubled)), False),
    ]
    sensor, dog = _sensor(mount, each), _dog(size, axis, mount)
    standing += [
        Part(f"sensor_{n}", sensor, SENSOR, at(x, turned=turned)) for n, (x, turned) in enumerate(places, 1)
    ]
    return standing, [
        Part(f"dog_{n + 1}", dog, BRIGHT_STEEL, at(home_x + position, turned=n > 0)) for n in sides
    ]
