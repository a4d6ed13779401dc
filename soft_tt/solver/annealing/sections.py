"""Looks after an annealer's students: who moves as a block, and how many clashes mending tends to cure."""

import numpy as np

from soft_tt.solver.annealing.moves.walk import Walk
from soft_tt.solver.arrays.data import Data
from soft_tt.solver.timetable.blocks import form_blocks
from soft_tt.solver.timetable.board import Board
from soft_tt.solver.timetable.trial import Trial
from soft_tt.solver.timetable.weighing import reweigh

_LARGEST_BLOCK = 30
_LOOKS_A_WEIGHING = 4
_PRIOR, _PRIOR_STUDENTS = 0.7, 10  # the share that a class is taken not to cure, before there is evidence
_MEMORY = 0.8


class Sections:
    def __init__(
        self, data: Data, board: Board, trial: Trial, walk: Walk, random: np.random.Generator
    ) -> None:
        self.data, self.board, self.trial, self.walk, self.random = data, board, trial, walk, random
        self._free_slots = walk.free_slots
        # A tally follows each student's own seats, and those of a block's followers are stale.
        self._may_block = not data.seats_count and bool(
            data.student_twin[data.request_student[data.request_is_free != 0]].any()
        )
        self._due = self._looks = 0
        self._has_blocks = False

    def look_after(self, steps: int, is_hot: bool) -> None:
        """Call before each stretch of steps. It acts about once in as many as there are seats to change."""
        self._due -= steps
        if self._due > 0 or not len(self._free_slots):
            return
        self._due, self._looks = len(self._free_slots), self._looks + 1
        self._regroup(round(_LARGEST_BLOCK ** self.random.uniform(is_hot / 2, 1)))
        if self._looks % _LOOKS_A_WEIGHING == 0:
            walk = self.walk
            stubborn = (walk.uncured + _PRIOR * _PRIOR_STUDENTS) / (walk.asked + _PRIOR_STUDENTS)
            reweigh(self.data, self.board, stubborn)
            walk.uncured *= _MEMORY
            walk.asked *= _MEMORY

    def dissolve_blocks(self) -> None:
        if self._has_blocks:
            self._regroup(1)

    def _regroup(self, largest: int) -> None:
        if self._may_block:
            form_blocks(self.data, self.board, self.trial, largest)
            self.walk.free_slots = self._free_slots[self.board.now.heads[self._free_slots] > 0]
            self._has_blocks = len(self.walk.free_slots) < len(self._free_slots)
