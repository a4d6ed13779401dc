"""The joint-enrollment matrix, the paper's w, as a sparse upper triangle. Numba is not needed here."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from soft_tt.model.problem import Problem
from soft_tt.model.timetable import Timetable
from soft_tt.scoring.sectioning import party_pairs
from soft_tt.solver.arrays.ranges import Array, flatten, pairs_within


class JointMatrix(NamedTuple):
    """Entry k says that `students[k]` take both class `a[k]` and class `b[k]`, by position in the problem."""

    a: Array
    b: Array
    students: Array


def given_pairs(problem: Problem, index: dict[str, int]) -> Array:
    """List the joint enrollments that are stated outright or by groups, as two classes and a count."""
    rows = [(index[a], index[b], students) for a, b, students in problem.joint_enrollments]
    rows += [(index[a], index[b], students) for (a, b), students in problem.attendance.fixed_pairs.items()]
    return np.array(rows, np.int64).reshape(-1, 3)


def joint_matrix(problem: Problem, seating: Timetable) -> JointMatrix:
    """Count the students that each two classes share under a sectioning."""
    index, classes = {cls.id: number for number, cls in enumerate(problem.classes)}, len(problem.classes)
    a, b = pairs_within(*flatten([[index[name] for name in names] for names in seating.classes_of.values()]))
    others = [(index[one], index[other], n) for one, other, n in _unnamed_pairs(problem, seating)]
    named = np.column_stack([a, b, np.ones_like(a)])
    a, b, students = np.concatenate([named, np.array(others, np.int64).reshape(-1, 3)]).T
    pairs, pair_of = np.unique(np.minimum(a, b) * classes + np.maximum(a, b), return_inverse=True)
    totals = np.bincount(pair_of, students, len(pairs)).astype(np.int64)
    return JointMatrix(pairs[totals > 0] // classes, pairs[totals > 0] % classes, totals[totals > 0])


def _unnamed_pairs(problem: Problem, seating: Timetable) -> Iterator[tuple[str, str, int]]:
    """Yield the students shared by joint enrollments and by groups, whether or not they may clash."""
    attendance = problem.attendance
    yield from problem.joint_enrollments
    for crowd, names in attendance.classes_of.items():
        for other, students in attendance.neighbours(crowd).items():
            for a, b in product(names, attendance.classes_of.get(other, ())):
                if a < b and not problem.may_share(a, b):
                    yield a, b, students
    yield from (pair[:3] for pair in party_pairs(problem, seating))


def only_seating(problem: Problem) -> Timetable:
    """Say who sits where, in a problem that has no sections to choose between."""
    students: dict[str, list[str]] = {course: [] for course in problem.courses}
    for student, courses in problem.enrollments.items():
        for course in courses:
            students[course].append(student)
    return Timetable(students={cls.id: tuple(students[cls.course]) for cls in problem.classes})
