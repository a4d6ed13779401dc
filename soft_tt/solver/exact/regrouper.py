"""Branch and bound over a few freed classes or students at a time, with all else held still."""

import numpy as np

from soft_tt.solver.exact.branching import branch
from soft_tt.solver.exact.prover import NODE_COST
from soft_tt.solver.exact.tree import fresh_tree, most_students
from soft_tt.solver.team import Worker
from soft_tt.solver.timetable.setup import Setup

_NODES = 150  # for one group
_LARGEST_GROUP = 10


class Regrouper(Worker):
    """`best` must hold a complete timetable, which it improves."""

    step_cost = NODE_COST * _NODES // 4

    def __init__(self, setup: Setup, worker: int) -> None:
        super().__init__(setup, worker)
        self.tree = fresh_tree(self.data)
        self.random = np.random.default_rng([setup.seed, worker])
        self._free_slots = np.flatnonzero(
            self.data.request_is_free[self.data.slot_request] * (not setup.stays_near_start)
        )

    def advance(self, share: float, steps: int) -> None:
        data, board, tree = self.data, self.board, self.tree
        for _ in range(steps):
            self.go_to(self.best)
            moves_students = len(self._free_slots) and self.random.random() < 0.7
            tree.free = np.array([] if moves_students else self._classes())
            tree.slots = self._students() if moves_students else np.zeros(0)
            tree.free_count, tree.slot_count = len(tree.free), len(tree.slots)
            tree.most_students = most_students(data, None if moves_students else board.now.load)
            tree.degree[tree.free] = [
                board.together[data.link_start[cls] : data.link_start[cls + 1]].sum() for cls in tree.free
            ]
            end = tree.nodes + _NODES
            branch(data, board, self.trial, self.best, tree, _NODES, True)
            while tree.nodes < end and not tree.is_exhausted:
                branch(data, board, self.trial, self.best, tree, end - tree.nodes, False)

    def _classes(self) -> list[int]:
        """A class that costs something, and some that it is linked with or shares a room with."""
        data, board, random = self.data, self.board, self.random
        drawn = random.integers(data.classes, size=4)
        seed = drawn[
            np.argmax(
                board.preference[board.now.option[drawn]]
                - data.least_cost[drawn]
                + data.choice_cost[board.now.choice[drawn]]
            )
        ]
        links = slice(data.link_start[seed], data.link_start[seed + 1])
        linked = data.link_other[links][
            (board.link_cost[links] > 0) | (np.diff(data.tie_start[links.start : links.stop + 1]) > 0)
        ]
        room = data.choice_room[random.integers(data.choice_start[seed], data.choice_start[seed + 1])]
        housed = np.flatnonzero(board.now.room[:-1] == room)
        size = random.integers(2, _LARGEST_GROUP)
        return list(
            {
                int(seed),
                *random.permutation(linked)[:size].tolist(),
                *random.permutation(housed)[: size // 3].tolist(),
            }
        )

    def _students(self) -> np.ndarray:
        """All the open choices of one student, and of another who takes one of the same courses."""
        data, board = self.data, self.board
        slot = self.random.choice(self._free_slots)
        part = data.class_part[board.now.seat[data.slot_start[data.slot_request[slot]]]]
        cls = data.section[self.random.integers(data.section_start[part], data.section_start[part + 1])]
        other = (
            board.roster[data.roster_start[cls] + self.random.integers(board.seated[cls])]
            if board.seated[cls]
            else slot
        )
        students = np.unique(data.request_student[data.slot_request[[slot, other]]])
        slots = np.concatenate(
            [np.arange(*data.student_slot_start[student : student + 2]) for student in students]
        )
        return slots[data.request_is_free[data.slot_request[slots]] != 0]
