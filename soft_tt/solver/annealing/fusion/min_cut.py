"""Finds a minimum cut by shortest augmenting paths.

Each node has a gain, and each arc that leaves the chosen set has a cost. The cut gives the best set.
"""

from soft_tt.solver.arrays.data import NONE
from soft_tt.solver.jit.bundle import Bundle, Ints, Longs
from soft_tt.solver.jit.compiler import entry, kernel


class Network(Bundle):
    """The residual network."""

    gain: Longs
    is_taken: Ints
    arc_start: Ints  # node -> the arcs that leave it
    head: Ints
    reverse: Ints
    capacity: Longs
    # Scratch space.
    queue: Ints
    reached_by: Ints  # an arc
    seen: Longs
    stamp: int


@kernel
def _nearest_loss(network: Network, source: int) -> int:
    """Find a node with a negative gain that flow can reach, or else take every node that it reaches."""
    network.stamp += 1
    network.queue[0], network.seen[source] = source, network.stamp
    done, count = 0, 1
    while done < count:
        node = network.queue[done]
        done += 1
        for arc in range(network.arc_start[node], network.arc_start[node + 1]):
            head = network.head[arc]
            if (
                network.capacity[arc] > 0
                and network.seen[head] != network.stamp
                and not network.is_taken[head]
            ):
                network.seen[head], network.reached_by[head], network.queue[count] = network.stamp, arc, head
                count += 1
                if network.gain[head] < 0:
                    return head
    for index in range(count):
        network.is_taken[network.queue[index]] = 1
    return NONE


@kernel
def _push(network: Network, source: int, sink: int) -> None:
    """Send as much flow as fits along the path that was just found."""
    amount, node = min(network.gain[source], -network.gain[sink]), sink
    while node != source:
        arc = network.reached_by[node]
        amount, node = min(amount, network.capacity[arc]), network.head[network.reverse[arc]]
    network.gain[source] -= amount
    network.gain[sink] += amount
    node = sink
    while node != source:
        arc = network.reached_by[node]
        network.capacity[arc] -= amount
        network.capacity[network.reverse[arc]] += amount
        node = network.head[network.reverse[arc]]


@entry
def take_best_set(network: Network) -> None:
    """Set `is_taken`, by shortest augmenting paths. Gains and capacities are used up."""
    for source in range(len(network.gain)):
        while network.gain[source] > 0 and not network.is_taken[source]:
            sink = _nearest_loss(network, source)
            if sink != NONE:
                _push(network, source, sink)
