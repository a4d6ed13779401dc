"""Where a search starts: a first sectioning, and what is left of an earlier timetable."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from soft_tt.model.goal import Goal
from soft_tt.model.timetable import Timetable
from soft_tt.solver.arrays.data import DEAD, NONE
from soft_tt.solver.arrays.flat import FlatProblem
from soft_tt.solver.arrays.ranges import Array, integers
from soft_tt.solver.arrays.record import Record
from soft_tt.solver.arrays.rng import Rng, fresh_rng
from soft_tt.solver.timetable.ejection import place_in_order
from soft_tt.solver.timetable.first_sectioning import seat_everyone
from soft_tt.solver.timetable.incumbent import restore
from soft_tt.solver.timetable.staffing.staff import WorkerStaff
from soft_tt.solver.timetable.state import SearchState, fresh_state
from soft_tt.solver.timetable.trial import Trial, fresh_trial

_MOST_PUSHES = 100_000


@dataclass
class Setup:
    """The problem, the goal and the starting timetable that every worker begins from."""

    flat: FlatProblem
    goal: Goal
    seed: int = 0
    start: Timetable | None = None
    stays_near_start: bool = False
    max_moves: int | None = None

    @cached_property
    def earlier(self) -> Record:
        """What the problem still allows of the starting timetable."""
        flat, record = self.flat, self.flat.empty_record()
        if self.start:
            for name, placement in self.start.placements.items():
                if name in flat.index:
                    time_option, room_option = flat.find(name, placement)
                    is_live = time_option != NONE and flat.data.time_options.cost[time_option] < DEAD
                    record.time_option[flat.index[name]] = time_option if is_live else NONE
                    record.room_option[flat.index[name]] = room_option if is_live else NONE
        record.seat_class = flat.sectioning(self.start or Timetable())
        if self.start and flat.staff:
            record.staffing = flat.staff.staffing(self.start)
        return record

    @cached_property
    def earlier_instructors(self) -> Array:
        """For each post, how many instructors the starting timetable chose."""
        staff = self.flat.staff
        return integers(map(len, staff.chosen_in(self.start or Timetable()) if staff else ()))

    def moves_of_restaffing(self, counts: Array) -> Array:
        """Return for each post how many of its lessons count, or 1 for a class with no meeting."""
        posts, index = self.flat.staff.posts if self.flat.staff else [], self.flat.index
        return integers(
            sum(counts[index[cls.id]] for cls in post.lessons) if post.lessons else 1 for post in posts
        )

    @cached_property
    def had_a_place(self) -> Array:
        """For each class, whether the starting timetable placed it."""
        placed = self.start.placements if self.start else {}
        return np.array([name in placed for name in self.flat.index])

    @cached_property
    def forced_moves(self) -> int:
        """How many classes can no longer be where and with whom they were, whatever the others do."""
        if not self.stays_near_start:
            return 0
        has_lost_place = self.had_a_place & (self.earlier.room_option == NONE)
        moves = has_lost_place.sum()
        if self.flat.staff:
            posts, is_kept = self.flat.staff.data.posts, self.earlier.staffing != NONE
            kept = np.bincount(posts.of_opening[is_kept], minlength=len(posts.share))
            others = self.moves_of_restaffing(self.had_a_place & ~has_lost_place)
            moves += others[kept < self.earlier_instructors].sum()
        return int(moves)

    @cached_property
    def _first_sectioning(self) -> tuple[Array, bool]:
        data, record = self.flat.data, self.flat.empty_record()
        state, trial = fresh_state(data, Goal()), fresh_trial(data)
        record.seat_class = self.earlier.seat_class
        restore(data, state, trial, record)
        return state.now.seat_class, seat_everyone(data, state, trial, fresh_rng(self.seed), _MOST_PUSHES)

    @property
    def is_seated(self) -> bool:
        """Whether every student was found a place."""
        return self._first_sectioning[1]

    def seated_record(self) -> Record:
        """Make a record in which the students are seated, and no class is placed."""
        record = self.flat.empty_record()
        record.seat_class[:] = self._first_sectioning[0]
        return record

    def state(self, rng: Rng, repairs_sections: bool = False) -> tuple[SearchState, Trial]:
        """Make a worker's state: students are seated, and classes are where they were if possible."""
        data = self.flat.data
        state, trial = fresh_state(data, self.goal, repairs_sections), fresh_trial(data)
        state.cost = self.flat.fixed_cost
        if self.start and self.stays_near_start:
            earlier = state.earlier
            earlier.are_on, earlier.time_option, earlier.room_option = (
                1,
                self.earlier.time_option,
                self.earlier.room_option,
            )
            earlier.max_moves = NONE if self.max_moves is None else min(self.max_moves, self.flat.size)
            earlier.had_place = self.had_a_place
        restore(data, state, trial, self.seated_record())
        place_in_order(
            data, state, trial, rng, self.earlier, np.flatnonzero(self.earlier.room_option != NONE)
        )
        return state, trial

    def staff(self, state: SearchState, trial: Trial, strictness: int) -> WorkerStaff | None:
        """Give a worker's state the earlier instructors who may still teach, if any are to be chosen."""
        if not self.flat.staff:
            return None
        staff = WorkerStaff(self.flat.data, self.flat.staff.data, state, trial, strictness)
        staff.go_to(self.earlier.staffing)
        if self.start and self.stays_near_start:
            staff.stay_near(self.earlier, self.earlier_instructors, counts_moves=True)
        return staff
