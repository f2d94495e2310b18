"""The one way in for front ends: input becomes a machine, and every result is derived from that."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from configurator.application.model import Application, Motor
from configurator.bill_of_materials.line import BomLine
from configurator.bill_of_materials.lines import bill_of_materials
from configurator.machine.axis import AS_ORDERED
from configurator.machine.drawing import workable
from configurator.machine.machine import InstalledMachine, machine_of_one
from configurator.sizing.axis import size
from configurator.sizing.results import Check, Sizing
from geometry.model import Model, ModelOptions
from ordercode.checking import CheckResult, check, resolve

__all__ = ["BomLine", "Check", "Sizing", "Study", "forgiving_study", "joint_bom", "study"]


@dataclass(frozen=True)
class Study:
    """A machine, and its results as they are asked for. `complaints` says what could not be drawn."""

    machine: InstalledMachine
    verdicts: tuple[CheckResult, ...]
    complaints: tuple[str, ...] = ()

    @cached_property
    def sizing(self) -> Sizing | None:
        (axis,) = self.machine.axes
        return size(axis) if axis.work else None

    @property
    def model(self) -> Model:
        return self.machine.model

    @cached_property
    def bom(self) -> list[BomLine]:
        return bill_of_materials([(self.machine, None)])

    def report(self) -> bytes:
        from configurator.report.page import report_bytes

        return report_bytes(self.machine.axes[0], self.verdicts[0], self.sizing, self.bom)


def study(
    code: str,
    job: Application | None = None,
    options: ModelOptions | None = None,
    own_motors: Sequence[Motor] = (),
) -> Study:
    verdict = check(code)
    return Study(machine_of_one(resolve(verdict), job, options or AS_ORDERED, own_motors), (verdict,))


def forgiving_study(
    code: str,
    job: Application | None,
    options: ModelOptions,
    wishes: Mapping[str, Any],
    own_motors: Sequence[Motor],
) -> Study:
    """For editors, which must show something: a wish that cannot be drawn is a complaint, and is still
    sized."""
    verdict, at_home = check(code), replace(options, position_mm=0)
    unit = resolve(verdict)

    def draw(wished: ModelOptions) -> Model:
        return machine_of_one(unit, None, wished, own_motors).model

    drawn, refusals = workable(draw, at_home, wishes)
    wanted = replace(drawn, **{name: wish for name, wish in wishes.items() if wish and name != "dimensions"})
    machine = machine_of_one(unit, job, wanted, own_motors)
    axis = replace(machine.axes[0], options=drawn)
    if asked := options.position_mm:
        position = min(max(asked, 0), axis.model.travel_mm)
        if abs(position - asked) > 1e-6:
            refusals.insert(
                0, f"Position {asked:g} mm is outside the travel, so the carriage stands at {position:g} mm."
            )
        axis = replace(axis, options=replace(drawn, position_mm=position))
    return Study(replace(machine, axes=(axis,)), (verdict,), tuple(refusals))


def joint_bom(studies: Iterable[tuple[Study, int | None]]) -> list[BomLine]:
    """Each with its number of pieces or sets; None for one whole axis."""
    return bill_of_materials((each.machine, count) for each, count in studies)
