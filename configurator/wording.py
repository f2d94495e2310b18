"""Results in words, alike on the command line, in the report and in FreeCAD."""

import math
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from configurator.mechanics.torque import Drive
    from configurator.sizing.results import Check, Sizing

DISCLAIMER = "kraxis is not affiliated with THK. Confirm the order with THK or its distributor."


def number(value: float) -> str:
    """Whole up to a million, else three or four digits."""
    if abs(value) >= 1e6:
        exponent = math.floor(math.log10(abs(value)))
        return f"{value / 10**exponent:.2f}e{exponent}"
    return f"{value:.0f}" if abs(value) >= 1000 else f"{value + 0.0:.{4 if abs(value) >= 10 else 3}g}"


def quantity(value: float | None, unit: str, otherwise: str = "–") -> str:
    return otherwise if value is None else f"{number(value)} {unit}".strip()


def value_of(check: "Check") -> str:
    return quantity(check.value, check.unit, "unlimited" if check.utilisation == 0 else "–")


def limit_of(check: "Check") -> str:
    return quantity(check.limit, check.unit)


def utilisation_of(check: "Check") -> str:
    if check.utilisation is None:
        return ""
    return "> 999 %" if check.utilisation > 9.99 else f"{100 * check.utilisation:.0f} %"


def shortfall(check: "Check") -> str:
    if check.value is None or check.limit is None:
        return f"{check.title}: {check.message}"
    return f"{check.title} is {value_of(check)} against {limit_of(check)}."


def life_of(sizing: "Sizing") -> str:
    if sizing.life_km is None:
        return "unlimited, as there is no load"
    return f"{quantity(sizing.life_km, 'km')}, {quantity(sizing.life_h, 'h')}"


def outcome(sizing: "Sizing") -> str:
    failed, warned = (sum(check.status == status for check in sizing.checks) for status in ("fail", "warn"))
    verdict = f"Fails {failed} check{'s' * (failed > 1)}" if failed else "Passes"
    warnings = f", with {warned} warning{'s' * (warned > 1)}" if warned else ""
    return f"{verdict}{warnings}. Life: {life_of(sizing)}."


def drive_facts(drive: "Drive") -> list[tuple[str, str]]:
    return [
        ("motor speed", quantity(drive.speed_rpm, "min⁻¹")),
        ("load inertia", quantity(drive.load_inertia_kg_cm2, "kg·cm²")),
        ("peak torque", quantity(drive.peak_torque_nm, "N·m")),
        ("rms torque", quantity(drive.rms_torque_nm, "N·m")),
        ("holding torque", quantity(drive.holding_torque_nm, "N·m")),
        ("coupling", drive.coupling or "no MK2 takes this torque and these bores"),
    ]
