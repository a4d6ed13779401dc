"""Reads the meetings of one row: their days, hours, dates and rooms."""

import re
from datetime import date
from functools import cache
from typing import NamedTuple

from soft_tt import limits
from soft_tt.formats.importing import hours
from soft_tt.formats.importing.account import Account
from soft_tt.formats.importing.choices import Choices
from soft_tt.formats.importing.dates import (
    DATE,
)
from soft_tt.formats.importing.dating import DATED, DateColumns
from soft_tt.formats.importing.hours import Pattern
from soft_tt.formats.importing.rhythms import FORTNIGHTLY, find_rhythm, rhythm_in
from soft_tt.formats.importing.vocabulary import is_nowhere, is_unsettled
from soft_tt.formats.importing.weekdays import DASHED_LIST, ExportDays
from soft_tt.formats.tables import cells
from soft_tt.formats.tables.columns import Columns
from soft_tt.model.times import DAY_NAMES, MIDNIGHT, mask_of

_NOON, _DAWN = 12 * 60, 7 * 60


class Meeting(NamedTuple):
    """`days` is 0 where the row gives no meeting. Without dates or weeks it runs all term."""

    days: int = 0
    start: int = 0
    end: int = 0
    first: date | None = None
    last: date | None = None
    weeks: str = ""
    rooms: tuple[tuple[str, str], ...] = ()  # building and room


class MeetingReader:
    def __init__(self, table: Columns, names: ExportDays, choices: Choices, account: Account) -> None:
        self._table, self._names, self._account = table, names, account
        listed = (
            found for c in ("days", "when") for t in table.distinct(c) for found in DASHED_LIST.findall(t)
        )
        names.dashes_list = any(map(names.reads, listed))
        self._has_shown_dashes = False
        self._is_days = cache(names.reads)
        self._timed, self._rooms = cache(self._read_time), cache(_rooms)
        self._monday = _number_of_monday(table.distinct("days")) if choices.monday is None else choices.monday
        dating = DateColumns(table, choices, self._days_named, account)
        self.has_years, self._dated = dating.has_years, cache(dating.read)
        if table.has("date"):
            table.index.pop("weeks", None)
        find_rhythm(table, account)
        self.is_dated = table.has("date")
        columns = ("when", "days", "start", "end", "duration", "weeks", "building", "room", *DATED)
        self._cells = [table.cell(column) for column in columns]
        self._is_twelve_hour = self._lacks_afternoons()
        self._in_hours = bool(re.search(r"(?i)hour|hrs|\(h\)|stunden|horas", table.heading("duration")))

    def _lacks_afternoons(self) -> bool:
        """Whether 1:30 must mean 13:30, since nothing in the export says PM or 13."""
        texts = [DATE.sub("", t) for column in ("when", "start", "end") for t in self._table.distinct(column)]
        telling = re.compile(r"\d\s?[ap]\.?m?\b|(?<![\d:.])(?:1[3-9]|2[0-3])(?:\d\d|\b|h)|^0[.,]", re.I)
        return not any(map(telling.search, texts))

    def read(self, row: list[str]) -> list[Meeting]:
        """Raises InputError for a cell that cannot be read."""
        when, days, start, end, duration, weeks, building, room, *dated = [cell(row) for cell in self._cells]
        patterns = self._timed(when, days, start, end, duration)
        number = len(patterns)
        if is_unsettled(weeks):
            weeks = ""
        elif weeks != FORTNIGHTLY:
            cells.parse_weeks(weeks, limits.WEEKS)
        meetings = []
        for (mask, first, last, pattern), dates, its_building, its_room in zip(
            patterns,
            zip(*(_shared_out(text, number, "\n;") for text in dated)),
            _shared_out(building, number, "\n;|,/"),
            _shared_out(room, number, "\n;|,/"),
        ):
            rhythm = rhythm_in(pattern.room) if len(pattern.room) > 3 else None
            its_room = its_room if self._table.has("room") or rhythm is not None else pattern.room
            rooms = self._rooms(its_building, its_room)
            for since, until in self._dated(pattern.dates, *dates):
                its_days = mask
                if since and since == until and (self.is_dated or not mask or mask >> since.weekday() & 1):
                    its_days = 1 << since.weekday()
                    if mask and not mask & its_days:
                        self._account.note("Where a row's day and its date disagree, the date is taken.")
                elif since and until and not mask and (until - since).days < 7:  # a block of days
                    its_days = mask_of((since.weekday() + n) % 7 for n in range((until - since).days + 1))
                meetings.append(
                    Meeting(its_days * (last > 0), first, last, since, until, rhythm or weeks, rooms)
                )
        return meetings

    def _read_time(
        self, when: str, days: str, start: str, end: str, duration: str
    ) -> list[tuple[int, int, int, Pattern]]:
        patterns = hours.patterns_in(when, self._is_days) if when else _side_by_side(days, start, end)
        return [
            (self._read_days(pattern.days), *self._read_hours(pattern, duration), pattern)
            for pattern in patterns or [Pattern()]
        ]

    def _days_named(self, text: str) -> int:
        return self._read_days(text) if self._is_days(text) else 0

    def _read_days(self, text: str) -> int:
        if not self._is_days(text) and is_unsettled(text):
            return 0
        if re.fullmatch(r"[0-7](?:[\s,]+[0-7])*", text) and not self._is_days(text):
            if self._table.has("date"):
                return 0
            self._account.note(
                f"The days are numbers, and Monday is taken to be {self._monday}. If not, add --monday."
            )
            text = " ".join(DAY_NAMES[(int(digit) - self._monday) % 7] for digit in re.findall(r"\d", text))
        days = cells.parse_days(self._names.in_english(text))
        if text.count("-") == 1 and days.bit_count() == 2 and not self._has_shown_dashes:
            self._has_shown_dashes = True
            self._account.note(f"{text!r} is read as two days, not as a range, and so are cells like it.")
        return days

    def _read_hours(self, pattern: Pattern, duration: str) -> tuple[int, int]:
        """Both are 0 where there is no meeting."""
        if is_unsettled(pattern.start):
            return 0, 0
        if pattern.end or not duration:
            hours.read_clock(pattern.start)
            if not pattern.end:
                raise cells.unreadable(pattern.start, "has no end", "Give one")
            start, end = hours.read_hours(pattern.start, pattern.end)
        else:
            start = hours.read_clock(pattern.start)
            duration = re.sub(r"(?i)^(\d+) ?h ?(\d\d)(?: ?m\w*)?$", r"\1:\2", duration)
            is_bare = re.fullmatch(r"\d+(?:[.,]\d+)?", duration := duration.replace(",", "."))
            in_hours = is_bare and (self._in_hours or float(duration) < 10)
            end = start + cells.parse_minutes(duration + " h" * bool(in_hours))
        if self._is_twelve_hour and 0 < start < _DAWN and pattern.start[0] != "0":
            self._account.note(
                "No time says AM or PM, so those before 7:00 are taken to be in the afternoon."
            )
            start, end = start + _NOON, end + _NOON * (end < _NOON)
        if not (start < end <= MIDNIGHT or start == end == 0):
            raise cells.unreadable(
                f"{pattern.start}-{pattern.end or duration}", "does not end after it starts", "Correct it"
            )
        return start, end


