"""Chooses days and hours for FET on which a problem's times fit. A problem from a FET file gets its own."""

from math import gcd

from soft_tt.model.problem import Problem
from soft_tt.model.times import DAY_NAMES, Time, alike_weeks, clock, members, week_ranges


class FetWeek:
    """Names the days and hours of a FET file for a problem.

    FET has no weeks, so each set of weeks that differs from the others gets days of its own.
    """

    def __init__(self, problem: Problem) -> None:
        term, times = problem.term, problem.times
        edges = {edge for time in times for edge in (time.start, time.end)} | term.hour_labels.keys() or {0}
        self.opening = min(edges)
        self.period = gcd(*(edge - self.opening for edge in edges)) or problem.slot
        closing = max(*edges, max(term.hour_labels, default=self.opening) + self.period)
        self.hours = _distinct(
            {start: clock(start) for start in range(self.opening, closing, self.period)}, term.hour_labels
        )
        self.dates = _labelled_dates(problem) or _dates(problem)
        self.days = list(self.dates)
        self.keeps_distances = (
            bool(_labelled_dates(problem)) or len({date.weeks for date in self.dates.values()}) == 1
        )

    def days_of(self, time: Time) -> list[str]:
        return [name for name, date in self.dates.items() if date.shares_a_date(time)]

    def hours_in(self, minutes: int) -> int:
        return minutes // self.period

    def slots_under(self, time: Time) -> list[tuple[str, str]]:
        hours = [name for start, name in self.hours.items() if time.start - self.period < start < time.end]
        return [(day, hour) for day in self.days_of(time) for hour in hours]


def _distinct(clocks: dict[int, str], labels: dict[int, str]) -> dict[int, str]:
    names = clocks | labels
    return names if len(set(names.values())) == len(names) else clocks


def _labelled_dates(problem: Problem) -> dict[str, Time]:
    """Returns the days by the term's own names, or nothing unless every day that a class may take has one."""
    term = problem.term
    dates = {
        name: Time(1 << (term.first_day + number) % 7, 0, 0, 1 << number // 7)
        for number, name in enumerate(term.day_labels)
    }
    last = max(
        (7 * members(time.weeks)[-1] + max(map(term.rank, members(time.days))) for time in problem.times),
        default=0,
    )
    return dates if last < len(dates) == len(term.day_labels) else {}


def _dates(problem: Problem) -> dict[str, Time]:
    term = problem.term
    ranks = {term.rank(day) for time in problem.times for day in members(time.days)} or {0}
    days = [(term.first_day + rank) % 7 for rank in range(min(ranks), max(ranks) + 1)]
    alike = alike_weeks(problem.times, term.weeks)
    used = [weeks for weeks in alike if any(time.weeks & weeks for time in problem.times)] or alike
    dates: dict[str, Time] = {}
    for weeks in sorted(used, key=members):
        suffix = f" (weeks {week_ranges(weeks)})" if len(used) > 1 else ""
        dates |= {DAY_NAMES[day] + suffix: Time(1 << day, 0, 0, weeks) for day in days}
    return dates
