"""One worker's instructors, as Python sees them."""

from collections.abc import Callable

import numpy as np

from soft_tt.solver.arrays.data import BROKEN, NONE, Data
from soft_tt.solver.arrays.ranges import Array, owners
from soft_tt.solver.arrays.record import Record
from soft_tt.solver.arrays.staff.data import StaffData
from soft_tt.solver.timetable.staffing.appointing import restore_staffing
from soft_tt.solver.timetable.staffing.state import Appointments, fresh_appointments
from soft_tt.solver.timetable.state import SearchState
from soft_tt.solver.timetable.trial import Trial


class WorkerStaff:
    """The appointments of one worker, which are written into its state. At first every opening is empty."""

    def __init__(
        self, data: Data, staff: StaffData, state: SearchState, trial: Trial, strictness: int
    ) -> None:
        self.data, self.staff, self.state, self.trial = data, staff, state, trial
        self.appointments = fresh_appointments(data, staff)
        self.appointments.strictness = strictness
        self.post_of_lesson = owners(staff.posts.lesson_start)
        self.earlier_counts = np.zeros(len(staff.posts.share), int)

    def go_to(self, staffing: Array) -> None:
        """Change the present staffing into this one."""
        record = Record(time_option=[], room_option=[], seat_class=[], staffing=staffing)
        restore_staffing(self.data, self.staff, self.state, self.trial, self.appointments, record)

    def stay_near(self, earlier: Record, counts: Array, counts_moves: bool) -> None:
        """Measure changes from an earlier timetable, which chose `counts` instructors for each post.

        With `counts_moves`, a post that has lost one of them counts among the classes that have moved.
        """
        appointments, places, now = self.appointments, self.state.earlier, self.state.now
        self.earlier_counts = counts
        note_earlier_staffing(self.staff, appointments, earlier.staffing, counts)
        appointments.counts_moves, appointments.earlier_room_option = counts_moves, earlier.room_option
        is_moved = (appointments.lost > 0) & counts_moves
        places.room_option = earlier.room_option.copy()
        places.room_option[self.staff.posts.lesson[is_moved[self.post_of_lesson]]] = NONE
        differs = (now.time_option[:-1] != places.time_option) | (now.room_option[:-1] != places.room_option)
        is_displaced = differs & (places.had_place != 0) & (now.time_option[:-1] != NONE)
        places.moved = is_displaced.sum() + (is_moved & (np.diff(self.staff.posts.lesson_start) == 0)).sum()

    def is_unsettled(self) -> Array:
        """Return, for each post, whether it has lost an earlier instructor, or had too few."""
        return (self.appointments.lost > 0) | (self.earlier_counts < np.diff(self.staff.posts.opening_start))

    def release_overbooked(self, faults: Callable[[], int]) -> None:
        """Empty each opening whose instructor breaks a hard constraint by holding it.

        Where no timetable is complete, a list of what lacks an instructor is of more use than a clash.
        """
        posts, staffing = self.staff.posts, self.appointments.holder.copy()
        for opening in np.flatnonzero(staffing != NONE).tolist():
            before, holder, staffing[opening] = faults(), staffing[opening], NONE
            self.go_to(staffing)
            if faults() - posts.vacancy_cost[posts.of_opening[opening]] // BROKEN >= before:
                staffing[opening] = holder
                self.go_to(staffing)


def note_earlier_staffing(
    staff: StaffData, appointments: Appointments, staffing: Array, counts: Array
) -> None:
    """Set what the appointments know of an earlier staffing, which had `counts` instructors for each post."""
    appointments.was_held = np.isin(np.arange(len(appointments.opening)), staffing)
    is_kept = (appointments.was_held != 0) & (appointments.opening != NONE)
    appointments.lost = counts - np.bincount(staff.candidacies.post[is_kept], minlength=len(counts))
    appointments.restaffed = int(np.count_nonzero(appointments.lost))
