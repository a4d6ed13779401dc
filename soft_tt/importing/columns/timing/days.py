"""Finds the column that gives the days of the meetings, and the language that they are in."""

import re

from soft_tt.formats.tables.rows.layouts import day_columns
from soft_tt.formats.values import cells
from soft_tt.formats.values.cells import is_unsettled, lines
from soft_tt.formats.values.dates_in_text import DATE
from soft_tt.formats.values.day_words import names_in, unaccented
from soft_tt.formats.values.days import fitting_languages
from soft_tt.formats.values.meeting_days import MeetingDays
from soft_tt.formats.values.months import all_languages
from soft_tt.formats.vocabulary.concepts import Concept, concepts_in
from soft_tt.importing.choices import Choices
from soft_tt.importing.columns.timing.candidates import Candidates
from soft_tt.importing.columns.timing.day_codes import about_day_codes, codes_in
from soft_tt.importing.columns.timing.day_columns import join_day_columns, language_of_day_headings

_NUMBERED_DAYS = re.compile(r"[0-7](?:[\s,]*[0-7]){0,5}")  # 135, or 1, 3, 5
_LEADING_LABEL = re.compile(r"^[^\d:]+: +")  # the `Lab: ` of `Lab: Mon 9:00-9:50`
# The first word of a cell, with a second if the two may be one name, as `Thứ Hai` and `Jum'at` are.
_LEADING_WORDS = re.compile(r"^[^\W\d_]+(?:['’ ][^\W\d_]{3,}|['’][^\W\d_]+)?")
_NUMERIC = re.compile(r"\d\d|^\d$")


class DaySearch:
    """Looks for the days of a table. `names` reads them, in whichever language was found."""

    def __init__(self, columns: Candidates, choices: Choices) -> None:
        self._columns, self._table = columns, columns.table
        self._language, self._has_own_days = choices.language, bool(choices.day_names)
        self.names = MeetingDays(choices.language, choices.own_days())
        self.day_columns: dict[int, int] = {}  # the day of each column that is headed by one

    def find(self) -> None:
        """Tries known headings, a column for each day, headings with a word for day, and then any column."""
        columns, table = self._columns, self._table
        if table.has("when"):
            self._adopt_language(_leading_words(table.distinct("when")[:2000]), any_language=True)
            return
        self._take_first_readable([table.index["days"]] if table.has("days") else columns.headed["days"])
        if not table.has("days"):
            self._join_day_columns()
        if not table.has("days") and not table.has("when"):
            self._take_first_readable(
                [i for i in columns.free() if Concept.DAY in concepts_in(table.header[i])]
            )
        if not table.has("days") and not table.has("when"):
            self._find_by_values(any_language=False)
            if table.has("start") and not table.has("days") and not columns.fitting(DATE.search):
                self._find_by_values(any_language=True)
        if not table.has("days"):
            columns.take("when", columns.with_days_and_hours())
        if table.has("when"):
            table.index.pop("start", None)
            table.index.pop("end", None)

    def find_numbered(self) -> None:
        """Looks for days that are numbers. Under an unknown heading they could be anything, so it asks."""
        columns = self._columns
        fitting = columns.fitting(_NUMBERED_DAYS.fullmatch)
        fitting.sort(key=lambda index: -len(columns.sample(index)))
        if fitting and len(columns.sample(fitting[0])) > 2:
            columns.take_and_ask("days", fitting[:3], always=True)

    def _take_first_readable(self, headed: list[int]) -> None:
        for index in headed:
            sample = self._columns.sample(index) if index >= 0 else self._table.distinct("days")
            are_names = self._adopt_language(sample, any_language=True)
            are_numbers = cells.mostly(_NUMBERED_DAYS.fullmatch, sample)
            if self._ask_about_codes(index, sample) or are_names or are_numbers:
                self._columns.take("days", [index])
                return

    def _ask_about_codes(self, index: int, sample: list[str]) -> bool:
        """Asks which days a column's abbreviations are, if that is in doubt, and returns whether it asked.

        They are in doubt if one is no day, or if they make a week with Sunday and Tuesday but no Monday.
        """
        codes = [] if self._has_own_days else codes_in(sample)
        if not codes:
            return False
        if all(map(self.names.reads, codes)):
            days = {self.names.in_english(code) for code in codes}
            if "Mon" in days or not {"Sun", "Tue"} <= days:
                return False
        elif all(map(self.names.reads, sample)):
            return False  # These are names of two words.
        if question := about_day_codes(self._table.heading_at(index), codes, self._language):
            self._columns.account.ask(question)
        return question is not None

    def _find_by_values(self, any_language: bool) -> None:
        columns = self._columns
        wordy = columns.fitting(lambda text: len(text) < 60 and not re.search(r"\d\d", text))
        wordy = [index for index in wordy if 1 < len(columns.sample(index)) < 60]
        found = [i for i in wordy if self.reader_for(columns.usual_values(i), any_language, share=0.8)]
        columns.take_and_ask("days", found)
        if found:
            self._adopt_language(columns.usual_values(found[0]), any_language)

    def _join_day_columns(self) -> None:
        if language := language_of_day_headings(self._table.header, self.names):
            self.names = MeetingDays(language)
        self.day_columns = day_columns(self._table, self.names)
        join_day_columns(self._table, self.names)

    def _adopt_language(self, texts: list[str], any_language: bool) -> bool:
        """Changes to a language in which most of the texts are days, and returns whether there is one."""
        names = self.reader_for(texts, any_language, share=0.5)
        self.names = names or self.names
        return names is not None

    def reader_for(self, texts: list[str], any_language: bool, share: float) -> MeetingDays | None:
        """Returns a reader of days that understands more than `share` of the texts, if there is one.

        With `any_language`, all of Babel's languages are tried, which takes a second or two.
        """
        if not texts or cells.mostly(_NUMERIC.search, texts):
            return None
        names = self.names if self._has_own_days else MeetingDays(self._language)
        names.recognise(texts)
        if sum(names.reads(text) for text in texts) > share * len(texts):
            return names
        if not any_language or self._language or not 2 < len(texts) < 30:
            return None
        first = re.split(r"[\s,;/]+", unaccented(min(texts, key=len)))[0]
        languages = [
            code for code in all_languages() if any(name.startswith(first) for name in names_in(code))
        ]
        fitting = fitting_languages(texts, len(texts), languages)
        return MeetingDays(fitting[0]) if len(fitting) == 1 else None


def _leading_words(texts: list[str]) -> list[str]:
    """Returns the words that begin the lines of cells with days and hours, which are likely to be days."""
    words = set()
    for line in {line for text in texts for line in lines(text)}:
        bare = _LEADING_LABEL.sub("", DATE.sub("", line)).strip(" |-")
        words.update(_LEADING_WORDS.findall(bare))
    return sorted(word for word in words if not is_unsettled(word))
