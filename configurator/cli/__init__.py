"""The command line. A command imports what it needs when it runs, so that the quick ones stay quick."""

import io
import os
import sys
from typing import Annotated

import typer

from configurator import __version__
from configurator.cli import codes, outputs, sizes
from configurator.cli.printing import tell
from ordercode.errors import CodeError, KraxisError

_INTERRUPTED, _PIPE_CLOSED = 130, 141

app = typer.Typer(
    add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None, no_args_is_help=True
)
for command in (
    outputs.build,
    codes.check,
    codes.options,
    sizes.size,
    sizes.select,
    outputs.export,
    outputs.bom,
    codes.motors,
    codes.replace,
    sizes.init,
    sizes.schema,
):
    app.command()(command)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"kraxis {__version__}")
        raise typer.Exit


@app.callback(context_settings={"help_option_names": ["-h", "--help"]})
def _kraxis(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Order codes, sizing, CAD models and BOMs for THK's KR, SKR and SRS. Not affiliated with THK.

    Exit status: 0 for success, 1 for an invalid code, a failed check or an empty selection, 2 for unusable
    input or output.
    """


def _abandon_output() -> None:
    """Keeps Python from flushing again at exit, with a second complaint."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        try:
            app(prog_name="kraxis")
        finally:
            sys.stdout.flush()
    except KraxisError as error:
        tell(f"kraxis: {error}")
        sys.exit(1 if isinstance(error, CodeError) else 2)
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
    except BrokenPipeError:
        _abandon_output()
        sys.exit(_PIPE_CLOSED)
    except OSError as error:
        _abandon_output()
        tell(f"kraxis: {error.filename or 'The output failed'}: {error.strerror}.")
        sys.exit(2)
