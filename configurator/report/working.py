"""The loads in each phase, and how Pmax and Pm follow from them."""

from collections.abc import Iterator

from configurator.machine.axis import Work
from configurator.machine.carried import Carried
from configurator.mechanics.block_loads import Zone, corner_load, zone_load
from configurator.mechanics.loads import GRAVITY_M_S2, PhaseLoad
from configurator.report.markup import Html, bullets, table, tag
from configurator.wording import number

_NOISE = 1e-9


def _figures(load: PhaseLoad, *values: float) -> list[str]:
    return [
        load.phase.name,
        *(number(each if abs(each) > _NOISE else 0).replace("-", "−") for each in values),
    ]


def _loads(work: Work) -> Iterator[Html]:
    centre = "on the screw axis" if work.drive else "at the height of the balls"
    yield tag("h3", "Loads in each phase")
    yield tag(
        "p",
        f"F = Σ m · (g − a) + process forces, with g = {GRAVITY_M_S2} m/s² and the carriage's own mass. "
        f"MC, MA and MB are r × F in X, Y and Z, about the guide's centre {centre}, "
        f"{work.carried.below_face_mm:.3g} mm below the "
        "mounting face; the drive takes Fx along its own line.",
    )
    heading = (
        "Phase",
        "t, s",
        "s, mm",
        "a, m/s²",
        "m, kg",
        "Fx, N",
        "Fy, N",
        "Fz, N",
        "MC, N·m",
        "MA, N·m",
        "MB, N·m",
    )
    yield table(
        heading,
        (
            _figures(
                load,
                load.phase.time_s,
                load.phase.distance_mm,
                load.phase.acceleration_m_s2,
                load.mass_kg,
                *load.force,
                *(each / 1000 for each in load.moment),
            )
            for load in work.carried.loads
        ),
        "figures",
    )


def _zone(zone: Zone, unsigned: bool) -> str:
    way = "" if unsigned else ", pressed down" if zone.way > 0 else ", lifted"
    return f"e = {zone.end:+d}, u = {zone.side:+d}{way}".replace("-", "−")


def _guide(carried: Carried) -> Iterator[Html]:
    sharing, stress = carried.sharing, carried.on_guide
    factors = ", ".join(
        f"K_{name} = {value:.4g}"
        for name, value in zip("ABC", (sharing.pitch[0], sharing.yaw, sharing.roll[0]), strict=True)
    )
    rule = (
        f"P = |PR| + Y · |PT| with Y = {sharing.lateral_factor:g}: "
        "an SRS block adds both whatever their signs."
        if sharing.unsigned
        else "Each corner has two zones, pressed down and lifted. "
        "A zone takes PR only in its own direction, and "
        "PT only where the carriage "
        "is pushed toward "
        "its side u. P is their sum."
    )
    shared = " These are per block: THK's factors, or 1 / spacing, shared among blocks and rails." * (
        sharing.blocks > 1
    )
    yield tag("h3", "Guide: Pmax and Pm")
    yield bullets(
        [
            "At the corner with end e = ±1 (along X) and side u = ±1 (along Y), with moments in N·mm: "
            "PR = −Fz / n + e · K_A · MA − u · K_C · MC, and PT = Fy / n + e · K_B · MB.",
            f"n = {sharing.blocks}; {factors} per mm.{shared}",
            rule,
            f"Pmax = {number(stress.peak_n)} N, the greatest P, in zone 1: "
            f"{_zone(stress.peak_zone, sharing.unsigned)}.",
            f"Pm = (Σ P³ · s / Σ s)^⅓ = {number(stress.mean_n)} N over the distances s, greatest in zone 2: "
            f"{_zone(stress.mean_zone, sharing.unsigned)}.",
        ]
    )

    def in_zone(load: PhaseLoad, zone: Zone) -> tuple[float, float, float]:
        radial, lateral = corner_load(load, sharing, zone.end, zone.side)
        return radial, lateral, zone_load(radial, lateral, sharing, zone)

    yield table(
        ("Phase", "s, mm", *(f"{name} {n}, N" for n in (1, 2) for name in ("PR", "PT", "P"))),
        (
            _figures(
                load,
                load.phase.distance_mm,
                *in_zone(load, stress.peak_zone),
                *in_zone(load, stress.mean_zone),
            )
            for load in carried.loads
        ),
        "figures",
    )


def _screw(work: Work) -> Iterator[Html]:
    carried, drive = work.carried, work.drive
    rules = [
        "Friction f = μ · (|Fy| + |Fz|) + resistance. The axial load "
        "is Fa = −Fx ± f, with f against the motion. "
        "A friction of which only the upper limit is known counts only where it adds load.",
        f"Pmax = {number(carried.on_screw.peak_n)} N, the greatest |Fa|.",
    ]
    if drive:
        flank = "positive" if carried.on_screw.mean_zone.way > 0 else "negative"
        rules += [
            f"Pm = {number(carried.on_screw.mean_n)} N: the cubic mean "
            f"of the {flank} Fa alone, over the whole "
            "cycle's distance. The other flank's is less.",
            "Torque T = F · lead / (2π η) + Ts + (J + Jm) · α, where F is Fa without inertia. Where the load "
            "drives, F is multiplied by the reverse efficiency instead. "
            "At rest, T = (F − f) · lead / (2π η).",
        ]
    yield tag("h3", "Screw and bearing: Pmax, Pm and torque" if drive else "Thrust")
    yield bullets(rules)
    columns = [
        *zip(*carried.frictions_n, strict=True),
        carried.axial_n,
        *([drive.torques_nm] if drive else []),
    ]
    yield table(
        ("Phase", "s, mm", "least f, N", "most f, N", "Fa, N", *["T, N·m"] * bool(drive)),
        (
            _figures(load, load.phase.distance_mm, *row)
            for load, *row in zip(carried.loads, *columns, strict=True)
        ),
        "figures",
    )


def working(work: Work) -> list[Html]:
    cycle = work.duty.cycle
    hours = (
        f"One cycle covers {number(cycle.distance_mm)} mm in {number(cycle.period_s)} s, which is "
        f"{cycle.km_per_h:.4g} km per hour."
    )
    return [tag("p", hours), *_loads(work), *_guide(work.carried), *_screw(work)]
