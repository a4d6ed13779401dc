"""Branch and bound over the whole problem: it finds timetables, and proves that none is better."""

from collections.abc import Callable

import numpy as np

from soft_tt.model.goal import Goal
from soft_tt.solver.arrays.flat import FlatProblem
from soft_tt.solver.arrays.fresh import fresh_tree
from soft_tt.solver.kernels.branching import branch
from soft_tt.solver.kernels.state import TOTAL
from soft_tt.solver.setup import Setup
from soft_tt.solver.team import Worker

NODE_COST = 20


class Prover(Worker):
    """Once `is_done`, nothing beats `state.best`: it is optimal if it has no faults, else nothing is feasible.

    It searches in passes, each to its end. With sections, the first pass leaves the students where
    they are, which guides it well; the last frees them. With a fairness objective, a pass first
    lowers the worst class, starting again under a tighter cap after each solution.
    """

    step_cost = NODE_COST

    def __init__(self, setup: Setup, worker: int) -> None:
        super().__init__(setup.state(worker))
        self.data, self.tree = setup.flat.data, fresh_tree(setup.flat)
        self._setup = setup
        free_slots = np.flatnonzero(self.data.request_is_free[self.data.slot_request] | (not setup.is_seated))
        seatings = [free_slots[:0]] * setup.is_seated
        if not setup.is_seated or (len(free_slots) and not setup.stays_near_start):
            seatings.append(free_slots)
        self.frees_everyone = len(seatings[-1]) == len(free_slots)
        self._passes = [
            (slots, is_strict)
            for slots in seatings
            for is_strict in (True, False)
            if not is_strict or self.state.objective != TOTAL
        ]
        self._patience = 2 * self.data.classes + 100
        self._restart_at = self._restarts = 0
        self._needs_planting = True

    def advance(self, share: float, steps: int) -> None:
        tree, best = self.tree, self.state.best
        end = tree.nodes + steps
        while tree.nodes < end and not self.is_done:
            solutions, plants = tree.solutions, self._needs_planting
            if plants:
                self._prepare()
            nodes = min(end, self._restart_at if best.faults else end) - tree.nodes
            branch(self.data, self.state, tree, max(1, nodes), plants)
            self._needs_planting = bool(
                tree.is_exhausted or (tree.wants_fairer and tree.solutions > solutions)
            )
            if tree.is_exhausted:
                self._passes.pop(0)
                # Without caps, where students sit has no bearing on whether the classes fit.
                self.is_done = not self._passes or bool(
                    best.faults and not self.state.has_caps and self._setup.is_seated
                )
            elif best.faults and tree.nodes >= self._restart_at:
                # A bad early choice can cost all the time there is, so start again with the classes that failed.
                tree.promoted[:] = tree.promoted // 2 + 16 * tree.failures
                tree.failures[:] = 0
                self._restarts += 1
                self._patience += self._patience // 8
                self._needs_planting = True

    def _prepare(self) -> None:
        data, state, tree = self.data, self.state, self.tree
        slots, tree.wants_fairer = self._passes[0]
        if not tree.nodes:
            tree.degree = np.diff(np.append(0, np.cumsum(state.together))[data.link_start])
        tree.slots, tree.slot_count, tree.is_whole = slots, len(slots), len(slots) > 0
        tree.keeps_partial, tree.forced_go_first = not len(slots), self._restarts % 2 == 0
        most = np.minimum(data.size[:-1], np.diff(data.roster_start)) if len(slots) else state.now.load[:-1]
        tree.most_students = np.maximum(np.maximum(most, data.unnamed), 1)
        self._restart_at = tree.nodes + self._patience + len(slots)


def is_impossible(flat: FlatProblem, goal: Goal, nodes: int, is_out_of_time: Callable[[], bool]) -> bool:
    """True only if it is proved within so many nodes."""
    if not flat.prune():
        return True
    prover = Prover(Setup(flat, goal), 0)
    while (
        prover.tree.nodes < nodes and prover.state.best.faults and not prover.is_done and not is_out_of_time()
    ):
        prover.advance(0, 200)
    return prover.is_done and prover.state.best.faults > 0
