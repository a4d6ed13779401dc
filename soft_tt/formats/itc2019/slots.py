"""Chooses the unit in which ITC 2019 files give times."""

from math import gcd

from soft_tt.model.problem import Problem


def slot_for(problem: Problem) -> int:
    """Returns the minutes in a slot: the problem's own, or fewer where its times need that."""
    times = [*problem.times, *(time for room in problem.rooms for time in room.closed)]
    return gcd(problem.slot, *(edge for time in times for edge in (time.start, time.end)))
