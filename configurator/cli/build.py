"""The command `build`."""

from pathlib import Path
from typing import Annotated

from configurator.cli import arguments as arg
from configurator.cli.declaring import Argument, Exit, Option
from configurator.cli.model_options import (
    Detail,
    Motor,
    Overrides,
    Position,
    RailSpacing,
    Spacing,
    model_options,
    say_written,
)
from configurator.cli.printing import say, say_wrapped
from configurator.cli.size import say_sizing
from configurator.cli.verdicts import refuses, say_verdict
from ordercode.checking import check


def build(
    code: arg.Code,
    application: Annotated[
        Path | None, Argument(metavar="APP", help="An application file to size for.")
    ] = None,
    output: Annotated[Path, Option("--output", "-o", metavar="DIR", help="The folder to write to.")] = Path(),
    position: Position = 0,
    spacing: Spacing = None,
    rail_spacing: RailSpacing = None,
    detail: Detail = "full",
    motor: Motor = None,
    dimensions: Overrides = None,
    own_motors: arg.OwnMotors = None,
    strict: arg.Strict = False,
) -> None:
    """Check a code, size it, and write its STEP model, BOM and report."""
    from configurator import api

    job = api.load_application(application) if application else None
    result = check(code)
    say_verdict(result)
    if result.spec is None or refuses([result.verdict], strict):
        raise Exit(1)
    for note in result.notes:
        say_wrapped("  note: ", note)
    options = model_options(
        dimensions,
        position_mm=position,
        spacing_mm=spacing,
        rail_spacing_mm=rail_spacing,
        detail=detail,
        motor=motor,
    )
    written = api.build(code, job, output, options, motors=own_motors)
    say()
    if written.sizing:
        say_sizing(written.sizing)
        say()
    say_written(written)
    raise Exit(bool(written.sizing and not written.sizing.passed))
