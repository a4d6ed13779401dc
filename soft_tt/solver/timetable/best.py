"""Keeping the best timetable, and going back to one."""

from soft_tt.solver.arrays.data import NONE, Data
from soft_tt.solver.arrays.record import UNPLACED, Record
from soft_tt.solver.jit.compiler import entry, kernel
from soft_tt.solver.timetable.fairness import over_hard_caps, unfairness
from soft_tt.solver.timetable.preferences import place
from soft_tt.solver.timetable.seats import seat
from soft_tt.solver.timetable.state import State


@kernel
def _moves_that_count(state: State, moved: int) -> int:
    return moved if state.max_moves == NONE else max(0, moved - state.max_moves)


@kernel
def beats_best(state: State, faults: int, worst: float, moved: int, cost: int) -> bool:
    best, moved = state.best, _moves_that_count(state, moved)
    if faults != best.faults:
        return faults < best.faults
    if worst != best.unfairness:
        return worst < best.unfairness
    return moved < best.moved if moved != best.moved else cost < best.cost


@kernel
def keep_if_best(data: Data, state: State) -> bool:
    best, now = state.best, state.now
    faults = state.unplaced * UNPLACED + state.broken + over_hard_caps(data, state)
    worst = unfairness(data, state) if faults <= best.faults else 0.0
    if not beats_best(state, faults, worst, state.moved, state.cost):
        return False
    best.faults, best.unfairness, best.moved, best.cost = (
        faults,
        worst,
        _moves_that_count(state, state.moved),
        state.cost,
    )
    for cls in range(data.classes):
        best.option[cls], best.choice[cls] = now.option[cls], now.choice[cls]
    for slot in range(len(now.seat)):
        best.seat[slot] = now.seat[slot]
    return True


@entry
def restore(data: Data, state: State, record: Record) -> None:
    now = state.now
    for slot in range(len(now.seat)):
        if now.seat[slot] != record.seat[slot]:
            seat(data, state, slot, data.classes)
    for cls in range(data.classes):
        if now.option[cls] != record.option[cls] or now.choice[cls] != record.choice[cls]:
            place(data, state, cls, record.option[cls], record.choice[cls])
    for slot in range(len(now.seat)):
        if now.seat[slot] != record.seat[slot]:
            seat(data, state, slot, record.seat[slot])
