"""A first sectioning, within sizes, pins, configs and parents. Times are not looked at."""

from soft_tt.solver.arrays.data import NONE, Data
from soft_tt.solver.jit.compiler import entry, kernel
from soft_tt.solver.timetable.chance import below
from soft_tt.solver.timetable.seats import may_sit, seat, sections_for, set_trial_seat, unseat
from soft_tt.solver.timetable.state import State

_MOST_SWEEPS, _LONGEST_PUSH = 200, 2_000
_MOST_TRIES = 20_000  # for one request; a course that needs more has no room left, or is past all real use


@kernel
def _find_path(data: Data, state: State, request: int, turn: int, most_full: int) -> bool:
    """Fill the request's slots in the trial, depth first from the `turn`-th section, with few full ones."""
    trial, tried = state.trial, state.path
    first, end = data.slot_start[request], data.slot_start[request + 1]
    slot, tried[0] = first, 0
    for _ in range(_MOST_TRIES):
        if slot == end:
            return True
        low, high = sections_for(data, trial, slot)
        if low == high:
            return True
        set_trial_seat(state, slot, data.classes)
        if tried[slot - first] == high - low:
            if slot == first:
                return False
            slot -= 1
            continue
        cls = data.section[low + ((turn >> (slot - first) % 16) + tried[slot - first]) % (high - low)]
        tried[slot - first] += 1
        full = int(trial.load[cls] >= data.size[cls])
        for earlier in range(first, slot):
            full += trial.load[trial.seat[earlier]] > data.size[trial.seat[earlier]]
        if data.size[cls] and full <= most_full and may_sit(data, trial, slot, cls):
            set_trial_seat(state, slot, cls)
            slot += 1
            tried[slot - first] = 0
    for slot in range(first, end):
        set_trial_seat(state, slot, data.classes)
    return False


@kernel
def _take_path(data: Data, state: State, request: int) -> int:
    """Seat the request as in the trial. Returns a request that this pushes out, or NONE."""
    pushed = NONE
    for slot in range(data.slot_start[request], data.slot_start[request + 1]):
        cls = state.trial.seat[slot]
        if cls != data.classes and state.now.load[cls] == data.size[cls]:
            pushed = data.slot_request[_least_tied(data, state, cls)]
            unseat(data, state, pushed)
        seat(data, state, slot, cls)
    return pushed


@entry
def seat_everyone(data: Data, state: State, pushes: int) -> bool:
    """Seat the requests that have no seats, in order, so that like students end up together.

    Pins, configs and parents can corner that greedy pass. A request that is left over then takes any
    way through its course and pushes another out, which does the same in turn.
    """
    for sweep in range(_MOST_SWEEPS):
        was_done = True
        for first_request in range(len(data.request_course)):
            request = first_request
            for _ in range(_LONGEST_PUSH):
                if request == NONE or state.now.seat[data.slot_start[request]] != data.classes:
                    break
                was_done, turn = False, below(state, 1 << 30) if sweep else 0
                if not _find_path(data, state, request, turn, 0):
                    pushes -= sweep > 0
                    most_full = 1 if below(state, 50) else data.classes  # pushing out several loses ground
                    if sweep == 0 or pushes < 0 or not _find_path(data, state, request, turn, most_full):
                        break
                request = _take_path(data, state, request)
        if was_done or pushes < 0:
            break
    return was_done


@kernel
def _least_tied(data: Data, state: State, cls: int) -> int:
    """A random slot in the class, an unpinned one if there is any."""
    load = state.now.load[cls]
    turn, slot = below(state, load), NONE
    for index in range(load):
        slot = state.roster[data.roster_start[cls] + (turn + index) % load]
        if data.slot_pin[slot] == NONE:
            break
    return slot
