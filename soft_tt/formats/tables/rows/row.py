"""Reads the cells of a row as values, with errors that say where."""

import re
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache, partial
from typing import TypeVar

from soft_tt.errors import InputError
from soft_tt.formats.sheets.columns import Columns
from soft_tt.formats.sheets.sheet import Shown
from soft_tt.formats.values import cells
from soft_tt.formats.values.days import parse_days
from soft_tt.formats.values.times import NOON, parse_clock, parse_hours, parse_span, time_of_day
from soft_tt.formats.values.weeks import parse_weeks
from soft_tt.model.times import EVERY_DAY, MIDNIGHT, Time, clock, whole_term

T = TypeVar("T")
D = TypeVar("D")


_weeks = lru_cache(maxsize=4096)(parse_weeks)


@lru_cache(maxsize=4096)
def _plain_span(start: str, end: str) -> tuple[int, int] | None:
    """Reads hours like 09:00 and 10:30, which need no judgement. Long tables repeat a few of them."""
    if start < end and all(re.fullmatch(r"(?:[01][0-9]|2[0-3]):[0-5][0-9]", text) for text in (start, end)):
        return parse_clock(start), parse_clock(end)
    return None


class Row:
    """Holds one row of a table.

    A cell that cannot be read is noted as an error and gives the default, so that reading goes on.
    """

    __slots__ = ("dawn", "failed", "number", "table", "values")

    def __init__(self, table: Columns, number: int, values: list[str], dawn: int) -> None:
        self.dawn = dawn
        self.table, self.number, self.values, self.failed = table, number, values, False

    def where(self, column: str = "") -> str:
        place = f"{self.table.name}, row {self.number}"
        return f"{place}, column {self.table.heading(column)}" if column else place

    def warn(self, column: str, what: str, remedy: str = "") -> None:
        self.table.findings.warn(self.where(column), what, remedy)

    def error(self, column: str, what: str, remedy: str) -> None:
        self.failed = True
        self.table.findings.error(self.where(column), what, remedy)

    def replaced(self, **texts: str) -> "Row":
        values = list(self.values)
        for column in texts.keys() & self.table.index.keys():
            values[self.table.index[column]] = texts[column]
        return Row(self.table, self.number, values, self.dawn)

    def at(self, index: int) -> str:
        return self.values[index] if index < len(self.values) else ""

    def text(self, column: str) -> str:
        index = self.table.index.get(column)
        return "" if index is None or index >= len(self.values) else self.values[index]

    def required(self, column: str) -> str:
        index = self.table.index.get(column)  # as in `text`, since this runs for every enrolment
        if not (text := "" if index is None or index >= len(self.values) else self.values[index]):
            self.error(column, "is blank", "Fill it in, or delete the row")
        return text

    def get(self, column: str, parse: Callable[[str], T], default: D) -> T | D:
        if not (text := self.text(column)):
            return default
        try:
            return parse(text)
        except InputError as error:
            if isinstance(text, Shown):
                with suppress(InputError):
                    return parse(text.plain)
            self.error(column, error.findings[0].what, error.findings[0].remedy)
            return default

    def items(self, column: str) -> list[str]:
        return cells.parse_list(self.text(column))

    def weeks(self, term: int) -> int:
        return self.get("weeks", lambda text: _weeks(text, term), whole_term(term))

    def span(self) -> tuple[int | None, int | None]:
        """Returns the start and the end in minutes. Each is None if the row does not give it."""
        if plain := _plain_span(self.text("start"), self.text("end")):
            return plain
        start, end = self.get("start", partial(parse_span, dawn=self.dawn), (None, None))
        column = "start"
        if (stated := self.get("end", partial(time_of_day, dawn=self.dawn), None)) is not None:
            if start is not None and end is None and cells.reads(parse_clock, self.text("start")):
                start, stated = parse_hours(self.text("start"), self.text("end"), self.dawn)
            stated = stated or MIDNIGHT
            if end not in (None, stated):
                self.error("end", "differs from the end given with the start", "Keep one of them")
            end, column = stated, "end"
        if start is not None and end is not None and end <= start:
            what = f"the end, {clock(end)}, is not after the start, {clock(start)}"
            self.error(column, what, "Use the 24-hour clock, or add AM and PM")
            return None, None
        if start is not None and self._is_moved_to_afternoon(start):
            self.warn("start", f"is read as {clock(start)}", "Add AM or a leading zero if it is at night")
        return start, end

    def _is_moved_to_afternoon(self, start: int) -> bool:
        return NOON < start < NOON + self.dawn and start != parse_span(self.text("start"))[0]

    def window(self, term: int) -> Time | None:
        """Returns the days, hours and weeks that the row names; None if it names none."""
        if not any(map(self.text, ("days", "start", "end", "weeks"))):
            return None
        start, end = self.span()
        return Time(self.get("days", parse_days, EVERY_DAY), start or 0, end or MIDNIGHT, self.weeks(term))
