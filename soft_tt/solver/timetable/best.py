"""Keeping the best timetable, and going back to one."""

from soft_tt.solver.arrays.data import BROKEN, NONE, Data
from soft_tt.solver.arrays.record import UNPLACED, Record
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import entry, inlined, kernel
from soft_tt.solver.rules.memo import Tallies
from soft_tt.solver.timetable.board import Board
from soft_tt.solver.timetable.fairness import over_hard_caps, unfairness
from soft_tt.solver.timetable.pricing import place_at_once, seat_at_once
from soft_tt.solver.timetable.trial import Trial


@kernel
def _moves_that_count(board: ReadOnly[Board], moved: int) -> int:
    return moved if board.homes.max_moves == NONE else max(0, moved - board.homes.max_moves)


@kernel
def beats_best(
    board: ReadOnly[Board], best: ReadOnly[Record], faults: int, worst: float, moved: int, cost: int
) -> bool:
    moved = _moves_that_count(board, moved)
    if faults != best.faults:
        return faults < best.faults
    if worst != best.unfairness:
        return worst < best.unfairness
    return moved < best.moved if moved != best.moved else cost < best.cost


@inlined
def hard_faults(board: ReadOnly[Board], tallies: Tallies) -> int:
    return board.broken + board.cost // BROKEN + tallies.broken


@kernel
def keep_if_best(data: Data, board: ReadOnly[Board], tallies: Tallies, best: Record) -> bool:
    now, cost = board.now, board.cost % BROKEN + tallies.cost
    faults = board.unplaced * UNPLACED + hard_faults(board, tallies) + over_hard_caps(data, board)
    worst = unfairness(data, board) if faults <= best.faults else 0.0
    if not beats_best(board, best, faults, worst, board.homes.moved, cost):
        return False
    best.faults, best.unfairness, best.moved, best.cost = (
        faults,
        worst,
        _moves_that_count(board, board.homes.moved),
        cost,
    )
    for cls in range(data.classes):
        best.option[cls], best.choice[cls] = now.option[cls], now.choice[cls]
    for slot in range(len(now.seat)):
        best.seat[slot] = now.seat[board.lead[slot]]
    return True


@entry
def restore(data: Data, board: Board, trial: Trial, record: ReadOnly[Record]) -> None:
    now = board.now
    for slot in range(len(now.seat)):
        if now.seat[slot] != record.seat[slot]:
            seat_at_once(data, board, trial, slot, data.classes)
    for cls in range(data.classes):
        if now.option[cls] != record.option[cls] or now.choice[cls] != record.choice[cls]:
            place_at_once(data, board, trial, cls, record.option[cls], record.choice[cls])
    for slot in range(len(now.seat)):
        if now.seat[slot] != record.seat[slot]:
            seat_at_once(data, board, trial, slot, record.seat[slot])
