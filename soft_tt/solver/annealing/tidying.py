"""Last touches that cost nothing.

Small classes leave large rooms, sections are evened out, and classes and students go back to where an
earlier timetable had them.
"""

from soft_tt.solver.annealing.moves.selector import MoveSelector
from soft_tt.solver.annealing.moves.student_moves import change_section
from soft_tt.solver.arrays.data import HARD, NEVER, NONE, Data
from soft_tt.solver.arrays.record import Record
from soft_tt.solver.arrays.rng import Rng
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import entry, kernel
from soft_tt.solver.timetable.delta_evaluation import add_late_costs, apply, end_trial, lift, put
from soft_tt.solver.timetable.ejection import take_place
from soft_tt.solver.timetable.incumbent import keep_if_best
from soft_tt.solver.timetable.lazy_tallies import add_tally_costs
from soft_tt.solver.timetable.preferences import is_displaced
from soft_tt.solver.timetable.rooms import occupants
from soft_tt.solver.timetable.state import SearchState
from soft_tt.solver.timetable.trial import Trial

_SWEEPS = 4
_ROOMS_TRIED = 8  # of the free ones, for a class that wants its old time back


@kernel
def _tidy_rooms(data: Data, state: SearchState, trial: Trial) -> None:
    """Give each class the smallest free room that costs no more."""
    now = state.now
    for _ in range(_SWEEPS - 1):
        for cls in range(data.classes):
            for room_option in range(data.room_options.start[cls], now.room_option[cls]):
                if (
                    data.room_options.room[room_option]
                    and occupants(data, state, trial, cls, now.time[cls], data.room_options.room[room_option])
                    == 0
                ):
                    lift(data, state, trial, cls, NONE)
                    put(data, state, trial, cls, now.time_option[cls], room_option)
                    add_late_costs(data, state, trial)
                    has_moved = trial.change <= 0 and apply(data, state, trial, 0.0)
                    end_trial(data, state, trial)
                    if has_moved:
                        break


@kernel
def _return_to(data: Data, state: SearchState, trial: Trial, rng: Rng, cls: int, room_option: int) -> bool:
    """Give a class its old time in this room, if no class is in the way and it costs nothing."""
    has_moved = False
    lift(data, state, trial, cls, NONE)
    if take_place(data, state, trial, rng, cls, state.earlier.time_option[cls], room_option, 1):
        add_late_costs(data, state, trial)
        has_moved = trial.change < 0 and apply(data, state, trial, 0.0)
    end_trial(data, state, trial)
    return has_moved


@kernel
def _revert_class(data: Data, state: SearchState, trial: Trial, rng: Rng, cls: int) -> bool:
    """Move a class to its old place, or failing that to its old time."""
    now, time_option, old_room_option = (
        state.now,
        state.earlier.time_option[cls],
        state.earlier.room_option[cls],
    )
    if time_option == NONE or now.time_option[cls] == NONE or state.preference[time_option] >= HARD:
        return False
    if not is_displaced(state, cls, now.time_option[cls], now.room_option[cls]):
        return False
    if old_room_option != NONE and _return_to(data, state, trial, rng, cls, old_room_option):
        return True
    if now.time_option[cls] == time_option:
        return False
    if _return_to(data, state, trial, rng, cls, now.room_option[cls]):
        return True
    tried = 0
    for room_option in range(data.room_options.start[cls], data.room_options.start[cls + 1]):
        room = data.room_options.room[room_option]
        if (
            tried < _ROOMS_TRIED
            and occupants(data, state, trial, cls, data.time_options.time[time_option], room) == 0
        ):
            tried += 1
            if _return_to(data, state, trial, rng, cls, room_option):
                return True
    return False


@kernel
def _reseat_for_free(data: Data, state: SearchState, trial: Trial, rng: Rng, seat: int, target: int) -> bool:
    has_moved, trial.undo_count = False, 0
    if change_section(data, trial, rng, data.seats.request[seat], target):
        if data.tallies.exist:
            add_tally_costs(data, state, trial)
        has_moved = trial.change <= 0 and apply(data, state, trial, 0.0)
    end_trial(data, state, trial)
    return has_moved


@kernel
def _even_out(data: Data, state: SearchState, trial: Trial, rng: Rng, seat: int) -> bool:
    """Move a student to a section that would still be less full than the one left was."""
    load, cls, heads = state.now.load, state.now.seat_class[seat], data.seats.heads[seat]
    part = data.courses.class_part[cls]
    for index in range(data.courses.section_start[part], data.courses.section_start[part + 1]):
        target = data.courses.section[index]
        is_emptier = (load[target] + heads) * data.courses.size[cls] < load[cls] * data.courses.size[target]
        if heads and is_emptier and _reseat_for_free(data, state, trial, rng, seat, target):
            return True
    return False


@kernel
def _tidy_seat(data: Data, state: SearchState, trial: Trial, rng: Rng, seat: int) -> bool:
    """Take a student back to their earlier section or, if they had none, to an emptier one."""
    cls = state.now.seat_class[seat]
    old = state.earlier.seat_class[seat] if state.earlier.is_reverting else data.classes
    if cls == data.classes or cls == old:
        return False
    if old == data.classes:
        return _even_out(data, state, trial, rng, seat)
    return _reseat_for_free(data, state, trial, rng, seat, old)


@entry
def tidy(
    data: Data, state: SearchState, trial: Trial, best: Record, selector: ReadOnly[MoveSelector], rng: Rng
) -> None:
    """Tidy rooms and sections, take needless moves back, and record the result as `best`."""
    _tidy_rooms(data, state, trial)
    for _ in range(_SWEEPS):
        has_moved = False
        for index in range(len(selector.movable_seats)):
            has_moved |= _tidy_seat(data, state, trial, rng, selector.movable_seats[index])
        if not has_moved:
            break
    has_moved = state.earlier.is_reverting != 0
    while has_moved:  # each class that returns may make way for another
        has_moved = False
        for cls in range(data.classes):
            has_moved |= _revert_class(data, state, trial, rng, cls)
    best.faults = NEVER
    keep_if_best(data, state, trial.tallies, best)
