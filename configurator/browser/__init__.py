"""The page's front end in Python: it answers the questions of `web/`, as JSON."""

import json
import re
from importlib import import_module

from ordercode.errors import KraxisError

QUESTIONS = {
    "codes": ("verdict", "fields", "comparison"),
    "scenes": ("scene", "drawing"),
    "jobs": ("form", "template", "without_move", "opened", "saved"),
    "sizing": ("sizing", "candidates", "motors", "motor_names"),
    "ordering": ("bom", "file"),
    "lists": ("checked", "list_file"),
}
"""By their modules, which load on first use."""
_FLAGS = {
    "--column": "Code column",
    "--quantity-column": "Quantity column",
    "--sheet": "Sheet",
    "--encoding": "Encoding",
    "--max-quantity": "Greatest quantity",
    "`select`": "Find candidates",
    "`kraxis motors`": "Rank motors",
}
_FLAG = re.compile("|".join(_FLAGS))
_KEY_PATH = re.compile(
    r"\b(?:axis|load|force|move|motion|motor|transmission|requirements|assumptions|support|layout|screws)"
    r"(?:\[\d+\])?(?:\.[a-z][a-z0-9_]+(?:\[\d+\])?)+"
)


def _labels_of(path: re.Match[str]) -> str:
    from configurator.editing import caption

    steps = re.findall(r"([a-z0-9_]+)(?:\[(\d+)\])?", path[0])
    return f"“{', '.join(f'{caption(name)} {number}'.strip() for name, number in steps)}”"


def in_page_words(text: str, of_a_file: bool = False) -> str:
    """With the page's labels in place of the command line's flags, and of keys unless they are a file's."""
    text = text if of_a_file else _KEY_PATH.sub(_labels_of, text)
    return _FLAG.sub(lambda found: f"“{_FLAGS[found[0]]}”", text)


def answer(question: str, request: str, data: bytes | None = None) -> str:
    module = next(name for name, questions in QUESTIONS.items() if question in questions)
    function = getattr(import_module(f"configurator.browser.{module}"), question)
    try:
        return json.dumps(
            {"value": function(**json.loads(request), **({} if data is None else {"data": data}))}
        )
    except KraxisError as error:
        return json.dumps({"error": in_page_words(str(error), of_a_file=data is not None)})
