"""What a buyer orders for some codes, and what comes with it."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from catalogs import drawings, motors
from catalogs.tables import ASSUMED, CATALOG
from configurator.application.model import Motor
from configurator.machine.axis import InstalledAxis
from configurator.machine.machine import InstalledMachine
from ordercode.actuator.configuration import BELLOWS, Actuator, flange_meaning
from ordercode.checking import check
from ordercode.guide.configuration import Guide
from ordercode.xy import Assembly

ORDER, INCLUDED = "order", "included"
MOST_PIECES = 1_000_000
_THK = "THK"
_CAP_SCREW = ("ISO 4762", "socket head cap screw")


@dataclass(frozen=True, slots=True)
class BomLine:
    """Level 1 is ordered; level 2 comes with its `parent`. `quantity` is the total and `mass_kg` is of
    one."""

    level: int
    manufacturer: str
    part_number: str
    description: str
    quantity: int
    unit: str = "pcs"
    mass_kg: float | None = None
    supply: str = ORDER
    parent: str = ""
    note: str = ""


@dataclass(frozen=True)
class Drivetrain:
    """What is settled about the parts that an actuator lacks."""

    motor: str | None = None
    coupling: str | None = None
    brake: bool = False
    shaft_mm: float | None = None


def _drivetrain(axis: InstalledAxis) -> Drivetrain:
    motor, drive = axis.motor or Motor(), axis.work and axis.work.drive
    return Drivetrain(motor.name, drive.demand.coupling if drive else None, bool(motor.brake), motor.shaft_mm)


def _screws(
    thread_mm: float, count: int, purpose: str, note: str, kind: tuple[str, str] = _CAP_SCREW
) -> BomLine:
    size = f"M{thread_mm:g}"
    return BomLine(1, "", f"{kind[0]} {size}", f"{size} {kind[1]}, {purpose}", count, note=note)


def _included(
    code: str, maker: str, part_number: str, description: str, count: int, note: str = ""
) -> BomLine:
    return BomLine(2, maker, part_number, description, count, supply=INCLUDED, parent=code, note=note)


def _comes_with(axis: Actuator, chosen: Drivetrain) -> Iterator[BomLine]:
    code, sensor = axis.code, axis.sensor
    if axis.flange and axis.flange.kind == "plate":
        yield _included(
            code, _THK, "", f"{axis.flange_code}: {flange_meaning(axis.name, axis.flange_code)}", 1
        )
    if axis.has_table:
        yield _included(code, _THK, "", *(("bellows", 2) if axis.cover == BELLOWS else ("cover", 1)))
        yield _included(code, _THK, "", "table", axis.carriage.quantity)
    if axis.sensor_rails:
        yield _included(code, _THK, "", "sensor rail", axis.sensor_rails)
    if sensor.family:
        yield _included(code, _THK, "", "sensor dog", axis.sensor_rails)
        for count, name in sensor.parts:
            what = f"{sensor.kind} sensor" if name.startswith(sensor.family) else "sensor connector"
            yield _included(code, sensor.maker, name, what, count)
        if not sensor.parts:
            yield _included(code, "", "", f"sensors: {sensor.description}", 3)
    if axis.has_motor:
        yield _included(
            code,
            _motor_maker(chosen),
            chosen.motor or "",
            _motor(chosen),
            1,
            "Name it in the order; THK mounts it.",
        )
        yield _included(code, _THK, "", "coupling", 1)


def _motor(chosen: Drivetrain) -> str:
    return "motor (the variant with a holding brake)" if chosen.brake else "motor"


def _motor_maker(chosen: Drivetrain) -> str:
    listed = motors.motor_named(chosen.motor or "")
    return listed.maker if listed else ""


def _drive_parts(axis: Actuator, chosen: Drivetrain) -> Iterator[BomLine]:
    fitting, face = [motor.name for motor in axis.motors], axis.flange
    hint = (
        f"THK lists {', '.join(fitting[:4])}{' and more' * (len(fitting) > 4)}."
        if fitting
        else "THK lists none for this face."
    )
    if chosen.motor:
        listed = motors.motor_named(chosen.motor) in axis.motors
        hint = "" if listed else f"THK does not list it for {axis.flange_code}: check the fit."
    yield BomLine(
        1,
        _motor_maker(chosen),
        chosen.motor or "",
        f"{_motor(chosen)} for {axis.name} with {axis.flange_code}",
        1,
        note=hint,
    )
    shaft = drawings.dimensions(axis.name)["shaft_diameter_mm"]
    bore = f"Ø{shaft.value:g} mm{' (assumed)' * (shaft.basis == ASSUMED)}"
    bore += f" and a motor shaft of Ø{chosen.shaft_mm:g} mm" if chosen.shaft_mm else ""
    note = (
        "A proposal. Give both bores when ordering."
        if chosen.coupling
        else "Not included. Choose it by the motor's shaft."
    )
    yield BomLine(1, "", chosen.coupling or "", f"coupling for a screw shaft of {bore}", 1, note=note)
    if face and face.pattern and face.tapped:
        thread = face.figures["hole_mm"]
        purpose = "for the motor's bracket" if face.kind == "separate" else "for the motor"
        yield _screws(
            thread.value, face.hole_count, purpose, "The size is assumed." * (thread.basis == ASSUMED)
        )


def _mounting_screws(axis: Actuator, base_count: int | None = None) -> Iterator[BomLine]:
    top, size = axis.top, axis.dimension
    doubt = " The size is assumed." * (axis.model.drawing_of != axis.name)
    grip = size("rail_floor") - size("base_counterbore_depth")
    low_head = size("base_counterbore_depth") < size("base_screw") * 0.8
    kind = ("ISO 7380", "button head screw") if low_head else _CAP_SCREW
    note = f"Length: about {grip:.1f} mm plus the thread in the base.{doubt}"
    yield _screws(
        size("base_screw"),
        base_count or 2 * axis.rail.base_hole_rows,
        f"for the {axis.name} rail",
        note,
        kind,
    )
    taps = axis.carriage.quantity * axis.taps_per_top
    note = f"At most {size(f'{top}_tap_depth'):g} mm may enter the {top}.{doubt}"
    yield _screws(size(f"{top}_thread"), taps, f"for the {axis.name} {top}", note)


def _main_line(unit: Actuator | Guide) -> BomLine:
    remarks = [finding.message for finding in check(unit.code).findings]
    if unit.spec.mass_basis != CATALOG:
        remarks.append(f"The mass is {unit.spec.mass_basis}.")
    is_set = isinstance(unit, Guide) and unit.rail_mm
    return BomLine(
        1, _THK, unit.code, unit.title, 1, "set" if is_set else "pcs", unit.mass_kg, note=" ".join(remarks)
    )


def _of_actuator(axis: Actuator, chosen: Drivetrain, base_count: int | None = None) -> Iterator[BomLine]:
    yield _main_line(axis)
    yield from _comes_with(axis, chosen)
    if not axis.has_motor:
        yield from _drive_parts(axis, chosen)
    yield from _mounting_screws(axis, base_count)


def _of_guide(unit: Guide) -> Iterator[BomLine]:
    _, block, rail, _ = unit.model
    yield _main_line(unit)
    if unit.rail_mm:
        yield _included(unit.code, _THK, "", f"{unit.name} block", unit.blocks)
        yield _included(unit.code, _THK, "", f"rail, {unit.rail_mm} mm", 1)
        low_head = rail.counterbore_depth_mm < rail.screw_mm
        kind = ("pan head", "pan head screw for precision equipment") if low_head else _CAP_SCREW
        note = f"Length: {rail.height_mm - rail.counterbore_depth_mm:.1f} mm plus the thread in the base."
        yield _screws(rail.screw_mm, unit.rail_holes, f"for the {unit.name} rail", note, kind)
    note = f"At most {block.tap_depth_mm:g} mm may enter the block."
    yield _screws(block.thread_mm, unit.blocks * unit.block_taps, f"for the {unit.name} block", note)


def _of_assembly(pair: Assembly) -> Iterator[BomLine]:
    yield BomLine(1, _THK, pair.bracket.name, "XY bracket", pair.bracket_count, note=check(pair.code).reason)
    for axis in pair.axes:
        on_bracket = axis is pair.upper and pair.bracket.holds != "table"
        yield from _of_actuator(axis, Drivetrain(), 4 if on_bracket else None)
    if not pair.lower:
        feet = 4 if "base_hole_across_mm" in pair.bracket.figures else 2
        yield _screws(6, feet * pair.bracket_count, "for the bracket's base", "")


def bill_of_materials(machines: Iterable[tuple[InstalledMachine, int | None]]) -> list[BomLine]:
    """Without a quantity it is one machine; with one, that many pieces or sets. Equal lines are merged."""
    units, counts = {}, Counter[tuple[str, Drivetrain]]()
    for machine, pieces in machines:
        for axis in machine.axes:
            unit = units[axis.unit.code] = axis.unit
            counts[unit.code, _drivetrain(axis)] += pieces or (unit.rails if isinstance(unit, Guide) else 1)
    totals: Counter[BomLine] = Counter()
    for (code, chosen), count in counts.items():
        unit = units[code]
        if isinstance(unit, Guide):
            main, *rest = _of_guide(unit)
            if unit.rails > 1:
                raised = f" Raised from {count}." * bool(count % unit.rails)
                count += -count % unit.rails
                main = replace(
                    main,
                    note=f"One set is one rail; {unit.rails} sets make an axis.{raised} {main.note}".strip(),
                )
            lines = [main, *rest]
        elif isinstance(unit, Actuator):
            lines = list(_of_actuator(unit, chosen))
        else:
            assert isinstance(unit, Assembly)
            lines = list(_of_assembly(unit))
        for line in lines:
            totals[replace(line, quantity=0)] += count * line.quantity
    ordered = sorted(totals, key=lambda line: line.manufacturer != _THK and line.supply == ORDER)
    return [replace(line, quantity=totals[line]) for line in ordered]
