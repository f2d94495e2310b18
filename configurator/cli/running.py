"""Runs a command, and turns whatever ends it into a message and an exit status."""

import atexit
import errno
import gc
import os
import sys

from configurator.cli.app import app
from configurator.cli.printing import spell_out_what_the_streams_lack, tell
from ordercode.errors import CodeError, KraxisError

_INTERRUPTED, _PIPE_CLOSED = 130, 141
_STANDARD_OUTPUT = 1


def _spare_the_collector() -> None:
    """The CAD kernel and a long list make many objects and little garbage."""
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)


def _abandon_output() -> None:
    """Keeps Python from flushing again at exit, with a second complaint."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), _STANDARD_OUTPUT)


def run() -> None:
    _spare_the_collector()
    spell_out_what_the_streams_lack()
    try:
        try:
            app(sys.argv[1:])
        finally:
            sys.stdout.flush()
    except KraxisError as error:
        tell(f"kraxis: {error}")
        sys.exit(1 if isinstance(error, CodeError) else 2)
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
    except OSError as error:
        _abandon_output()
        if error.errno == errno.EPIPE or (os.name == "nt" and error.errno == errno.EINVAL):
            sys.exit(_PIPE_CLOSED)
        tell(f"kraxis: {error.filename or 'The output failed'}: {error.strerror}.")
        sys.exit(2)
