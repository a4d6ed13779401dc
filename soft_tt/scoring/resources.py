"""Measures how much of a shared resource is in use, moment by moment."""

from collections.abc import Iterator, Mapping
from itertools import product
from typing import NamedTuple

from soft_tt.model.parts import Term
from soft_tt.model.problem import Problem
from soft_tt.model.rules import ResourceLimit
from soft_tt.model.times import DAY_NAMES, Time, clock, members
from soft_tt.model.timetable import Placement


class Moment(NamedTuple):
    """Holds how much is in use from some minute on, and by which classes."""

    week: int
    day: int
    minute: int
    used: int
    users: tuple[str, ...]

    def label(self, term: Term) -> str:
        if self.minute in term.hour_labels:
            return term.label(Time(1 << self.day, self.minute, self.minute, 1 << self.week))
        week = f" of week {self.week + 1}" if term.weeks > 1 else ""
        return f"{DAY_NAMES[self.day]} {clock(self.minute)}{week}"


def moments(problem: Problem, limit: ResourceLimit, placements: Mapping[str, Placement]) -> Iterator[Moment]:
    """Yields the use at the start of each window of the limit, and at every change within it."""
    users = [
        (cls.id, placements[cls.id].time, amount)
        for cls in problem.classes
        if cls.id in placements and (amount := cls.demand(limit.resource))
    ]
    for window in limit.windows:
        inside = [user for user in users if user[1].overlaps(window)]
        for week, day in product(members(window.weeks), members(window.days)):
            today = [user for user in inside if user[1].weeks >> week & 1 and user[1].days >> day & 1]
            edges = {window.start, *(edge for _, time, _ in today for edge in (time.start, time.end))}
            for minute in sorted(edge for edge in edges if window.start <= edge < window.end):
                now = {name: amount for name, time, amount in today if time.start <= minute < time.end}
                yield Moment(week, day, minute, sum(now.values()), tuple(now))
