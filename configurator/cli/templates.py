"""The commands `init` and `schema`."""

from pathlib import Path
from typing import Annotated

from configurator.cli.declaring import Argument
from configurator.cli.printing import say, say_json, tell
from ordercode.errors import KraxisError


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
    from configurator import json_output

    if name not in json_output.SCHEMAS:
        raise KraxisError(f"There is no schema {name}. Give one of {', '.join(json_output.SCHEMAS)}.")
    say_json(json_output.schema(name))
