"""Last touches that cost nothing.

Small classes leave large rooms, sections are evened out, and classes and students go back to where an
earlier timetable had them.
"""

from soft_tt.solver.annealing.moves.student_moves import change_section
from soft_tt.solver.annealing.moves.walk import Walk
from soft_tt.solver.arrays.chance import Chance
from soft_tt.solver.arrays.data import HARD, NEVER, NONE, Data
from soft_tt.solver.arrays.record import Record
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import entry, kernel
from soft_tt.solver.timetable.best import keep_if_best
from soft_tt.solver.timetable.board import Board
from soft_tt.solver.timetable.ejection import take_place
from soft_tt.solver.timetable.following import add_tally_costs
from soft_tt.solver.timetable.preferences import is_away
from soft_tt.solver.timetable.pricing import add_late_costs, apply, end_trial, lift, put
from soft_tt.solver.timetable.rooms import occupants
from soft_tt.solver.timetable.trial import Trial

_SWEEPS = 4
_ROOMS_TRIED = 8  # of the free ones, for a class that wants its old time back


@kernel
def _tidy_rooms(data: Data, board: Board, trial: Trial) -> None:
    """Give each class the smallest free room that costs no more."""
    now = board.now
    for _ in range(_SWEEPS - 1):
        for cls in range(data.classes):
            for choice in range(data.choice_start[cls], now.choice[cls]):
                if (
                    data.choice_room[choice]
                    and occupants(data, board, trial, cls, now.time[cls], data.choice_room[choice]) == 0
                ):
                    lift(data, board, trial, cls, NONE)
                    put(data, board, trial, cls, now.option[cls], choice)
                    add_late_costs(data, board, trial)
                    has_moved = trial.change <= 0 and apply(data, board, trial, 0.0)
                    end_trial(data, board, trial)
                    if has_moved:
                        break


@kernel
def _return_to(data: Data, board: Board, trial: Trial, chance: Chance, cls: int, choice: int) -> bool:
    """Give a class its old time in this room, if no class is in the way and it costs nothing."""
    has_moved = False
    lift(data, board, trial, cls, NONE)
    if take_place(data, board, trial, chance, cls, board.homes.option[cls], choice, 1):
        add_late_costs(data, board, trial)
        has_moved = trial.change < 0 and apply(data, board, trial, 0.0)
    end_trial(data, board, trial)
    return has_moved


@kernel
def _send_home(data: Data, board: Board, trial: Trial, chance: Chance, cls: int) -> bool:
    """Move a class to its old place, or failing that to its old time."""
    now, option, old_choice = board.now, board.homes.option[cls], board.homes.choice[cls]
    if option == NONE or now.option[cls] == NONE or board.preference[option] >= HARD:
        return False
    if not is_away(board, cls, now.option[cls], now.choice[cls]):
        return False
    if old_choice != NONE and _return_to(data, board, trial, chance, cls, old_choice):
        return True
    if now.option[cls] == option:
        return False
    if _return_to(data, board, trial, chance, cls, now.choice[cls]):
        return True
    tried = 0
    for choice in range(data.choice_start[cls], data.choice_start[cls + 1]):
        room = data.choice_room[choice]
        if tried < _ROOMS_TRIED and occupants(data, board, trial, cls, data.option_time[option], room) == 0:
            tried += 1
            if _return_to(data, board, trial, chance, cls, choice):
                return True
    return False


@kernel
def _reseat_for_free(data: Data, board: Board, trial: Trial, chance: Chance, slot: int, target: int) -> bool:
    has_moved, trial.undo_count = False, 0
    if change_section(data, trial, chance, data.slot_request[slot], target):
        if data.has_tallies:
            add_tally_costs(data, board, trial)
        has_moved = trial.change <= 0 and apply(data, board, trial, 0.0)
    end_trial(data, board, trial)
    return has_moved


@kernel
def _even_out(data: Data, board: Board, trial: Trial, chance: Chance, slot: int) -> bool:
    """Move a student to a section that would still be less full than the one left was."""
    load, cls, heads = board.now.load, board.now.seat[slot], data.slot_heads[slot]
    part = data.class_part[cls]
    for index in range(data.section_start[part], data.section_start[part + 1]):
        target = data.section[index]
        is_emptier = (load[target] + heads) * data.size[cls] < load[cls] * data.size[target]
        if heads and is_emptier and _reseat_for_free(data, board, trial, chance, slot, target):
            return True
    return False


@kernel
def _tidy_seat(data: Data, board: Board, trial: Trial, chance: Chance, slot: int) -> bool:
    """A student who had a section goes back to it. Only the others even sections out."""
    cls = board.now.seat[slot]
    old = board.homes.seat[slot] if board.homes.is_homing else data.classes
    if cls == data.classes or cls == old:
        return False
    if old == data.classes:
        return _even_out(data, board, trial, chance, slot)
    return _reseat_for_free(data, board, trial, chance, slot, old)


@entry
def tidy(data: Data, board: Board, trial: Trial, best: Record, walk: ReadOnly[Walk], chance: Chance) -> None:
    """Records the result."""
    _tidy_rooms(data, board, trial)
    for _ in range(_SWEEPS):
        has_moved = False
        for index in range(len(walk.free_slots)):
            has_moved |= _tidy_seat(data, board, trial, chance, walk.free_slots[index])
        if not has_moved:
            break
    has_moved = board.homes.is_homing != 0
    while has_moved:  # each class that returns may make way for another
        has_moved = False
        for cls in range(data.classes):
            has_moved |= _send_home(data, board, trial, chance, cls)
    best.faults = NEVER
    keep_if_best(data, board, trial.tallies, best)
