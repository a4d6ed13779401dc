"""Keeping the best timetable, and going back to one."""

from soft_tt.solver.kernels.compiler import entry, kernel
from soft_tt.solver.kernels.data import NONE, Data
from soft_tt.solver.kernels.fairness import unfairness
from soft_tt.solver.kernels.preferences import place
from soft_tt.solver.kernels.seats import seat
from soft_tt.solver.kernels.state import Record, State


@kernel
def keep_if_best(data: Data, state: State) -> bool:
    best, now = state.best, state.now
    faults = state.unplaced * (1 << 32) + state.broken + state.over_cap * state.caps_are_hard
    if faults > best.faults:
        return False
    worst = unfairness(data, state)
    moved = state.moved if state.max_moves == NONE else max(0, state.moved - state.max_moves)
    if faults == best.faults and (
        worst > best.unfairness
        or (worst == best.unfairness and (moved > best.moved or (moved == best.moved and state.cost >= best.cost)))
    ):
        return False
    best.faults, best.unfairness, best.moved, best.cost = faults, worst, moved, state.cost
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
