"""A first sectioning, within sizes, pins, configs and parents. Times are not looked at."""

from soft_tt.solver.arrays.chance import Chance, below
from soft_tt.solver.arrays.data import NONE, Data
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import entry, kernel
from soft_tt.solver.timetable.board import Board
from soft_tt.solver.timetable.pricing import seat_at_once
from soft_tt.solver.timetable.seats import may_sit, sections_for, set_trial_seat
from soft_tt.solver.timetable.trial import Trial

_MOST_SWEEPS, _LONGEST_PUSH = 200, 2_000
_MOST_TRIES = 20_000  # for one request; a course that needs more has no room left, or is past all real use


@kernel
def _find_path(data: Data, trial: Trial, request: int, turn: int, most_full: int) -> bool:
    """Fill the request's slots in the trial, depth first from the `turn`-th section, with few full ones."""
    draft, tried = trial.draft, trial.path
    first, end = data.slot_start[request], data.slot_start[request + 1]
    slot, tried[0] = first, 0
    for _ in range(_MOST_TRIES):
        if slot == end:
            return True
        low, high = sections_for(data, draft, slot)
        set_trial_seat(data, trial, slot, data.classes)
        if tried[slot - first] == max(1, high - low):
            if slot == first:
                return False
            slot -= 1
            continue
        if low == high:  # the slot stays empty
            tried[slot - first], tried[slot - first + 1] = 1, 0
            slot += 1
            continue
        cls = data.section[low + ((turn >> (slot - first) % 16) + tried[slot - first]) % (high - low)]
        tried[slot - first] += 1
        full = int(draft.load[cls] >= data.size[cls])
        for earlier in range(first, slot):
            full += draft.load[draft.seat[earlier]] > data.size[draft.seat[earlier]]
        if data.size[cls] and full <= most_full and may_sit(data, draft, slot, cls):
            set_trial_seat(data, trial, slot, cls)
            slot += 1
            tried[slot - first] = 0
    for slot in range(first, end):
        set_trial_seat(data, trial, slot, data.classes)
    return False


@kernel
def _take_path(data: Data, board: Board, trial: Trial, chance: Chance, request: int) -> int:
    """Seat the request as in the trial. Returns a request that this pushes out, or NONE."""
    pushed = NONE
    for slot in range(data.slot_start[request], data.slot_start[request + 1]):
        cls = trial.draft.seat[slot]
        if cls != data.classes and board.now.load[cls] == data.size[cls]:
            other = _least_tied(data, board, chance, cls)
            if other == NONE:
                _unseat(data, board, trial, request)
                return request
            pushed = data.slot_request[other]
            _unseat(data, board, trial, pushed)
        seat_at_once(data, board, trial, slot, cls)
    return pushed


@entry
def seat_everyone(data: Data, board: Board, trial: Trial, chance: Chance, pushes: int) -> bool:
    """Seat the requests that have no seats, in order, so that like students end up together.

    Pins, configs and parents can corner that greedy pass. A request that is left over then takes any
    way through its course and pushes another out, which does the same in turn.
    """
    for sweep in range(_MOST_SWEEPS):
        was_done = True
        for first_request in range(len(data.request_course)):
            request = first_request
            for _ in range(_LONGEST_PUSH):
                if request == NONE or board.now.seat[data.slot_start[request]] != data.classes:
                    break
                was_done, turn = False, below(chance, 1 << 30) if sweep else 0
                if data.slot_start[request] >= data.first_party_slot:  # it comes seated, if it fits at all
                    return False
                if not _find_path(data, trial, request, turn, 0):
                    pushes -= sweep > 0
                    most_full = 1 if below(chance, 50) else data.classes  # pushing out several loses ground
                    if sweep == 0 or pushes < 0 or not _find_path(data, trial, request, turn, most_full):
                        break
                request = _take_path(data, board, trial, chance, request)
        if was_done or pushes < 0:
            break
    return was_done


@kernel
def _least_tied(data: Data, board: ReadOnly[Board], chance: Chance, cls: int) -> int:
    """A random student's slot in the class, unpinned if there is one. NONE if it holds only parties."""
    load = board.seated[cls]
    turn, slot = below(chance, load), NONE
    for index in range(load):
        other = board.roster[data.roster_start[cls] + (turn + index) % load]
        if other < data.first_party_slot:
            slot = other
            if data.slot_pin[slot] == NONE:
                break
    return slot


@kernel
def _unseat(data: Data, board: Board, trial: Trial, request: int) -> None:
    for slot in range(data.slot_start[request], data.slot_start[request + 1]):
        seat_at_once(data, board, trial, slot, data.classes)
