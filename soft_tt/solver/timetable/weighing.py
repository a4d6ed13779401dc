"""How much of a clash the preferences hold, where its students might change section."""

from soft_tt.solver.arrays.data import Data
from soft_tt.solver.arrays.ranges import Array
from soft_tt.solver.jit.bundle import Bundle, Floats, ReadOnly
from soft_tt.solver.jit.compiler import entry
from soft_tt.solver.rules.pairs import gap
from soft_tt.solver.timetable.board import Board
from soft_tt.solver.timetable.preferences import add_where_overlapping, discount


class CostShares(Bundle):
    of_class: Floats


@entry
def weigh_by_shares(data: Data, board: Board, shares: ReadOnly[CostShares]) -> None:
    now = board.now
    for cls in range(data.classes):
        for link in range(data.link_start[cls], data.link_start[cls + 1]):
            other, rise = data.link_other[link], discount(data, board, link)
            board.weighed_percent[link] = int(100 * (shares.of_class[cls] * shares.of_class[other]))
            rise -= discount(data, board, link)
            if rise:
                board.link_cost[link] += rise
                add_where_overlapping(
                    data, board.preference, data.option_start[cls], cls, now.time[other], rise
                )
                board.hidden[cls] -= rise * (gap(data, now.time[cls], now.time[other]) < 0)


def reweigh(data: Data, board: Board, stubborn: Array) -> None:
    """`stubborn` is, for each class, the share of clashing students whom its other sections do not help.

    Cost only passes between the preferences and `Board.hidden`, so the total stays.
    """
    weigh_by_shares(data, board, CostShares(of_class=stubborn))
