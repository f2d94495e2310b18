"""The way into sizing."""

from configurator.application.model import Application
from configurator.sizing import srs
from configurator.sizing.actuator import ActuatorSizer
from configurator.sizing.results import Sizing
from configurator.sizing.study import Study
from ordercode.actuator.configuration import Actuator
from ordercode.configuration import Configuration
from ordercode.errors import KraxisError
from ordercode.guide.configuration import Guide


class Sizer:
    """Sizes configurations for one application."""

    def __init__(self, application: Application) -> None:
        self.study = Study(application)
        self._actuators = ActuatorSizer(self.study)

    def size(self, configuration: Configuration) -> Sizing:
        if isinstance(configuration, Actuator):
            return self._actuators.size(configuration)
        if isinstance(configuration, Guide):
            return srs.size(self.study, configuration)
        raise KraxisError(
            "A bracket is not sized. Size each axis alone, with the upper one as a load of the lower."
        )
