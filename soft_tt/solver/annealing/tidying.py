"""A last pass that changes no cost: small classes leave large rooms."""

from soft_tt.solver.arrays.data import NEVER, NONE, Data
from soft_tt.solver.jit.compiler import entry
from soft_tt.solver.timetable.best import keep_if_best
from soft_tt.solver.timetable.state import State
from soft_tt.solver.timetable.trial import add_late_costs, apply, end_trial, lift, put


@entry
def tidy_rooms(data: Data, state: State) -> None:
    """Give each class the smallest free room that costs no more, and record the result."""
    now = state.now
    for _ in range(3):
        for cls in range(data.classes):
            for choice in range(data.choice_start[cls], now.choice[cls]):
                if state.occupant[now.time[cls], data.choice_room[choice]] == 0:
                    lift(data, state, cls, NONE)
                    put(data, state, cls, now.option[cls], choice)
                    add_late_costs(data, state)
                    has_moved = state.change <= 0 and apply(data, state, 0.0)
                    end_trial(data, state)
                    if has_moved:
                        break
    state.best.faults = NEVER
    keep_if_best(data, state)
