"""Large neighbourhood search, with branch and bound as its repair.

Each step frees a few related classes, or the sections of two students, and holds all else still. A short
branch and bound then looks for a better timetable among what is left open.
"""

import numpy as np

from soft_tt.solver.exact.branching import branch
from soft_tt.solver.exact.prover import NODE_COST, Prover
from soft_tt.solver.exact.tree import fresh_tree, most_students
from soft_tt.solver.timetable.setup import Setup
from soft_tt.solver.timetable.worker import Worker

_NODES = 150  # for one group
_LARGEST_GROUP = 10


class LargeNeighbourhoodSearch(Worker):
    """A worker that improves its `best`, which must hold a complete timetable."""

    step_cost = NODE_COST * _NODES // 4
    strictness = Prover.strictness

    def __init__(self, setup: Setup, worker: int) -> None:
        super().__init__(setup, worker)
        self.tree = fresh_tree(self.data)
        self.random = np.random.default_rng([setup.seed, worker])
        self._free_seats = np.flatnonzero(self.data.requests.is_free[self.data.seats.request])
        if setup.stays_near_start:
            self._free_seats = self._free_seats[:0]

    def advance(self, share: float, steps: int) -> None:
        data, state, tree = self.data, self.state, self.tree
        for _ in range(steps):
            self.go_to(self.best)
            moves_students = len(self._free_seats) and self.random.random() < 0.7
            tree.free = np.array([] if moves_students else self._classes())
            tree.seats = self._students() if moves_students else np.zeros(0)
            tree.free_count, tree.seat_count = len(tree.free), len(tree.seats)
            tree.most_students = most_students(data, None if moves_students else state.now.load)
            tree.degree[tree.free] = [
                state.together[data.links.start[cls] : data.links.start[cls + 1]].sum() for cls in tree.free
            ]
            end = tree.nodes + _NODES
            branch(data, state, self.trial, self.best, tree, _NODES, True)
            while tree.nodes < end and not tree.is_exhausted:
                branch(data, state, self.trial, self.best, tree, end - tree.nodes, False)

    def _classes(self) -> list[int]:
        """Draw a costly class, and some that it is linked with or could share a room with."""
        data, state, random = self.data, self.state, self.random
        drawn = random.integers(data.classes, size=4)
        seed = drawn[
            np.argmax(
                state.preference[state.now.time_option[drawn]]
                - data.time_options.least_cost[drawn]
                + data.room_options.cost[state.now.room_option[drawn]]
            )
        ]
        links = slice(data.links.start[seed], data.links.start[seed + 1])
        linked = data.links.other[links][
            (state.link_cost[links] > 0) | (np.diff(data.links.rule_start[links.start : links.stop + 1]) > 0)
        ]
        room = data.room_options.room[
            random.integers(data.room_options.start[seed], data.room_options.start[seed + 1])
        ]
        housed = np.flatnonzero(state.now.room[:-1] == room)
        size = random.integers(2, _LARGEST_GROUP)
        return list(
            {
                int(seed),
                *random.permutation(linked)[:size].tolist(),
                *random.permutation(housed)[: size // 3].tolist(),
            }
        )

    def _students(self) -> np.ndarray:
        """Draw the free seats of one student, and of another who takes one of the same courses."""
        data, state = self.data, self.state
        seat = self.random.choice(self._free_seats)
        part = data.courses.class_part[
            state.now.seat_class[data.requests.seat_start[data.seats.request[seat]]]
        ]
        cls = data.courses.section[
            self.random.integers(data.courses.section_start[part], data.courses.section_start[part + 1])
        ]
        other = (
            state.roster[data.courses.roster_start[cls] + self.random.integers(state.seated[cls])]
            if state.seated[cls]
            else seat
        )
        students = np.unique(data.requests.student[data.seats.request[[seat, other]]])
        seats = np.concatenate(
            [np.arange(*data.requests.student_seat_start[student : student + 2]) for student in students]
        )
        return seats[data.requests.is_free[data.seats.request[seats]] != 0]
