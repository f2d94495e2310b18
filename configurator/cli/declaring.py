"""A command is a function whose annotated parameters declare its arguments. argparse reads them.

The libraries that do this take longer to load than a sizing takes to run.
"""

import argparse
import inspect
from collections.abc import Callable, Sequence
from types import UnionType
from typing import Any, NoReturn, get_args, get_origin

from ordercode.errors import KraxisError


class Exit(SystemExit):
    def __init__(self, status: int = 0) -> None:
        super().__init__(int(status))


class Argument:
    def __init__(self, help: str, metavar: str | None = None) -> None:
        self.help, self.metavar = help, metavar


class Option(Argument):
    def __init__(self, *flags: str, help: str, metavar: str | None = None) -> None:
        super().__init__(help, metavar)
        self.flags = flags


class Parser(argparse.ArgumentParser):
    def __init__(self, name: str, command: Callable[..., None]) -> None:
        super().__init__(f"kraxis {name}", description=command.__doc__, allow_abbrev=False)
        self.declared = [self._declare(each) for each in inspect.signature(command).parameters.values()]

    def _declare(self, parameter: inspect.Parameter) -> argparse.Action:
        annotated, about = get_args(parameter.annotation)
        kind = get_args(annotated)[0] if isinstance(annotated, UnionType) else annotated
        required = parameter.default is parameter.empty
        many, name = get_origin(kind) is list, parameter.name
        settings: dict[str, Any] = {"help": about.help, "default": None if required else parameter.default}
        if kind is not bool:
            settings |= {"type": str if many else kind, "metavar": about.metavar or name.upper()}
        if not isinstance(about, Option):
            return self.add_argument(name, nargs="*" if many else None if required else "?", **settings)
        flags = about.flags or ("--" + name.replace("_", "-"),)
        action = "store_true" if kind is bool else "append" if many else "store"
        return self.add_argument(*flags, dest=name, action=action, required=required, **settings)

    def values(self, words: Sequence[str]) -> dict[str, Any]:
        """The word after a flag is its value, even if it starts with a hyphen."""
        valued = {flag for each in self.declared if each.nargs != 0 for flag in each.option_strings}
        flags, plain, rest = list[str](), list[str](), iter(words)
        for word in rest:
            if word == "--":
                plain += rest
            elif word in valued:
                value = next(rest, None)
                flags += [word, ""] if value == "" else [word if value is None else f"{word}={value}"]
            elif word.startswith("-") and word != "-":
                flags.append(word)
            else:
                plain.append(word)
        return vars(self.parse_args([*flags, *["--"] * bool(plain), *plain]))

    def error(self, message: str) -> NoReturn:
        raise KraxisError(f"{message[0].upper()}{message[1:300]}. See `{self.prog} --help`.")
