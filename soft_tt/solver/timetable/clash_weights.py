"""Sets how much of a clash the preference table holds, where its students might change section."""

from soft_tt.solver.arrays.data import Data
from soft_tt.solver.arrays.ranges import Array
from soft_tt.solver.jit.bundle import Bundle, Floats, ReadOnly
from soft_tt.solver.jit.compiler import entry
from soft_tt.solver.rules.pairs import gap
from soft_tt.solver.timetable.preferences import add_where_overlapping, discount
from soft_tt.solver.timetable.state import SearchState


class CostShares(Bundle):
    """For each class, the share of clashing students whom its other sections do not help."""

    of_class: Floats


@entry
def weigh_by_shares(data: Data, state: SearchState, shares: ReadOnly[CostShares]) -> None:
    """Give each link the product of its two classes' shares, and update the preferences."""
    now = state.now
    for cls in range(data.classes):
        for link in range(data.links.start[cls], data.links.start[cls + 1]):
            other, rise = data.links.other[link], discount(data, state, link)
            state.weighed_percent[link] = int(100 * (shares.of_class[cls] * shares.of_class[other]))
            rise -= discount(data, state, link)
            if rise:
                state.link_cost[link] += rise
                add_where_overlapping(
                    data, state.preference, data.time_options.start[cls], cls, now.time[other], rise
                )
                if gap(data, now.time[cls], now.time[other]) < 0:
                    state.hidden[cls] -= rise


def reweigh(data: Data, state: SearchState, unrepaired_shares: Array) -> None:
    """Weigh each class's clashes by the share of them that section repair has failed on.

    Cost only passes between the preferences and `SearchState.hidden`, so the total stays.
    """
    weigh_by_shares(data, state, CostShares(of_class=unrepaired_shares))
