"""Our packages have common names, and a user's own module of the same name comes first on the path."""

import sys
from importlib.util import find_spec
from pathlib import Path

_TELLTALES = {
    "catalogs": "older.py",
    "ordercode": "grammar.py",
    "geometry": "step_text.py",
}


def refuse_shadows() -> None:
    for name, telltale in _TELLTALES.items():
        found = getattr(sys.modules.get(name), "__spec__", None) or find_spec(name)
        folders = list(found.submodule_search_locations or ()) if found else []
        if found and not any(Path(folder, telltale).exists() for folder in folders):
            place = found.origin or next(iter(folders), name)
            raise ImportError(
                f"{place} hides kraxis's own package {name}. Rename it, or work in another folder."
            )
