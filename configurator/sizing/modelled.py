"""Sizes a configuration as its model stands, so that a verdict, a drawing and a BOM speak of one axis."""

from dataclasses import replace
from typing import Any

from catalogs import motors
from configurator.application.model import Application, Motor
from configurator.sizing import criteria
from configurator.sizing.results import Assumption, Sizing
from configurator.sizing.sizer import Sizer
from geometry.describe import describe
from geometry.model import ModelOptions
from ordercode.actuator.configuration import Actuator
from ordercode.configuration import Configuration
from ordercode.errors import KraxisError
from ordercode.guide.configuration import Guide


def _disagreement(key: str, stated: object, modelled: object) -> KraxisError:
    return KraxisError(
        f"The application's {key} is {stated}, but the model's is {modelled}. Make them equal, or drop one."
    )


def as_modelled(job: Application, unit: Configuration, options: ModelOptions) -> Application:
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


def size(unit: Configuration, job: Application, options: ModelOptions) -> Sizing:
    sizing = Sizer(as_modelled(job, unit, options)).size(unit)
    if not (isinstance(unit, Actuator) and options.spacing_mm):
        return sizing
    travel = describe(unit, options).travel_mm
    stroke = criteria.STROKE.at_most(job.stroke_mm, travel, advice="The carriages' spacing takes up travel.")
    in_contact = Assumption(
        "spacing", "the loads are those on carriages in contact, as THK rates them", False
    )
    return replace(
        sizing,
        checks=tuple(stroke if check.id == stroke.id else check for check in sizing.checks),
        assumptions=(*sizing.assumptions, in_contact),
    )
