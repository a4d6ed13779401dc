"""A lower bound by enumeration, for a few classes whose soft rules on dates cannot all be kept.

A cluster is the classes of one such rule, with every other such rule on those classes alone. All its
timetables are tried, and the cheapest is a bound. Each rule counts in one cluster only.
"""

from collections.abc import Callable, Iterator

import numpy as np

from soft_tt.solver.arrays.data import (
    BALANCE,
    DEAD,
    FLAGS,
    HARD,
    IDLE,
    MODE,
    NEVER,
    NONE,
    ON_ROOMS,
    PENALTY,
    SPEC,
    Data,
)
from soft_tt.solver.arrays.ranges import owners, zeros
from soft_tt.solver.arrays.rng import Rng, random_below
from soft_tt.solver.jit.bundle import Bundle, Ints, ReadOnly
from soft_tt.solver.jit.compiler import entry, kernel
from soft_tt.solver.rules.pairs import find_link, link_cost_at
from soft_tt.solver.rules.tallies import cost_of_excess, count_move
from soft_tt.solver.rules.tally_state import Tallies, fresh_tallies

_MOST_TIMETABLES = 10_000_000  # of one cluster
_NODES = 50_000  # between looks at the clock


class RuleCluster(Bundle):
    """A cluster, and the state of the depth-first search through its timetables."""

    classes: Ints
    tallies: Ints  # soft ones, on these classes alone
    turn: Ints  # these two by depth
    first_turn: Ints
    depth: int  # negative once the search is over
    least: int


@kernel
def _is_allowed(
    data: Data, tallies: ReadOnly[Tallies], cluster: ReadOnly[RuleCluster], cls: int, time_option: int
) -> bool:
    for earlier in range(cluster.depth):
        other = cluster.classes[earlier]
        link, time = find_link(data, cls, other), tallies.meetings.time[other]
        if (
            link != NONE
            and link_cost_at(
                data, link, data.links.base_cost[link], data.time_options.time[time_option], time
            )
            >= HARD
        ):
            return False
    return data.time_options.cost[time_option] < DEAD


@entry
def search_cluster(data: Data, tallies: Tallies, cluster: RuleCluster, rng: Rng, nodes: int) -> None:
    """Try up to `nodes` more placements.

    Each class starts at a random time, so that a timetable that costs nothing turns up soon.
    """
    for _ in range(nodes):
        if cluster.depth < 0:
            return
        cls, turn = cluster.classes[cluster.depth], cluster.turn[cluster.depth]
        first, time_options = (
            data.time_options.start[cls],
            data.time_options.start[cls + 1] - data.time_options.start[cls],
        )
        if turn == time_options or cluster.least == 0:
            count_move(data, tallies, cls, 0, 0)
            cluster.turn[cluster.depth] = 0
            cluster.depth -= 1
            continue
        if turn == 0:
            cluster.first_turn[cluster.depth] = random_below(rng, time_options)
        cluster.turn[cluster.depth], time_option = (
            turn + 1,
            first + (cluster.first_turn[cluster.depth] + turn) % time_options,
        )
        if not _is_allowed(data, tallies, cluster, cls, time_option):
            continue
        count_move(data, tallies, cls, data.time_options.time[time_option], 0)
        if cluster.depth + 1 < len(cluster.classes):
            cluster.depth += 1
            continue
        cost = 0
        for index in range(len(cluster.tallies)):
            cost += cost_of_excess(data, cluster.tallies[index], tallies.excess[cluster.tallies[index]])
        cluster.least = min(cluster.least, cost)


def _small_tallies(data: Data) -> dict[int, frozenset[int]]:
    """Map the soft tallies that depend on few times and nothing else to their classes, smallest first."""
    specs, owner, count = (
        data.specs.table[data.tallies.table[:, SPEC]],
        owners(data.tallies.member_start),
        len(data.tallies.table),
    )
    size = np.bincount(owner, np.log(np.diff(data.time_options.start).clip(1))[data.tallies.member], count)
    is_wanted = (
        (specs[:, PENALTY] > 0) & (specs[:, FLAGS] & ON_ROOMS == 0) & (size <= np.log(_MOST_TIMETABLES))
    )
    is_wanted &= ~np.isin(specs[:, MODE], (IDLE, BALANCE)) & (np.diff(data.tallies.member_start) > 0)
    is_wanted[owner[data.tallies.member_seat != NONE]] = False
    return {
        tally: frozenset(data.tallies.member[slice(*data.tallies.member_start[tally : tally + 2])].tolist())
        for tally in np.argsort(size, kind="stable").tolist()
        if is_wanted[tally]
    }


def cluster_costs(data: Data, rng: Rng, is_over: Callable[[], bool]) -> Iterator[int]:
    """Yield the least costs of clusters that share no tally, so that they add up."""
    if not (unspent := _small_tallies(data)):
        return
    tallies, tried = fresh_tallies(data), set()
    for classes in list(unspent.values()):
        if classes in tried:
            continue
        tried.add(classes)
        near = {
            tally
            for cls in classes
            for tally in data.tallies.entry_tally[slice(*data.tallies.entry_start[cls : cls + 2])].tolist()
        }
        inside = sorted(tally for tally in near if tally in unspent and unspent[tally] <= classes)
        cluster = RuleCluster(
            classes=sorted(classes),
            tallies=inside,
            turn=zeros(len(classes)),
            first_turn=zeros(len(classes)),
            least=NEVER,
        )
        while cluster.depth >= 0:
            if is_over():
                return
            search_cluster(data, tallies, cluster, rng, _NODES)
        if 0 < cluster.least < NEVER:
            yield cluster.least
            for tally in inside:
                del unspent[tally]
