"""Reads the meetings of one row: their days, hours, dates and rooms."""

import re
from collections.abc import Sequence
from datetime import date
from functools import cache, partial
from typing import NamedTuple

from soft_tt import limits
from soft_tt.errors import InputError, refuse
from soft_tt.formats.importing import hours
from soft_tt.formats.importing.account import Account
from soft_tt.formats.importing.choices import Choices
from soft_tt.formats.importing.dates import DATE, SERIAL, Dates, is_yearless_range, with_years
from soft_tt.formats.importing.hours import Pattern
from soft_tt.formats.importing.rhythms import FORTNIGHTLY, find_rhythm, rhythm_in
from soft_tt.formats.importing.timing import is_days
from soft_tt.formats.importing.vocabulary import is_nowhere, is_unsettled
from soft_tt.formats.tables import cells
from soft_tt.formats.tables.columns import Columns
from soft_tt.formats.tables.dates import parse_date
from soft_tt.formats.tables.days import DayNames
from soft_tt.model.times import DAY_NAMES, MIDNIGHT, mask_of

_DATED = ("date", "dates", "start_date", "end_date")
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
    def __init__(self, table: Columns, names: DayNames, choices: Choices, account: Account) -> None:
        self._table, self._names, self._account = table, names, account
        self._is_days = cache(partial(is_days, names))
        self._timed, self._dated, self._rooms = cache(self._read_time), cache(self._read_dates), cache(_rooms)
        for column in _DATED:
            if any(map(SERIAL.fullmatch, table.distinct(column))):
                table.rewrite(column, lambda text: str(parse_date(text)) if SERIAL.fullmatch(text) else text)
        self._first_number = 0 if "0" in table.distinct("days") else 1
        self.has_years = not self._supply_years(choices.date_order)
        texts = [text for column in (*_DATED, "when") for text in table.distinct(column)]
        self._dates = Dates(texts, "", choices.language)
        self._dates.order = choices.date_order or self._date_order(texts)
        if table.has("date") and not table.is_mapped("date") and self._agreement() < 0.5:
            account.note(f"{table.heading('date')!r} is ignored: its dates do not fall on the rows' days.")
            del table.index["date"]
        if table.has("date"):
            table.index.pop("weeks", None)
        find_rhythm(table, account)
        self.is_dated = table.has("date")
        columns = ("when", "days", "start", "end", "duration", "weeks", "building", "room", *_DATED)
        self._cells = [table.cell(column) for column in columns]
        self._is_twelve_hour = self._lacks_afternoons()
        self._in_hours = bool(re.search(r"(?i)hour|hrs|\(h\)|stunden|horas", table.heading("duration")))

    def _supply_years(self, order: str | None) -> bool:
        """Returns whether the dates lacked them."""
        table = self._table
        texts = [line for text in table.distinct("dates") for line in hours.lines(text)]
        if not cells.mostly(is_yearless_range, texts):
            return False
        heading = table.heading("dates").lower()
        order = order or (
            "mdy" if "mm/dd" in heading else "dmy" if "." in texts[0] or "dd/mm" in heading else None
        )
        if (dated := with_years(texts, order)) is None:
            raise self._open_order(texts[0])
        table.rewrite("dates", lambda text: "\n".join(dated.get(line, line) for line in hours.lines(text)))
        self._account.note("The dates have no year. For calendars, set start under [term] in softtt.toml.")
        return True

    def _open_order(self, example: str) -> InputError:
        what = f"its dates, such as {example}, could have the day or the month first"
        return refuse(self._table.name, what, "Add --date-order dmy or --date-order mdy")

    def _date_order(self, texts: list[str]) -> str:
        """Settled by dates that read only one way, or else by the rows' days."""
        unclear = [m[0] for text in texts for m in DATE.finditer(text) if re.match(r"\d\d?\W+\d", m[0])]
        if all("." in text for text in unclear):
            return "dmy"
        scores = {}
        for order in ("dmy", "mdy"):
            self._dates.order = order
            readable = sum(cells.reads(self._dates.all_in, text) for text in unclear)
            scores[order] = readable, self._agreement(), -self._reversed_ranges()
        if scores["dmy"] == scores["mdy"] and (
            open_ := [t for t in unclear if len({*re.findall(r"[1-9]\d*", t)[:2]}) > 1]
        ):
            raise self._open_order(open_[0])
        return max(scores, key=scores.__getitem__)

    def _agreement(self) -> float:
        """The share of the rows whose one date falls on their one day."""
        days, dated = self._table.cell("days"), self._table.cell("date")
        verdicts = [
            [1 << day.weekday() for day in self._dates.all_in(text)[:1]] == [self._read_days(name)]
            for name, text in {(days(row), dated(row)) for row in self._table.body}
            if self._is_days(name) and text and cells.reads(self._dates.all_in, text)
        ]
        return sum(verdicts) / len(verdicts) if verdicts else 1

    def _reversed_ranges(self) -> int:
        columns = [self._table.cell(column) for column in _DATED[1:]]
        texts = {" - ".join(cell(row) for cell in columns) for row in self._table.body}
        ranges = [self._dates.all_in(text) for text in texts if cells.reads(self._dates.all_in, text)]
        return sum(len(days) == 2 and days[0] > days[1] for days in ranges)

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

    def _read_dates(self, own: str, *texts: str) -> Sequence[tuple[date | None, date | None]]:
        single, ranges, since, until = texts
        for text in texts:
            if text and not DATE.search(text) and not is_unsettled(text):
                raise cells.unreadable(text, "is not a date", "Write it like 2027-01-18")
        if not own and (since or until):
            firsts, lasts = self._dates.all_in(since), self._dates.all_in(until)
            if firsts and len(firsts) == len(lasts):
                return [(min(pair), max(pair)) for pair in zip(firsts, lasts)]
            return [(min(firsts, default=None), max(lasts, default=None))]
        text = own or single or ranges
        days = self._dates.all_in(text)
        is_list = all(re.search("[,;\n]", gap) for gap in DATE.split(text)[1:-1])
        if is_list or len(days) % 2:
            return [(day, day) for day in days] or [(None, None)]
        return [(min(pair), max(pair)) for pair in zip(days[::2], days[1::2])]

    def _read_time(
        self, when: str, days: str, start: str, end: str, duration: str
    ) -> list[tuple[int, int, int, Pattern]]:
        patterns = hours.patterns_in(when, self._is_days) if when else _side_by_side(days, start, end)
        return [
            (self._read_days(pattern.days), *self._read_hours(pattern, duration), pattern)
            for pattern in patterns or [Pattern()]
        ]

    def _read_days(self, text: str) -> int:
        if not self._is_days(text) and is_unsettled(text):
            return 0
        if re.fullmatch(r"[0-7](?:[\s,]+[0-7])*", text) and not self._is_days(text):
            if self._table.has("date"):
                return 0
            self._account.note(f"The days are numbers, and {self._first_number} is taken to be Monday.")
            text = " ".join(
                DAY_NAMES[(int(digit) - self._first_number) % 7] for digit in re.findall(r"\d", text)
            )
        return cells.parse_days(self._names.in_english(text))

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
