"""Relates the numbered weeks of a term to real dates."""

from datetime import date, timedelta

from soft_tt.model.parts import Term
from soft_tt.model.times import EVERY_DAY, Time, members

_MAKE_UP_PERIOD = timedelta(14)  # after the last week, in which lost days are commonly made up


class Calendar:
    """Knows the date of each week and day, the holidays, and the dates that follow another day."""

    def __init__(self, term: Term, teaching_days: int = 0b11111) -> None:
        """Lays out the weeks. A week counts as a holiday if each of its `teaching_days` is one."""
        self.term, self.holidays = term, frozenset(term.holidays)
        self.week_starts: list[date] = []  # empty if the term has no start
        if term.start is not None:
            first = term.start - timedelta(term.rank(term.start.weekday()))
            days = [timedelta(term.rank(day)) for day in members(teaching_days or EVERY_DAY)]
            while len(self.week_starts) < term.weeks:
                if term.count_weeks == "all" or not all(first + day in self.holidays for day in days):
                    self.week_starts.append(first)
                first += timedelta(7)
        # For each date that follows another day's timetable: the week and the day whose classes it has.
        self.followed = {
            day: place for day, other in sorted(term.follows.items()) if (place := self._follow(day, other))
        }
        self._days_off = [place for day in {*self.holidays, *self.followed} if (place := self.locate(day))]

    def _follow(self, day: date, other: int | date) -> tuple[int, int] | None:
        """Finds the week and the day whose classes a date has, if it follows `other`.

        A day of the week means that day in the date's own week, or else in the last week before the date.
        """
        if not (self.term.start and self.term.start <= day):
            return None
        if isinstance(other, date):
            return self.locate(other)
        if day >= self.week_starts[-1] + timedelta(7) + _MAKE_UP_PERIOD:
            return None
        return max(0, sum(first <= day for first in self.week_starts) - 1), other

    def date_of(self, week: int, day: int) -> date:
        """Gives the date of a day in a week. Weeks count from 0, and day 0 is Monday."""
        return self.week_starts[week] + timedelta(self.term.rank(day))

    def locate(self, day: date) -> tuple[int, int] | None:
        """Gives the week and the day of a date, or None if it lies in no numbered week."""
        weeks = (week for week, first in enumerate(self.week_starts) if 0 <= (day - first).days < 7)
        return next(((week, day.weekday()) for week in weeks), None)

    def own_dates(self, time: Time) -> list[date]:
        """Lists the dates of a time's days and weeks, whatever happens on them."""
        return sorted(self.date_of(week, day) for week in members(time.weeks) for day in members(time.days))

    def dates(self, time: Time) -> list[date]:
        """Lists the dates that have the classes of this time, or would have but for a holiday."""
        kept = [day for day in self.own_dates(time) if day not in self.followed]
        return sorted(kept + [day for day, place in self.followed.items() if _includes(time, *place)])

    def meetings(self, time: Time) -> int:
        """Counts how often a class at this time meets in the term."""
        lost = sum(_includes(time, *place) for place in self._days_off)
        gained = sum(_includes(time, *place) for place in self.followed.values())
        return time.days.bit_count() * time.weeks.bit_count() - lost + gained


def _includes(time: Time, week: int, day: int) -> bool:
    return bool(time.weeks >> week & time.days >> day & 1)
