"""Decision diagrams: layered graphs whose paths are the values that a few variables may take together."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from soft_tt.solver.arrays.ranges import Array

MOST_ARCS = 100_000  # of one diagram


class Step(NamedTuple):
    """What each value of a variable does to a state, which is a number."""

    variable: int
    adds: Array
    needs_free: Array  # the bits of the state that must be 0


class Layer(NamedTuple):
    """The arcs of one variable, in order of value. The nodes on each side are numbered from 0."""

    variable: int
    value: Array
    source: Array
    target: Array
    targets: int  # how many nodes follow it


class Diagram(NamedTuple):
    """Layers in order of variable, and the cost of ending in each last node."""

    layers: list[Layer]
    costs: Array

    @property
    def arcs(self) -> int:
        return sum(len(layer.value) for layer in self.layers)


def unfold(steps: Sequence[Step]) -> tuple[list[Layer], Array] | None:
    """Take the steps from state 0. Returns the layers and the last states, or None if there are too many."""
    layers, states, arcs = [], np.zeros(1, np.int64), 0
    for variable, adds, needs_free in steps:
        if len(states) * len(adds) > 10 * MOST_ARCS:
            return None
        value, source = np.nonzero(needs_free[:, None] & states == 0)
        if (arcs := arcs + len(value)) > MOST_ARCS:
            return None
        states, target = np.unique(states[source] + adds[value], return_inverse=True)
        value, source, target = np.array([value, source, target], np.int32)
        layers.append(Layer(variable, value, source, target, len(states)))
    return layers, states


def finish(layers: list[Layer], costs: Array) -> Diagram:
    """Make a diagram, without the arcs that lead only to an infinite cost."""
    is_alive, kept = np.isfinite(costs), []
    for layer, sources in zip(layers[::-1], [*(layer.targets for layer in layers[-2::-1]), 1]):
        if not is_alive.all():
            arcs = is_alive[layer.target]
            layer = Layer(
                layer.variable, layer.value[arcs], layer.source[arcs], layer.target[arcs], layer.targets
            )
            is_alive = np.bincount(layer.source, minlength=sources) > 0
        kept.append(layer)
    return Diagram(kept[::-1], costs)
