"""Reads the meetings of one row: their days, hours, dates and rooms."""

import re
from contextlib import suppress
from datetime import date
from functools import cache
from typing import NamedTuple

from soft_tt import limits
from soft_tt.errors import InputError
from soft_tt.formats.sheets.columns import Columns
from soft_tt.formats.values import cells
from soft_tt.formats.values.cells import is_unsettled, lines
from soft_tt.formats.values.day_words import COMMON_LANGUAGES, unaccented, whole_names_in
from soft_tt.formats.values.days import parse_days
from soft_tt.formats.values.meeting_days import DASHED_LIST, MeetingDays
from soft_tt.formats.values.patterns import Pattern, patterns_in, spans_in
from soft_tt.formats.values.rooms import RoomLists
from soft_tt.formats.values.times import (
    DAWN,
    NOON,
    dawn_of,
    parse_clock,
    parse_hours,
    parse_minutes,
    time_of_day,
    without_date,
)
from soft_tt.formats.values.weeks import parse_weeks
from soft_tt.importing.account import Account
from soft_tt.importing.choices import Choices
from soft_tt.importing.rows.date_columns import DATED, DateColumns
from soft_tt.importing.rows.week_patterns import (
    FORTNIGHTLY,
    find_week_patterns,
    split_weeks_from_days,
    week_pattern_in,
)
from soft_tt.model.times import DAY_NAMES, MIDNIGHT, Time, mask_of


class Meeting(NamedTuple):
    """Holds one meeting of a row.

    `days` is 0 where the row gives no meeting. Without dates or weeks it runs all term.
    """

    days: int = 0
    start: int = 0
    end: int = 0
    first: date | None = None
    last: date | None = None
    weeks: str = ""
    rooms: tuple[tuple[str, str], ...] = ()  # building and room


class MeetingReader:
    """Reads the cells that say when and where a class meets."""

    def __init__(self, table: Columns, names: MeetingDays, choices: Choices, account: Account) -> None:
        self._table, self._names, self._account = table, names, account
        listed = (
            found for c in ("days", "when") for t in table.distinct(c) for found in DASHED_LIST.findall(t)
        )
        names.dashes_list = any(map(names.reads, listed))
        self._has_shown_dashes = False
        self._is_days = cache(names.reads)
        self._timed = cache(self._read_time)
        self._monday = number_of_monday(table) if choices.monday is None else choices.monday
        dating = DateColumns(table, choices, self._days_named, names.language, account)
        self.has_years, self._dated = dating.has_years, cache(dating.read)
        if table.has("date"):
            table.index.pop("weeks", None)
        find_week_patterns(table, account)
        split_weeks_from_days(table, self._is_days, account)
        self.is_dated = table.has("date")
        self._clock, self._no_room = choices.clock, cells.parse_list(f"{choices.no_room or ''};")
        self.follow_columns()
        self._dawn = dawn_of(text for column in ("when", "start", "end") for text in table.distinct(column))
        self._in_hours = bool(re.search(r"(?i)hour|hrs|\(h\)|stunden|horas", table.heading("duration")))

    def follow_columns(self) -> None:
        """Looks the columns up. It must be called again once the rooms and the weeks have been found."""
        columns = ("when", "days", "start", "end", "duration", "weeks", "building", "room", *DATED)
        self._cells = [self._table.cell(column) for column in columns]
        # In a room such as `A-4/12`, the slash does not part the rooms of two meetings.
        rooms = self._table.distinct("room")
        self._whole_rooms = (
            set(rooms) if cells.mostly(re.compile(r"[^/\n;,]+/\d+").fullmatch, rooms) else set()
        )
        self._rooms = cache(RoomLists(rooms, self._no_room).places)

    def first_time(self, row: list[str]) -> Time | None:
        """Returns a row's first meeting, with weeks that are just good enough to compare rows by."""
        with suppress(InputError):
            for meeting in self.read(row):
                if meeting.days:
                    is_single = meeting.first and meeting.first == meeting.last
                    weeks = 1 << meeting.first.toordinal() // 7 % 60 if meeting.first and is_single else -1
                    if meeting.weeks and meeting.weeks != FORTNIGHTLY:
                        weeks = parse_weeks(meeting.weeks, limits.WEEKS)
                    return Time(meeting.days, meeting.start, meeting.end, weeks & (1 << limits.WEEKS) - 1)
        return None

    def read(self, row: list[str]) -> list[Meeting]:
        """Returns the meetings of a row. Raises InputError for a cell that cannot be read."""
        when, days, start, end, duration, weeks, building, room, *dated = [cell(row) for cell in self._cells]
        patterns = self._timed(when, days, start, end, duration)
        if is_unsettled(weeks):
            weeks = ""
        elif weeks != FORTNIGHTLY:
            parse_weeks(weeks, limits.WEEKS)
        number = len(patterns)
        dates_of_each = zip(*(_shared_out(text, number, "\n;") for text in dated))
        buildings = _shared_out(building, number, "\n;|,/")
        rooms = [room] * number if room in self._whole_rooms else _shared_out(room, number, "\n;|,/")
        meetings = []
        for (mask, first, last, pattern), dates, its_building, its_room in zip(
            patterns, dates_of_each, buildings, rooms
        ):
            # What follows the hours in a cell is a room, unless it is a word such as "fortnightly".
            which_weeks = week_pattern_in(pattern.room) if len(pattern.room) > 3 else None
            if which_weeks is None and not self._table.has("room"):
                its_room = pattern.room
            places, its_weeks = self._rooms(its_building, its_room), which_weeks or pattern.weeks or weeks
            for since, until in self._dated(pattern.dates, *dates):
                its_days = self._days_between(mask, since, until)
                meetings.append(
                    Meeting(its_days if last > 0 else 0, first, last, since, until, its_weeks, places)
                )
        return meetings

    def _days_between(self, stated: int, since: date | None, until: date | None) -> int:
        """Returns the day of a meeting's one date, the days of a short block of dates, or those stated."""
        if since and since == until and (self.is_dated or not stated or stated >> since.weekday() & 1):
            day = 1 << since.weekday()
            if stated and not stated & day:
                self._account.note("Where a row's day and its date disagree, the date is taken.")
            return day
        if since and until and not stated and (until - since).days < 7:
            return mask_of((since.weekday() + n) % 7 for n in range((until - since).days + 1))
        return stated

    def _read_time(
        self, when: str, days: str, start: str, end: str, duration: str
    ) -> list[tuple[int, int, int, Pattern]]:
        patterns = patterns_in(when, self._is_days) if when else _side_by_side(days, start, end)
        return [
            (self._read_days(pattern.days), *self._read_hours(pattern, duration), pattern)
            for pattern in patterns or [Pattern()]
        ]

    def _days_named(self, text: str) -> int:
        return self._read_days(text) if self._is_days(text) else 0

    def _read_days(self, text: str) -> int:
        """Returns the days of a cell as a bit mask, whether they are names or numbers."""
        if not self._is_days(text) and is_unsettled(text):
            return 0
        if re.fullmatch(r"[0-7](?:[\s,]*[0-7]){0,5}", text) and not self._is_days(text):
            if self._table.has("date"):
                return 0
            self._account.note(
                f"The days are numbers, and Monday is taken to be {self._monday}. If not, add --monday."
            )
            text = " ".join(DAY_NAMES[(int(digit) - self._monday) % 7] for digit in re.findall(r"\d", text))
        days = parse_days(self._names.in_english(text))
        if text.count("-") == 1 and days.bit_count() == 2 and not self._has_shown_dashes:
            self._has_shown_dashes = True
            self._account.note(f"{text!r} is read as two days, not as a range, and so are cells like it.")
        return days

    def _read_hours(self, pattern: Pattern, duration: str) -> tuple[int, int]:
        """Returns the start and the end of a meeting in minutes. Both are 0 where there is no meeting."""
        if is_unsettled(pattern.start):
            return 0, 0
        if pattern.end or not duration:
            parse_clock(pattern.start)
            if not pattern.end:
                raise cells.unreadable(pattern.start, "has no end", "Give one")
            start, end = parse_hours(pattern.start, pattern.end, self._dawn)
        else:
            start = time_of_day(pattern.start, self._dawn)
            is_bare = re.fullmatch(r"\d+(?:[.,]\d+)?", duration := duration.replace(",", "."))
            in_hours = is_bare and (self._in_hours or float(duration) < 10)
            end = start + parse_minutes(f"{duration} h" if in_hours else duration)
        if start != parse_clock(pattern.start) and "p" not in pattern.end.lower():
            self._account.note(
                "An early time without AM or PM, such as 1:30, is taken to be in the afternoon."
            )
        if self._clock == "12":
            if 60 <= start < DAWN + 60:
                start += NOON
            if 0 < end <= start and end < NOON:
                end += NOON
        elif start >= 8 * 60 and 0 < end < DAWN + 60 and end + NOON - start in range(5, 5 * 60):
            end += NOON  # 11:30-01:00 does not run through the night
        if not (start < end <= MIDNIGHT or start == end == 0):
            raise cells.unreadable(
                f"{pattern.start}-{pattern.end or duration}", "does not end after it starts", "Correct it"
            )
        return start, end


