"""A last pass that changes no cost: small classes leave large rooms."""

from soft_tt.solver.arrays.data import NEVER, NONE, Data
from soft_tt.solver.arrays.record import Record
from soft_tt.solver.jit.compiler import entry
from soft_tt.solver.timetable.best import keep_if_best
from soft_tt.solver.timetable.board import Board
from soft_tt.solver.timetable.pricing import add_late_costs, apply, end_trial, lift, put
from soft_tt.solver.timetable.trial import Trial


@entry
def tidy_rooms(data: Data, board: Board, trial: Trial, best: Record) -> None:
    """Give each class the smallest free room that costs no more, and record the result."""
    now = board.now
    for _ in range(3):
        for cls in range(data.classes):
            for choice in range(data.choice_start[cls], now.choice[cls]):
                if board.occupant[now.time[cls], data.choice_room[choice]] == 0:
                    lift(data, board, trial, cls, NONE)
                    put(data, board, trial, cls, now.option[cls], choice)
                    add_late_costs(data, board, trial)
                    has_moved = trial.change <= 0 and apply(data, board, trial, 0.0)
                    end_trial(data, board, trial)
                    if has_moved:
                        break
    best.faults = NEVER
    keep_if_best(data, board, best)
