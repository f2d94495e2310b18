"""An installed axis: its configuration, how it is drawn, its duty and its drive train, resolved once."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from catalogs import motors
from configurator.application.model import Application, Motor
from configurator.machine import carried
from configurator.machine.carried import Carried
from configurator.machine.drive_train import DriveTrain, drive_train
from configurator.machine.duty import Duty
from geometry.describe import describe, workable
from geometry.model import Model, ModelOptions
from ordercode.actuator.configuration import Actuator
from ordercode.configuration import Configuration
from ordercode.errors import KraxisError
from ordercode.guide.configuration import Guide

AS_ORDERED = ModelOptions()


class Work(NamedTuple):
    """A duty, as one configuration bears it. A guide has no drive train."""

    duty: Duty
    carried: Carried
    drive: DriveTrain | None


@dataclass(frozen=True)
class InstalledAxis:
    """Without a job it has no `work`, and can be drawn and ordered but not sized."""

    unit: Configuration
    options: ModelOptions
    work: Work | None

    @property
    def motor(self) -> Motor | None:
        if self.work:
            return self.work.drive.motor if self.work.drive else None
        return Motor(name=self.options.motor) if self.options.motor else None

    @cached_property
    def model(self) -> Model:
        """With the job's motor and spacings, as far as they can be drawn; sizing reports where they
        cannot."""
        wishes: dict[str, Any] = {}
        if self.work and isinstance(self.unit, Guide):
            layout = self.work.duty.job.layout
            wishes = {"spacing_mm": layout.block_spacing_mm, "rail_spacing_mm": layout.rail_spacing_mm}
        elif self.motor:
            wishes = {"motor": self.motor.name}
        wishes = {name: wish for name, wish in wishes.items() if getattr(self.options, name) is None}
        return describe(self.unit, workable(self.unit, self.options, wishes)[0])


def _disagreement(key: str, stated: object, modelled: object) -> KraxisError:
    return KraxisError(
        f"The application's {key} is {stated}, but the model's is {modelled}. Make them equal, or drop one."
    )


def job_as_modelled(job: Application, unit: Configuration, options: ModelOptions) -> Application:
    """With the motor and the spacings that only the model's options give."""
    if isinstance(unit, Guide):
        drawn = {"block_spacing_mm": options.spacing_mm, "rail_spacing_mm": options.rail_spacing_mm}
        given: dict[str, Any] = {key: value for key, value in drawn.items() if value}
        for key, value in given.items():
            if getattr(job.layout, key) not in (None, value):
                raise _disagreement(key, getattr(job.layout, key), value)
        return replace(job, layout=replace(job.layout, **given))
    if not options.motor:
        return job
    own = job.motor or Motor()
    if own.name and motors.motor_named(own.name) != motors.motor_named(options.motor):
        raise _disagreement("motor", own.name, options.motor)
    return replace(job, motor=replace(own, name=own.name or options.motor))


def install(
    unit: Configuration, duty: Duty | None = None, options: ModelOptions = AS_ORDERED
) -> InstalledAxis:
    if duty is None:
        return InstalledAxis(unit, options, None)
    if isinstance(unit, Actuator):
        loads = carried.by_actuator(duty, unit)
        return InstalledAxis(unit, options, Work(duty, loads, drive_train(unit, duty.job, loads)))
    if isinstance(unit, Guide):
        return InstalledAxis(unit, options, Work(duty, carried.by_guide(duty, unit), None))
    raise KraxisError(
        "A bracket is not sized. Size each axis alone, with the upper one as a load of the lower."
    )
