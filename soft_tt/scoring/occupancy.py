"""Measures room occupancy, which is the share of the rooms' open hours that classes take."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import product

from soft_tt.model.problem import Problem
from soft_tt.model.times import Time, merge_times
from soft_tt.model.timetable import Timetable


def room_occupancy(problem: Problem, timetable: Timetable) -> float | None:
    """Gives that share, or None if no room is ever open. A divided room counts as its parts."""
    wholes = {name for room in problem.rooms for name in room.parents}
    available = sum(minutes for name, minutes in open_minutes(problem).items() if name not in wholes)
    return _used_minutes(problem, timetable, wholes) / available if available else None


def open_minutes(problem: Problem) -> dict[str, int]:
    """Counts, for each room, the minutes of the term's teaching hours in which it is not closed."""
    hours, minutes = problem.teaching_hours, {}
    whole = _minutes(problem, hours)
    for room in problem.rooms:
        is_unusable = all(problem.room_by_id[name].is_prohibited for name in problem.kin[room.id])
        closures = problem.closures(room.id)
        closed = merge_times(closures, problem.term.weeks) if closures else []
        lost = _minutes(problem, (a.common_part(b) for a, b in product(hours, closed) if a.overlaps(b)))
        minutes[room.id] = 0 if is_unusable else whole - lost
    return minutes


def _used_minutes(problem: Problem, timetable: Timetable, wholes: set[str]) -> int:
    """Adds up all rooms but `wholes`. Time that overlapping classes share in a room counts once."""
    used: list[Time] = []
    shared: dict[str, list[Time]] = defaultdict(list)
    for name, (time, room) in timetable.placements.items():
        if room and not problem.rides_along(name):
            for part in problem.kin.get(room, [room]):
                if part not in wholes:
                    (shared[part] if name in problem.partners else used).append(time)
    used += [time for times in shared.values() for time in merge_times(times, problem.term.weeks)]
    return _minutes(problem, used)


def _minutes(problem: Problem, times: Iterable[Time]) -> int:
    return sum(time.minutes * problem.calendar.meetings(time) for time in times)
