"""Regret: how much more a class would cost in its next best place than where it is, and at least 0.

The next best place is the cheapest other time and room at which the room is empty. A class with a small
regret is cheap to push out of the way when two timetables are merged.
"""

from soft_tt.solver.arrays.data import HARD, Data
from soft_tt.solver.arrays.ranges import Array, zeros
from soft_tt.solver.jit.bundle import Bundle, Longs, ReadOnly
from soft_tt.solver.jit.compiler import entry
from soft_tt.solver.timetable.preferences import room_cost
from soft_tt.solver.timetable.state import SearchState


class Regrets(Bundle):
    """The result of `measure_regrets`."""

    of_class: Longs


@entry
def measure_regrets(data: Data, state: ReadOnly[SearchState], regrets: Regrets) -> None:
    """Try every free place of every class."""
    now = state.now
    for cls in range(data.classes):
        least = HARD
        for time_option in range(data.time_options.start[cls], data.time_options.start[cls + 1]):
            time, cost = data.time_options.time[time_option], state.preference[time_option]
            for room_option in range(data.room_options.start[cls], data.room_options.start[cls + 1]):
                if cost + data.room_options.cost[room_option] >= least:
                    break  # A class's rooms are sorted by cost.
                is_elsewhere = time_option != now.time_option[cls] or room_option != now.room_option[cls]
                if is_elsewhere and state.occupant[time, data.room_options.room[room_option]] == 0:
                    least = min(least, cost + room_cost(data, now, cls, time, room_option))
        present = state.preference[now.time_option[cls]] + room_cost(
            data, now, cls, now.time[cls], now.room_option[cls]
        )
        regrets.of_class[cls] = max(0, least - present) if least < HARD else HARD


def regrets_of(data: Data, state: SearchState) -> Array:
    """Return the regret of each class of a complete timetable, or HARD if it has no free place."""
    regrets = Regrets(of_class=zeros(data.classes))
    measure_regrets(data, state, regrets)
    return regrets.of_class
