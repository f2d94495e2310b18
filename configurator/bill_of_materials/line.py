"""One line of a bill of materials."""

from dataclasses import dataclass

from geometry.joints.piece import Screw

ORDER, INCLUDED = "order", "included"
THK = "THK"
CAP_SCREW = ("ISO 4762", "socket head cap screw")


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


def screws(
    thread_mm: float, count: int, purpose: str, note: str, kind: tuple[str, str] = CAP_SCREW
) -> BomLine:
    size = f"M{thread_mm:g}"
    return BomLine(1, "", f"{kind[0]} {size}", f"{size} {kind[1]}, {purpose}", count, note=note)


def cut_screws(screw: Screw, count: int, purpose: str) -> BomLine:
    head, thread, length = screw
    if length is None:
        note = "No standard length grips enough thread without reaching the hole's end. Shorten one."
        return BomLine(1, "", "", f"M{thread:g} {head.name}, for {purpose}", count, note=note)
    size = f"M{thread:g}x{length}"
    return BomLine(1, "", f"{head.standard} {size}", f"{size} {head.name}, for {purpose}", count)


def included(
    code: str, maker: str, part_number: str, description: str, count: int, note: str = ""
) -> BomLine:
    return BomLine(2, maker, part_number, description, count, supply=INCLUDED, parent=code, note=note)
