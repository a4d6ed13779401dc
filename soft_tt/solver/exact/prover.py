"""Branch and bound over the whole problem: it finds timetables, and proves that none is better."""

import numpy as np

from soft_tt.solver.arrays.ranges import starts
from soft_tt.solver.exact.branching import branch
from soft_tt.solver.exact.tree import fresh_tree, most_students
from soft_tt.solver.outcome import Outcome
from soft_tt.solver.timetable.setup import Setup
from soft_tt.solver.timetable.state import TOTAL
from soft_tt.solver.timetable.worker import Worker

NODE_COST = 20


class Prover(Worker):
    """A worker that searches the whole tree, after which `proof` says that `best` is optimal or none exists.

    With a fairness objective it makes two passes. The first lowers the worst class, and starts again under
    a tighter cap after each solution. The second lowers the total.
    """

    step_cost = NODE_COST

    def __init__(self, setup: Setup, worker: int) -> None:
        super().__init__(setup, worker)
        self.tree = fresh_tree(self.data)
        free = np.flatnonzero(self.data.requests.is_free[self.data.seats.request] | (not setup.is_seated))
        self._frees_everyone = not (len(free) and setup.is_seated and setup.stays_near_start)
        seats = free if self._frees_everyone else free[:0]
        self._passes = [(seats, False)]  # The seats that are free, and whether the worst class must fall.
        if self.state.caps.objective != TOTAL:
            self._passes.insert(0, (seats, True))
        # A first timetable comes sooner, and is better, with the students left where they were seated.
        self._borrows_seating = len(seats) > 0 and setup.is_seated
        if self._borrows_seating:
            self._passes.insert(0, (free[:0], False))
        self._patience = 2 * self.data.classes + 100
        self._restart_at = self._restarts = 0
        self._is_at_root = True

    def advance(self, share: float, steps: int) -> None:
        tree, best = self.tree, self.best
        end = tree.nodes + steps
        while tree.nodes < end and not self.is_done:
            solutions, is_at_root = tree.solutions, self._is_at_root
            if is_at_root:
                self._prepare()
            nodes = min(end, self._restart_at if best.faults else end) - tree.nodes
            branch(self.data, self.state, self.trial, best, tree, max(1, nodes), is_at_root)
            self._is_at_root = bool(tree.is_exhausted or (tree.wants_fairer and tree.solutions > solutions))
            if tree.is_exhausted or (self._borrows_seating and best.faults == 0):
                self._passes.pop(0)
                self.is_done, self._is_at_root, self._borrows_seating = not self._passes, True, False
                # As a rule, where students sit has no bearing on whether the classes fit.
                is_impossible = best.faults > 0 and not (
                    self.state.caps.are_on or self.data.tallies.constrain_seats
                )
                if self.is_done and (self._frees_everyone or is_impossible):
                    self.proof = Outcome.IMPOSSIBLE if best.faults else Outcome.OPTIMAL
            elif best.faults and tree.nodes >= self._restart_at:
                self._restart()

    def _restart(self) -> None:
        """Start again with the classes that failed, since a bad early decision can waste all the time."""
        tree = self.tree
        tree.promoted[:] = tree.promoted // 2 + 16 * tree.failures
        tree.failures[:] = 0
        self._restarts += 1
        self._patience += self._patience // 8
        self._is_at_root = True

    def _prepare(self) -> None:
        """Set the tree up for the next pass."""
        data, tree = self.data, self.tree
        seats, tree.wants_fairer = self._passes[0]
        if not tree.nodes:
            tree.degree = np.diff(starts(self.state.together)[data.links.start])
        tree.seats, tree.seat_count, tree.is_whole = seats, len(seats), 1
        tree.forced_go_first = self._restarts % 2 == 0
        tree.most_students = most_students(data, None if len(seats) else self.state.now.load)
        self._restart_at = tree.nodes + self._patience + len(seats)
