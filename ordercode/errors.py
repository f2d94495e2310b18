"""The errors that users see."""


class KraxisError(ValueError):
    """Input or output that cannot be used. The message names the cause and the cure."""


class CodeError(KraxisError):
    """An order code that names no configuration."""
