"""Dual decomposition: prices make decision diagrams agree on the variables that they share.

Each diagram takes its cheapest path alone, and pays a price for each value on it. The prices of a value add
up to its cost, so the sum of those paths is a bound. Min-marginal averaging raises it, one variable at a
time. Its minima are smoothed, since it would otherwise stall far below the best prices.

Prices and costs are whole numbers that a float holds exactly, so the bound has no rounding error.
"""

import math

import numpy as np

from soft_tt.solver.arrays.ranges import Array, starts, starts_of
from soft_tt.solver.bound.patterns.diagrams import Diagram
from soft_tt.solver.jit.bundle import Bundle, FloatGrid, Floats, IntGrid, Ints
from soft_tt.solver.jit.compiler import entry_on_demand, inlined, kernel

UNIT = 1 << 16  # what a cost of 1 counts for
FROM_ROOT, TO_END, EXACT = range(3)  # the rows of `Decomposition.distance`
_DEAREST = float(1 << 36)  # a higher cost is cut down to this
_CEILING = float(1 << 41)  # for a marginal; an impossible value has it
_NO_PATH = 1e18


class Decomposition(Bundle):
    """All diagrams, with their layers in order of variable, and the prices."""

    value_start: Ints  # variable -> its values
    cost: Floats
    layer_start: Ints  # variable -> its layers
    nodes: IntGrid  # [layer]: its first source, its first target, and the end of its targets
    price_start: Ints  # layer -> its prices, one for each value
    price: Floats
    marginal: Floats  # price -> the cheapest path through that value, without the price itself
    arc_start: Ints  # price -> its arcs
    ends: IntGrid  # [0 for the source or 1 for the target, arc]
    distance: FloatGrid  # [row, node]: from the root, to the end, and to the end without smoothing
    roots: Ints


@inlined
def _smooth_min(a: float, b: float, smoothing: float, curve: float) -> float:
    """Return a little less than the minimum, where the two are within `smoothing` of each other."""
    near = max(smoothing - abs(a - b), 0.0)
    return min(a, b) - near * near * curve


@kernel
def _find_marginals(dual: Decomposition, layer: int, smoothing: float) -> None:
    first, end, least = dual.price_start[layer], dual.price_start[layer + 1], _NO_PATH
    curve = 0.25 / smoothing
    for price in range(first, end):
        marginal = _NO_PATH
        for arc in range(dual.arc_start[price], dual.arc_start[price + 1]):
            path = dual.distance[FROM_ROOT, dual.ends[0, arc]] + dual.distance[TO_END, dual.ends[1, arc]]
            marginal = _smooth_min(marginal, path, smoothing, curve)
        dual.marginal[price], least = marginal, min(least, marginal)
    for price in range(first, end):
        dual.marginal[price] = min(dual.marginal[price] - least, _CEILING)


@kernel
def _average(dual: Decomposition, variable: int) -> None:
    """Set the prices of each value so that it is equally dear in all its diagrams."""
    first, last = dual.layer_start[variable], dual.layer_start[variable + 1] - 1
    for value in range(dual.value_start[variable + 1] - dual.value_start[variable]):
        whole = left = dual.cost[dual.value_start[variable] + value]
        for layer in range(first, last + 1):
            whole += dual.marginal[dual.price_start[layer] + value]
        for layer in range(first, last):
            price = dual.price_start[layer] + value
            dual.price[price] = math.floor(whole / (last + 1 - first) - dual.marginal[price])
            left -= dual.price[price]
        dual.price[dual.price_start[last] + value] = left


@kernel
def _carry(dual: Decomposition, layer: int, row: int, smoothing: float) -> None:
    """Work out the distances on one side of a layer from those on the other."""
    far = 1 if row == FROM_ROOT else 0
    curve = 0.25 / smoothing if smoothing else 0.0
    for node in range(dual.nodes[layer, far], dual.nodes[layer, far + 1]):
        dual.distance[row, node] = _NO_PATH
    for price in range(dual.price_start[layer], dual.price_start[layer + 1]):
        amount = dual.price[price]
        for arc in range(dual.arc_start[price], dual.arc_start[price + 1]):
            node, path = dual.ends[far, arc], dual.distance[row, dual.ends[1 - far, arc]] + amount
            dual.distance[row, node] = _smooth_min(dual.distance[row, node], path, smoothing, curve)


@entry_on_demand
def visit_variables(dual: Decomposition, row: int, smoothing: float, reprices: bool) -> None:
    """Update one row of distances, and with `reprices` each variable's prices on the way."""
    variables = len(dual.layer_start) - 1
    for step in range(variables):
        variable = step if row == FROM_ROOT else variables - 1 - step
        first_layer, end_layer = dual.layer_start[variable], dual.layer_start[variable + 1]
        if reprices and first_layer < end_layer:
            for layer in range(first_layer, end_layer):
                _find_marginals(dual, layer, smoothing)
            _average(dual, variable)
        for layer in range(first_layer, end_layer):
            _carry(dual, layer, row, smoothing)


def in_units(costs: Array) -> Array:
    return np.minimum(np.floor(costs * UNIT), _DEAREST)


def decompose(diagrams: list[Diagram], values: list[int]) -> Decomposition:
    """Flatten the diagrams, with no costs of values and no prices. `values` counts each variable's."""
    placed, roots, last_nodes, node = [], [], [], 0
    for diagram in diagrams:
        roots.append(node)
        source, node = node, node + 1
        for layer in diagram.layers:
            placed.append((layer, source, node, node + layer.targets))
            source, node = node, node + layer.targets
        last_nodes.append(np.arange(source, node))
    placed.sort(key=lambda item: item[0].variable)
    layers, nodes = [item[0] for item in placed], np.array([item[1:] for item in placed])
    price_start = starts([values[layer.variable] for layer in layers])
    first_arc = starts([len(layer.value) for layer in layers])
    ends = np.empty((2, first_arc[-1]), np.int32)
    for (layer, source, target, _), first, end in zip(placed, first_arc, first_arc[1:]):
        ends[:, first:end] = layer.source + source, layer.target + target
    arcs = [np.bincount(layer.value, minlength=values[layer.variable]) for layer in layers]
    distance = np.zeros((3, node))
    distance[TO_END:, np.concatenate(last_nodes)] = in_units(np.concatenate([one.costs for one in diagrams]))
    return Decomposition(
        value_start=starts(values),
        cost=np.zeros(sum(values)),
        layer_start=starts_of(np.array([layer.variable for layer in layers]), len(values)),
        nodes=nodes,
        price_start=price_start,
        price=np.zeros(price_start[-1]),
        marginal=np.zeros(price_start[-1]),
        arc_start=starts(np.concatenate(arcs)),
        ends=ends,
        distance=distance,
        roots=roots,
    )
