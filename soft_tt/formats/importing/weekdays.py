"""Days as exports write them, beyond what our own tables allow."""

import re

from soft_tt.formats.tables import cells
from soft_tt.formats.tables.days import DayNames
from soft_tt.model.times import DAY_NAMES

_ORDINAL = re.compile(r"(?i)\b([2-6])\.?[ªa](?:[ -]?f(?:eira|\.)?)?(?!\w)")  # Portuguese, from Sunday
_POSITIONS = re.compile(r"(?=.*[A-Z])(?=.*[-._*]{2}|[-._*]|.*[-_*]$)[A-Z._*-]{5,7}")
_LETTERS = ("M", "T", "W", "RTH", "F", "SA", "SUN")
_TWO_DAYS = re.compile(r"(?i)(?:m|mon?)-(?:w|wed?)|(?:t|tue?)-(?:r|th|thu)")
DASHED_LIST = re.compile(r"(?<![\w-])[^\W\d]{1,3}(?:-[^\W\d]{1,3}){2,}(?![\w-])")


class ExportDays(DayNames):
    def __init__(self, language: str | None) -> None:
        super().__init__({}, language)
        self.dashes_list = False  # beside `M-W-F`, `M-R` is two days

    def in_english(self, text: str) -> str:
        if _POSITIONS.fullmatch(text):
            return _by_position(text)
        text = _ORDINAL.sub(lambda match: DAY_NAMES[int(match[1]) - 2], text)
        if self.dashes_list or _TWO_DAYS.fullmatch(text):
            text = text.replace("-", " ")
        english = super().in_english(text)
        return re.sub(r"(?<=[a-z]) e (?=[A-Z])", " ", english)

    def reads(self, text: str) -> bool:
        return bool(text) and cells.reads(cells.parse_days, self.in_english(text))


def _by_position(text: str) -> str:
    """`M-W-F--`, or from Sunday `..T.T..`."""
    for first in (0, 6):
        days = {(first + place) % 7: letter for place, letter in enumerate(text) if letter.isalpha()}
        if all(letter in _LETTERS[day] for day, letter in days.items()):
            return " ".join(DAY_NAMES[day] for day in days)
    return re.sub(r"[._*-]", " ", text).strip()
