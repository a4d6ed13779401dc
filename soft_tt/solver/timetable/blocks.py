"""Blocks: like students in the same sections, who for a while move as one.

The first of a block carries the heads of all. The others are on no roster, and their seats are stale.
"""

from soft_tt.solver.arrays.data import Data
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import entry, kernel
from soft_tt.solver.timetable.board import Board
from soft_tt.solver.timetable.seats import join_roster, leave_roster
from soft_tt.solver.timetable.trial import Trial

_LOOK_AHEAD = 200  # students


@kernel
def _sit_together(data: Data, board: ReadOnly[Board], student: int, other: int) -> bool:
    first, theirs = data.student_slot_start[student], data.student_slot_start[other]
    for offset in range(data.student_slot_start[student + 1] - first):
        if (
            board.now.seat[first + offset] != board.now.seat[theirs + offset]
            or not board.now.heads[theirs + offset]
        ):
            return False
    return True


@kernel
def _follow(data: Data, board: Board, trial: Trial, student: int, leader: int) -> None:
    now, first = board.now, data.student_slot_start[student]
    for slot in range(first, data.student_slot_start[student + 1]):
        lead = board.lead[slot] = data.student_slot_start[leader] + slot - first
        now.heads[lead] = trial.draft.heads[lead] = now.heads[lead] + 1
        now.heads[slot] = trial.draft.heads[slot] = 0
        if now.seat[slot] != data.classes:
            leave_roster(data, board, slot, now.seat[slot])


@entry
def form_blocks(data: Data, board: Board, trial: Trial, largest: int) -> None:
    """Dissolve the present blocks, and form new ones of up to `largest` students. No cost changes."""
    now, students = board.now, len(data.student_twin)
    for slot in range(data.first_party_slot):
        now.heads[slot] = trial.draft.heads[slot] = 1
        if board.lead[slot] != slot:
            now.seat[slot] = trial.draft.seat[slot] = now.seat[board.lead[slot]]
            board.lead[slot] = slot
            if now.seat[slot] != data.classes:
                join_roster(data, board, slot, now.seat[slot])
    for leader in range(students if largest > 1 else 0):
        first = data.student_slot_start[leader]
        for student in range(leader + 1, min(students, leader + _LOOK_AHEAD)):
            if (
                not data.student_twin[student]
                or first == data.student_slot_start[student]
                or not 0 < now.heads[first] < largest
            ):
                break
            if _sit_together(data, board, leader, student):
                _follow(data, board, trial, student, leader)
