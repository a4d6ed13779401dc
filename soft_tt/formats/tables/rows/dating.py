"""Reads start_date, end_date and date, which stand for weeks."""

from datetime import date, timedelta
from functools import partial
from typing import NamedTuple

from soft_tt.formats.sheets.columns import Columns
from soft_tt.formats.tables.rows.row import Row
from soft_tt.formats.values import cells
from soft_tt.formats.values.dates import order_of, parse_ranges, readings, resembles_a_date
from soft_tt.formats.values.days import parse_days
from soft_tt.model.calendar import Calendar
from soft_tt.model.times import DAY_NAMES, EVERY_DAY, MIDNIGHT, Time, mask_of, members, whole_term

DATE_COLUMNS = ("start_date", "end_date", "date")
_OVERHANG = timedelta(14)  # a registrar's range often takes in the weeks of exams


class Dates(NamedTuple):
    """Holds the dates of a row, as the weeks in which each day of the week is among them."""

    weeks_on: tuple[int, ...]  # for each day of the week
    are_single: bool = False  # listed one by one, so that they name their days

    @property
    def days(self) -> int:
        return mask_of(day for day, weeks in enumerate(self.weeks_on) if weeks)

    def weeks(self, days: int) -> int:
        """Returns the weeks in which something on these days meets at least once."""
        found = 0
        for day in members(days):
            found |= self.weeks_on[day]
        return found


class Dating:
    """Reads when a row applies."""

    def __init__(self, calendar: Calendar, order: str | None) -> None:
        self.calendar, self.order, self.weeks = calendar, order, calendar.term.weeks
        self.was_used = False
        self.rows_with_own_dates: set[Row] = set()  # noted only where some date follows another day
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
            if not any(map(resembles_a_date, texts)) and (column == "date" or not is_set):
                del table.index[column]
            elif not is_set and not (self.calendar.week_starts and all(map(self._is_in_term, texts))):
                cell = table.cell(column)
                differ = len({cell(row) for row in table.body if any(row)}) > 1
                table.dismissed.add(table.index.pop(column))
                if (differ or column == "date") and not table.has("weeks"):
                    why = "every row is read for the whole term"
                    table.findings.warn_of_ignored_column(
                        table.name, repr(heading), why, "Set start and weeks under [term] in softtt.toml"
                    )

    def _is_in_term(self, text: str) -> bool:
        return any(map(self.calendar.locate, readings(text).values()))

    def dates(self, row: Row, may_overhang: bool = False) -> Dates | None:
        """Returns the dates that a row gives, or None if it gives none or they cannot be read."""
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
        if not any(weeks_on := self._known[key]):
            return None
        if self.calendar.followed and are_single and not may_overhang:
            self._keep_own_dates(row, filled[0], [day for day, _ in ranges])
        elif self.calendar.followed:
            weeks_on = self._with_followed_days(row, filled[0], ranges, weeks_on)
        return Dates(weeks_on, are_single)

    def _keep_own_dates(self, row: Row, column: str, days: list[date]) -> None:
        """Notes a class that is held on the dates it lists, whichever timetable those dates follow."""
        self.rows_with_own_dates.add(row)
        for day in days:
            if (place := self.calendar.followed.get(day)) and place != self.calendar.locate(day):
                own, other = DAY_NAMES[day.weekday()], DAY_NAMES[place[1]]
                what = f"{day} has the classes of {other}, but this row is checked against those of {own}"
                row.warn(column, what, "See that its room and its people are free on that date")

    def _with_followed_days(
        self, row: Row, column: str, ranges: list[tuple[date, date]], weeks_on: tuple[int, ...]
    ) -> tuple[int, ...]:
        """Adds the days whose classes were moved into the ranges, where that takes in no other date."""
        calendar, found, days = self.calendar, list(weeks_on), row.text("days")
        named = parse_days(days) if days and cells.reads(parse_days, days) else EVERY_DAY
        for day, (week, weekday) in calendar.followed.items():
            if found[weekday] >> week & 1 or not any(first <= day <= last for first, last in ranges):
                continue
            usual = calendar.date_of(week, weekday)
            if named >> weekday & 1 and (usual in calendar.holidays or usual in calendar.followed):
                found[weekday] |= 1 << week
            elif named & (1 << weekday | 1 << day.weekday()):
                what = (
                    f"{day} has the classes of {DAY_NAMES[weekday]} {usual}, for which this row does not hold"
                )
                row.warn(column, what, f"If it should, give it {usual} as well")
        return tuple(found)

    def _within_term(
        self, row: Row, stated: dict[str, list[tuple[date, date]]], may_overhang: bool
    ) -> list[tuple[date, date]]:
        """Returns the ranges of dates that a row states, and reports those that reach outside the term."""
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
        """Returns the days, hours, weeks and dates that the row names, as times that share no date."""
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
