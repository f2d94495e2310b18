"""The commands about applications: size, select, init and schema."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, cast

from typer import Argument, Exit, Option

from configurator import wording
from configurator.cli import arguments as arg
from configurator.cli.printing import say, say_json, say_pairs, say_table, say_wrapped, tell
from ordercode.checking import check
from ordercode.errors import KraxisError

if TYPE_CHECKING:
    from configurator.selection import Rank, Selection
    from configurator.sizing.results import Sizing


def say_sizing(sizing: "Sizing") -> None:
    say_table(
        ("status", "check", "value", "limit", "used", "remark"),
        (
            (c.status, c.id, wording.value_of(c), wording.limit_of(c), wording.utilisation_of(c), c.message)
            for c in sizing.checks
        ),
    )
    if sizing.drive:
        checked = any(each.id == "motor.peak_torque" for each in sizing.checks)
        say("\nThe drive needs" + ":" * checked + " (unchecked, as no motor is named):" * (not checked))
        say_pairs(wording.drive_facts(sizing.drive))
    say("\nDefaults used:")
    say_pairs((each.key, each.text) for each in sizing.assumptions if not each.given)
    say(f"\n{sizing.code}: {wording.outcome(sizing)}")


def tell_findings(code: str) -> None:
    """A `consult` is no reason to stop, and none to keep quiet."""
    result = check(code)
    for text in (*result.corrections, *(f"consult: {finding.message}" for finding in result.findings)):
        tell(text)


def size(
    code: arg.Code,
    application: arg.Job,
    report: Annotated[Path | None, Option(help="Write the report to this HTML file.")] = None,
    as_json: arg.Json = False,
) -> None:
    """Run every sizing check of a code for an application."""
    from configurator import api, documents

    if not application.exists() and check(str(application)).code:
        raise KraxisError("Give the code first, then the application file.")
    job = api.load_application(application)
    sizing = api.size(code, job)
    tell_findings(code)
    if report:
        tell(f"Wrote {api.write_report(code, job, report).paths[0]}")
    if as_json:
        say_json(documents.size_document(sizing))
    else:
        say_sizing(sizing)
    raise Exit(not sizing.passed)


def _say_selection(found: "Selection") -> None:
    if found.candidates:
        say_table(
            ("code", "mass", "length", "life", "governing check", "margin", "warnings"),
            (
                (
                    each.code,
                    wording.quantity(each.mass_kg, "kg"),
                    wording.quantity(each.length_mm, "mm"),
                    wording.quantity(each.sizing.life_h, "h", "unlimited"),
                    each.governing.id,
                    f"{100 * (each.margin or 0):.0f} %",
                    ", ".join(check.id for check in each.sizing.checks if check.status == "warn"),
                )
                for each in found.candidates
            ),
        )
        say(f"{len(found.candidates)} of {found.passing} that pass.")
        return
    say(
        "Nothing passes. The nearest misses:"
        if found.misses
        else "No valid code has this series, cover, sensor and motor."
    )
    for miss in found.misses:
        say(miss.code)
        for failed in miss.failed:
            say_wrapped("  ", wording.shortfall(failed))


def select(
    application: arg.Job,
    top: Annotated[int, Option(help="How many to list.")] = 10,
    rank: Annotated[str, Option(help="By mass, life or length.")] = "mass",
    series: Annotated[list[str] | None, Option(help="KR, SKR or SRS; KR and SKR by default.")] = None,
    cover: Annotated[str | None, Option(help="none, cover or bellows.")] = None,
    sensor: Annotated[str | None, Option(help="The sensor symbol that the codes should carry.")] = None,
    motor: Annotated[str | None, Option(help="A motor's name; it picks the flange and is checked.")] = None,
    max_length: Annotated[float | None, Option(metavar="MM", help="With flange, without motor.")] = None,
    max_width: Annotated[float | None, Option(metavar="MM", help="With table, bellows and sensors.")] = None,
    max_height: Annotated[float | None, Option(metavar="MM", help="With the flange.")] = None,
    as_json: arg.Json = False,
) -> None:
    """List the order codes that pass an application, best first."""
    from configurator import api, documents

    found = api.select(
        application,
        top=top,
        rank=cast("Rank", rank),
        series=",".join(series or ["KR", "SKR"]),
        cover=cover,
        sensor=sensor,
        motor=motor,
        max_length_mm=max_length,
        max_width_mm=max_width,
        max_height_mm=max_height,
    )
    if as_json:
        say_json(documents.select_document(found))
    else:
        _say_selection(found)
    raise Exit(not found.candidates)


def init(
    path: Annotated[Path, Argument(help="The file to write; - prints it.")] = Path("application.toml"),
) -> None:
    """Write a commented application file to start from."""
    from configurator.files import write_atomically

    template = (Path(__file__).parent.parent / "application" / "template.toml").read_bytes()
    if str(path) == "-":
        say(template.decode().replace("\r", "").rstrip())
    elif path.exists():
        raise KraxisError(f"{path} exists. Name another file.")
    else:
        tell(f"Wrote {write_atomically(path, template)}")


def schema(
    name: Annotated[
        str, Argument(help="application, or a command that prints JSON: check, size, select, bom…")
    ] = "application",
) -> None:
    """Print the JSON Schema of the application file or of a command's JSON."""
    from configurator import documents

    if name not in documents.SCHEMAS:
        raise KraxisError(f"There is no schema {name}. Give one of {', '.join(documents.SCHEMAS)}.")
    say_json(documents.schema(name))
