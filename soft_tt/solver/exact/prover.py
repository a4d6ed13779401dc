"""Branch and bound over the whole problem: it finds timetables, and proves that none is better."""

import numpy as np

from soft_tt.solver.arrays.ranges import starts
from soft_tt.solver.exact.branching import branch
from soft_tt.solver.exact.tree import fresh_tree, most_students
from soft_tt.solver.outcome import Outcome
from soft_tt.solver.team import Worker
from soft_tt.solver.timetable.board import TOTAL
from soft_tt.solver.timetable.setup import Setup

NODE_COST = 20


class Prover(Worker):
    """Once it has searched the whole tree, `proof` says that `best` is optimal or that nothing is feasible.

    With a fairness objective it makes two passes. The first lowers the worst class, and starts again
    under a tighter cap after each solution. The second lowers the total.
    """

    step_cost = NODE_COST

    def __init__(self, setup: Setup, worker: int) -> None:
        super().__init__(setup, worker)
        self.tree = fresh_tree(self.data)
        free = np.flatnonzero(self.data.request_is_free[self.data.slot_request] | (not setup.is_seated))
        self._frees_everyone = not (len(free) and setup.is_seated and setup.stays_near_start)
        slots = free if self._frees_everyone else free[:0]
        self._passes = [(slots, True)] * (self.board.caps.objective != TOTAL) + [(slots, False)]
        # A first timetable comes sooner, and is better, with the students left where they were seated.
        self._borrows_seating = len(slots) > 0 and setup.is_seated
        self._passes[:0] = [(free[:0], False)] * self._borrows_seating
        self._patience = 2 * self.data.classes + 100
        self._restart_at = self._restarts = 0
        self._needs_planting = True

    def advance(self, share: float, steps: int) -> None:
        tree, best = self.tree, self.best
        end = tree.nodes + steps
        while tree.nodes < end and not self.is_done:
            solutions, plants = tree.solutions, self._needs_planting
            if plants:
                self._prepare()
            nodes = min(end, self._restart_at if best.faults else end) - tree.nodes
            branch(self.data, self.board, self.trial, best, tree, max(1, nodes), plants)
            self._needs_planting = bool(
                tree.is_exhausted or (tree.wants_fairer and tree.solutions > solutions)
            )
            if tree.is_exhausted or (self._borrows_seating and best.faults == 0):
                self._passes.pop(0)
                self.is_done, self._needs_planting, self._borrows_seating = not self._passes, True, False
                # As a rule, where students sit has no bearing on whether the classes fit.
                is_impossible = best.faults > 0 and not (self.board.caps.are_on or self.data.seats_bind)
                if self.is_done and (self._frees_everyone or is_impossible):
                    self.proof = Outcome.IMPOSSIBLE if best.faults else Outcome.OPTIMAL
            elif best.faults and tree.nodes >= self._restart_at:
                self._restart()

    def _restart(self) -> None:
        """A bad early choice can cost all the time there is, so begin with the classes that failed."""
        tree = self.tree
        tree.promoted[:] = tree.promoted // 2 + 16 * tree.failures
        tree.failures[:] = 0
        self._restarts += 1
        self._patience += self._patience // 8
        self._needs_planting = True

    def _prepare(self) -> None:
        data, tree = self.data, self.tree
        slots, tree.wants_fairer = self._passes[0]
        if not tree.nodes:
            tree.degree = np.diff(starts(self.board.together)[data.link_start])
        tree.slots, tree.slot_count, tree.is_whole = slots, len(slots), 1
        tree.forced_go_first = self._restarts % 2 == 0
        tree.most_students = most_students(data, None if len(slots) else self.board.now.load)
        self._restart_at = tree.nodes + self._patience + len(slots)
