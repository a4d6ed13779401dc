"""How firmly each class holds its place."""

from soft_tt.solver.arrays.data import HARD, Data
from soft_tt.solver.arrays.ranges import Array, zeros
from soft_tt.solver.jit.bundle import Bundle, Longs, ReadOnly
from soft_tt.solver.jit.compiler import entry
from soft_tt.solver.timetable.board import Board
from soft_tt.solver.timetable.preferences import room_cost


class Grips(Bundle):
    of_class: Longs


@entry
def measure_grips(data: Data, board: ReadOnly[Board], grips: Grips) -> None:
    now = board.now
    for cls in range(data.classes):
        least = HARD
        for option in range(data.option_start[cls], data.option_start[cls + 1]):
            time, cost = data.option_time[option], board.preference[option]
            for choice in range(data.choice_start[cls], data.choice_start[cls + 1]):
                if cost + data.choice_cost[choice] >= least:
                    break
                is_elsewhere = option != now.option[cls] or choice != now.choice[cls]
                if is_elsewhere and board.occupant[time, data.choice_room[choice]] == 0:
                    least = min(least, cost + room_cost(data, now, cls, time, choice))
        present = board.preference[now.option[cls]] + room_cost(
            data, now, cls, now.time[cls], now.choice[cls]
        )
        grips.of_class[cls] = max(0, least - present) if least < HARD else HARD


def grips_on(data: Data, board: Board) -> Array:
    """For each class of a complete timetable, how much more its best free place would cost, or HARD."""
    grips = Grips(of_class=zeros(data.classes))
    measure_grips(data, board, grips)
    return grips.of_class
