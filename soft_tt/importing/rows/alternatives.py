"""Reads `A or B` in a cell of instructors."""

import re

from soft_tt.formats.values import cells
from soft_tt.formats.values.people import EITHER, OR

_OR = re.compile(rf"{OR.pattern}|\s(?:oder|ou|oppure|lub|nebo|vagy|veya|eller|atau|hoặc|или|або)\s|\s*或\s*")
_AND = re.compile(r"\s(?:and|&|\+)\s")


def split_choice(text: str) -> tuple[str, list[str]]:
    """Returns the part of a cell that names given instructors, and the pieces between its `or`s.

    In `A; B or C`, A is given.
    """
    if not _OR.search(text):
        return text, []
    items = cells.lines(text)
    choices = [item for item in items if _OR.search(item)]
    if len(choices) != 1 or _AND.search(choices[0]):
        remedy = "Write one choice, like `A or B`, or `A; B or C` where A teaches in any case"
        raise cells.unreadable(text, "does not say clearly among whom to choose", remedy)
    given = "".join(f"{item};" for item in items if item != choices[0])
    return given, [piece.strip(" ,") for piece in _OR.split(EITHER.sub("", choices[0]))]


def without_choice(text: str) -> str:
    """Returns the cell with each `or` as a plain separator, so that its names can be weighed."""
    return _OR.sub(" | ", text)
