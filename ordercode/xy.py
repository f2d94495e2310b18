"""XY brackets, alone or with their axes: `LOWER+KR-003XS+UPPER`, or `KR-008XS+AXIS`."""

import re
from dataclasses import dataclass
from functools import lru_cache

from catalogs import drawings
from catalogs.tables import DERIVED
from ordercode import repair, text
from ordercode.actuator import reader
from ordercode.actuator.configuration import BARE, BELLOWS, COVER, Actuator
from ordercode.actuator.rules import ACTUATOR
from ordercode.configuration import Configuration, Fact, Spec
from ordercode.grammar import Field, Fields, Finding, Grammar, Objection, Reading, caution, invalid, rule

LOWER_SIZE = 46
_OLDER_BRACKET = "KR-002XL"
_BRACKET = re.compile(
    r"(?<![A-Z0-9])(?:THK[\s-]*)?KR[\s-]*([0O]{2}\d)[\s-]*(X[SL])(?:[\s-]*THK)?(?![A-Z0-9])"
)
_USES = {
    "single": "holds one size {} axis by its rail",
    "rail": "carries a size {} axis by its rail on a size 46",
    "table": "carries a size {} axis by its table on a size 46",
}


@dataclass(frozen=True)
class Assembly(Configuration):
    code: str
    bracket: drawings.Bracket
    lower: Actuator | None
    upper: Actuator | None

    @property
    def axes(self) -> list[Actuator]:
        return [axis for axis in (self.lower, self.upper) if axis]

    @property
    def bracket_count(self) -> int:
        """A single-axis bracket takes one row of base holes, so an axis stands on two."""
        return 2 if self.upper and self.bracket.holds == "single" else 1

    @property
    def title(self) -> str:
        return f"XY bracket {self.bracket.name}" + "".join(f", {axis.name}" for axis in self.axes)

    @property
    def spec(self) -> Spec:
        mass = round(sum(axis.mass_kg for axis in self.axes), 4) or None
        return Spec(None, None, None, None, mass, DERIVED if mass else None, None)

    def facts(self) -> list[Fact]:
        named = (("lower axis", self.lower), ("upper axis", self.upper))
        return [Fact(label, f"{axis.title}; {axis.mass_kg:g} kg") for label, axis in named if axis] + [
            Fact("bracket", "aluminium; the catalogue gives no mass")
        ]

    def notes(self) -> list[str]:
        pair = ["Two brackets are assumed, at the first and the last row of base holes."] * (
            self.bracket_count - 1
        )
        pair += ["The mass is that of the axes, without the bracket."] * bool(self.axes)
        return list(dict.fromkeys(pair + [note for axis in self.axes for note in axis.notes()]))


@lru_cache(maxsize=256)
def _read_axis(code: str) -> tuple[Reading | None, list[Finding], Actuator | None]:
    located = text.locate(code)
    reading = reader.read(located) if located and located.series != "SRS" else None
    if reading is None:
        return None, [Finding("code.unknown", "code", f'"{code}" is no KR or SKR code.')], None
    findings = [*reading.findings, *reading.grammar.findings(reading.fields)]
    axis = None if any(map(reading.grammar.blocks, findings)) else reading.grammar.resolve(reading.fields)
    return reading, findings, axis if isinstance(axis, Actuator) else None


def _axis(code: str) -> Actuator | None:
    return _read_axis(code)[2] if code else None


def _own_faults(code: str) -> Objection | None:
    findings = _read_axis(code)[1] if code else []
    if not findings:
        return None
    reason = f"{code}: " + " ".join(finding.message for finding in findings[:3])
    return caution(reason) if _axis(code) else invalid(reason)


@rule("bracket.known")
def bracket_is_made(bracket: str) -> Objection | None:
    if bracket == _OLDER_BRACKET:
        return caution(f"{bracket} stands only in an older edition, without figures: ask THK.")
    return None if bracket in drawings.brackets() else invalid(f"There is no bracket {bracket}.")


@rule("bracket.joins")
def bracket_suits_axes(bracket: str, lower: str, upper: str) -> Objection | None:
    row, below, above = drawings.brackets()[bracket], _axis(lower), _axis(upper)
    wrong_count = bool(lower) if row.holds == "single" else bool(lower) != bool(upper)
    if wrong_count or (below and below.model.size != LOWER_SIZE) or (above and above.model.size != row.size):
        return invalid(f"{bracket} {_USES[row.holds].format(row.size)}.")
    return None


