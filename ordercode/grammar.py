"""The fields of a code and the rules between them.

One set of rules gives the verdict, the allowed values, the repairs and a list's choices.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from operator import itemgetter
from typing import NamedTuple

from ordercode.configuration import Configuration

VALID = "valid"
CONSULT = "consult"
INVALID = "invalid"
MISSING = "field.missing"

Fields = Mapping[str, str | None]
"""A code's text by field name. None is a missing field; "" is a field whose value has no symbol."""


@dataclass(frozen=True, slots=True)
class Finding:
    """One reason why a code is not plainly valid."""

    rule: str
    field: str
    message: str
    verdict: str = INVALID
    allowed: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Choice:
    """A value of one field, judged against the other fields."""

    value: str
    meaning: str
    verdict: str
    reason: str
    conflicts_with: str | None


class Objection(NamedTuple):
    verdict: str
    reason: str
    lists_values: bool = True


def invalid(reason: str) -> Objection:
    return Objection(INVALID, reason)


def consult(reason: str) -> Objection:
    return Objection(CONSULT, reason)


def caution(reason: str) -> Objection:
    """A `consult` that a list of the field's other values would not help with."""
    return Objection(CONSULT, reason, lists_values=False)


class Rule(NamedTuple):
    id: str
    field: str
    reads: tuple[str, ...]
    required: tuple[str, ...]
    test: Callable[..., Objection | None]


def rule(rule_id: str) -> Callable[[Callable[..., Objection | None]], Rule]:
    """Make a rule of a function whose parameters are named after the fields that it reads.

    The id starts with the field that the rule blames. The rule waits until every parameter without a
    default is known.
    """

    def make(test: Callable[..., Objection | None]) -> Rule:
        reads = test.__code__.co_varnames[: test.__code__.co_argcount]
        required = reads[: len(reads) - len(test.__defaults__ or ())]
        return Rule(rule_id, rule_id.partition(".")[0], reads, required, test)

    return make


def _no_preference(value: str, fields: Fields) -> Sequence[str]:
    return ()


class Field(NamedTuple):
    name: str
    values: Callable[[Fields], Sequence[str]]
    meaning: Callable[[str, Fields], str]
    default: str | None = None
    numeric: bool = False
    replacements: Callable[[str, Fields], Sequence[str]] = _no_preference
    """What a person who wrote a refused value most likely wants, best first."""


def listed(meanings: Mapping[str, str]) -> tuple[Callable[[Fields], list[str]], Callable[[str, Fields], str]]:
    """The `values` and `meaning` of a field with a fixed set of symbols."""
    return lambda fields: list(meanings), lambda value, fields: meanings.get(value, "unknown")


def shown(value: str) -> str:
    return value or "(no symbol)"


def worst(findings: Iterable[Finding]) -> str:
    verdicts = {finding.verdict for finding in findings}
    return INVALID if INVALID in verdicts else CONSULT if verdicts else VALID


class Grammar:
    """One form of order code."""

    def __init__(
        self,
        fields: Sequence[Field],
        rules: Sequence[Rule],
        write: Callable[[Fields], str],
        resolve: Callable[[Fields], Configuration],
        without_dimensions: Iterable[str] = (),
    ) -> None:
        """`without_dimensions` names the rules whose `consult` leaves nothing to size or draw."""
        self.fields = {field.name: field for field in fields}
        self.rules = {each.id: each for each in rules}
        self.write = write
        self.resolve = resolve
        self._without_dimensions = frozenset(without_dimensions)
        self._rules_of = {name: [each for each in rules if each.field == name] for name in self.fields}
        anchor = ["model"] if "model" in self.fields else []
        self._reads = {
            name: tuple(dict.fromkeys([name, *anchor, *(read for each in own for read in each.reads)]))
            for name, own in self._rules_of.items()
        }
        self._getters = [(name, itemgetter(name, *reads)) for name, reads in self._reads.items()]
        self._judge = lru_cache(maxsize=50_000)(self._judge_field)

    def blank(self) -> dict[str, str | None]:
        return dict.fromkeys(self.fields)

    def findings(self, fields: Fields) -> list[Finding]:
        """At most one finding per field, in the code's order."""
        model = fields.get("model")
        unknown = model and self._judge("model", (model, model))
        if unknown and self.blocks(unknown):
            # Only the rules that hold for every model can go on.
            others = self.findings({**fields, "model": None})
            return [unknown, *(other for other in others if other.field != "model")]
        return [finding for name, get in self._getters if (finding := self._judge(name, get(fields)))]

    def blocks(self, finding: Finding) -> bool:
        """Whether a finding leaves the code without a configuration."""
        return finding.verdict == INVALID or finding.rule in self._without_dimensions

    def choices(self, name: str, fields: Fields) -> list[Choice]:
        field = self.fields[name]
        unrelated = {finding.rule for finding in self.findings({**fields, name: None})} | {MISSING}
        choices = []
        for value in field.values(fields):
            trial = {**fields, name: value}
            caused = [finding for finding in self.findings(trial) if finding.rule not in unrelated]
            caused.sort(key=lambda finding: (finding.verdict != INVALID, finding.field != name))
            reason, blamed = (caused[0].message, caused[0].field) if caused else ("", None)
            choices.append(Choice(value, field.meaning(value, trial), worst(caused), reason, blamed))
        return choices

    def _objection(self, name: str, known: Fields) -> tuple[str, Objection] | None:
        for each in self._rules_of[name]:
            ready = all(known[read] is not None for read in each.required)
            if ready and (objection := each.test(*[known[read] for read in each.reads])):
                return each.id, objection
        return None

    def _judge_field(self, name: str, values: tuple[str | None, ...]) -> Finding | None:
        known = self.blank() | dict(zip(self._reads[name], values[1:], strict=True))
        if known[name] is None:
            if self.fields[name].default == "":
                return None
            verdict: tuple[str, Objection] | None = MISSING, invalid(f"The {name} is missing.")
        else:
            verdict = self._objection(name, known)
        if verdict is None:
            return None
        rule_id, objection = verdict
        values_offered = self.fields[name].values(known)
        allowed = tuple(value for value in values_offered if not self._objection(name, known | {name: value}))
        lead_in = "Allowed" if objection.verdict == INVALID else "Listed"
        message = objection.reason + (
            f" {lead_in}: {', '.join(map(shown, allowed))}." if allowed and objection.lists_values else ""
        )
        return Finding(rule_id, name, message, objection.verdict, allowed)


class Reading(NamedTuple):
    """What a reader made of a text."""

    grammar: Grammar
    fields: Fields
    findings: tuple[Finding, ...] = ()
    corrections: tuple[str, ...] = ()
    starts: tuple[tuple[Grammar, Fields], ...] = ()
    """Where the search for valid codes begins, if not at these fields."""
