"""Tells a slip of the fingers from another word, so that no hint leads to another meaning or unit."""

from collections.abc import Iterable

_SHORTEST_WORD = 4


def _one_slip_apart(typed: str, word: str) -> bool:
    """One letter more, less, wrong, or swapped with its neighbour."""
    same = next((n for n, (a, b) in enumerate(zip(typed, word, strict=False)) if a != b), None)
    if same is None:
        return abs(len(typed) - len(word)) == 1
    a, b = typed[same:], word[same:]
    return a[1:] in (b, b[1:]) or a == b[1:] or (a[:2] == b[1::-1] and a[2:] == b[2:])


def misspelt(typed: str, names: Iterable[str]) -> str | None:
    """The one name that differs from `typed` by case, by its separators or by one slip in one long word."""
    words = typed.strip().lower().replace("-", "_").replace(" ", "_").split("_")
    found = []
    for name in names:
        right = name.lower().split("_")
        if "".join(words) == "".join(right):
            return name
        if len(words) == len(right):
            (a, b), *more = (pair for pair in zip(words, right, strict=True) if pair[0] != pair[1])
            if not more and len(b) >= _SHORTEST_WORD and _one_slip_apart(a, b):
                found.append(name)
    return found[0] if len(found) == 1 else None
