"""The carriage and its table, both centred on X = 0."""

from geometry.actuator.rail import stopper_diameter
from geometry.dimensions import Dimensions
from geometry.features import taps
from geometry.solids import Body, Circle, Corner, Extrusion, Primitive, X, cylinder, symmetric


def _section(size: Dimensions, inset: float) -> tuple[Corner, ...]:
    gap = size.estimate("carriage_gap", size["rail_width"] / 100) + inset
    upper = size["rail_upper_slot"] / 2 - gap
    lower = min(upper, size["rail_lower_slot"] / 2 - gap)
    bottom, step, shoulder = size["rail_floor"] + gap, size["rail_step"] + gap, size["rail_height"] - inset
    half, top = size["carriage_width"] / 2 - inset, size["carriage_height"] - inset
    waist = [(lower, step), (upper, step)] if lower < upper else []
    return symmetric((lower, bottom), *waist, (upper, shoulder), (half, shoulder), (half, top))


def mounting_taps(size: Dimensions, owner: str, length: str) -> tuple[Extrusion, ...]:
    """Of the carriage or the table. A short one has a single row, in its middle."""
    along = size[f"{owner}_tap_along"] if length == "long" else None
    depth, thread = size[f"{owner}_tap_depth"], size[f"{owner}_thread"]
    return taps(size[f"{owner}_height"], depth, thread, along, size[f"{owner}_tap_across"])


def carriage(size: Dimensions, length: str, screw_mm: float, nipple_room_mm: float, full: bool) -> Body:
    """The nipple points at -X. The stoppers reach into the end plates as far as the contact length says."""
    end, axis = size[f"{length}_overall"] / 2, (0, size["axis_height"])
    cuts: list[Primitive] = [*mounting_taps(size, "carriage", length)]
    if not full:
        return Body((Extrusion(X, -end, end, _section(size, 0)),), tuple(cuts))
    body, contact, inset = size[f"{length}_body"] / 2, size[f"{length}_contact"] / 2, size["rail_width"] / 100
    recess = stopper_diameter(size, screw_mm) + 2 * inset
    nut, seal = (Circle(*axis, factor * screw_mm / 2) for factor in (1.05, 1.15))
    plate = _section(size, inset)
    adds = [
        Extrusion(X, -body, body, _section(size, 0), (nut,)),
        Extrusion(X, -end, -body, plate, (seal,)),
        Extrusion(X, body, end, plate, (seal,)),
    ]
    if contact < end:
        cuts += [cylinder(X, -end, -contact, axis, recess), cylinder(X, contact, end, axis, recess)]
    if nipple_room_mm > 0:
        reach = size.estimate("nipple_length", min(nipple_room_mm, size["rail_width"] / 12))
        beside = size["carriage_width"] / 2 - inset - recess / 2
        adds.append(cylinder(X, -end - reach, -end, (recess / 2 + beside / 2, axis[1]), 0.6 * beside))
    return Body(tuple(adds), tuple(cuts))


def table(size: Dimensions, length: str) -> Body:
    """An H in section: it sits on the carriage, and the cover runs through the slot in its top."""
    half, slot, top = size["table_width"] / 2, size["table_slot"] / 2, size["table_height"]
    seat, underside, slot_floor = (
        size["carriage_height"],
        size["table_underside"],
        size["housing_a_height"] - 1,
    )
    legs = [(slot, seat), (slot, underside)] if underside != seat else []
    outline = symmetric(*legs, (half, underside), (half, top), (slot, top), (slot, slot_floor))
    end = size[f"{length}_body"] / 2
    return Body((Extrusion(X, -end, end, outline),), mounting_taps(size, "table", length))
