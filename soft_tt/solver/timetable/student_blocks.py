"""Blocks: like students in the same sections, who for a while move as one.

The first student of a block stands for all. The others are on no roster, and their seats are stale.
"""

from soft_tt.solver.arrays.data import Data
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import entry, kernel
from soft_tt.solver.timetable.seats import join_roster, leave_roster
from soft_tt.solver.timetable.state import SearchState
from soft_tt.solver.timetable.trial import Trial

_LOOK_AHEAD = 200  # students


@kernel
def _sit_together(data: Data, state: ReadOnly[SearchState], student: int, other: int) -> bool:
    first, theirs = data.requests.student_seat_start[student], data.requests.student_seat_start[other]
    for offset in range(data.requests.student_seat_start[student + 1] - first):
        if (
            state.now.seat_class[first + offset] != state.now.seat_class[theirs + offset]
            or not state.now.heads[theirs + offset]
        ):
            return False
    return True


@kernel
def _follow(data: Data, state: SearchState, trial: Trial, student: int, leader: int) -> None:
    """Add a student to the leader's block."""
    now, first = state.now, data.requests.student_seat_start[student]
    for seat in range(first, data.requests.student_seat_start[student + 1]):
        lead = state.lead[seat] = data.requests.student_seat_start[leader] + seat - first
        now.heads[lead] = trial.draft.heads[lead] = now.heads[lead] + 1
        now.heads[seat] = trial.draft.heads[seat] = 0
        if now.seat_class[seat] != data.classes:
            leave_roster(data, state, seat, now.seat_class[seat])


@entry
def form_blocks(data: Data, state: SearchState, trial: Trial, largest: int) -> None:
    """Dissolve the present blocks, and form new ones of up to `largest` students. No cost changes."""
    now, students = state.now, len(data.requests.student_twin)
    for seat in range(data.seats.first_of_parties):
        now.heads[seat] = trial.draft.heads[seat] = 1
        if state.lead[seat] != seat:
            now.seat_class[seat] = trial.draft.seat_class[seat] = now.seat_class[state.lead[seat]]
            state.lead[seat] = seat
            if now.seat_class[seat] != data.classes:
                join_roster(data, state, seat, now.seat_class[seat])
    for leader in range(students if largest > 1 else 0):
        first = data.requests.student_seat_start[leader]
        for student in range(leader + 1, min(students, leader + _LOOK_AHEAD)):
            if (
                not data.requests.student_twin[student]
                or first == data.requests.student_seat_start[student]
                or not 0 < now.heads[first] < largest
            ):
                break
            if _sit_together(data, state, leader, student):
                _follow(data, state, trial, student, leader)
