"""What a buyer orders for some codes, and what comes with it."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import compress

from catalogs.tables import CATALOG
from configurator.bill_of_materials.drive_parts import drive_parts
from configurator.bill_of_materials.joints import joint_lines
from configurator.bill_of_materials.line import CAP_SCREW, ORDER, THK, BomLine, included, screws
from configurator.machine.axis import InstalledAxis, install
from configurator.machine.machine import InstalledMachine
from configurator.machine.stacked import StackedMachine
from ordercode.actuator.configuration import BELLOWS, Actuator, flange_meaning
from ordercode.checking import check
from ordercode.guide.configuration import Guide
from ordercode.xy import Assembly

MOST_PIECES = 1_000_000


def _comes_with(axis: Actuator) -> Iterator[BomLine]:
    code, sensor = axis.code, axis.sensor
    if axis.flange and axis.flange.kind == "plate":
        yield included(code, THK, "", f"{axis.flange_code}: {flange_meaning(axis.name, axis.flange_code)}", 1)
    if axis.has_table:
        yield included(code, THK, "", *(("bellows", 2) if axis.cover == BELLOWS else ("cover", 1)))
        yield included(code, THK, "", "table", axis.carriage.quantity)
    if axis.sensor_rails:
        yield included(code, THK, "", "sensor rail", axis.sensor_rails)
    if sensor.family:
        yield included(code, THK, "", "sensor dog", axis.sensor_rails)
        for count, name in sensor.parts:
            what = f"{sensor.kind} sensor" if name.startswith(sensor.family) else "sensor connector"
            yield included(code, sensor.maker, name, what, count)
        if not sensor.parts:
            yield included(code, "", "", f"sensors: {sensor.description}", 3)


def _mounting_screws(axis: Actuator, base_count: int | None) -> Iterator[BomLine]:
    """Those of the rail, then those of the carriage."""
    top, size = axis.top, axis.dimension
    doubt = " The size is assumed." * (axis.model.drawing_of != axis.name)
    grip = size("rail_floor") - size("base_counterbore_depth")
    low_head = size("base_counterbore_depth") < size("base_screw") * 0.8
    kind = ("ISO 7380", "button head screw") if low_head else CAP_SCREW
    note = f"Length: about {grip:.1f} mm plus the thread in the base.{doubt}"
    yield screws(
        size("base_screw"),
        base_count or 2 * axis.rail.base_hole_rows,
        f"for the {axis.name} rail",
        note,
        kind,
    )
    taps = axis.carriage.quantity * axis.taps_per_top
    note = f"At most {size(f'{top}_tap_depth'):g} mm may enter the {top}.{doubt}"
    yield screws(size(f"{top}_thread"), taps, f"for the {axis.name} {top}", note)


def _main_line(unit: Actuator | Guide) -> BomLine:
    remarks = [finding.message for finding in check(unit.code).findings]
    if unit.spec.mass_basis != CATALOG:
        remarks.append(f"The mass is {unit.spec.mass_basis}.")
    is_set = isinstance(unit, Guide) and unit.rail_mm
    return BomLine(
        1, THK, unit.code, unit.title, 1, "set" if is_set else "pcs", unit.mass_kg, note=" ".join(remarks)
    )


def _of_actuator(
    axis: InstalledAxis,
    unit: Actuator,
    base_count: int | None = None,
    open_faces: Sequence[bool] = (True, True),
) -> Iterator[BomLine]:
    """`open_faces` says whether rail and carriage still need their screws."""
    yield _main_line(unit)
    yield from _comes_with(unit)
    yield from drive_parts(axis, unit)
    yield from compress(_mounting_screws(unit, base_count), open_faces)


def _of_machine(machine: StackedMachine) -> Iterator[tuple[str, BomLine]]:
    """Each line with its axis. A joint brings the screws of the two faces that it covers."""
    for member, axis in zip(machine.members, machine.axes, strict=True):
        stack, name = member.stack, member.stack.link.name
        held, seat = not (member.joint and member.joint.screws), not any(j.screws for j, _ in stack.branches)
        open_faces = (seat, held) if stack.link.rail_moves else (held, seat)
        yield from ((name, line) for line in _of_actuator(axis, stack.unit, None, open_faces))
        if member.joint:
            yield from (("", line) for line in joint_lines(member.joint, name))


def _of_guide(unit: Guide) -> Iterator[BomLine]:
    _, block, rail, _ = unit.model
    yield _main_line(unit)
    if unit.rail_mm:
        yield included(unit.code, THK, "", f"{unit.name} block", unit.blocks)
        yield included(unit.code, THK, "", f"rail, {unit.rail_mm} mm", 1)
        low_head = rail.counterbore_depth_mm < rail.screw_mm
        kind = ("pan head", "pan head screw for precision equipment") if low_head else CAP_SCREW
        note = f"Length: {rail.height_mm - rail.counterbore_depth_mm:.1f} mm plus the thread in the base."
        yield screws(rail.screw_mm, unit.rail_holes, f"for the {unit.name} rail", note, kind)
    note = f"At most {block.tap_depth_mm:g} mm may enter the block."
    yield screws(block.thread_mm, unit.blocks * unit.block_taps, f"for the {unit.name} block", note)


def _of_guides(unit: Guide, sets: int) -> Iterator[BomLine]:
    main, *rest = _of_guide(unit)
    if unit.rails > 1:
        raised = f" Raised from {sets}." * bool(sets % unit.rails)
        sets += -sets % unit.rails
        main = replace(
            main, note=f"One set is one rail; {unit.rails} sets make an axis.{raised} {main.note}".strip()
        )
    return (replace(line, quantity=sets * line.quantity) for line in (main, *rest))


def _of_assembly(pair: Assembly) -> Iterator[BomLine]:
    yield BomLine(1, THK, pair.bracket.name, "XY bracket", pair.bracket_count, note=check(pair.code).reason)
    for axis in pair.axes:
        on_bracket = axis is pair.upper and pair.bracket.holds != "table"
        yield from _of_actuator(install(axis), axis, 4 if on_bracket else None)
    if not pair.lower:
        feet = 4 if "base_hole_across_mm" in pair.bracket.figures else 2
        yield screws(6, feet * pair.bracket_count, "for the bracket's base", "")


def _placed(note: str, axes: Collection[str]) -> str:
    return f"{'Axes' if len(axes) > 1 else 'Axis'} {', '.join(axes)}. {note}".strip() if axes else note


def bill_of_materials(machines: Iterable[tuple[InstalledMachine, int | None]]) -> list[BomLine]:
    """Without a quantity it is one machine; with one, that many pieces or sets. Equal lines are merged."""
    totals: Counter[BomLine] = Counter()
    guides: Counter[Guide] = Counter()
    places: defaultdict[BomLine, dict[str, None]] = defaultdict(dict)
    for machine, pieces in machines:
        if isinstance(machine, StackedMachine):
            for name, line in _of_machine(machine):
                totals[key := replace(line, quantity=0)] += (pieces or 1) * line.quantity
                places[key] |= dict.fromkeys(filter(None, [name]))
            continue
        for axis in machine.axes:
            unit, lines = axis.unit, list[BomLine]()
            if isinstance(unit, Guide):
                guides[unit] += pieces or unit.rails
            elif isinstance(unit, Actuator):
                lines += _of_actuator(axis, unit)
            else:
                assert isinstance(unit, Assembly)
                lines += _of_assembly(unit)
            for line in lines:
                totals[replace(line, quantity=0)] += (pieces or 1) * line.quantity
    for unit, count in guides.items():
        for line in _of_guides(unit, count):
            totals[replace(line, quantity=0)] += line.quantity
    ordered = sorted(totals, key=lambda line: line.manufacturer != THK and line.supply == ORDER)
    return [replace(line, quantity=totals[line], note=_placed(line.note, places[line])) for line in ordered]
