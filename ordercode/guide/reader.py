"""Reads SRS codes, whole or in part, into fields."""

import re

from catalogs import guides
from ordercode import text
from ordercode.grammar import Reading
from ordercode.guide.rules import GUIDE, NIPPLE

_CODE = re.compile(
    r"(?P<size>\d\d?)(?P<type>[WXG]{0,3}(?:S(?=SS|[^S]|$)|M(?!M)|N)?)"
    r"(?:(?P<blocks>\d)(?=[+A-KN-Z]))?"
    r"(?P<lubricator>QZ)?"
    r"(?P<seal>(?:UU|SS|DD|ZZ|KK)(?:HH)?)?"
    r"(?P<clearance>C\d)?"
    r"(?:\+?(?P<rail>\d{1,5})(?:L|MM)?(?P<grade>SP|UP|H|P)?(?P<stainless>M)?)?"
    r"(?P<surplus>.*)",
    re.ASCII | re.DOTALL,
)
_NIPPLE = re.compile(r"[\s,(_-]*(?:WITH|MIT)?[\s_-]*(?:(?:GREASE[\s_-]*)?NIPPLE|SCHMIERNIPPEL)\)?$")
_BLOCK_ALONE = re.compile(r"[\s_-]*\(?GK\)?")
_PARALLEL = re.compile(r"-?(I-?[IV](?:-?I)?)$|(?:-|(?<=\dL)|(?<=[LHP]M))([2-9]|I)$")
_ROMAN = {"I": "", "2": "II", "3": "III", "4": "IV"}


def read(located: text.Located) -> Reading | None:
    """None if the text is no SRS guide after all."""
    body, nipples = _NIPPLE.subn("", located.body)
    body, marked_alone = _BLOCK_ALONE.subn("", body)
    body, prose = text.without_prose(body)
    body, corrections = text.with_zeros(text.hyphenated(body))
    parallel = ""
    if (mark := _PARALLEL.search(body)) and mark.start() > 1:
        body, parallel = (
            body[: mark.start()],
            mark[1].replace("-", "") if mark[1] else _ROMAN.get(mark[2], mark[2]),
        )
    code = _CODE.fullmatch(body.replace("-", ""))
    if not code or not _is_ours(code, located.before):
        return None
    blocks = str(int(located.blocks or code["blocks"] or 1))
    rail = code["rail"] and str(int(code["rail"]))
    if rail is None and (marked_alone or code["seal"]) and blocks == "1" and not parallel:
        rail = ""
    fields = {
        "blocks": blocks,
        "model": f"SRS{int(code['size'])}{code['type']}",
        "lubricator": code["lubricator"] or "",
        "seal": code["seal"] or ("" if rail else None),
        "clearance": code["clearance"] or "",
        "rail": rail,
        "grade": code["grade"] or "",
        "stainless": (code["stainless"] or "") if rail else "M",
        "parallel": parallel,
        "nipple": NIPPLE if nipples else "",
    }
    surplus = code["surplus"] or ("(GK)" if marked_alone and rail else "")
    if located.blocks and code["blocks"]:
        surplus = surplus or code["blocks"]
    return Reading(
        GUIDE, fields, text.surplus(surplus) + text.unread_words(located.before, prose), corrections
    )


def _is_ours(code: re.Match[str], before: str) -> bool:
    if code["type"] and (code["seal"] or code["rail"]):
        return True
    known_size = any(model.size.size == int(code["size"]) for model in guides.models().values())
    return known_size and text.is_harmless(before) and bool(code["type"] or not code["surplus"])
