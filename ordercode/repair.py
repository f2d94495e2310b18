"""Finds the nearest valid codes: a cheapest-first search over changes of one field at a time."""

import heapq
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import count, islice

from ordercode.grammar import MISSING, Field, Fields, Finding, Grammar

_MOST_STEPS = 300
_OTHER_FIELD_COST = 0.6
_COST_WINDOW = 1.0

Move = tuple[float, str, str]


def _neighbours(value: str, allowed: Sequence[str]) -> list[tuple[float, str]]:
    """The next number below and the next above, each with its relative distance."""
    wanted = int(value)
    numbers = [text for text in allowed if text.isdigit()]
    below = [text for text in numbers if int(text) < wanted][-1:]
    above = [text for text in numbers if int(text) > wanted][:1]
    return [(0.5 * abs(int(text) - wanted) / max(int(text), wanted), text) for text in below + above]


def _nearest(field: Field, value: str, allowed: Sequence[str], fields: Fields) -> list[tuple[float, str]]:
    if field.numeric and value.isdigit():
        # A number can be valid without being listed, as a special rail length is.
        return [(0.0, text) for text in field.replacements(value, fields)] + _neighbours(value, allowed)
    preferred = [text for text in field.replacements(value, fields) if text in allowed]
    fallback = [field.default] if field.default is not None and field.default in allowed else allowed
    return [(0.1 * rank, text) for rank, text in enumerate(islice(dict.fromkeys([*preferred, *fallback]), 2))]


@lru_cache(maxsize=20_000)
def _moves(grammar: Grammar, finding: Finding, known: tuple[tuple[str, str | None], ...]) -> list[Move]:
    """Changes that lift one finding: of its own field, or of another field that its rule reads."""
    fields = grammar.blank() | dict(known)
    field = grammar.fields[finding.field]
    value = fields[field.name]
    if value is None:
        return [(0.01 * rank, field.name, text) for rank, text in enumerate(finding.allowed)]
    moves = [(1 + cost, field.name, text) for cost, text in _nearest(field, value, finding.allowed, fields)]
    rule = grammar.rules[finding.rule]
    for name in rule.reads:
        current = fields[name]
        if name in (field.name, "model") or current is None:
            continue
        other = grammar.fields[name]
        lifting = [
            text
            for text in other.values(fields)
            if not any(
                found.field in (name, field.name) and found.rule != MISSING
                for found in grammar.findings({**fields, name: text})
            )
        ]
        for cost, text in sorted(_nearest(other, current, lifting, fields))[:1]:
            moves.append((1 + _OTHER_FIELD_COST + cost, name, text))
    return moves


def _search(
    grammar: Grammar, start: Fields, matters: Callable[[Finding], bool], pinned: str | None = None
) -> Iterator[Fields]:
    defaults = {name: field.default for name, field in grammar.fields.items() if start[name] is None}
    newest_first = count(0, -1)
    queue: list[tuple[float, int, Fields]] = [(0.0, 0, {**start, **defaults})]
    seen = set()
    cheapest = None
    for _ in range(_MOST_STEPS):
        if not queue:
            return
        cost, _, fields = heapq.heappop(queue)
        if cheapest is not None and cost > cheapest + _COST_WINDOW:
            return
        if (key := tuple(fields.values())) in seen:
            continue
        seen.add(key)
        finding = next(filter(matters, grammar.findings(fields)), None)
        if finding is None:
            cheapest = cost if cheapest is None else cheapest
            yield fields
            continue
        reads = () if finding.rule == MISSING else grammar.rules[finding.rule].reads
        known = tuple((name, fields[name]) for name in ("model", *reads) if name in fields)
        for step, name, value in _moves(grammar, finding, () if not reads else known):
            if name != pinned:
                heapq.heappush(queue, (cost + step, next(newest_first), {**fields, name: value}))


def nearest_valid(grammar: Grammar, fields: Fields, most: int) -> list[str]:
    found = _search(grammar, fields, lambda finding: True)
    return list(dict.fromkeys(map(grammar.write, islice(found, most))))


def with_value(grammar: Grammar, fields: Fields, name: str, value: str) -> Fields:
    """Set one field and change the others as little as gives a configuration, if anything does."""
    wanted = {**fields, name: value}
    return next(_search(grammar, wanted, grammar.blocks, pinned=name), wanted)
