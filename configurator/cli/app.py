"""Lists the commands for typer."""

from typing import Annotated

import typer

from configurator import __version__
from configurator.cli import bom, build, codes, export, motors, select, size, templates

app = typer.Typer(
    add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None, no_args_is_help=True
)
for command in (
    build.build,
    codes.check,
    codes.options,
    size.size,
    select.select,
    export.export,
    bom.bom,
    motors.motors,
    codes.replace,
    templates.init,
    templates.schema,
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
