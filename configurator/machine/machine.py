"""A machine of installed axes. A single axis is a machine of one."""

from dataclasses import dataclass

from configurator.application.model import Application
from configurator.machine.axis import InstalledAxis, install, job_as_modelled
from configurator.machine.duty import duty_of
from geometry.model import Model, ModelOptions
from ordercode.configuration import Configuration


@dataclass(frozen=True)
class InstalledMachine:
    axes: tuple[InstalledAxis, ...]

    @property
    def model(self) -> Model:
        return self.axes[0].model


def machine_of_one(
    unit: Configuration, job: Application | None, options: ModelOptions, drawn: ModelOptions | None = None
) -> InstalledMachine:
    """`drawn` is the part of the options that can be drawn, where the rest is to be sized all the same."""
    duty = duty_of(job_as_modelled(job, unit, options)) if job else None
    return InstalledMachine((install(unit, duty, drawn or options),))
