"""Reads lists of days, in English, in another language or in an office's own words."""

import re
from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache
from unicodedata import normalize

from soft_tt.formats.values import cells
from soft_tt.formats.values.cells import DASH, reads, unreadable
from soft_tt.formats.values.day_words import (
    COMMON_LANGUAGES,
    DayWords,
    language_name,
    names_in,
    unaccented,
    words_of,
)
from soft_tt.model.times import DAY_NAMES, EVERY_DAY, mask_of, members

_ORDINAL = re.compile(r"(?i)\b([2-6])\.?[ªa](?:[ -]?f(?:eira|\.)?)?(?!\w)")  # Portuguese, from Sunday
# This matches a place for each day, as in `M-W-F--`.
_POSITIONS = re.compile(r"(?=.*[A-Z])(?=.*[-._*]{2}|[-._*]|.*[-_*]$)[A-Z._*-]{5,7}")
_LETTERS = ("M", "T", "W", "RTH", "F", "SA", "SUN")

_FULL_DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_DAY_WORDS = {name[:length]: day for day, name in enumerate(_FULL_DAYS) for length in range(2, len(name) + 1)}
_DAY_WORDS |= {f"{name}s": day for day, name in enumerate(_FULL_DAYS)} | {"weds": 2}
_DAY_WORDS |= {"m": 0, "t": 1, "w": 2, "r": 3, "h": 3, "f": 4, "s": 5, "u": 6}
_DAY_GROUPS = {
    "daily": EVERY_DAY,
    "all": EVERY_DAY,
    "every day": EVERY_DAY,
    "weekdays": 0b11111,
    "weekend": 0b1100000,
}

# This matches `Mon-Fri` or `Mon to Fri`.
_RANGE = re.compile(r"\b([a-z]+)(\s*(?:[-\u2010-\u2015]|\.\.)\s*|\s+to\s+)([a-z]+)\b", re.IGNORECASE)
# This matches one day of a word such as `tuth`.
_PIECE_OF_DAYS = re.compile(r"mon|tue|wed|thu|fri|sat|sun|mo|tu|we|th|fr|sa|su|.")


