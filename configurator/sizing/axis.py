"""The way into sizing."""

from configurator.machine.axis import InstalledAxis
from configurator.sizing import actuator, doubts, srs, unused
from configurator.sizing.requirements import required_of
from configurator.sizing.results import Sizing
from ordercode.actuator.configuration import Actuator
from ordercode.errors import KraxisError
from ordercode.guide.configuration import Guide


def size(axis: InstalledAxis) -> Sizing:
    unit, work = axis.unit, axis.work
    if work is None or not isinstance(unit, Actuator | Guide):
        raise KraxisError("There is nothing to size for. Give an application.")
    required = required_of(work.duty, unit.series)
    if isinstance(unit, Actuator):
        checks, assumed = actuator.checks(axis, unit, work, required)
    else:
        checks, assumed = srs.checks(unit, work, required)
    life = min((check.value for check in checks if check.id.endswith(".life") and check.value), default=None)
    hours = life / work.duty.cycle.km_per_h if life else None
    of_input = *doubts.checks(work.duty), *unused.checks(work.duty, isinstance(unit, Guide))
    return Sizing(
        unit.code,
        (*of_input, *checks, *required.unasked_life(hours)),
        life,
        hours,
        work.drive and work.drive.demand,
        (*required.assumed, *work.carried.assumed, *(work.drive.assumed if work.drive else ()), *assumed),
        work.duty.gravity,
        work.carried.on_screw.peak_n,
    )
