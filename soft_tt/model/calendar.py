"""Where the numbered weeks of a term lie among real dates."""

from datetime import date, timedelta

from soft_tt.model.parts import Term
from soft_tt.model.times import EVERY_DAY, Time, members


class Calendar:
    def __init__(self, term: Term, teaching_days: int = 0b11111) -> None:
        """A week is wholly holidays if each of its `teaching_days` is one."""
        self.term, self.holidays = term, frozenset(term.holidays)
        self.week_starts: list[date] = []  # empty if the term has no start
        if term.start is not None:
            first = term.start - timedelta(term.rank(term.start.weekday()))
            days = [timedelta(term.rank(day)) for day in members(teaching_days or EVERY_DAY)]
            while len(self.week_starts) < term.weeks:
                if term.count_weeks == "all" or not all(first + day in self.holidays for day in days):
                    self.week_starts.append(first)
                first += timedelta(7)
        self._days_off = [place for day in self.holidays if (place := self.locate(day))]

    def date_of(self, week: int, day: int) -> date:
        """Weeks count from 0, and day 0 is Monday."""
        return self.week_starts[week] + timedelta(self.term.rank(day))

    def locate(self, day: date) -> tuple[int, int] | None:
        """The inverse of `date_of`; None for a date in no numbered week."""
        weeks = (week for week, first in enumerate(self.week_starts) if 0 <= (day - first).days < 7)
        return next(((week, day.weekday()) for week in weeks), None)

    def meetings(self, time: Time) -> int:
        """How often a class at this time meets in the term."""
        off = sum(time.weeks >> week & time.days >> day & 1 for week, day in self._days_off)
        return time.days.bit_count() * time.weeks.bit_count() - off