def number_of_monday(table: Columns) -> int:
    """Returns the number that stands for Monday in the column of days: 0, 1 or 2.

    Weeks that are counted from Sunday as 1 end on 6 or 7. The heading and a number may together name a day.
    """
    digits = set("".join(table.distinct("days")))
    if "0" in digits or "1" in digits or not any(map(str.isdecimal, digits)):
        return 0 if "0" in digits else 1
    second = f"{unaccented(table.heading('days'))}2"
    is_from_sunday = digits & {"6", "7"} or any(
        whole_names_in(its).get(second) == 0 for its in COMMON_LANGUAGES
    )
    return 2 if is_from_sunday else 1


def _side_by_side(days: str, start: str, end: str) -> list[Pattern]:
    """Returns the patterns of a row whose cells each list a value for every one of them."""
    starts = [without_date(line) for line in re.split(r"\s*[\n;|]+\s*", start)]
    spans = [span for line in starts for span in spans_in(line) or [(line, "")]]
    if len(spans) == 1 and end and re.search("[,/]", starts[0]) and not cells.reads(parse_clock, start):
        spans = [(part.strip(), "") for part in re.split("[,/]", starts[0])]
    if len(spans) == 1:
        spans *= len(days.split("\n"))
    ends = _shared_out(end, len(spans), "\n;|,/")
    return [
        Pattern(its_days, first, last or its_end)
        for (first, last), its_days, its_end in zip(spans, _shared_out(days, len(spans), "\n;|/, "), ends)
    ]


def _shared_out(text: str, number: int, separators: str) -> list[str]:
    """Returns a value for each of a row's meetings: one each, or the same for all."""
    if number == 1:
        return [text]
    for separator in separators:
        parts = [part.strip() for part in cells.split_outside_brackets(text, re.escape(separator))]
        for values in parts, [*filter(None, parts)]:
            if len(values) == number:
                return values
    if len({*lines(text)}) > 1:
        raise cells.unreadable(
            text, f"does not give one value for each of the row's {number} times", "Correct it"
        )
    return [text] * number
