"""Which coupling joins motor and screw. One whose fit is not known is never named."""

from typing import NamedTuple

from catalogs import drawings, motors
from catalogs.tables import ASSUMED
from ordercode.actuator.configuration import Actuator

MAKER = "R+W"
RESERVE = 1.5
_LEAST_GRIP = 0.25
"""The share of a coupling's length that each shaft must enter; ours."""


class Coupling(NamedTuple):
    """Without a `size`, `why_none` says why. With one, `doubt` says what rests on an assumed figure."""

    size: motors.Coupling | None
    bores_mm: tuple[float, ...]
    why_none: str = ""
    doubt: str = ""

    @property
    def part_number(self) -> str | None:
        return (
            "/".join([self.size.name, *(f"{each:g}" for each in sorted(self.bores_mm))])
            if self.size
            else None
        )


class Room(NamedTuple):
    """A coupling lies in the pocket, and may reach on through a bore toward the motor's face."""

    pocket_length_mm: float
    pocket_width_mm: float
    length_mm: float
    bore_mm: float

    def takes(self, size: motors.Coupling) -> bool:
        within = size.length_mm <= self.pocket_length_mm
        through = size.length_mm < self.length_mm and size.diameter_mm < self.bore_mm
        return size.diameter_mm <= self.pocket_width_mm and (within or through)


def room_in(unit: Actuator) -> Room | None:
    """None for a housing without a drawing, or without a pocket."""
    face, size = unit.flange, unit.dimension
    if face is None or face.kind == "separate":
        return None
    is_plate = face.kind == "plate"
    faces = [face, *[drawings.flanges(unit.name)[motors.BARE_HOUSING]] * is_plate]
    bore = min((each.figures.get("bore_mm") or each.figures["pilot_mm"]).value for each in faces)
    length = (
        size("pocket_length")
        + size("housing_front_wall")
        + (face.figures["thickness_mm"].value if is_plate else 0)
    )
    return Room(size("pocket_length"), size("pocket_width"), length, bore)


def usual_shaft_length_mm(shaft_mm: float) -> float | None:
    """The shortest in our table at that diameter."""
    sheets = (each.figures for each in motors.data_sheets().values() if "shaft_length_mm" in each.figures)
    return min(
        (each["shaft_length_mm"].value for each in sheets if each["shaft_mm"].value == shaft_mm), default=None
    )


def coupling_for(
    unit: Actuator,
    screw_shaft_mm: float | None,
    other_shaft_mm: float | None,
    other_length_mm: float | None,
    torque_nm: float,
    speed_rpm: float,
) -> Coupling:
    """The smallest MK2 that takes both bores, the torque with a reserve and the speed, and has room."""
    printed = drawings.dimensions(unit.name)["shaft_diameter_mm"]
    bores = (screw_shaft_mm or printed.value, *([other_shaft_mm] if other_shaft_mm else []))
    if not other_shaft_mm:
        return Coupling(None, bores, "the driving shaft is not known. Give its shaft_mm.")
    if printed.basis == ASSUMED and not screw_shaft_mm:
        reason = (
            f"the screw's shaft of {unit.name} is assumed. Confirm it with THK, "
            "and give assumptions.screw_shaft_mm."
        )
        return Coupling(None, bores, reason)
    room, sizes = room_in(unit), list(motors.couplings())
    gap = room.length_mm - unit.dimension("shaft_length") - other_length_mm if room and other_length_mm else 0
    for fitting, lack in (
        (
            [c for c in sizes if all(c.min_bore_mm <= bore <= c.max_bore_mm for bore in bores)],
            "takes both bores",
        ),
        (
            [c for c in sizes if c.torque_nm >= RESERVE * torque_nm],
            f"takes these bores and {RESERVE * torque_nm:.3g} N·m",
        ),
        ([c for c in sizes if c.max_speed_rpm >= speed_rpm], f"runs at {speed_rpm:.0f} min⁻¹"),
        (
            [c for c in sizes if not room or room.takes(c)],
            "for these bores and this torque has room in the housing",
        ),
        (
            [c for c in sizes if (c.length_mm - gap) / 2 >= _LEAST_GRIP * c.length_mm],
            f"with room in the housing bridges the {gap:g} mm between the shafts",
        ),
    ):
        if not (sizes := [each for each in sizes if each in fitting]):
            return Coupling(None, bores, f"no MK2 {lack}. Choose another kind, or ask THK.")
    return Coupling(
        sizes[0], bores, doubt="" if room else f"its room in housing {unit.flange_code} is not known."
    )
