"""One product beside the one that could take its place."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

UNKNOWN = "not known"


@dataclass(frozen=True, slots=True)
class Change:
    what: str
    before: str
    after: str


@dataclass(frozen=True, slots=True)
class Replacement:
    """`drop_in` is true only where both catalogues show the same mounting. `unknown` names what could not be
    compared, and `same` has the figures of what is `unchanged`."""

    code: str
    counterpart: str
    changes: tuple[Change, ...]
    unchanged: tuple[str, ...]
    notes: tuple[str, ...]
    drop_in: bool = False
    unknown: tuple[str, ...] = ()
    same: tuple[Change, ...] = ()
    fit: str = ""
    """Whether it is a drop-in, and why not, in words."""


def compared(
    code: str,
    counterpart: str,
    sides: Mapping[str, tuple[str, str]],
    notes: Sequence[str],
    mounting: Sequence[str] = (),
) -> Replacement:
    """`mounting` names the sides that a drop-in must share."""
    rows = [Change(what, *both) for what, both in sides.items()]
    unknown = tuple(each.what for each in rows if UNKNOWN in (each.before, each.after))
    same = tuple(each for each in rows if each.before == each.after != UNKNOWN)
    changes = tuple(each for each in rows if each not in same)
    other = [each.what for each in changes if each.what in mounting and each.what not in unknown]
    unsure = [each for each in mounting if each in unknown]
    fit = "A drop-in: both catalogues show the same mounting." * bool(mounting)
    if other or unsure:
        fit = (
            "No drop-in." + f" Different: {', '.join(other)}." * bool(other)
            if other
            else "Not known to be a drop-in."
        )
        fit += f" Not known: {', '.join(unsure)}." * bool(unsure)
    is_drop_in = bool(mounting and not (other or unsure))
    return Replacement(
        code,
        counterpart,
        changes,
        tuple(each.what for each in same),
        tuple(notes),
        is_drop_in,
        unknown,
        same,
        fit,
    )


def figure(value: float | None, unit: str, sign: str = "") -> str:
    return UNKNOWN if value is None else f"{sign}{value:g} {unit}"
