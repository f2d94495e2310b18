"""The command `build`."""

from pathlib import Path

from configurator.cli import arguments as arg
from configurator.cli.declaring import Exit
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
    code: arg.CodeOrMachine,
    application: arg.Job = None,
    output: arg.Folder = Path(),
    position: Position = "0",
    spacing: Spacing = None,
    rail_spacing: RailSpacing = None,
    detail: Detail = "full",
    motor: Motor = None,
    dimensions: Overrides = None,
    own_motors: arg.OwnMotors = None,
    strict: arg.Strict = False,
) -> None:
    """Check a code or a machine, size it, and write its STEP model, BOM and report."""
    from configurator import api

    if api.is_code(code):
        job = api.load_application(application) if application else None
        results = [check(code)]
    else:
        job, results = None, [check(axis.code) for axis in api.load_machine(code).axes if axis.code]
    for result in results:
        say_verdict(result)
    if any(result.spec is None or refuses([result.verdict], strict) for result in results):
        raise Exit(1)
    for note in dict.fromkeys(note for result in results for note in result.notes):
        say_wrapped("  note: ", note)
    options = model_options(
        dimensions,
        position,
        spacing_mm=spacing,
        rail_spacing_mm=rail_spacing,
        detail=detail,
        motor=motor,
    )
    written = api.build(code, job or application, output, options, motors=own_motors)
    say()
    if written.sizing:
        say_sizing(written.sizing)
        say()
    say_written(written)
    raise Exit(bool(written.sizing and not written.sizing.passed))
