"""Measures how unevenly alternative sections are filled."""

from collections.abc import Iterator, Sequence

from soft_tt.model.parts import Class
from soft_tt.model.problem import Problem
from soft_tt.model.timetable import Timetable


def alternatives(problem: Problem) -> Iterator[list[Class]]:
    """Yields each set of sections that students choose between. A class that names its groups is in none."""
    for course in problem.courses.values():
        for config in course.values():
            for part in config.values():
                if len(sections := [cls for cls in part if not cls.groups]) > 1:
                    yield sections


def unevenness(loads: Sequence[int], sizes: Sequence[int]) -> int:
    """Counts the fewest students who must change section for each to hold its share, rounded either way."""
    students, places = sum(loads), max(1, sum(sizes))
    rounded_down = [students * size // places for size in sizes]
    rounded_up = [-(-students * size // places) for size in sizes]
    above = sum(max(0, load - share) for load, share in zip(loads, rounded_up))
    below = sum(max(0, share - load) for load, share in zip(loads, rounded_down))
    return max(above, below) if any(sizes) else 0


def balance_penalty(problem: Problem, timetable: Timetable) -> int:
    attendance = problem.attendance
    return sum(
        unevenness(
            [
                attendance.students_in(cls.id, timetable) - attendance.fixed_students(cls.id)
                for cls in sections
            ],
            [attendance.free_places(cls) for cls in sections],
        )
        for sections in alternatives(problem)
    )
