"""The paper's u: each class's conflicts, and the caps on them."""

from soft_tt.solver.arrays.data import Data
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import entry, inlined, kernel
from soft_tt.solver.timetable.board import TOTAL, WORST, Board, Cap


@inlined
def students_in(data: Data, board: ReadOnly[Board], cls: int) -> int:
    return max(1, board.now.load[cls] + data.fixed_students[cls], data.unnamed[cls])


@inlined
def cap_for(cap: ReadOnly[Cap], students: int) -> int:
    return min(cap.conflicts, cap.numerator * students // cap.denominator)


@kernel
def over_cap(data: Data, board: ReadOnly[Board], cls: int) -> int:
    return max(0, board.conflicts[cls] - cap_for(board.caps.aim, students_in(data, board, cls)))


@kernel
def over_hard_caps(data: Data, board: ReadOnly[Board]) -> int:
    excess = 0
    for cls in range(data.classes if board.caps.are_on else 0):
        excess += max(0, board.conflicts[cls] - cap_for(board.caps.hard, students_in(data, board, cls)))
    return excess


@inlined
def add_conflicts(data: Data, board: Board, cls: int, students: int, hidden: int) -> None:
    if board.caps.are_on:
        board.caps.excess -= over_cap(data, board, cls)
    board.conflicts[cls] += students
    board.hidden[cls] += hidden
    if board.caps.are_on:
        board.caps.excess += over_cap(data, board, cls)


@entry
def recount_caps(data: Data, board: Board) -> None:
    board.caps.excess = 0
    for cls in range(data.classes):
        board.caps.excess += over_cap(data, board, cls)


@kernel
def unfairness(data: Data, board: ReadOnly[Board]) -> float:
    """What the objective minimises before the total."""
    worst = 0.0
    if board.caps.objective != TOTAL:
        for cls in range(data.classes):
            worst = max(
                worst,
                board.conflicts[cls]
                / (1 if board.caps.objective == WORST else students_in(data, board, cls)),
            )
    return worst
