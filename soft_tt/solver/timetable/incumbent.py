"""Keeps the incumbent, which is the best timetable so far, and goes back to a recorded timetable."""

from soft_tt.solver.arrays.data import BROKEN, NONE, Data
from soft_tt.solver.arrays.ranking import UNPLACED
from soft_tt.solver.arrays.record import Record
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import entry, inlined, kernel
from soft_tt.solver.rules.tally_state import Tallies
from soft_tt.solver.timetable.delta_evaluation import place_at_once, seat_at_once
from soft_tt.solver.timetable.fairness import over_hard_caps, unfairness
from soft_tt.solver.timetable.state import SearchState
from soft_tt.solver.timetable.trial import Trial


@kernel
def _moves_that_count(state: ReadOnly[SearchState], moved: int) -> int:
    return moved if state.earlier.max_moves == NONE else max(0, moved - state.earlier.max_moves)


@kernel
def beats_best(
    state: ReadOnly[SearchState], best: ReadOnly[Record], faults: int, worst: float, moved: int, cost: int
) -> bool:
    """Say whether a timetable with these figures ranks before the best."""
    moved = _moves_that_count(state, moved)
    if faults != best.faults:
        return faults < best.faults
    if worst != best.unfairness:
        return worst < best.unfairness
    return moved < best.moved if moved != best.moved else cost < best.cost


@inlined
def hard_faults(state: ReadOnly[SearchState], tallies: Tallies) -> int:
    return state.broken + state.cost // BROKEN + tallies.broken


@kernel
def keep_if_best(data: Data, state: ReadOnly[SearchState], tallies: Tallies, best: Record) -> bool:
    """Copy the present timetable into `best` if it is better. Returns whether it was."""
    if state.is_surcharged:
        return False
    now, cost = state.now, state.cost % BROKEN + tallies.cost
    faults = state.unplaced * UNPLACED + hard_faults(state, tallies) + over_hard_caps(data, state)
    worst = unfairness(data, state) if faults <= best.faults else 0.0
    if not beats_best(state, best, faults, worst, state.earlier.moved, cost):
        return False
    best.faults, best.unfairness, best.moved, best.cost = (
        faults,
        worst,
        _moves_that_count(state, state.earlier.moved),
        cost,
    )
    for cls in range(data.classes):
        best.time_option[cls], best.room_option[cls] = now.time_option[cls], now.room_option[cls]
    for seat in range(len(now.seat_class)):
        best.seat_class[seat] = now.seat_class[state.lead[seat]]
    return True


@entry
def restore(data: Data, state: SearchState, trial: Trial, record: ReadOnly[Record]) -> None:
    """Change the present timetable into the record's, touching only what differs."""
    now = state.now
    for seat in range(len(now.seat_class)):
        if now.seat_class[seat] != record.seat_class[seat]:
            seat_at_once(data, state, trial, seat, data.classes)
    for cls in range(data.classes):
        if now.time_option[cls] != record.time_option[cls] or now.room_option[cls] != record.room_option[cls]:
            place_at_once(data, state, trial, cls, record.time_option[cls], record.room_option[cls])
    for seat in range(len(now.seat_class)):
        if now.seat_class[seat] != record.seat_class[seat]:
            seat_at_once(data, state, trial, seat, record.seat_class[seat])
