"""Finds the columns that say when a class meets. Their values decide, and headings choose among equals."""

import re
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial

from soft_tt.errors import InputError, refuse
from soft_tt.formats.sheets.columns import Columns, cell_at
from soft_tt.formats.sheets.keys import heading_key
from soft_tt.formats.tables.rows.layouts import day_columns
from soft_tt.formats.values import cells
from soft_tt.formats.values.cells import is_unsettled, lines
from soft_tt.formats.values.dates_in_text import DATE, SERIAL, is_yearless_range
from soft_tt.formats.values.day_words import names_in, unaccented
from soft_tt.formats.values.days import fitting_languages
from soft_tt.formats.values.meeting_days import MeetingDays
from soft_tt.formats.values.months import all_languages
from soft_tt.formats.values.patterns import is_span, spans_in
from soft_tt.formats.values.periods import Periods
from soft_tt.formats.values.times import parse_clock, parse_hours, without_date
from soft_tt.formats.values.words import says_cancelled
from soft_tt.formats.vocabulary.concepts import Concept, concepts_in
from soft_tt.formats.vocabulary.exports import NOT_A_MEETING
from soft_tt.importing.account import Account
from soft_tt.importing.choices import Choices
from soft_tt.importing.columns.day_codes import about_day_codes, codes_in
from soft_tt.importing.columns.day_columns import join_day_columns, language_of_day_headings
from soft_tt.importing.columns.numbered_periods import PeriodColumns
from soft_tt.importing.questions import Answer, Question, column_flag, examples_of
from soft_tt.phrases import listing

TIMING = ("when", "days", "start", "end", "date", "dates", "start_date", "end_date")
_IN_WORDS = {
    "when": "the days and hours of the classes",
    "days": "the days of the classes",
    "start": "the hours of the classes",
    "end": "the time at which a class ends",
    "date": "the date of a meeting",
    "dates": "the first and last date of a class",
}
_NUMBERED_DAYS = re.compile(r"[0-7](?:[\s,]*[0-7]){0,5}")
_EPOCH = re.compile(r"(?:1899|1900)-\d\d-\d\d$")  # a small number in a cell that is formatted as a date
_SAMPLE = 120
_is_clock = partial(cells.reads, parse_clock)


def unsure(table: Columns, column: str, candidates: list[int], what: str = "") -> InputError:
    shown = [f"{table.heading_at(i)!r} ({''.join(table.distinct(i)[:1])[:20]})" for i in candidates]
    what = what or f"it is not clear which column gives the {column.replace('_', ' ')}"
    heading = table.heading_at(candidates[0]) if candidates else "Your heading"
    return refuse(
        table.where(),
        f"{what}. It could be {listing(shown, 12).replace(') and ', ') or ')}" if shown else what,
        f'Name it, like --column {column}="{heading}"'
        + " (an export needs a row for each class)" * (not shown and column == "course"),
    )


