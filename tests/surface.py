"""Lists what a program can rely on, one fact per line. `python -m tests.surface` prints it for a release."""

import dataclasses
import inspect
import re
import tempfile
from pathlib import Path

import configurator
from configurator.cli.app import COMMANDS, command
from configurator.cli.declaring import Parser
from tests.support import EXAMPLES, ROOT

CODE, GUIDE = "SKR3310A-0195-P0-1BAQ", "2SRS12MUU+220LM-II"
JOB = ROOT / "tests/samples/format-1.toml"
SCHEMAS = ("application", "check", "size", "select", "bom", "options", "motors", "replace")


def _functions():
    for name in configurator.__all__:
        yield f"name {name}"
        thing = getattr(configurator, name)
        if inspect.isfunction(thing) or dataclasses.is_dataclass(thing):
            for place, each in enumerate(inspect.signature(thing).parameters.values()):
                where = "" if each.kind is each.KEYWORD_ONLY else f" at {place}"
                yield f"argument {name}({each.name}){where}"
                if each.default is not each.empty:
                    yield f"optional {name}({each.name})"


def _attributes(path, thing):
    if isinstance(thing, tuple) and hasattr(thing, "_fields"):
        yield f"unpacks {path} as {' '.join(thing._fields)}"
    elif isinstance(thing, list | tuple):
        for item in thing[:1]:
            yield from _attributes(f"{path}[]", item)
    elif dataclasses.is_dataclass(thing):
        for name in dir(thing):
            if not name.startswith("_"):
                yield f"attribute {path}.{name}"
                yield from _attributes(f"{path}.{name}", getattr(thing, name))


def _results():
    with tempfile.TemporaryDirectory() as folder:
        results = {
            "check": configurator.check("KR3310A+400LP0-0000"),
            "options": configurator.options("KR33"),
            "check_list": configurator.check_list(EXAMPLES / "parts-list.csv"),
            "counterpart": configurator.counterpart(CODE),
            "motors": configurator.motors(CODE),
            "load_application": configurator.load_application(JOB),
            "size": configurator.size(CODE, JOB),
            "select": configurator.select(JOB),
            "bom": configurator.bom(CODE),
            "export": configurator.export(CODE, Path(folder, "axis.svg")),
        }
    for name, result in results.items():
        yield from _attributes(name, result)
    for code in (CODE, "KR1501A-0025-H0-00A0", GUIDE):
        yield from (f"check of {code} {check.id}" for check in configurator.size(code, JOB).checks)


def _commands():
    for name in COMMANDS:
        declared = Parser(name, command(name)).declared
        arguments = [each for each in declared if not each.option_strings]
        yield from (f"command {name} takes argument {place}" for place in range(len(arguments)))
        yield from (f"command {name} {flag}" for each in declared for flag in each.option_strings)


def _keys(path, schema, definitions):
    if "$ref" in schema:
        yield from _keys(path, definitions[schema["$ref"].split("/")[-1]], definitions)
    for each in schema.get("anyOf", ()):
        yield from _keys(path, each, definitions)
    yield from (f"value {path} {value}" for value in schema.get("enum", ()))
    if "items" in schema:
        yield from _keys(f"{path}[]", schema["items"], definitions)
    for name, each in schema.get("properties", {}).items():
        yield f"key {path}.{name}"
        yield from _keys(f"{path}.{name}", each, definitions)


def _json():
    from configurator.json_output import schema

    for name in SCHEMAS:
        yield from _keys(name, schema(name), schema(name).get("$defs", {}))


def _freecad():
    source = (ROOT / "freecad_addon/properties.py").read_text("utf-8")
    yield from (f"property {name} {kind}" for name, kind in re.findall(r'\("(\w+)", "([A-Z]\w+)"', source))
    commands = (ROOT / "freecad_addon/gui/commands.py").read_text("utf-8")
    yield from (f"workbench {name}" for name in re.findall(r'"(Kraxis_\w+)"', commands))


def surface():
    return {*_functions(), *_results(), *_commands(), *_json(), *_freecad()}


if __name__ == "__main__":
    print("\n".join(sorted(surface())))
