"""The soft cumulative constraint: what a resource's limits add to the lower bound.

Each function takes what it adds out of `Tree.weight`, so that resources which share classes never
count the same cost twice.
"""

from soft_tt.solver.arrays.data import NONE, Data
from soft_tt.solver.exact.tree import GONE, Tree
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import kernel
from soft_tt.solver.rules.resources import covers
from soft_tt.solver.timetable.state import SearchState


@kernel
def _cheapest_units(data: Data, tree: Tree, resource: int, units: int) -> tuple[float, float]:
    """Return the cost of the cheapest units by `user_rate`, and the rate of the last.

    The cost is GONE if there are too few.
    """
    first, users = (
        data.resources.user_start[resource],
        data.resources.user_start[resource + 1] - data.resources.user_start[resource],
    )
    for user in range(users):
        tree.user_taken[user] = 0
    total = rate = 0.0
    while units > 0:
        best, rate = NONE, GONE
        for user in range(users):
            if not tree.user_taken[user] and tree.user_rate[user] < rate:
                best, rate = user, tree.user_rate[user]
        if best == NONE:
            return GONE, 0.0
        tree.user_taken[best] = 1
        total += rate * min(units, data.resources.user_amount[first + best])
        units -= data.resources.user_amount[first + best]
    return total, rate


@kernel
def _fill_rates(data: Data, state: ReadOnly[SearchState], tree: Tree, resource: int, user: int) -> None:
    """Work out the paper's d(t,a) / d_a for each cell t, with the duration counted in cells still short."""
    index = data.resources.user_start[resource] + user
    cls, longest = data.resources.user[index], 1
    for cell in range(len(tree.cell_price)):
        tree.rate[user, cell] = GONE
    if state.now.time_option[cls] != NONE:
        return
    for time_option in range(data.time_options.start[cls], data.time_options.start[cls + 1]):
        if tree.weight[time_option] < GONE:
            time, short = data.time_options.time[time_option], 0
            for place in range(data.resources.cell_start[time], data.resources.cell_start[time + 1]):
                cell = data.resources.cell[place]
                short += tree.need[resource, cell] > state.now.use[resource, cell]
                tree.rate[user, cell] = min(tree.rate[user, cell], tree.weight[time_option])
            longest = max(longest, short)
    for cell in range(len(tree.cell_price)):
        if tree.rate[user, cell] < GONE:
            tree.rate[user, cell] /= longest * data.resources.user_amount[index]


@kernel
def cost_of_minimum(data: Data, state: ReadOnly[SearchState], tree: Tree, resource: int) -> float:
    """Return the paper's L_min: each cell that is short must draw in its cheapest candidates."""
    first, users = (
        data.resources.user_start[resource],
        data.resources.user_start[resource + 1] - data.resources.user_start[resource],
    )
    total, is_short = 0.0, False
    for cell in range(len(tree.cell_price)):
        is_short |= tree.need[resource, cell] > state.now.use[resource, cell]
    if not is_short:
        return total
    for user in range(users):
        _fill_rates(data, state, tree, resource, user)
    for cell in range(len(tree.cell_price)):
        for user in range(users):
            tree.user_rate[user] = tree.rate[user, cell]
        cost, tree.cell_price[cell] = _cheapest_units(
            data, tree, resource, tree.need[resource, cell] - state.now.use[resource, cell]
        )
        total += cost
    for user in range(users):
        cls = data.resources.user[first + user]
        for time_option in range(data.time_options.start[cls], data.time_options.start[cls + 1]):
            if state.now.time_option[cls] == NONE and tree.weight[time_option] < GONE:
                time = data.time_options.time[time_option]
                for place in range(data.resources.cell_start[time], data.resources.cell_start[time + 1]):
                    rate = min(
                        tree.rate[user, data.resources.cell[place]],
                        tree.cell_price[data.resources.cell[place]],
                    )
                    tree.weight[time_option] -= rate * data.resources.user_amount[first + user]
    return total


@kernel
def cost_of_maximum(data: Data, state: ReadOnly[SearchState], tree: Tree, resource: int, cell: int) -> float:
    """Return the mirror of L_min: of the classes that want a full cell, those of least regret leave."""
    first, users = (
        data.resources.user_start[resource],
        data.resources.user_start[resource + 1] - data.resources.user_start[resource],
    )
    excess = state.now.use[resource, cell] - data.resources.use_max[resource, cell]
    for user in range(users):
        cls, regret = data.resources.user[first + user], GONE
        tree.user_rate[user] = GONE
        if state.now.time_option[cls] == NONE:
            for time_option in range(data.time_options.start[cls], data.time_options.start[cls + 1]):
                if tree.weight[time_option] < regret and not covers(
                    data, data.time_options.time[time_option], cell
                ):
                    regret = tree.weight[time_option]
            if regret > 1e-9:
                excess += data.resources.user_amount[first + user]
                tree.user_rate[user] = (
                    regret / data.resources.user_amount[first + user] if regret < GONE else GONE
                )
    total, price = _cheapest_units(data, tree, resource, excess)
    for user in range(users):
        cls = data.resources.user[first + user]
        if price > 0 and tree.user_rate[user] < GONE:
            for time_option in range(data.time_options.start[cls], data.time_options.start[cls + 1]):
                if tree.weight[time_option] < GONE and not covers(
                    data, data.time_options.time[time_option], cell
                ):
                    tree.weight[time_option] -= (
                        min(tree.user_rate[user], price) * data.resources.user_amount[first + user]
                    )
    return total
