"""Hard disjunctive propagation before any search: options that no complete timetable can use."""

from soft_tt.solver.kernels.compiler import entry, kernel
from soft_tt.solver.kernels.data import DEAD, HARD, Data
from soft_tt.solver.kernels.pairs import link_cost_at


@kernel
def _is_supported(data: Data, link: int, time: int) -> bool:
    other = data.link_other[link]
    for option in range(data.option_start[other], data.option_start[other + 1]):
        if (
            data.option_cost[option] < DEAD
            and link_cost_at(data, link, data.link_base_cost[link], time, data.option_time[option]) < HARD
        ):
            return True
    return False


@entry
def prune_options(data: Data, rounds: int) -> bool:
    """Mark as DEAD each option that leaves a neighbour no time. False if some class has none left."""
    for _ in range(rounds):
        changed = False
        for cls in range(data.classes):
            least = DEAD
            for option in range(data.option_start[cls], data.option_start[cls + 1]):
                for index in range(data.hard_start[cls], data.hard_start[cls + 1]):
                    if data.option_cost[option] < DEAD and not _is_supported(
                        data, data.hard_link[index], data.option_time[option]
                    ):
                        data.option_cost[option] = DEAD
                        changed = True
                least = min(least, data.option_cost[option])
            if least == DEAD:
                return False
            data.least_cost[cls] = least
        if not changed:
            break
    return True
