"""start_date, end_date and date, which stand for weeks."""

import re
from contextlib import suppress
from datetime import date, timedelta
from functools import partial
from typing import NamedTuple

from soft_tt.errors import MAY_MATTER
from soft_tt.formats.tables import cells
from soft_tt.formats.tables.columns import Columns
from soft_tt.formats.tables.row import Row
from soft_tt.model.calendar import Calendar
from soft_tt.model.times import EVERY_DAY, MIDNIGHT, Time, mask_of, members, whole_term

DATE_COLUMNS = ("start_date", "end_date", "date")
_MONTHS = "january february march april may june july august september october november december".split()
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+")
_CLOCK = re.compile(r"[ t]\d\d?:\d\d(?::[\d.]+)?(?: ?[ap]m|z)?$")
_RANGE = re.compile(r"\s*(?:\.\.+|[\u2013\u2014]|\s(?:-|to)\s)\s*|(?<=[/.]\d{4})-")
_SPREADSHEET_EPOCH = date(1899, 12, 30)
_OVERHANG = timedelta(14)  # a registrar's range often takes in the weeks of exams


def readings(text: str) -> dict[str, date]:
    """What a date could be, by the order of its parts. One that has only one reading is under ''."""
    plain = _CLOCK.sub("", _WEEKDAY.sub("", text.casefold()))
    if re.fullmatch(r"[3-6][0-9]{4}(?:\.0+)?", plain):
        return {"": _SPREADSHEET_EPOCH + timedelta(int(plain[:5]))}
    plain = re.sub(r"^(20\d\d)(\d\d)(\d\d)$", r"\1-\2-\3", re.sub(r"(?<=\d)(?:st|nd|rd|th)\b", "", plain))
    parts = re.findall(r"[0-9]{1,4}|[^\W\d]+", plain)
    found = {}
    for order in ("dmy", "mdy", "ymd") if len(parts) == 3 else ():
        day, month, year = (parts[order.index(letter)] for letter in "dmy")
        named = [n for n, name in enumerate(_MONTHS, 1) if len(month) > 2 and name.startswith(month)]
        if len(year) in (2, 4) and len(day) < 3:
            with suppress(ValueError):
                century = 2000 * (len(year) == 2)
                found[order] = date(int(year) + century, named[0] if named else int(month), int(day))
    return {"": found["ymd"]} if "ymd" in found and len(parts[0]) == 4 else found


def parse_date(text: str, order: str | None = None) -> date:
    found = readings(text)
    if order != "ymd":
        found.pop("ymd", None)
    if order and order in found:
        return found[order]
    is_unmistakable = "" in found or re.search("[a-z]{3}", _WEEKDAY.sub("", text.casefold()))
    if len(set(found.values())) == 1 and (not order or is_unmistakable):
        return next(iter(found.values()))
    if len(found) > 1:
        both = " or ".join(f"{day.day} {_MONTHS[day.month - 1].title()}" for day in found.values())
        remedy = 'Write it like 2027-04-03, or set date_order = "dmy" or "mdy" under [files] in softtt.toml'
        raise cells.unreadable(text, f"could be {both}", remedy)
    raise cells.unreadable(
        text, "is not a date" + f" in the order {order}" * bool(found), "Write it like 2027-01-18"
    )


def _ends(text: str) -> list[list[str]]:
    """The items of a list, each as one date or two."""
    items = (
        [text]
        if readings(text) or (not re.search("[;\n]", text) and re.search(r"[a-z] \d+,", text))
        else None
    )
    return [_RANGE.split(item, 1) for item in items or cells.parse_list(text)]


def _resembles_a_date(text: str) -> bool:
    return bool(re.search(r"\d[-/.]\d+[-/.]\d", text)) or any(readings(end) for e in _ends(text) for end in e)


def parse_ranges(text: str, order: str | None = None) -> list[tuple[date, date]]:
    ranges = [(parse_date(ends[0], order), parse_date(ends[-1], order)) for ends in _ends(text)]
    if not ranges or any(last < first for first, last in ranges):
        raise cells.unreadable(text, "is not a range of dates", "Write it like 2027-03-01..2027-03-07")
    return ranges


def order_of(texts: list[str]) -> str | None:
    """The order that the dates show, where only one fits those that tell."""
    found = (readings(end).keys() - {"ymd"} for text in texts for ends in _ends(text) for end in ends)
    telling = {order for orders in found if len(orders) == 1 for order in orders} - {""}
    return telling.pop() if len(telling) == 1 else None


class Dates(NamedTuple):
    weeks_on: tuple[int, ...]  # for each day of the week
    are_single: bool = False  # listed one by one, so that they name their days

    @property
    def days(self) -> int:
        return mask_of(day for day, weeks in enumerate(self.weeks_on) if weeks)

    def weeks(self, days: int) -> int:
        """Those in which something on these days meets at least once."""
        found = 0
        for day in members(days):
            found |= self.weeks_on[day]
        return found


