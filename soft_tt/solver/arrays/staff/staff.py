"""The choice of instructors in array form, and the way between its names and the kernels' indices."""

from collections import Counter, defaultdict

import numpy as np

from soft_tt.model.problem import Problem
from soft_tt.model.staffing.posts import Post
from soft_tt.model.staffing.staffing import by_lesson
from soft_tt.model.times import Time
from soft_tt.model.timetable import Timetable
from soft_tt.solver.arrays.data import NONE, Seats, TimeOptions
from soft_tt.solver.arrays.idle import Members
from soft_tt.solver.arrays.ranges import Array, distinct
from soft_tt.solver.arrays.specs import SpecBuilder
from soft_tt.solver.arrays.staff.data import StaffData
from soft_tt.solver.arrays.staff.gates import GateBuilder
from soft_tt.solver.arrays.staff.posts import (
    busy_classes,
    candidacies_of,
    candidacy_arrays,
    instructor_arrays,
    post_arrays,
    posts_in_play,
)
from soft_tt.solver.arrays.staff.wishes import duty_arrays
from soft_tt.solver.arrays.tallies import SeatFinder


class FlatStaff:
    """A problem's `StaffData`, with the names that its indices stand for.

    A staffing is an array with the candidacy that fills each opening, or NONE.
    """

    def __init__(
        self,
        problem: Problem,
        index: dict[str, int],
        times: list[Time],
        time_options: TimeOptions,
        seats: Seats,
        seat_of: SeatFinder,
        specs: SpecBuilder,
    ) -> None:
        self.problem, self._index, self._busy = problem, index, busy_classes(problem)
        self.posts, self.candidacies = posts_in_play(problem), candidacies_of(problem, self._busy)
        people = {name: number for number, name in enumerate(problem.staffing.instructors)}
        candidacies = candidacy_arrays(problem, self.posts, people, self.candidacies)
        duties = duty_arrays(problem, index, times, time_options, self.candidacies)
        gates = GateBuilder(problem, index, self.candidacies, len(seats.request))
        self.tallies: Counter[tuple[int, Members]] = gates.tallies(specs, seat_of, duties)
        self.data = StaffData(
            posts=post_arrays(problem, index, self.posts, people),
            candidacies=candidacies,
            duties=duties,
            instructors=instructor_arrays(problem, index, self._busy, candidacies),
            gates=gates.build(),
        )

    def colleague_pairs(self) -> Array:
        """List the pairs of classes that a choice could give to one instructor. Each needs a link."""
        lessons: dict[str, list[int]] = defaultdict(list)
        for post, name in self.candidacies:
            lessons[name] += [self._index[cls.id] for cls in post.lessons]
        # A department's instructors have most of their pairs in common, so a matrix is smaller than a list.
        is_pair = np.zeros((len(self._index), len(self._index)), bool)
        for name, own in lessons.items():
            others = distinct(np.array([*own, *map(self._index.__getitem__, self._busy[name])], np.int64))
            is_pair[np.ix_(np.array(own, np.int64), others)] = True
        np.fill_diagonal(is_pair, False)
        return np.argwhere(is_pair)

    def chosen_in(self, timetable: Timetable) -> list[tuple[str, ...]]:
        """Name those whom a timetable chose for each post, whether or not they may still teach it."""
        return [self.problem.staffing.chosen(post, timetable) for post in self.posts]

    def staffing(self, timetable: Timetable) -> Array:
        """Return the staffing of a timetable. An opening stays empty if its instructor is no candidate."""
        number = {candidacy: place for place, candidacy in enumerate(self.candidacies)}
        staffing: list[int] = []
        for post, names in zip(self.posts, self.chosen_in(timetable)):
            kept = sorted(number[post, name] for name in names if (post, name) in number)
            staffing += [*kept, *[NONE] * post.needs][: post.needs]
        return np.array(staffing, np.int32)

    def instructors(self, staffing: Array) -> dict[str, tuple[str, ...]]:
        """Turn a staffing into the form of `Timetable.instructors`."""
        chosen: dict[Post, list[str]] = defaultdict(list)
        for candidacy in np.sort(staffing[staffing != NONE]).tolist():
            post, name = self.candidacies[candidacy]
            chosen[post].append(name)
        return by_lesson(chosen)
