"""Decides which of an annealer's students may change section, and which of them move as a block.

It also learns how many of each class's clashes a change of section tends to repair.
"""

import numpy as np

from soft_tt.solver.annealing.moves.selector import MoveSelector
from soft_tt.solver.arrays.data import Data
from soft_tt.solver.arrays.ranges import Array
from soft_tt.solver.timetable.clash_weights import reweigh
from soft_tt.solver.timetable.state import SearchState
from soft_tt.solver.timetable.student_blocks import form_blocks
from soft_tt.solver.timetable.trial import Trial

_LARGEST_BLOCK = 30
_LOOKS_A_WEIGHING = 4  # the weights are updated once in so many times that blocks are formed
_PRIOR, _PRIOR_STUDENTS = 0.7, 10  # the share that a class is taken not to repair, before there is evidence
_MEMORY = 0.8  # the share of the evidence that is kept at each update


class FreeStudents:
    """The one owner of `MoveSelector.movable_seats` and `MoveSelector.may_resection`."""

    def __init__(
        self,
        data: Data,
        state: SearchState,
        trial: Trial,
        selector: MoveSelector,
        random: np.random.Generator,
    ) -> None:
        self.data, self.state, self.trial, self.selector, self.random = data, state, trial, selector, random
        self.free_only(True)
        # A tally follows each student's own seats, and those of a block's followers are stale.
        self._may_block = not data.tallies.depend_on_seats and bool(
            data.requests.student_twin[data.requests.student[data.requests.is_free != 0]].any()
        )
        self._due = self._looks = 0
        self._has_blocks = False

    def free_only(self, is_wanted: Array | bool) -> None:
        """Let only the wanted requests change section. No blocks may be in force."""
        self.selector.may_resection = (self.data.requests.is_free != 0) & is_wanted
        self._free_seats = np.flatnonzero(self.selector.may_resection[self.data.seats.request])
        self.selector.movable_seats = self._free_seats

    def look_after(self, steps: int, is_hot: bool) -> None:
        """Form new blocks and update the weights of clashes, if that is due. Call it before taking `steps`.

        It is due about once in as many steps as there are free seats.
        """
        self._due -= steps
        if self._due > 0 or not len(self._free_seats):
            return
        self._due, self._looks = len(self._free_seats), self._looks + 1
        self._regroup(round(_LARGEST_BLOCK ** self.random.uniform(0.5 if is_hot else 0, 1)))
        if self._looks % _LOOKS_A_WEIGHING == 0:
            selector = self.selector
            unrepaired_shares = (selector.unrepaired + _PRIOR * _PRIOR_STUDENTS) / (
                selector.asked + _PRIOR_STUDENTS
            )
            reweigh(self.data, self.state, unrepaired_shares)
            selector.unrepaired *= _MEMORY
            selector.asked *= _MEMORY

    def dissolve_blocks(self) -> None:
        """Let every student move alone again."""
        if self._has_blocks:
            self._regroup(1)

    def _regroup(self, largest: int) -> None:
        if self._may_block:
            form_blocks(self.data, self.state, self.trial, largest)
            self.selector.movable_seats = self._free_seats[self.state.now.heads[self._free_seats] > 0]
            self._has_blocks = len(self.selector.movable_seats) < len(self._free_seats)