class Dating:
    """Reads when a row applies."""

    def __init__(self, calendar: Calendar, order: str | None) -> None:
        self.calendar, self.order, self.weeks = calendar, order, calendar.term.weeks
        self.was_used = False
        self._orders: dict[tuple[str, str], str | None] = {}
        self._known: dict[tuple[tuple[date, date], ...], tuple[int, ...]] = {}

    def arrange(self, table: Columns) -> None:
        """Settles the order of each column, and lets go of those that are no dates of the term."""
        columns = [column for column in DATE_COLUMNS if table.distinct(column)]
        shown = order_of([text for column in columns for text in table.distinct(column)])
        for column in columns:
            texts, heading = table.distinct(column), table.heading(column)
            self._orders[table.name, column] = self.order or order_of(texts) or shown
            if table.schema.name not in ("courses", "times", "timetable") or table.is_mapped(column):
                continue
            is_set = self.calendar.week_starts and "weeks" in self.calendar.term.model_fields_set
            if not any(map(_resembles_a_date, texts)) and (column == "date" or not is_set):
                del table.index[column]
            elif not is_set and not (self.calendar.week_starts and all(map(self._is_in_term, texts))):
                cell = table.cell(column)
                differ = len({cell(row) for row in table.body if any(row)}) > 1
                table.dismissed.add(table.index.pop(column))
                if (differ or column == "date") and not table.has("weeks"):
                    what = f"column {heading!r} {MAY_MATTER}: every row is read for the whole term"
                    table.findings.warn(table.name, what, "Set start and weeks under [term] in softtt.toml")

    def _is_in_term(self, text: str) -> bool:
        return any(map(self.calendar.locate, readings(text).values()))

    def dates(self, row: Row, may_overhang: bool = False) -> Dates | None:
        """None if the row gives none."""
        filled = [
            name for name in DATE_COLUMNS if row.text(name) and not cells.is_placeholder(row.text(name))
        ]
        if not filled:
            return None
        if not self.calendar.week_starts:
            row.error(filled[0], "the term has no dates", "Set start and weeks under [term] in softtt.toml")
            return None
        self.was_used = True
        stated = {}
        for column in filled:
            order = self._orders.get((row.table.name, column), self.order)
            if not (ranges := row.get(column, partial(parse_ranges, order=order), None)):
                return None
            stated[column] = ranges
        ranges = self._within_term(row, stated, may_overhang)
        if (key := tuple(ranges)) not in self._known:
            self._known[key] = tuple(
                mask_of(
                    week
                    for week in range(self.weeks)
                    if any(first <= self.calendar.date_of(week, day) <= last for first, last in ranges)
                )
                for day in range(7)
            )
        if ranges and not any(self._known[key]):
            row.error(filled[0], "lies in a recess, which has no week", "Correct it, or the holidays")
        are_single = all(first == last for first, last in ranges)
        if are_single and not may_overhang and (off := [d for d, _ in ranges if d in self.calendar.holidays]):
            row.warn(
                filled[0], f"{off[0]} is a holiday, so nothing meets then", "Correct it, or the holidays"
            )
        return Dates(self._known[key], are_single) if any(self._known[key]) else None

    def _within_term(
        self, row: Row, stated: dict[str, list[tuple[date, date]]], may_overhang: bool
    ) -> list[tuple[date, date]]:
        opening, close = self.calendar.week_starts[0], self.calendar.week_starts[-1] + timedelta(6)
        first = stated["start_date"][0][0] if "start_date" in stated else None
        last = stated["end_date"][-1][1] if "end_date" in stated else None
        if first and last and last < first:
            row.error("end_date", f"{last} is before the start, {first}", "Correct one of them")
            return []
        for low, high in stated.get("date", [(first or opening, last or close)]):
            for column, day, is_beyond, overhang in (
                ("start_date", low, low > close, opening - low),
                ("end_date", high, high < opening, high - close),
            ):
                column = "date" if "date" in stated else column
                what = f"{day} is outside the term, {self.calendar.term.start} to {close}"
                if column in stated and (is_beyond or (overhang > _OVERHANG and not may_overhang)):
                    row.error(column, what, "Correct it, or start and weeks under [term] in softtt.toml")
                    return []
                if column in stated and overhang.days > 0 and not may_overhang:
                    row.warn(column, f"{what}, and the part outside is left out")
        return stated.get("date", [(first or opening, last or close)])

    def windows(self, row: Row) -> list[Time]:
        """The days, hours, weeks and dates that the row names, as times that share no date."""
        window, dates = row.window(self.weeks), self.dates(row, may_overhang=True)
        if dates is None:
            return [window] if window else []
        window = window or Time(EVERY_DAY, 0, MIDNIGHT, whole_term(self.weeks))
        days_in: dict[int, int] = {}
        for day in members(window.days):
            if weeks := dates.weeks_on[day] & window.weeks:
                days_in[weeks] = days_in.get(weeks, 0) | 1 << day
        if not days_in:
            row.error("days" if row.text("days") else "weeks", "none of its dates is then", "Clear this cell")
        return [window._replace(days=days, weeks=weeks) for weeks, days in days_in.items()]


def parse_holidays(value: object, order: str | None) -> list[date]:
    """For softtt.toml."""
    texts = [str(item) for item in (value if isinstance(value, list) else [value])]
    order = order or order_of(texts)
    ranges = [found for text in texts for found in parse_ranges(text, order)]
    if sum((last - first).days + 1 for first, last in ranges) > 2_000:
        raise ValueError("there are more than 2,000 days of holiday")
    return sorted({first + timedelta(n) for first, last in ranges for n in range((last - first).days + 1)})
