"""Where a search starts: a first sectioning, and what is left of an earlier timetable."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from soft_tt.model.goal import Goal
from soft_tt.model.timetable import Timetable
from soft_tt.solver.arrays.chance import Chance, fresh_chance
from soft_tt.solver.arrays.data import DEAD, NONE
from soft_tt.solver.arrays.flat import FlatProblem
from soft_tt.solver.arrays.ranges import Array
from soft_tt.solver.arrays.record import Record
from soft_tt.solver.timetable.best import restore
from soft_tt.solver.timetable.board import Board, fresh_board
from soft_tt.solver.timetable.ejection import place_in_order
from soft_tt.solver.timetable.first_sectioning import seat_everyone
from soft_tt.solver.timetable.trial import Trial, fresh_trial

_MOST_PUSHES = 100_000


@dataclass
class Setup:
    flat: FlatProblem
    goal: Goal
    seed: int = 0
    start: Timetable | None = None
    stays_near_start: bool = False
    max_moves: int | None = None

    @cached_property
    def home(self) -> Record:
        """What the problem still allows of the starting timetable."""
        flat, record = self.flat, self.flat.empty_record()
        if self.start:
            for name, placement in self.start.placements.items():
                if name in flat.index:
                    option, choice = flat.find(name, placement)
                    is_live = option != NONE and flat.data.option_cost[option] < DEAD
                    record.option[flat.index[name]] = option if is_live else NONE
                    record.choice[flat.index[name]] = choice if is_live else NONE
        record.seat = flat.seats(self.start or Timetable())
        return record

    @cached_property
    def had_a_place(self) -> Array:
        """For each class, whether the starting timetable placed it."""
        placed = self.start.placements if self.start else {}
        return np.array([name in placed for name in self.flat.index])

    @cached_property
    def forced_moves(self) -> int:
        """How many classes can no longer be where they were, whatever the others do."""
        placed = self.start.placements if self.start and self.stays_near_start else {}
        return sum(self.home.choice[cls] == NONE for name, cls in self.flat.index.items() if name in placed)

    @cached_property
    def _first_seats(self) -> tuple[Array, bool]:
        data, record = self.flat.data, self.flat.empty_record()
        board, trial = fresh_board(data, Goal()), fresh_trial(data)
        record.seat = self.home.seat
        restore(data, board, trial, record)
        return board.now.seat, seat_everyone(data, board, trial, fresh_chance(self.seed), _MOST_PUSHES)

    @property
    def is_seated(self) -> bool:
        """Whether every student was found a place."""
        return self._first_seats[1]

    def seated_record(self) -> Record:
        """Students are seated, and no class is placed."""
        record = self.flat.empty_record()
        record.seat[:] = self._first_seats[0]
        return record

    def board(self, chance: Chance, will_mend: bool = False) -> tuple[Board, Trial]:
        """Students are seated, and classes are where the starting timetable had them if they still can be."""
        data = self.flat.data
        board, trial = fresh_board(data, self.goal, will_mend), fresh_trial(data)
        if self.start and self.stays_near_start:
            homes = board.homes
            homes.are_on, homes.option, homes.choice = 1, self.home.option, self.home.choice
            homes.max_moves = NONE if self.max_moves is None else min(self.max_moves, data.classes)
            homes.has_one = self.had_a_place
        restore(data, board, trial, self.seated_record())
        place_in_order(data, board, trial, chance, self.home, np.flatnonzero(self.home.choice != NONE))
        return board, trial
