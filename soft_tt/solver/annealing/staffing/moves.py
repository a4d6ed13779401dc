"""Mixes the moves of instructors with an annealer's other moves."""

from collections.abc import Callable

import numpy as np

from soft_tt.solver.annealing.moves.selector import MoveSelector
from soft_tt.solver.annealing.staffing.chain import fresh_chain
from soft_tt.solver.annealing.staffing.loop import anneal_instructors
from soft_tt.solver.arrays.data import BROKEN
from soft_tt.solver.arrays.ranges import Array
from soft_tt.solver.arrays.record import Record
from soft_tt.solver.arrays.rng import Rng
from soft_tt.solver.timetable.staffing.staff import WorkerStaff

_BATCH = 2000  # steps; in fewer, the calls from Python would show
_WEIGHT = 1.5  # how often an opening is drawn, beside a class
_SHARE_AT_FAULT = 0.4  # of the steps, at least, while a fault is left


class InstructorMoves:
    """Takes an annealer's steps, of instructors and of classes in turn, on one timetable at one temperature.

    The two kinds have an entry each, so that a problem without a choice compiles nothing more.
    """

    def __init__(self, staff: WorkerStaff, best: Record, selector: MoveSelector, rng: Rng) -> None:
        self.staff, self.selector, self.chain = staff, selector, fresh_chain(staff.staff)
        self._bundles = (
            staff.data,
            staff.staff,
            staff.state,
            staff.trial,
            staff.appointments,
            best,
            selector,
            self.chain,
            rng,
        )
        self._owed = 0.0  # the fraction of a step that the instructors have not had yet

    def anneal(self, temperature: float, steps: int, move_classes: Callable[[int], None]) -> None:
        """Take so many steps in all. `move_classes` takes those of classes and students."""
        for done in range(0, steps, _BATCH):
            batch = min(_BATCH, steps - done)
            self._owed += batch * self._share()
            own = min(batch, int(self._owed))
            self._owed -= own
            if own:
                anneal_instructors(*self._bundles, temperature, own)
            if own < batch:
                move_classes(batch - own)

    def draw_only(self, is_wanted: Array | bool) -> None:
        """Begin moves only at faults, and with the posts of the wanted classes and the unsettled ones."""
        posts = self.staff.staff.posts
        if isinstance(is_wanted, bool):
            is_drawn = np.full(len(posts.share), is_wanted)
        else:
            is_drawn = self.staff.is_unsettled()
            is_drawn[self.staff.post_of_lesson[is_wanted[posts.lesson]]] = True
        self.chain.pool = np.flatnonzero(is_drawn[posts.of_opening])

    def _share(self) -> float:
        """Return the share of the steps that goes to instructors."""
        state, selector = self.staff.state, self.selector
        ours, classes = _WEIGHT * len(self.chain.pool), len(selector.movable) + state.unplaced
        students = min(len(selector.movable_seats), max(classes, ours))
        share = ours / (ours + classes + students) if ours else 0.0
        if state.unplaced:
            return _SHARE_AT_FAULT
        is_at_fault = state.cost >= BROKEN or self.staff.trial.tallies.broken
        return max(share, _SHARE_AT_FAULT) if is_at_fault else share
