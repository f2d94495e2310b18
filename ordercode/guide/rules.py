"""The SRS code, `2SRS20MQZSSC1+220LPM-II`, and the catalogue's rules for it."""

import re
from difflib import SequenceMatcher

from catalogs import guides, older
from ordercode.actuator.configuration import GRADES
from ordercode.grammar import Field, Fields, Grammar, Objection, caution, consult, invalid, listed, rule
from ordercode.guide.configuration import RAIL_COUNTS, SEALS, Guide, block_length_mm, hole_row

NIPPLE = "with grease nipple"
_CLEARANCES = {"": "normal clearance", "C1": "light preload"}


def _needs_rail(what: str, used: object, rail: str) -> Objection | None:
    return (
        invalid(f"{what} belongs to a set with a rail; a block alone has none.")
        if used and not rail
        else None
    )


@rule("blocks.known")
def blocks_are_counted(blocks: str, rail: str | None = None) -> Objection | None:
    if int(blocks) < 1:
        return invalid("A set has at least one block.")
    return None if rail is None else _needs_rail("A block count", int(blocks) > 1, rail)


@rule("model.known")
def model_is_made(model: str) -> Objection | None:
    if model in guides.models():
        return None
    if successor := older.block_successors().get(model):
        return caution(f"{model} is superseded by {successor}, and its figures are not at hand: ask THK.")
    return invalid(
        f"{model} lacks its block type." if model[-1] not in "SMN" else f"There is no block {model}."
    )


@rule("model.superseded")
def model_is_current(model: str) -> Objection | None:
    if successor := guides.models()[model].rating.superseded_by:
        return caution(
            f"{model} is superseded by {successor}, which has the same outer dimensions and holes."
        )
    return None


def _not_made(model: str, option: str) -> Objection:
    if guides.models()[model].rating.superseded_by:
        return caution(f"No edition at hand lists {model} with {option}: ask THK.")
    return invalid(f"{model} is not made with {option}.")


@rule("lubricator.by_size")
def qz_suits_size(model: str, lubricator: str) -> Objection | None:
    made = not lubricator or guides.models()[model].block.length_qz_mm
    return None if made else _not_made(model, "the QZ lubricator")


@rule("seal.by_size")
def seal_suits_size(model: str, seal: str) -> Objection | None:
    row = guides.models()[model]
    if not seal:
        return consult("The code names no seal, and the catalogue lists blocks with seals only.")
    return None if seal in row.size.seals else invalid(f"{model} is not made with seal {seal}.")


@rule("seal.by_block")
def scraper_suits_block(model: str, seal: str) -> Objection | None:
    made = seal != "SSHH" or guides.models()[model].block.length_lacs_mm
    return None if made else _not_made(model, f"seal {seal}")


@rule("clearance.known")
def clearance_is_offered(clearance: str, rail: str | None = None) -> Objection | None:
    if clearance not in _CLEARANCES:
        return invalid(f"SRS has no clearance {clearance}.")
    if clearance and rail == "":
        return caution("The catalogue gives a preload only for blocks on their own rail: ask THK.")
    return None


@rule("rail.holds_blocks")
def blocks_fit_rail(
    model: str, rail: str, blocks: str, lubricator: str | None = None, seal: str | None = None
) -> Objection | None:
    needed = round(int(blocks) * block_length_mm(model, lubricator, seal), 1)
    if not rail or needed <= int(rail):
        return None
    return invalid(
        f"{blocks} × {model}{' with QZ' if lubricator else ''} takes {needed:g} mm, "
        f"more than a {rail} mm rail."
    )


@rule("rail.length")
def rail_length_is_made(model: str, rail: str) -> Objection | None:
    row = guides.models()[model].rail
    if not rail:
        return None
    if int(rail) > row.max_length_mm:
        return caution(
            f"One {model} rail is at most {row.max_length_mm} mm long. Ask THK about jointed rails."
        )
    end, holes = hole_row(row, int(rail))
    if holes < 2:
        return caution(f"A rail of {rail} mm has room for one mounting hole only: ask THK.")
    if end != row.end_mm:
        shorter = int(int(rail) - 2 * (end - row.end_mm))
        return caution(
            f"A special length of {rail} mm cannot have the end distance G = {row.end_mm:g} mm at both ends "
            f"({end:g} mm if they are alike), so tell THK where the holes go. {shorter} and "
            f"{int(shorter + row.pitch_mm)} mm keep G."
        )
    return None


@rule("grade.by_size")
def grade_suits_size(model: str, grade: str, rail: str | None = None) -> Objection | None:
    if grade and grade not in guides.models()[model].size.grades:
        return invalid(f"{model} is not made in grade {grade}.")
    return None if rail is None else _needs_rail("A grade", grade, rail)


@rule("stainless.marked")
def rail_is_stainless(stainless: str, rail: str) -> Objection | None:
    if rail and not stainless:
        return caution("The code lacks the M of a stainless rail, and the catalogue lists no other SRS rail.")
    return None