class TimingColumns:
    """Leaves in `table.index` those of `TIMING` that the export has. `names` then reads its days."""

    def __init__(self, table: Columns, choices: Choices, periods: Periods | None, account: Account) -> None:
        """Without `periods`, the table is a teaching list, of which only the days are looked for."""
        self.table, self._language, self.names = (
            table,
            choices.language,
            MeetingDays(choices.language, choices.own_days()),
        )
        self._has_own_days = bool(choices.day_names)
        self._account = account
        self._day_columns: dict[int, int] = {}
        self._sample = cache(self._take_sample)
        self._headed = {column: [i for _, i in table.rivals.get(column, [])] for column in TIMING}
        for column in TIMING:
            if not table.is_mapped(column):
                table.index.pop(column, None)
        self._mapped = {i for column in table.index if table.is_mapped(column) for i in table.sources(column)}
        self._known = table.used() | set(table.sources(*table.schema.parts))
        if periods is None:
            self._find_days()
            return
        if not table.has("first_period"):
            self._find_hours()
        self._find_days()
        if not self.has_hours or self._are_periods():
            self._find_periods(periods)
        self._find_dates()
        if self.has_hours and not any(map(table.has, ("when", "days", "date", "start_date", "dates"))):
            self._find_numbered_days()

    @property
    def has_hours(self) -> bool:
        return self.table.has("when") or self.table.has("start")

    def require_whole_times(self) -> None:
        table = self.table
        if not self.has_hours:
            raise unsure(table, "start", self._fitting(_is_plainly_clock), "no column gives times of day")
        if not (table.has("when") or table.has("end") or table.has("duration") or self._starts_are_spans()):
            raise unsure(table, "end", self._fitting(_is_plainly_clock), "no column says when a meeting ends")
        if not any(map(table.has, ("when", "days", "date", "start_date", "dates"))):
            few = [i for i in self._free() if 1 < len(self._sample(i)) < 30 and i not in self._known]
            raise unsure(table, "days", few, "no column gives the days or the dates of the meetings")

    def _find_periods(self, periods: Periods) -> None:
        table = self.table
        named = table.sources("when", "start")
        for column in ("when", "start", "end"):
            table.index.pop(column, None)
        free = named + [
            index for index in self._free() if index not in self._known - {*table.sources("duration")}
        ]
        finder = PeriodColumns(table, free, periods, self._account)
        if not named and not table.has("first_period") and finder.under_days(self._day_columns):
            return
        if table.has("days") or table.has("first_period") or self._fitting(DATE.search):
            if not table.has("days") and not self._fitting(DATE.search):
                self._find_numbered_days()
            if finder.alone():
                return
        if names := finder.with_days(lambda words: self._reader(words, False, 0.4) or self.names):
            self.names = names

    def _find_numbered_days(self) -> None:
        """Under an unknown heading, days that are numbers could be anything, so they are asked about."""
        fitting = self._fitting(_NUMBERED_DAYS.fullmatch)
        fitting.sort(key=lambda index: -len(self._sample(index)))
        if fitting and len(self._sample(fitting[0])) > 2:
            self._offer("days", fitting[:3], always=True)

    def _are_periods(self) -> bool:
        """Bare hours on a 12-hour clock have a morning, and nothing between 5 and 8."""
        texts = self.table.distinct("when") or self.table.distinct("start")
        if cells.mostly(
            re.compile(r"(?i)\d[:.h]\d\d|\d ?[ap]\.?m?\b|\d ?h\b|\b\d{3,4} ?-|^\d{3,4}$|^0[.,]").search, texts
        ):
            return False
        starts = [re.search(r"(?<![\d,-])\d\d?(?!\d)", text) for text in texts]
        numbers = {int(match[0]) for match in starts if match}
        are_hours = numbers & {8, 9, 10, 11} and not numbers & {6, 7} and max(numbers) < 13
        return 2 * sum(map(bool, starts)) > len(starts) and min(numbers) < 6 and not are_hours

    def _take_sample(self, index: int) -> list[str]:
        values = self.table.distinct(index)
        pieces = (line for text in values[:: len(values) // _SAMPLE + 1] for line in lines(text[:500]))
        return [text for text in dict.fromkeys(pieces) if not (is_unsettled(text) or says_cancelled(text))]

    def _usual(self, index: int) -> list[str]:
        """The values of a column, without the rare ones of a long table."""
        uses = Counter(line for row in self.table.body[:2000] for line in lines(cell_at(index)(row)))
        usual = [text for text in self._sample(index) if uses[text] > 0.05 * uses.total()]
        return usual if len(usual) > 3 else self._sample(index)

    def _free(self) -> list[int]:
        taken = {*self.table.sources(*TIMING), *self._mapped, *self.table.dismissed}
        return [
            index
            for index, heading in enumerate(self.table.header)
            if index not in taken and not NOT_A_MEETING.fullmatch(heading_key(heading))
        ]

    def _fitting(self, fits: Callable[[str], object], column: str = "") -> list[int]:
        """Among the columns headed as `column`, the likeliest first; or else among those of no known use."""
        free = self._free()
        among = [i for i in self._headed[column] if i in free] if column else sorted({*free} - self._known)
        among = [i for i in among if column or not cells.mostly(_EPOCH.match, self._sample(i))]
        if fits is _has_days_and_hours and not column:
            among = [i for i in among if Concept.ASIDE not in concepts_in(self.table.header[i])]
        return [
            index
            for index in among
            if cells.mostly(fits, self._sample(index)) or (column and self._fills_most_rows(fits, index))
        ]

    def _fills_most_rows(self, fits: Callable[[str], object], index: int) -> bool:
        """Remarks may differ more among themselves than the times do."""
        body = self.table.body
        texts = map(cell_at(index), body[:: len(body) // _SAMPLE + 1])
        return cells.mostly(fits, [text for text in texts if not is_unsettled(text)])

    def _take(self, column: str, candidates: list[int]) -> None:
        if candidates and not self.table.has(column):
            self.table.index[column] = candidates[0]

    def _offer(self, column: str, candidates: list[int], always: bool = False) -> None:
        """Takes the first candidate, and asks if there is another that differs from it."""
        table = self.table
        if not table.has(column) and (always or len({tuple(self._sample(i)) for i in candidates}) > 1):
            headings = [table.header[index] for index in candidates]
            answers = [Answer(repr(heading), (column_flag(column, heading),)) for heading in headings]
            answers.append(Answer("none of them", tuple(column_flag(None, heading) for heading in headings)))
            examples = [f"{table.header[index]}: {examples_of(self._sample(index))}" for index in candidates]
            self._account.ask(Question(f"Which column gives {_IN_WORDS[column]}?", examples, answers))
        self._take(column, candidates)

    def _take_pair(self, columns: tuple[str, str], pair: list[int], read: Callable[[str], object]) -> None:
        """Of two columns, the one with the earlier values is the start."""
        first, second = map(cell_at, pair)
        lead = 0
        for row in self.table.body[:2000]:
            with suppress(InputError):
                a, b = read(first(row)), read(second(row))
                lead += (a < b) - (b < a)  # type: ignore[operator]
        self.table.index.update(zip(columns, pair if lead >= 0 else pair[::-1]))

    def _find_hours(self) -> None:
        table = self.table
        for column in filter(table.has, ("start", "days")):  # --column may name a cell that holds both
            if not table.has("when") and cells.mostly(_has_days_and_hours, table.distinct(column)):
                table.index["when"] = table.index.pop(column)
        if table.has("when"):
            return
        starts = self._fitting(lambda text: _is_clock(text) or is_span(text), "start")
        if (
            self._fitting(_is_plainly_clock) or self._cells_with_both() or starts[1:]
        ):  # then `Hours` are credits
            starts = [
                i for i in starts if not cells.mostly(re.compile(r"\d(?:\.\d)?").fullmatch, self._sample(i))
            ]
        self._take("start", starts)
        if not table.has("start"):
            # Ranges of weeks or credits look like hours too, so an unknown heading needs minutes under it.
            spans = self._fitting(lambda text: is_span(text) and re.search(r"\d[:.h]?\d\d|m", text.lower()))
            spans = [index for index in spans if not self._is_day_column(index)]
            clocks = self._fitting(_is_plainly_clock)
            if len(clocks) == 2 and not table.has("end"):
                self._take_pair(("start", "end"), clocks, parse_clock)
            elif spans or not self._cells_with_both():
                self._offer("start", spans or clocks)
        if not table.has("start"):
            self._take("when", [index for index in self._cells_with_both() if index in self._known])
            self._offer("when", self._fitting(_has_days_and_hours))
        elif not self._starts_are_spans():
            self._take("end", self._fitting(_is_clock, "end"))
            if not table.has("end") and not table.has("duration"):
                self._offer("end", self._fitting(_is_plainly_clock))

    def _cells_with_both(self) -> list[int]:
        """The columns with days and hours in one cell, the headed ones first."""
        columns = ("when", "days", "start", "", "date", "dates")
        return [index for column in columns for index in self._fitting(_has_days_and_hours, column)]

    def _starts_are_spans(self) -> bool:
        texts = [without_date(text) for text in self.table.distinct("start")[:_SAMPLE]]
        return sum(bool(spans_in(text)) for text in texts) > sum(map(_is_clock, texts))

    def _is_day_column(self, index: int) -> bool:
        return self.names.reads(self.table.header[index])

    def _find_days(self) -> None:
        table = self.table
        if table.has("when"):
            texts = [*{line for text in table.distinct("when")[:2000] for line in lines(text)}]
            bare = (re.sub(r"^[^\d:]+: +", "", DATE.sub("", text)).strip(" |-") for text in texts)
            words = {
                word
                for text in bare
                for word in re.findall(r"^[^\W\d_]+(?:['’ ][^\W\d_]{3,}|['’][^\W\d_]+)?", text)
            }
            self._adopt(sorted(word for word in words if not is_unsettled(word)), everywhere=True)
            return
        self._take_days([table.index["days"]] if table.has("days") else self._headed["days"])
        if not table.has("days"):
            self._join_day_columns()
        if not table.has("days") and not table.has("when"):
            self._take_days(
                [index for index in self._free() if Concept.DAY in concepts_in(table.header[index])]
            )
        if not table.has("days") and not table.has("when"):
            self._find_days_by_values(everywhere=False)
            if self.has_hours and not table.has("days") and not self._fitting(DATE.search):
                self._find_days_by_values(everywhere=True)
        if not table.has("days") and (both := self._fitting(_has_days_and_hours)):
            self._take("when", both)
        if table.has("when"):
            table.index.pop("start", None)
            table.index.pop("end", None)

    def _take_days(self, headed: list[int]) -> None:
        for index in headed:
            sample = self._sample(index) if index >= 0 else self.table.distinct("days")
            is_read = self._adopt(sample, everywhere=True) or cells.mostly(_NUMBERED_DAYS.fullmatch, sample)
            if self._ask_about_codes(index, sample) or is_read:
                self._take("days", [index])
                return

    def _ask_about_codes(self, index: int, sample: list[str]) -> bool:
        """Codes are in doubt if one is no day, or if they make a week with Sunday and Tuesday but no
        Monday.
        """
        codes = [] if self._has_own_days else codes_in(sample)
        if all(map(self.names.reads, sample)) and not all(map(self.names.reads, codes)):
            return False  # these are names of two words
        days = [self.names.in_english(code) for code in codes]
        if not codes or (
            all(map(self.names.reads, codes)) and ("Mon" in days or not {"Sun", "Tue"} <= set(days))
        ):
            return False
        if question := about_day_codes(self.table.heading_at(index), codes, self._language):
            self._account.ask(question)
        return question is not None

    def _find_days_by_values(self, everywhere: bool) -> None:
        wordy = self._fitting(lambda text: len(text) < 60 and not re.search(r"\d\d", text))
        wordy = [index for index in wordy if 1 < len(self._sample(index)) < 60]
        found = [i for i in wordy if self._reader(self._usual(i), everywhere, share=0.8)]
        self._offer("days", found)
        if found:
            self._adopt(self._usual(found[0]), everywhere)

    def _join_day_columns(self) -> None:
        if language := language_of_day_headings(self.table.header, self.names):
            self.names = MeetingDays(language)
        self._day_columns = day_columns(self.table, self.names)
        join_day_columns(self.table, self.names)

    def _adopt(self, texts: list[str], everywhere: bool) -> bool:
        names = self._reader(texts, everywhere, share=0.5)
        self.names = names or self.names
        return names is not None

    def _reader(self, texts: list[str], everywhere: bool, share: float) -> MeetingDays | None:
        """With `everywhere`, all of Babel's languages are tried, which takes a second or two."""
        if not texts or cells.mostly(re.compile(r"\d\d|^\d$").search, texts):
            return None
        names = self.names if self._has_own_days else MeetingDays(self._language)
        names.recognise(texts)
        if sum(names.reads(text) for text in texts) > share * len(texts):
            return names
        if not everywhere or self._language or not 2 < len(texts) < 30:
            return None
        first = re.split(r"[\s,;/]+", unaccented(min(texts, key=len)))[0]
        languages = [
            code for code in all_languages() if any(name.startswith(first) for name in names_in(code))
        ]
        fitting = fitting_languages(texts, len(texts), languages)
        return MeetingDays(fitting[0]) if len(fitting) == 1 else None

    def _last_dates(self, first: int) -> int | None:
        """Finds the other dates, under a like heading, that end a range.

        They stand right beside the first dates, unless the table also says on which days the classes meet.
        """
        is_weekly = self.table.has("when") or self.table.has("days")
        for _, last in self.table.rivals.get("date", []):
            if last not in self._free() or not (last == first + 1 or (is_weekly and last > first)):
                continue
            pairs = [(row[first], row[last]) for row in self.table.body if row[first]]
            differ = sum(since != until for since, until in pairs)
            is_range = last == first + 1 or len({since for since, _ in pairs}) < 15
            if differ and is_range and cells.mostly(_has_one_date, self._sample(last)):
                return last
        return None

    def _ranges(self) -> list[int]:
        def fits(text: str) -> bool:
            return len(DATE.findall(text)) > 1 or is_yearless_range(text)

        return self._fitting(fits, "dates") or self._fitting(fits, "date") or self._fitting(fits)

    def _find_dates(self) -> None:
        table = self.table
        if table.has("start") and cells.mostly(_is_stamped, table.distinct("start")[:_SAMPLE]):
            if not table.has("start_date"):
                table.index.setdefault("date", table.index["start"])
            return
        if table.has("date") or table.has("dates") or table.has("start_date", "end_date"):
            return
        self._mapped |= {index for index in self._free() if _has_own_hours(table, self._sample(index))}
        self._take("date", self._fitting(_has_one_date, "date"))
        for column in () if table.has("date") else ("start_date", "end_date"):
            # A term's own dates say least about a class.
            found = self._fitting(_has_one_date, column)
            self._take(column, sorted(found, key=lambda index: "term" in table.header[index].lower()))
        if table.has("date") and (last := self._last_dates(table.index["date"])) is not None:
            table.index |= {"start_date": table.index.pop("date"), "end_date": last}
        if table.has("date") or table.has("start_date", "end_date"):
            return
        single = [table.index.pop(column) for column in ("start_date", "end_date") if table.has(column)]
        single = sorted({*single, *self._fitting(lambda text: len(DATE.findall(text)) == 1)})
        if ranges := self._ranges():
            self._offer("dates", ranges)
        elif len(single) == 2:  # which is which is settled row by row
            table.index.update(zip(("start_date", "end_date"), single))
        else:
            self._offer("date", single)


def _has_own_hours(table: Columns, texts: list[str]) -> bool:
    """Beside weekly meetings, a date with hours of its own is that of an exam."""
    is_weekly = table.has("when") or table.has("days")
    return is_weekly and cells.mostly(lambda text: DATE.search(text) and spans_in(DATE.sub("", text)), texts)


def _is_stamped(text: str) -> bool:
    """With a real date, not the epoch on which a database puts its times of day."""
    return bool(DATE.match(text)) and not re.search(r"\b(?:1899|190[01]|1970|0001)\b", text)


def _has_one_date(text: str) -> bool:
    return len(DATE.findall(text)) == 1 or bool(SERIAL.fullmatch(text))


def _is_plainly_clock(text: str) -> bool:
    is_marked = re.search(
        r"\d[:h]\d\d|\d ?[ap]\.?m|^(?:0\d|1\d|2[0-3])[0-5][05]$|^\d\d?\.[0-5][05]$", text.lower()
    )
    return bool(is_marked) and _is_clock(text) and (not DATE.match(text) or parse_clock(text) > 0)


def _has_days_and_hours(text: str) -> bool:
    undated = DATE.sub("", text)
    has_words = re.search(r"[^\W\d_]", re.sub(r"(?i)(?<=\d) ?(?:[ap]\.?m?|h|uhr)\b|\bto\b", "", undated))
    spans = [span for span in spans_in(undated) if is_span("-".join(span))]
    is_code = not re.search(r"[\s|]|\d:\d", undated)
    return bool(spans and has_words and not is_code) and not is_span(undated) and _are_hours(spans[0])


def _are_hours(span: tuple[str, str]) -> bool:
    """Unlike the numbers of `MATH 101-01`."""
    start, end = parse_hours(*span)
    return (
        start < end <= start + 12 * 60
        and (":" in span[0] or not (start % 5 or end % 5))
        and (start >= 360 or ":" in span[0] or "m" in span[1].lower())
    )
