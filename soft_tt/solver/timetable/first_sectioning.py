"""A first sectioning, within sizes, pins, configs and parents. Times are not looked at."""

from soft_tt.solver.arrays.data import NONE, Data
from soft_tt.solver.arrays.rng import Rng, random_below
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import entry, kernel
from soft_tt.solver.timetable.delta_evaluation import seat_at_once
from soft_tt.solver.timetable.seats import may_sit, sections_for, set_trial_seat
from soft_tt.solver.timetable.state import SearchState
from soft_tt.solver.timetable.trial import Trial

_MOST_SWEEPS, _LONGEST_PUSH = 200, 2_000
_MOST_TRIES = 20_000  # for one request; a course that needs more has no room left, or is past all real use


@kernel
def _find_path(data: Data, trial: Trial, request: int, turn: int, most_full: int) -> bool:
    """Fill the request's seats in the trial, depth first from the `turn`-th section, with few full ones."""
    draft, tried = trial.draft, trial.path
    first, end = data.requests.seat_start[request], data.requests.seat_start[request + 1]
    seat, tried[0] = first, 0
    for _ in range(_MOST_TRIES):
        if seat == end:
            return True
        low, high = sections_for(data, draft, seat)
        set_trial_seat(data, trial, seat, data.classes)
        if tried[seat - first] == max(1, high - low):
            if seat == first:
                return False
            seat -= 1
            continue
        if low == high:  # the seat stays empty
            tried[seat - first], tried[seat - first + 1] = 1, 0
            seat += 1
            continue
        cls = data.courses.section[low + ((turn >> (seat - first) % 16) + tried[seat - first]) % (high - low)]
        tried[seat - first] += 1
        full = int(draft.load[cls] >= data.courses.size[cls])
        for earlier in range(first, seat):
            full += draft.load[draft.seat_class[earlier]] > data.courses.size[draft.seat_class[earlier]]
        if data.courses.size[cls] and full <= most_full and may_sit(data, draft, seat, cls):
            set_trial_seat(data, trial, seat, cls)
            seat += 1
            tried[seat - first] = 0
    for seat in range(first, end):
        set_trial_seat(data, trial, seat, data.classes)
    return False


@kernel
def _take_path(data: Data, state: SearchState, trial: Trial, rng: Rng, request: int) -> int:
    """Seat the request as in the trial. Returns a request that this pushes out, or NONE."""
    pushed = NONE
    for seat in range(data.requests.seat_start[request], data.requests.seat_start[request + 1]):
        cls = trial.draft.seat_class[seat]
        if cls != data.classes and state.now.load[cls] == data.courses.size[cls]:
            other = _seat_to_push_out(data, state, rng, cls)
            if other == NONE:
                _unseat(data, state, trial, request)
                return request
            pushed = data.seats.request[other]
            _unseat(data, state, trial, pushed)
        seat_at_once(data, state, trial, seat, cls)
    return pushed


@entry
def seat_everyone(data: Data, state: SearchState, trial: Trial, rng: Rng, pushes: int) -> bool:
    """Seat the requests that have no seats, in order, so that like students end up together.

    Pins, configs and parents can corner that greedy pass. A request that is left over then takes any
    way through its course and pushes another out, which does the same in turn.
    """
    for sweep in range(_MOST_SWEEPS):
        was_done = True
        for first_request in range(len(data.requests.course)):
            request = first_request
            for _ in range(_LONGEST_PUSH):
                if request == NONE or state.now.seat_class[data.requests.seat_start[request]] != data.classes:
                    break
                was_done, turn = False, random_below(rng, 1 << 30) if sweep else 0
                if (
                    data.requests.seat_start[request] >= data.seats.first_of_parties
                ):  # it comes seated, if it fits at all
                    return False
                if not _find_path(data, trial, request, turn, 0):
                    pushes -= sweep > 0
                    # Pushing out several requests at once loses ground, so it is rare.
                    most_full = 1 if random_below(rng, 50) else data.classes
                    if sweep == 0 or pushes < 0 or not _find_path(data, trial, request, turn, most_full):
                        break
                request = _take_path(data, state, trial, rng, request)
        if was_done or pushes < 0:
            break
    return was_done


@kernel
def _seat_to_push_out(data: Data, state: ReadOnly[SearchState], rng: Rng, cls: int) -> int:
    """Draw a student's seat in the class, unpinned if there is one, or NONE if it holds only parties."""
    load = state.seated[cls]
    turn, seat = random_below(rng, load), NONE
    for index in range(load):
        other = state.roster[data.courses.roster_start[cls] + (turn + index) % load]
        if other < data.seats.first_of_parties:
            seat = other
            if data.seats.pin[seat] == NONE:
                break
    return seat


@kernel
def _unseat(data: Data, state: SearchState, trial: Trial, request: int) -> None:
    for seat in range(data.requests.seat_start[request], data.requests.seat_start[request + 1]):
        seat_at_once(data, state, trial, seat, data.classes)