def _number_of_monday(texts: list[str]) -> int:
    """Weeks that are counted from Sunday as 1 end on 6."""
    digits = set("".join(texts))
    return 0 if "0" in digits else 2 if "6" in digits and "1" not in digits else 1


def _side_by_side(days: str, start: str, end: str) -> list[Pattern]:
    """The patterns of a row whose cells each list a value for every one of them."""
    starts = [hours.without_date(line) for line in re.split(r"\s*[\n;|]+\s*", start)]
    spans = [span for line in starts for span in hours.spans_in(line) or [(line, "")]]
    if len(spans) == 1 and end and re.search("[,/]", starts[0]) and not cells.reads(hours.read_clock, start):
        spans = [(part.strip(), "") for part in re.split("[,/]", starts[0])]
    if len(spans) == 1:
        spans *= len(days.split("\n"))
    ends = _shared_out(end, len(spans), "\n;|,/")
    return [
        Pattern(its_days, first, last or its_end)
        for (first, last), its_days, its_end in zip(spans, _shared_out(days, len(spans), "\n;|/, "), ends)
    ]


def _shared_out(text: str, number: int, separators: str) -> list[str]:
    """A value for each of a row's meetings: one each, or the same for all."""
    if number == 1:
        return [text]
    for separator in separators:
        parts = [part.strip() for part in text.split(separator)]
        for values in parts, [*filter(None, parts)]:
            if len(values) == number:
                return values
    if len({*hours.lines(text)}) > 1:
        raise cells.unreadable(
            text, f"does not give one value for each of the row's {number} times", "Correct it"
        )
    return [text] * number


def _rooms(building: str, room: str) -> tuple[tuple[str, str], ...]:
    rooms = hours.lines(room)
    if len(rooms) == 1 and len(parts := re.split(r", *| [/+&] ", room)) > 1:
        # Unlike `Hall 2, Room 14`, rooms in a list are written alike.
        shapes = {re.sub(r"\d+", "0", re.sub(r"[^\W\d]+", "a", part)) for part in parts}
        is_list = (
            len(shapes) == 1
            and "0" in min(shapes)
            and not re.search(r"(?i), *(?:room|rm|floor|sala|raum)", room)
        )
        rooms = parts if is_list or len({part.split()[0] for part in parts if part.strip()}) == 1 else rooms
    buildings = hours.lines(building)
    if len(buildings) != len(rooms):
        buildings = [*buildings[:1], ""][:1] * len(rooms)
    return tuple(
        ("" if cells.is_placeholder(house) else house, name)
        for house, name in zip(buildings, rooms)
        if not is_nowhere(name) and not (house and is_nowhere(house) and not re.search("[1-9]", name))
    )
