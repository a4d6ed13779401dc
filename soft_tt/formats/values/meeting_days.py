"""Reads the days of a timetable that has run, where a hyphen more often lists two days than spans them."""

import re
from collections.abc import Mapping, Sequence

from soft_tt.formats.values.days import DayNames

_TWO_DAYS = re.compile(r"(?i)(?:m|mon?)-(?:w|wed?)|(?:t|tue?)-(?:r|th|thu)")  # `M-W` or `T-Th`
DASHED_LIST = re.compile(r"(?<![\w-])[^\W\d]{1,3}(?:-[^\W\d]{1,3}){2,}(?![\w-])")  # `M-W-F`


class MeetingDays(DayNames):
    """Reads `M-W` as two days.

    A class meets on Monday and Wednesday, but a person may be free from one to the other.
    """

    def __init__(self, language: str | None, own: Mapping[str, Sequence[str]] | None = None) -> None:
        super().__init__(own or {}, language)
        self.dashes_list = False  # beside `M-W-F`, `M-R` is two days

    def in_english(self, text: str) -> str:
        is_list = _TWO_DAYS.fullmatch(text) or (self.dashes_list and re.fullmatch(r"\w+(?:-\w+)+", text))
        return super().in_english(text.replace("-", " ") if is_list else text)
