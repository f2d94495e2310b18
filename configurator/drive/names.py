"""Reads a motor's name as people order it: a stem from the tables, and an ending."""

import re
import unicodedata
from functools import cache, lru_cache
from typing import NamedTuple

from catalogs import motors

_SPELLINGS = (
    (r"[\u2010-\u2015\u2212_]", "-"),
    (r"(?<=\d),(?=\d)", "."),
    (r"^(?:BETA|Β|B|ß|SS) ?(?:IS)?[ -]?(?=\d(?:\.\d)?/)", "Β"),
    (r"^(A[RZ])M(?=\d)", r"\1"),
)
"""Oriental Motor's AZM46 is the motor of the set AZ46."""


class Name(NamedTuple):
    """`brake` is None where the name does not tell. An ending that is `unread` may hide anything."""

    stem: str
    maker: str
    listed: motors.Motor | None
    sheet: motors.DataSheet | None
    written: str
    """As it is ordered, without its maker."""
    ending: str
    key: motors.Ending | None
    unread: bool
    complete: bool
    brake: bool | None
    gear: str
    gear_ratio: float | None

    @property
    def with_brake(self) -> str | None:
        """The same motor's name with a brake, where that is known."""
        if self.brake is not False or not self.key or not self.key.braked_to:
            return self.written if self.brake else None
        ending, changed = re.subn(self.key.braked_from, self.key.braked_to, self.ending)
        return self.stem + ending if changed else None


def _tidy(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).upper().split())


def _normal(text: str) -> str:
    for pattern, replacement in _SPELLINGS:
        text = re.sub(pattern, replacement, text)
    return text


def _squeezed(text: str) -> str:
    return re.sub(r"[ -]", "", text)


@cache
def _stems() -> dict[bool, list[tuple[str, str]]]:
    """Of THK's table and of the data sheets, each as it is compared and as it is printed, longest first."""
    tables = {True: [each.name for each in motors.motors()], False: list(motors.data_sheets())}
    return {
        of_thk: sorted(
            ((_squeezed(_normal(name.upper())).rstrip("*"), name) for name in names), key=lambda s: -len(s[0])
        )
        for of_thk, names in tables.items()
    }


def _stem_in(text: str, of_thk: bool) -> tuple[str, str] | None:
    """The stem that starts the text, and the rest."""
    squeezed = _squeezed(text)
    for compared, name in _stems()[of_thk]:
        if squeezed.startswith(compared.partition("*")[0]):
            letters = ("[A-Z*]*?" if each == "*" else re.escape(each) for each in compared)
            if found := re.match("[ -]*".join(letters), text):
                return name, text[found.end() :].strip()
    return None


@cache
def makers() -> tuple[str, ...]:
    named = [
        *(each.maker for each in motors.motors()),
        *(each.maker for each in motors.data_sheets().values()),
    ]
    return tuple(dict.fromkeys(named))


def _without_maker(text: str) -> str:
    for maker in map(str.upper, makers()):
        first, _, second = maker.partition(" ")
        if text.startswith(first):
            return re.sub(rf"^{first}[ -]?(?:{second or 'ELECTRIC'})?[ :,-]*", "", text)
    return text


@lru_cache(maxsize=512)
def read(name: str) -> Name | None:
    """None for a motor that no table knows."""
    written = _without_maker(_tidy(name))
    in_thk, in_sheets = (_stem_in(_normal(written), of_thk) for of_thk in (True, False))
    found = in_thk or in_sheets
    if not found:
        return None
    stem, ending = found
    listed = next(each for each in motors.motors() if each.name == stem) if in_thk else None
    sheet = motors.data_sheets()[in_sheets[0]] if in_sheets else None
    key = next((each for each in motors.endings() if re.match(each.stems, stem)), None)
    spellings = ending, ending.replace(" ", ""), ending.lstrip(" -")
    match = next(filter(None, (re.fullmatch(key.ending, each) for each in spellings)), None) if key else None
    groups = match.groupdict() if match else {}
    brake = True if groups.get("brake") else None if groups.get("no_brake") is None else False
    if match and "*" not in stem and _normal(written) == written:
        ending, written = match[0], stem + match[0]
    bare = not ending or ("*" in stem and ending in ("*", *"0123456789"))
    steps = dict(each.split(":") for each in key.ratios) if key else {}
    ratio = groups.get("ratio") or steps.get(groups.get("step") or "")
    known = listed or sheet
    assert known
    return Name(
        stem,
        known.maker,
        listed,
        sheet,
        written if ending or "*" in stem.rstrip("*") else stem,
        ending,
        key,
        not (match or bare),
        "*" not in written and (not bare or bool(match and not stem.endswith("*"))),
        brake,
        groups.get("gear") or "",
        float(ratio) if ratio else None,
    )


def same_motor(first: str, second: str) -> bool:
    """Whatever their endings."""
    a, b = read(first), read(second)
    return (a.stem, a.gear) == (b.stem, b.gear) if a and b else same_name(first, second)


def same_name(first: str, second: str) -> bool:
    return _squeezed(_tidy(first)) == _squeezed(_tidy(second))