class DayNames:
    """Turns cells into English. A language that one table shows is remembered for the next."""

    def __init__(
        self, own: Mapping[str, Sequence[str]], language: str | None = None, first_day: int = 0
    ) -> None:
        self.language, self._is_set, self._first_day = language, language is not None, first_day
        days: dict[str, int] = {}
        for key, names in own.items():
            if not cells.reads(parse_days, key) or parse_days(key).bit_count() > 1:
                raise ValueError(f"{key!r} is not one of {', '.join(DAY_NAMES)}")
            (day,) = members(parse_days(key))
            for name in filter(unaccented, names):
                if days.setdefault(unaccented(name), day) != day:
                    raise ValueError(f"{name!r} names two days")
        self._own = days
        self._words = self._vocabulary()

    def _vocabulary(self) -> DayWords | None:
        days = {**(names_in(self.language) if self.language else {}), **self._own}
        # The timetables that we write are in English, whatever the tables are in.
        return DayWords({name.lower(): day for day, name in enumerate(DAY_NAMES)} | days) if days else None

    def in_english(self, text: str) -> str:
        """Returns the days of a cell in English, or the cell itself if it is in no other known words."""
        if _POSITIONS.fullmatch(text) and not re.fullmatch(r"\w{2,}-\w{2,}", text):
            return _by_position(text)
        text = _ORDINAL.sub(lambda match: DAY_NAMES[int(match[1]) - 2], text)
        english = (self._words and self._words.in_english(text)) or text
        if self.language and not cells.reads(parse_days, english):  # Only accents tell Slovak St from Št.
            english = words_of(self.language, with_accents=True).in_english(text) or english
        english = re.sub(r"(?<=[a-z]) e (?=[A-Z])", " ", english)
        return _RANGE.sub(self._spelled_out, english) if self._first_day else english

    def reads(self, text: str) -> bool:
        return bool(text) and cells.reads(parse_days, self.in_english(text))

    def _spelled_out(self, match: re.Match[str]) -> str:
        """Lists the days of a range that runs over Sunday night, in a week that does."""
        ends = [parse_days(end) for end in (match[1], match[3]) if cells.reads(parse_days, end)]
        if len(ends) < 2 or any(end.bit_count() > 1 for end in ends) or ends[0] <= ends[1]:
            return match[0]
        first, last = ((end.bit_length() - 1 - self._first_day) % 7 for end in ends)
        # It could be two days, as Mon-Wed could.
        if first > last or (last - first == 2 and "to" not in match[2]):
            return match[0]
        return " ".join(DAY_NAMES[(self._first_day + rank) % 7] for rank in range(first, last + 1))

    def recognise(self, column: Collection[str]) -> str | None:
        """Adopts the language of a column that is not understood yet, and returns its name."""
        texts = [text for text in column if not cells.is_no_meeting(text)][:200]
        understood = sum(map(self.reads, texts))
        if self._is_set or understood == len(texts):
            return None
        fitting = fitting_languages(texts, max(understood + 1, len(texts) // 2 + 1))
        if len(fitting) != 1:
            return None
        self.language = fitting[0]
        self._words = self._vocabulary()
        return language_name(self.language)


def fitting_languages(texts: Sequence[str], least: int, among: Sequence[str] = COMMON_LANGUAGES) -> list[str]:
    """Returns the languages that read most cells, and at least `least`: one for each different reading."""
    best: dict[tuple[str | None, ...], str] = {}
    most = (least, 0)
    for language in among:
        with_letters = len(texts) > 2  # a letter or two would fit some language by chance
        reading = [words_of(language, with_letters).in_english(text) for text in texts]
        exact: list[str | None] = [None] * len(texts)
        if any(reading) and not all(map(str.isascii, texts)):
            exact = [words_of(language, with_letters, True).in_english(text) for text in texts]
            reading = [plain or accented for plain, accented in zip(reading, exact)]
        fit = (sum(map(bool, reading)), sum(bool(day) for day, t in zip(exact, texts) if not t.isascii()))
        if fit > most:
            best, most = {}, fit
        if fit == most:
            best.setdefault(tuple(reading), language)
    return list(best.values())


def first_day_listed(text: str) -> int:
    """Returns the day that a readable list of days begins with."""
    word = re.split(r"[^a-z]+", text.casefold().strip())[0]
    return _days_in_word(word, text)[0] if reads(lambda _: _days_in_word(word, text), word) else 0


@lru_cache(maxsize=4096)
def parse_days(text: str) -> int:
    """Returns the days of an English cell such as `Mon Wed`, `MWF` or `Mon-Fri`, as a bit mask."""
    lowered = " ".join(normalize("NFKC", text).casefold().split())
    if lowered in _DAY_GROUPS:
        return _DAY_GROUPS[lowered]
    days: list[int] = []
    for word in re.split(r"(?:[\s,;/&+.|]|\band\b)+", re.sub(DASH, "-", lowered)):
        parts = [_days_in_word(part, text) for part in word.split("-")] if word else []
        if len(parts) == 2 and len(parts[0]) == len(parts[1]) == 1:
            first, last = parts[0][0], parts[1][0]
            is_working_week = first >= 5 and 4 <= last + 7 - first < 7  # Sun-Thu
            if is_working_week:
                last += 7
            if first > last or (last - first == 2 and first < 2 and "to" not in lowered):
                both = f"{DAY_NAMES[first]} {DAY_NAMES[last]}"
                raise unreadable(text, "could be two days or a range of days", f"List each day, like {both}")
            days += [day % 7 for day in range(first, last + 1)]
        else:
            days += [day for part in parts for day in part]
    if not days or len(set(days)) < len(days):
        raise unreadable(text, "does not name each of its days once", "Write days like Mon Wed, MWF or TTh")
    return mask_of(days)


def _days_in_word(word: str, text: str) -> list[int]:
    """Returns the days of one word, such as `tue` or `mwf`. `text` is the whole cell, for errors."""
    if word in _DAY_WORDS:
        return [_DAY_WORDS[word]]
    pieces = _PIECE_OF_DAYS.findall(word)
    days = [_DAY_WORDS.get(piece, -1) for piece in pieces]
    if pieces[:5] == list("mtwtf"):
        days[3] = 3
    if pieces[-2:] == ["s", "s"]:
        days[-1] = 6
    # Run-together letters come in the order of the week, which keeps ordinary words from passing as days.
    in_order = days[1:] if days[:1] == [6] else days
    if not days or -1 in days or in_order != sorted(in_order):
        remedy = 'Write days like Mon Wed, MWF or TTh, or name yours under [days] in softtt.toml: Mon = ["1"]'
        raise unreadable(text, "is not a list of days", remedy)
    return days


def _by_position(text: str) -> str:
    """Reads days that have a place each, as in `M-W-F--`, or from Sunday `..T.T..`."""
    for first in (0, 6):
        days = {(first + place) % 7: letter for place, letter in enumerate(text) if letter.isalpha()}
        if all(letter in _LETTERS[day] for day, letter in days.items()):
            return " ".join(DAY_NAMES[day] for day in days)
    return re.sub(r"[._*-]", " ", text).strip()
