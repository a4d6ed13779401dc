"""Lays out the days and hours of a grid, in the term's order and under its own names for them."""

from collections.abc import Iterable
from typing import NamedTuple

from soft_tt.model.parts import Term
from soft_tt.model.times import DAY_NAMES, Time, clock, mask_of, members, week_ranges, whole_term


class LabelledDay(NamedTuple):
    """Describes one column of a grid."""

    label: str
    days: int
    weeks: int

    def holds(self, time: Time) -> bool:
        return bool(time.days & self.days and time.weeks & self.weeks)


class Axes:
    """Holds the columns of a week's grid, and words its hours."""

    def __init__(self, term: Term, offered: Iterable[Time]) -> None:
        """Chooses the days: five from the term's first, or its named ones, and any other that is offered."""
        self.term, every_week = term, whole_term(term.weeks)
        self._names_weeks = len(term.day_labels) > 7  # so each week has columns of its own
        times = list(offered)
        used = mask_of(day for days in {time.days for time in times} for day in members(days))
        self.days: list[LabelledDay] = []
        for place in range(7 * term.weeks if self._names_weeks else 7):
            week, day = place // 7, (term.first_day + place) % 7
            name = term.day_labels[place] if place < len(term.day_labels) else ""
            column = LabelledDay(
                name or DAY_NAMES[day], 1 << day, 1 << week if self._names_weeks else every_week
            )
            is_usual = bool(name) if term.day_labels else place < 5 and (day < 5 or term.first_day >= 5)
            if is_usual or (any(map(column.holds, times)) if self._names_weeks else used >> day & 1):
                self.days.append(column)

    def columns_of(self, time: Time) -> list[int]:
        return [number for number, day in enumerate(self.days) if day.holds(time)]

    def hour(self, start: int) -> str:
        return self.term.hour_labels.get(start) or clock(start)

    def until(self, time: Time) -> str:
        return f"to {clock(time.end)}" if self.term.has_clock else self.term.periods(time)

    def weeks(self, time: Time) -> str:
        """Words the weeks of a time, or nothing where its column already tells them."""
        is_plain = self._names_weeks or time.weeks == whole_term(self.term.weeks)
        return "" if is_plain else f"weeks {week_ranges(time.weeks)}"

    def brief(self, time: Time) -> str:
        return self.term.label(time) if self.term.has_labels else time.brief()
