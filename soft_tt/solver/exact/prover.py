"""Branch and bound over the whole problem: it finds timetables, and proves that none is better."""

from functools import cached_property

import numpy as np

from soft_tt.model.goal import Goal
from soft_tt.solver.arrays.data import BROKEN, HARD
from soft_tt.solver.arrays.flat import FlatProblem
from soft_tt.solver.arrays.ranges import starts
from soft_tt.solver.exact.branching import branch
from soft_tt.solver.exact.staffing_tree import find_next_staffing
from soft_tt.solver.exact.staffings import fresh_staffing_tree, without_choice
from soft_tt.solver.exact.tree import fresh_tree, most_students
from soft_tt.solver.outcome import Outcome
from soft_tt.solver.rules.pruning import prune
from soft_tt.solver.timetable.setup import Setup
from soft_tt.solver.timetable.staffing.staff import WorkerStaff
from soft_tt.solver.timetable.state import TOTAL
from soft_tt.solver.timetable.worker import Worker

NODE_COST = 20
_STAFFING_NODES = 30  # that setting up the tree for one more staffing is worth


class Prover(Worker):
    """A worker that searches the whole tree, after which `proof` says that `best` is optimal or none exists.

    With a fairness objective it makes two passes. The first lowers the worst class, and starts again under
    a tighter cap after each solution. The second lowers the total.

    Where instructors are chosen, an outer tree lists the staffings, and the passes are made for each.
    """

    step_cost = NODE_COST
    strictness = HARD // BROKEN  # An instructor's clash then takes a time out of its class's domain.

    def __init__(self, setup: Setup, worker: int) -> None:
        super().__init__(setup, worker)
        self.tree = fresh_tree(self.data)
        free = np.flatnonzero(self.data.requests.is_free[self.data.seats.request] | (not setup.is_seated))
        self._frees_everyone = not (len(free) and setup.is_seated and setup.stays_near_start)
        may_teach = setup.flat.is_of_instructor[self.data.seats.request[free]]
        seats = free if self._frees_everyone else free[may_teach]
        self._passes = [(seats, False)]  # The seats that are free, and whether the worst class must fall.
        if self.state.caps.objective != TOTAL:
            self._passes.insert(0, (seats, True))
        self._passes_of_a_staffing = list(self._passes)
        # A first timetable comes sooner, and is better, with the students left where they were seated.
        self._borrows_seating = len(seats) > 0 and setup.is_seated
        if self._borrows_seating:
            self._passes.insert(0, (free[:0], False))
        self._patience = 2 * self.data.classes + 100
        self._restart_at = self._restarts = 0
        self._is_at_root, self._has_degrees = True, False
        self._setup, self._needs_staffing, self._staffings_searched = setup, self.staff is not None, 0
        if self.staff:
            self.staffings = fresh_staffing_tree(setup, self.staff.staff)

    def advance(self, share: float, steps: int) -> None:
        tree, best = self.tree, self.best
        end = tree.nodes + steps
        if self._staffings_searched:
            self._raise_floor(steps)
        while tree.nodes < end and not self.is_done:
            if self.staff and self._needs_staffing:
                self._take_next_staffing(self.staff, end - tree.nodes)
                continue
            solutions, is_at_root = tree.solutions, self._is_at_root
            if is_at_root:
                self._prepare()
            nodes = min(end, self._restart_at if best.faults else end) - tree.nodes
            with self.recording_instructors():
                branch(self.data, self.state, self.trial, best, tree, max(1, nodes), is_at_root)
            self._is_at_root = bool(tree.is_exhausted or (tree.wants_fairer and tree.solutions > solutions))
            if tree.is_exhausted or (self._borrows_seating and best.faults == 0):
                self._passes.pop(0)
                self._is_at_root, self._borrows_seating = True, False
                if not self._passes and self.staff:
                    self._passes, self._needs_staffing = list(self._passes_of_a_staffing), True
                    self._staffings_searched += 1
                elif not self._passes:
                    self._finish()
            elif best.faults and tree.nodes >= self._restart_at:
                self._restart()

    def _finish(self) -> None:
        """Draw the conclusion from an exhausted tree."""
        self.is_done = True
        # As a rule, where students sit has no bearing on whether the classes fit.
        is_impossible = self.best.faults > 0 and not (
            self.state.caps.are_on or self.data.tallies.constrain_seats
        )
        if self._frees_everyone or is_impossible:
            self.proof = Outcome.IMPOSSIBLE if self.best.faults else Outcome.OPTIMAL

    def _take_next_staffing(self, staff: WorkerStaff, nodes: int) -> None:
        """Go on in the outer tree for up to so many nodes, and appoint the next staffing that it finds."""
        staffings, before = self.staffings, self.staffings.nodes
        if find_next_staffing(self.data, staff.staff, self.state, self.best, staffings, nodes):
            staff.go_to(staffings.appointments.holder)
            self._needs_staffing = False
            self.tree.nodes += _STAFFING_NODES
        elif staffings.is_exhausted:
            self._finish()
        self.tree.nodes += staffings.nodes - before

    def _raise_floor(self, steps: int) -> None:
        """Work on the problem without the choice. Once that is solved, its optimum bounds every staffing."""
        relaxed = self._without_choice
        if not relaxed.is_done:
            relaxed.advance(0, steps)
            if relaxed.is_done:
                self.staffings.floor = BROKEN if relaxed.best.faults else relaxed.best.cost

    @cached_property
    def _without_choice(self) -> "Prover":
        flat = FlatProblem(without_choice(self._setup.flat.problem))
        prune(flat.data)
        return Prover(Setup(flat, Goal(), self._setup.seed), 0)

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
        if not self._has_degrees:
            self._has_degrees = True
            tree.degree = np.diff(starts(self.state.together)[data.links.start])
        tree.seats, tree.seat_count, tree.is_whole = seats, len(seats), 1
        tree.forced_go_first = self._restarts % 2 == 0
        tree.most_students = most_students(data, None if len(seats) else self.state.now.load)
        self._restart_at = tree.nodes + self._patience + len(seats)
