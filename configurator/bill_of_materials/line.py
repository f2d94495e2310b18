"""One line of a bill of materials."""

from dataclasses import dataclass

ORDER, INCLUDED = "order", "included"
THK = "THK"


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


def included(
    code: str, maker: str, part_number: str, description: str, count: int, note: str = ""
) -> BomLine:
    return BomLine(2, maker, part_number, description, count, supply=INCLUDED, parent=code, note=note)
