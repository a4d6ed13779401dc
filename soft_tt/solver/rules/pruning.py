"""Arc consistency on the hard rules, before any search.

A time option is struck out if it would leave a neighbour under a hard rule with no time. This includes the
paper's hard disjunctive propagation.
"""

from soft_tt.solver.arrays.data import DEAD, HARD, Data
from soft_tt.solver.jit.bundle import Bundle, Longs, ReadOnly
from soft_tt.solver.jit.compiler import entry, kernel
from soft_tt.solver.rules.pairs import link_cost_at

_ROUNDS = 20


class PrunedCosts(Bundle):
    """Copies of `TimeOptions.cost` and `TimeOptions.least_cost`, which a kernel may change."""

    time_option: Longs
    least: Longs


@kernel
def _is_supported(data: Data, costs: ReadOnly[PrunedCosts], link: int, time: int) -> bool:
    """Say whether the class at the far end of a link has a time that goes with this one."""
    other = data.links.other[link]
    for time_option in range(data.time_options.start[other], data.time_options.start[other + 1]):
        if (
            costs.time_option[time_option] < DEAD
            and link_cost_at(
                data, link, data.links.base_cost[link], time, data.time_options.time[time_option]
            )
            < HARD
        ):
            return True
    return False


@entry
def prune_time_options(data: Data, costs: PrunedCosts) -> bool:
    """Mark as DEAD each time option that leaves a neighbour no time. False if some class has none left."""
    for _ in range(_ROUNDS):
        changed = False
        for cls in range(data.classes):
            least = DEAD
            for time_option in range(data.time_options.start[cls], data.time_options.start[cls + 1]):
                for index in range(data.links.hard_start[cls], data.links.hard_start[cls + 1]):
                    if costs.time_option[time_option] < DEAD and not _is_supported(
                        data, costs, data.links.hard[index], data.time_options.time[time_option]
                    ):
                        costs.time_option[time_option] = DEAD
                        changed = True
                least = min(least, costs.time_option[time_option])
            if least == DEAD:
                return False
            costs.least[cls] = least
        if not changed:
            break
    return True


def prune(data: Data) -> bool:
    """Strike out time options that no complete timetable can use. False if that proves there is none.

    Nothing is struck out then, since a partial timetable may still use them.
    """
    costs = PrunedCosts(time_option=data.time_options.cost.copy(), least=data.time_options.least_cost.copy())
    if is_possible := prune_time_options(data, costs):
        data.time_options.cost, data.time_options.least_cost = costs.time_option, costs.least
    return is_possible