@rule("parallel.known")
def parallel_mark_is_known(parallel: str, rail: str | None = None) -> Objection | None:
    if parallel not in RAIL_COUNTS:
        return invalid(f"There is no parallel mark {parallel}.")
    return None if rail is None else _needs_rail("The parallel mark", parallel, rail)


@rule("nipple.by_size")
def nipple_suits_size(model: str, nipple: str) -> Objection | None:
    if nipple and not guides.models()[model].size.nipple:
        return invalid(f"{model} takes no grease nipple; it has a greasing hole.")
    return None


@rule("nipple.without_qz")
def nipple_excludes_qz(nipple: str, lubricator: str) -> Objection | None:
    if nipple and lubricator:
        return invalid("A block with QZ has no grease nipple; only THK can agree to an exception.")
    return None


def _similar_models(model: str, fields: Fields) -> list[str]:
    def parts(name: str) -> tuple[int, str]:
        size, letters = re.findall(r"(\d+)(\D*)", name)[0]
        return int(size), letters.replace("X", "")

    size, letters = parts(model)
    letters += "" if letters[-1:] in tuple("SMN") else "M"

    def distance(name: str) -> float:
        other_size, other_letters = parts(name)
        return abs(other_size - size) / 4 - SequenceMatcher(None, letters, other_letters).ratio()

    return sorted(guides.models(), key=distance)


def _model_meaning(model: str, fields: Fields) -> str:
    rating, block, _, size = guides.models()[model]
    words = [{"S": "short", "M": "standard", "N": "long"}[model[-1]], *["wide"] * ("W" in model)]
    return (
        f"size {size.size}, {' '.join(words)} block {block.length_mm:g} "
        f"mm{'' if rating.caged else ', no ball cage'}"
    )


def _rails(fields: Fields) -> list[str]:
    row = guides.models().get(fields["model"] or "")
    alone = [""] if fields["blocks"] in (None, "1") else []
    return [*alone, *map(str, row.rail.standard_lengths_mm)] if row else []


def _lengths_that_keep_g(rail: str, fields: Fields) -> list[str]:
    row = guides.models()[str(fields["model"])].rail
    grid = range(row.standard_lengths_mm[0], row.max_length_mm + 1, int(row.pitch_mm))
    beyond_standard = rail and int(rail) > row.standard_lengths_mm[-1]
    return (
        [str(length) for length in sorted(grid, key=lambda n: abs(n - int(rail)))[:2]]
        if beyond_standard
        else []
    )


def write(fields: Fields) -> str:
    code = "{model}{lubricator}{seal}{clearance}".format_map(fields)
    if fields["rail"]:
        count = "" if fields["blocks"] == "1" else fields["blocks"]
        code = f"{count}{code}+{fields['rail']}L{fields['grade']}{fields['stainless']}"
        code += f"-{fields['parallel']}" if fields["parallel"] else ""
    return f"{code} {NIPPLE}" if fields["nipple"] else code


GUIDE = Grammar(
    (
        Field(
            "blocks",
            lambda fields: [str(count) for count in range(1, 9)],
            lambda blocks, fields: f"{blocks} on each rail",
            "1",
            numeric=True,
        ),
        Field("model", lambda fields: list(guides.models()), _model_meaning, replacements=_similar_models),
        Field("lubricator", *listed({"": "no lubricator", "QZ": "QZ lubricator at both ends"}), ""),
        Field("seal", *listed(SEALS), "UU", replacements=lambda seal, fields: ["SS"] if seal else []),
        Field("clearance", *listed(_CLEARANCES), "", replacements=lambda clearance, fields: ["C1"]),
        Field(
            "rail",
            _rails,
            lambda rail, fields: f"{rail} mm" if rail else "a block alone",
            numeric=True,
            replacements=_lengths_that_keep_g,
        ),
        Field("grade", *listed(GRADES), "", replacements=lambda grade, fields: ["P"]),
        Field("stainless", *listed({"M": "stainless rail", "": "not marked stainless"}), "M"),
        Field(
            "parallel",
            *listed(
                {
                    mark: f"for {n} parallel rails" if mark else "a single rail"
                    for mark, n in RAIL_COUNTS.items()
                }
            ),
            "",
        ),
        Field("nipple", *listed({"": "no grease nipple asked for", NIPPLE: "grease nipple"}), ""),
    ),
    (
        blocks_are_counted,
        model_is_made,
        model_is_current,
        qz_suits_size,
        seal_suits_size,
        scraper_suits_block,
        clearance_is_offered,
        blocks_fit_rail,
        rail_length_is_made,
        grade_suits_size,
        rail_is_stainless,
        parallel_mark_is_known,
        nipple_suits_size,
        nipple_excludes_qz,
    ),
    write,
    lambda fields: Guide.of(write(fields), fields),
    without_dimensions=[model_is_made.id, qz_suits_size.id, scraper_suits_block.id],
)
