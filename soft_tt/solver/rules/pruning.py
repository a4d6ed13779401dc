"""Hard disjunctive propagation before any search: options that no complete timetable can use."""

from soft_tt.solver.arrays.data import DEAD, HARD, Data
from soft_tt.solver.jit.bundle import Bundle, Longs, ReadOnly
from soft_tt.solver.jit.compiler import entry, kernel
from soft_tt.solver.rules.pairs import link_cost_at

_ROUNDS = 20


class Costs(Bundle):
    """Copies of `Data.option_cost` and `Data.least_cost`."""

    option: Longs
    least: Longs


@kernel
def _is_supported(data: Data, costs: ReadOnly[Costs], link: int, time: int) -> bool:
    other = data.link_other[link]
    for option in range(data.option_start[other], data.option_start[other + 1]):
        if (
            costs.option[option] < DEAD
            and link_cost_at(data, link, data.link_base_cost[link], time, data.option_time[option]) < HARD
        ):
            return True
    return False


@entry
def prune_options(data: Data, costs: Costs) -> bool:
    """Mark as DEAD each option that leaves a neighbour no time. False if some class has none left."""
    for _ in range(_ROUNDS):
        changed = False
        for cls in range(data.classes):
            least = DEAD
            for option in range(data.option_start[cls], data.option_start[cls + 1]):
                for index in range(data.hard_start[cls], data.hard_start[cls + 1]):
                    if costs.option[option] < DEAD and not _is_supported(
                        data, costs, data.hard_link[index], data.option_time[option]
                    ):
                        costs.option[option] = DEAD
                        changed = True
                least = min(least, costs.option[option])
            if least == DEAD:
                return False
            costs.least[cls] = least
        if not changed:
            break
    return True


def prune(data: Data) -> bool:
    """Strike out options that no complete timetable can use. False if that proves there is none.

    Nothing is struck out then, since a partial timetable may still use them.
    """
    costs = Costs(option=data.option_cost.copy(), least=data.least_cost.copy())
    if is_possible := prune_options(data, costs):
        data.option_cost, data.least_cost = costs.option, costs.least
    return is_possible
