"""Makes the states that workers search in."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from soft_tt.model.goal import Goal
from soft_tt.model.timetable import Timetable
from soft_tt.solver.arrays.data import DEAD, NONE
from soft_tt.solver.arrays.flat import FlatProblem
from soft_tt.solver.arrays.record import Record
from soft_tt.solver.timetable.best import restore
from soft_tt.solver.timetable.ejection import place_where_possible
from soft_tt.solver.timetable.first_sectioning import seat_everyone
from soft_tt.solver.timetable.fresh import NO_CAP, fresh_state
from soft_tt.solver.timetable.state import TOTAL, WORST, WORST_RATIO, State

_MOST_PUSHES = 100_000


@dataclass
class Setup:
    flat: FlatProblem
    goal: Goal
    seed: int = 0
    start: Timetable | None = None
    stays_near_start: bool = False
    max_moves: int | None = None
    is_seated: bool = True  # whether every student has a place; known once a state is made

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
            record.seat = flat.seats(self.start)
        return record

    @cached_property
    def forced_moves(self) -> int:
        """How many classes can no longer be where they were, whatever the others do."""
        placed = self.start.placements if self.start and self.stays_near_start else {}
        return sum(self.home.choice[cls] == NONE for name, cls in self.flat.index.items() if name in placed)

    @cached_property
    def seating(self) -> Record:
        data, record, state = self.flat.data, self.flat.empty_record(), fresh_state(self.flat, self.seed)
        if self.start:
            record.seat = self.home.seat
            restore(data, state, record)
        self.is_seated = seat_everyone(data, state, _MOST_PUSHES)
        record.seat = state.now.seat
        return record

    def state(self, worker: int, for_annealing: bool = False) -> State:
        """Students are seated, and classes are where the starting timetable had them if they still can be."""
        data, goal = self.flat.data, self.goal
        state = fresh_state(self.flat, self.seed, worker, for_annealing)
        if goal.is_about_fairness:
            state.has_caps = state.counts_conflicts = 1
            state.objective = {"total": TOTAL, "worst": WORST, "worst-ratio": WORST_RATIO}[goal.objective]
            for cap in (state.cap, state.hard_cap):
                cap.conflicts = NO_CAP if goal.max_conflicts is None else min(NO_CAP, goal.max_conflicts)
                if goal.ratio_cap is not None and goal.ratio_cap < NO_CAP // 1000:
                    cap.numerator, cap.denominator = goal.ratio_cap.as_integer_ratio()
        if self.start and self.stays_near_start:
            state.has_homes, state.max_moves = (
                1,
                NONE if self.max_moves is None else min(self.max_moves, data.classes),
            )
            state.has_home = np.array([name in self.start.placements for name in self.flat.index])
            state.home_option, state.home_choice = self.home.option, self.home.choice
        restore(data, state, self.seating)
        place_where_possible(data, state, self.home)
        return state
