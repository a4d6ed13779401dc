"""Last touches that cost nothing: small classes leave large rooms, and sections are evened out."""

from soft_tt.solver.annealing.moves.student_moves import change_section
from soft_tt.solver.annealing.moves.walk import Walk
from soft_tt.solver.arrays.chance import Chance
from soft_tt.solver.arrays.data import NEVER, NONE, Data
from soft_tt.solver.arrays.record import Record
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import entry, kernel
from soft_tt.solver.timetable.best import keep_if_best
from soft_tt.solver.timetable.board import Board
from soft_tt.solver.timetable.following import add_tally_costs
from soft_tt.solver.timetable.pricing import add_late_costs, apply, end_trial, lift, put
from soft_tt.solver.timetable.rooms import occupants
from soft_tt.solver.timetable.trial import Trial

_SWEEPS = 4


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
def _even_out(data: Data, board: Board, trial: Trial, chance: Chance, slot: int) -> bool:
    """Move a student to a section that would still be less full than the one left was."""
    load, cls, heads = board.now.load, board.now.seat[slot], data.slot_heads[slot]
    part, has_moved = data.class_part[cls], False
    for index in range(data.section_start[part], data.section_start[part + 1]):
        target = data.section[index]
        if (
            heads
            and (load[target] + heads) * data.size[cls] < load[cls] * data.size[target]
            and not has_moved
        ):
            trial.undo_count = 0
            if change_section(data, trial, chance, data.slot_request[slot], target):
                if data.has_tallies:
                    add_tally_costs(data, board, trial)
                has_moved = trial.change <= 0 and apply(data, board, trial, 0.0)
            end_trial(data, board, trial)
    return has_moved


@entry
def tidy(data: Data, board: Board, trial: Trial, best: Record, walk: ReadOnly[Walk], chance: Chance) -> None:
    """Records the result."""
    _tidy_rooms(data, board, trial)
    for _ in range(_SWEEPS):
        has_moved = False
        for index in range(len(walk.free_slots)):
            if board.now.seat[walk.free_slots[index]] != data.classes:
                has_moved |= _even_out(data, board, trial, chance, walk.free_slots[index])
        if not has_moved:
            break
    best.faults = NEVER
    keep_if_best(data, board, trial.tallies, best)
