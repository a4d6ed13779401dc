"""How unevenly alternative sections are filled."""

from collections.abc import Iterator, Sequence

from soft_tt.model.parts import Class
from soft_tt.model.problem import Problem
from soft_tt.model.timetable import Timetable


def alternatives(problem: Problem) -> Iterator[list[Class]]:
    """Each set of sections that students choose between. Rows that name their groups are not such."""
    for course in problem.courses.values():
        for config in course.values():
            for part in config.values():
                if len(sections := [cls for cls in part if not cls.groups]) > 1:
                    yield sections


def unevenness(loads: Sequence[int], sizes: Sequence[int]) -> int:
    """The fewest students who must change section for each to hold its share, rounded either way."""
    students, places = sum(loads), max(1, sum(sizes))
    above = sum(max(0, load + -students * size // places) for load, size in zip(loads, sizes))
    below = sum(max(0, students * size // places - load) for load, size in zip(loads, sizes))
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
