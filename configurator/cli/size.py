"""The command `size`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from configurator import wording
from configurator.cli import arguments as arg
from configurator.cli.declaring import Exit, Option
from configurator.cli.printing import say, say_json, say_pairs, say_table, tell
from ordercode.checking import check
from ordercode.errors import KraxisError

if TYPE_CHECKING:
    from configurator.door import Sizing


def say_sizing(sizing: "Sizing") -> None:
    say_table(
        ("status", "check", "value", "limit", "used", "remark"),
        (
            (
                wording.status_of(c),
                c.id,
                wording.value_of(c),
                wording.limit_of(c),
                wording.utilisation_of(c),
                c.message,
            )
            for c in sizing.checks
        ),
    )
    if sizing.drive:
        checked = any(each.id == "motor.peak_torque" for each in sizing.checks)
        say("\nThe drive needs" + ":" * checked + " (unchecked, as no motor is named):" * (not checked))
        say_pairs(wording.drive_facts(sizing.drive))
    else:
        say(f"\nA drive must push {wording.quantity(sizing.thrust_n, 'N')}.")
    say("\nDefaults used:")
    say_pairs(
        (each.key, each.text) for each in sizing.assumptions if not each.given and each.key != "gravity"
    )
    say(f"\n{wording.gravity_of(sizing)}")
    say(f"{sizing.code}: {wording.outcome(sizing)}")


def tell_findings(code: str) -> None:
    """A `consult` is no reason to stop, and none to keep quiet."""
    result = check(code)
    for text in (*result.corrections, *(f"consult: {finding.message}" for finding in result.findings)):
        tell(text)


def size(
    code: arg.Code,
    application: arg.Job,
    report: Annotated[Path | None, Option(help="Write the report to this HTML file.")] = None,
    own_motors: arg.OwnMotors = None,
    as_json: arg.Json = False,
) -> None:
    """Run every sizing check of a code for an application."""
    from configurator import api, json_output, writing

    if not application.exists() and check(str(application)).code:
        raise KraxisError("Give the code first, then the application file.")
    study = api.study(code, application, None, own_motors)
    sizing = study.sizing
    assert sizing
    tell_findings(code)
    if report:
        tell(f"Wrote {writing.report(study, report).paths[0]}")
    if as_json:
        say_json(json_output.size_document(sizing))
    else:
        say_sizing(sizing)
    raise Exit(not sizing.passed)
