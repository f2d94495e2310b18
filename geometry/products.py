"""Names for the products of a STEP file. CAD programs file parts by these, so two axes' rails must differ."""

import hashlib
import re
from collections import Counter

from geometry.model import Model
from geometry.solids import Body, Placement


def _rounded(value: object) -> object:
    if isinstance(value, tuple):
        return tuple(map(_rounded, value))
    return round(value, 4) + 0.0 if isinstance(value, int | float) else value


def _fingerprint(description: object) -> str:
    return hashlib.sha256(repr(_rounded(description)).encode()).hexdigest()[:8]


def product_names(model: Model) -> dict[Body, str]:
    """The part's name, without its number where it repeats, and a fingerprint of its shape."""
    uses, names = Counter(part.body for part in model.parts), dict[Body, str]()
    for part in model.parts:
        if part.body not in names:
            stem = re.sub(r"_(\d+|a|b)$", "", part.name) if uses[part.body] > 1 else part.name
            names[part.body] = f"{stem}_{_fingerprint(part.body)}"
    return names


def _placed_parts(model: Model, group: str) -> object:
    """Those of one axis in its own frame; without a group, all."""
    frame = model.groups[group].inverse if group else Placement()
    return tuple((part.body, frame.of(part.placement)) for part in model.parts if group in ("", part.group))


def assembly_ids(model: Model) -> dict[str, str]:
    """Of the whole under "", and of each group. The code says all about a model without options."""
    ids = {
        group: f"{group or model.code}_{_fingerprint(_placed_parts(model, group))}"
        for group in ("", *model.groups)
    }
    return ids | ({"": model.code} if model.as_ordered else {})