@rule("lower.in_bracket")
def lower_axis_takes_bracket(lower: str) -> Objection | None:
    axis = _axis(lower)
    if fault := _own_faults(lower):
        return fault
    if axis and axis.carriage.carriage != "A":
        return caution("The catalogue shows brackets on one long carriage (type A) only: ask THK.")
    if axis and axis.cover == BARE:
        return caution(
            "The bracket's holes, 46 × 100 mm, fit the table that comes with a cover, not the bare carriage."
        )
    if axis and axis.cover == BELLOWS:
        return caution("The catalogue shows no bracket on an axis with bellows: ask THK.")
    return None


@rule("upper.in_bracket")
def upper_axis_suits_bracket(bracket: str, upper: str, lower: str) -> Objection | None:
    row, axis, below = drawings.brackets().get(bracket), _axis(upper), _axis(lower)
    if not row or not axis or axis.model.size != row.size:
        return _own_faults(upper)
    if axis.model.series == "SKR" and row.skr_cover and (axis.cover == BARE) != (row.skr_cover == BARE):
        return invalid(
            f"{bracket} takes {axis.name} only {'without' if row.skr_cover == BARE else 'with'} a cover."
        )
    if row.holds == "table" and axis.cover == BARE:
        return caution(
            "The bracket's holes, 74 × 30 mm, fit the table that comes with a cover, not the bare carriage."
        )
    if axis.cover == BELLOWS:
        return caution("The catalogue shows no bracket on an axis with bellows: ask THK.")
    if below and axis.carriage.carriage != "A":
        return caution("The catalogue shows pairs with one long carriage (type A) only: ask THK.")
    if below and below.model.series != axis.model.series:
        return caution("The catalogue pairs KR with KR and SKR with SKR: ask THK about mixing them.")
    return _own_faults(upper)


def _variants(code: str | None) -> list[str]:
    """The nearest valid codes of an axis, each bare and with a cover."""
    reading = _read_axis(code)[0] if code else None
    if reading is None:
        return []
    grammar, fields = (reading.starts or [(reading.grammar, reading.fields)])[0]
    found = [repair.nearest_valid(ACTUATOR, {**fields, "cover": cover}, 1) for cover in (BARE, COVER)]
    return [each for codes in found for each in codes] if grammar is ACTUATOR else []


def _axis_field(name: str) -> Field:
    return Field(
        name,
        lambda fields: _variants(fields[name]),
        lambda code, fields: axis.title if (axis := _axis(code)) else "none",
    )


def _write(fields: Fields) -> str:
    return "+".join(filter(None, fields.values()))


def _bracket_meaning(bracket: str, fields: Fields) -> str:
    row = drawings.brackets()[bracket]
    return _USES[row.holds].format(row.size)


XY = Grammar(
    (
        _axis_field("lower"),
        Field("bracket", lambda fields: list(drawings.brackets()), _bracket_meaning),
        _axis_field("upper"),
    ),
    (bracket_is_made, bracket_suits_axes, lower_axis_takes_bracket, upper_axis_suits_bracket),
    _write,
    lambda fields: Assembly(
        _write(fields),
        drawings.brackets()[str(fields["bracket"])],
        _axis(str(fields["lower"])),
        _axis(str(fields["upper"])),
    ),
    without_dimensions=[bracket_is_made.id],
)


def read(normalised: str) -> Reading | None:
    """None if the text names no XY bracket."""
    found = _BRACKET.search(normalised) if "X" in normalised else None
    if not found:
        return None
    sides = [side.strip(" +/,;") for side in (normalised[: found.start()], normalised[found.end() :])]
    words = [side for side in sides if not text.locate(side)]
    codes = ["" if side in words else axis.code if (axis := _axis(side)) else side for side in sides]
    number, corrections = text.with_zeros(found[1])
    fields = {"lower": codes[0], "bracket": f"KR-{number}{found[2]}", "upper": codes[1]}
    return Reading(XY, fields, text.unread_words(*words), corrections)
