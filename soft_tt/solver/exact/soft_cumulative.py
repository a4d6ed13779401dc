"""The soft cumulative constraint: what a resource's limits add to the lower bound.

Each function takes what it adds out of `Tree.weight`, so that resources which share classes never
count the same cost twice.
"""

from soft_tt.solver.arrays.data import NONE, Data
from soft_tt.solver.exact.tree import GONE, Tree
from soft_tt.solver.jit.bundle import ReadOnly
from soft_tt.solver.jit.compiler import kernel
from soft_tt.solver.rules.resources import covers
from soft_tt.solver.timetable.board import Board


@kernel
def _cheapest_units(data: Data, tree: Tree, resource: int, units: int) -> tuple[float, float]:
    """The cost of the cheapest units by `user_rate`, and the rate of the last. GONE if there are too few."""
    first, users = data.user_start[resource], data.user_start[resource + 1] - data.user_start[resource]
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
        total += rate * min(units, data.user_amount[first + best])
        units -= data.user_amount[first + best]
    return total, rate


@kernel
def _fill_rates(data: Data, board: ReadOnly[Board], tree: Tree, resource: int, user: int) -> None:
    """The paper's d(t,a) / d_a for each cell t, with the duration counted in cells that are still short."""
    index = data.user_start[resource] + user
    cls, longest = data.user[index], 1
    for cell in range(len(tree.cell_price)):
        tree.rate[user, cell] = GONE
    if board.now.option[cls] != NONE:
        return
    for option in range(data.option_start[cls], data.option_start[cls + 1]):
        if tree.weight[option] < GONE:
            time, short = data.option_time[option], 0
            for place in range(data.cell_start[time], data.cell_start[time + 1]):
                cell = data.cell[place]
                short += tree.need[resource, cell] > board.now.use[resource, cell]
                tree.rate[user, cell] = min(tree.rate[user, cell], tree.weight[option])
            longest = max(longest, short)
    for cell in range(len(tree.cell_price)):
        if tree.rate[user, cell] < GONE:
            tree.rate[user, cell] /= longest * data.user_amount[index]


@kernel
def cost_of_minimum(data: Data, board: ReadOnly[Board], tree: Tree, resource: int) -> float:
    """The paper's L_min: each cell that is short must draw in its cheapest candidates."""
    first, users = data.user_start[resource], data.user_start[resource + 1] - data.user_start[resource]
    total, is_short = 0.0, False
    for cell in range(len(tree.cell_price)):
        is_short |= tree.need[resource, cell] > board.now.use[resource, cell]
    if not is_short:
        return total
    for user in range(users):
        _fill_rates(data, board, tree, resource, user)
    for cell in range(len(tree.cell_price)):
        for user in range(users):
            tree.user_rate[user] = tree.rate[user, cell]
        cost, tree.cell_price[cell] = _cheapest_units(
            data, tree, resource, tree.need[resource, cell] - board.now.use[resource, cell]
        )
        total += cost
    for user in range(users):
        cls = data.user[first + user]
        for option in range(data.option_start[cls], data.option_start[cls + 1]):
            if board.now.option[cls] == NONE and tree.weight[option] < GONE:
                time = data.option_time[option]
                for place in range(data.cell_start[time], data.cell_start[time + 1]):
                    rate = min(tree.rate[user, data.cell[place]], tree.cell_price[data.cell[place]])
                    tree.weight[option] -= rate * data.user_amount[first + user]
    return total


@kernel
def cost_of_maximum(data: Data, board: ReadOnly[Board], tree: Tree, resource: int, cell: int) -> float:
    """The mirror of L_min: of the classes that want a full cell, the ones that mind least must leave."""
    first, users = data.user_start[resource], data.user_start[resource + 1] - data.user_start[resource]
    excess = board.now.use[resource, cell] - data.use_max[resource, cell]
    for user in range(users):
        cls, regret = data.user[first + user], GONE
        tree.user_rate[user] = GONE
        if board.now.option[cls] == NONE:
            for option in range(data.option_start[cls], data.option_start[cls + 1]):
                if tree.weight[option] < regret and not covers(data, data.option_time[option], cell):
                    regret = tree.weight[option]
            if regret > 1e-9:
                excess += data.user_amount[first + user]
                tree.user_rate[user] = regret / data.user_amount[first + user] if regret < GONE else GONE
    total, price = _cheapest_units(data, tree, resource, excess)
    for user in range(users):
        cls = data.user[first + user]
        if price > 0 and tree.user_rate[user] < GONE:
            for option in range(data.option_start[cls], data.option_start[cls + 1]):
                if tree.weight[option] < GONE and not covers(data, data.option_time[option], cell):
                    tree.weight[option] -= min(tree.user_rate[user], price) * data.user_amount[first + user]
    return total
