"""Editing an order code one field at a time."""

from typing import NamedTuple

from ordercode.checking import MAX_CODE_LENGTH, read
from ordercode.grammar import INVALID, Choice
from ordercode.repair import with_value


class FieldState(NamedTuple):
    name: str
    value: str | None
    choices: list[Choice]

    def offers(self, choice: Choice) -> bool:
        """Whether it can be picked. A value that troubles only another field can: that field then adapts."""
        return choice.verdict != INVALID or choice.conflicts_with != self.name or choice.value == self.value


def states(code: str) -> list[FieldState]:
    reading = read(code[:MAX_CODE_LENGTH])
    if reading is None:
        return []
    known_model = not any(each.rule == "model.known" for each in reading.grammar.findings(reading.fields))
    found = []
    for name, value in reading.fields.items():
        if known_model:
            choices = reading.grammar.choices(name, reading.fields)
        else:
            choices = reading.grammar.choices(name, reading.grammar.blank()) if name == "model" else []
        if value is not None and value not in [choice.value for choice in choices]:
            choices.insert(0, Choice(value, "as typed", "", "", None))
        found.append(FieldState(name, value, choices))
    return found


def with_field(code: str, name: str, value: str) -> str:
    reading = read(code[:MAX_CODE_LENGTH])
    if reading is None or name not in reading.fields:
        return code
    fields = with_value(reading.grammar, reading.fields, name, value)
    return code if None in fields.values() else reading.grammar.write(fields)
