"""Knots: a few classes whose rules on dates cannot all be kept, as trying every timetable of them shows."""

from collections.abc import Callable, Iterator

import numpy as np

from soft_tt.solver.arrays.chance import Chance, below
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
    TERMS,
    Data,
)
from soft_tt.solver.arrays.ranges import owners, zeros
from soft_tt.solver.jit.bundle import Bundle, Ints, ReadOnly
from soft_tt.solver.jit.compiler import entry, kernel
from soft_tt.solver.rules.memo import Tallies, fresh_tallies
from soft_tt.solver.rules.pairs import find_link, link_cost_at
from soft_tt.solver.rules.tallies import cost_of_excess, count_move

_MOST_TIMETABLES = 10_000_000  # of one knot
_NODES = 50_000  # between looks at the clock


class Knot(Bundle):
    classes: Ints
    tallies: Ints  # soft ones, on these classes alone
    turn: Ints  # these two by depth
    first_turn: Ints
    depth: int  # negative once the search is over
    least: int


@kernel
def _is_allowed(data: Data, tallies: ReadOnly[Tallies], knot: ReadOnly[Knot], cls: int, option: int) -> bool:
    for earlier in range(knot.depth):
        other = knot.classes[earlier]
        link, time = find_link(data, cls, other), tallies.sheet.time[other]
        if (
            link != NONE
            and link_cost_at(data, link, data.link_base_cost[link], data.option_time[option], time) >= HARD
        ):
            return False
    return data.option_cost[option] < DEAD


@entry
def search_knot(data: Data, tallies: Tallies, knot: Knot, chance: Chance, nodes: int) -> None:
    """Each class starts at a random time, so that a timetable that costs nothing turns up soon."""
    for _ in range(nodes):
        if knot.depth < 0:
            return
        cls, turn = knot.classes[knot.depth], knot.turn[knot.depth]
        first, options = data.option_start[cls], data.option_start[cls + 1] - data.option_start[cls]
        if turn == options or knot.least == 0:
            count_move(data, tallies, cls, 0, 0)
            knot.turn[knot.depth] = 0
            knot.depth -= 1
            continue
        if turn == 0:
            knot.first_turn[knot.depth] = below(chance, options)
        knot.turn[knot.depth], option = turn + 1, first + (knot.first_turn[knot.depth] + turn) % options
        if not _is_allowed(data, tallies, knot, cls, option):
            continue
        count_move(data, tallies, cls, data.option_time[option], 0)
        if knot.depth + 1 < len(knot.classes):
            knot.depth += 1
            continue
        cost = 0
        for index in range(len(knot.tallies)):
            cost += cost_of_excess(data, knot.tallies[index], tallies.excess[knot.tallies[index]])
        knot.least = min(knot.least, cost)


def _small_tallies(data: Data) -> dict[int, frozenset[int]]:
    """The classes of the soft tallies that depend on few times and nothing else, the smallest first."""
    asked, owner, count = data.terms[data.tally[:, TERMS]], owners(data.member_start), len(data.tally)
    size = np.bincount(owner, np.log(np.diff(data.option_start).clip(1))[data.member], count)
    is_wanted = (
        (asked[:, PENALTY] > 0) & (asked[:, FLAGS] & ON_ROOMS == 0) & (size <= np.log(_MOST_TIMETABLES))
    )
    is_wanted &= ~np.isin(asked[:, MODE], (IDLE, BALANCE)) & (np.diff(data.member_start) > 0)
    is_wanted[owner[data.member_slot != NONE]] = False
    return {
        tally: frozenset(data.member[slice(*data.member_start[tally : tally + 2])].tolist())
        for tally in np.argsort(size, kind="stable").tolist()
        if is_wanted[tally]
    }


def knot_costs(data: Data, chance: Chance, is_over: Callable[[], bool]) -> Iterator[int]:
    """The least costs of knots that share no tally, so that they add up."""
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
            for tally in data.entry_tally[slice(*data.entry_start[cls : cls + 2])].tolist()
        }
        inside = sorted(tally for tally in near if tally in unspent and unspent[tally] <= classes)
        knot = Knot(
            classes=sorted(classes),
            tallies=inside,
            turn=zeros(len(classes)),
            first_turn=zeros(len(classes)),
            least=NEVER,
        )
        while knot.depth >= 0:
            if is_over():
                return
            search_knot(data, tallies, knot, chance, _NODES)
        if 0 < knot.least < NEVER:
            yield knot.least
            for tally in inside:
                del unspent[tally]
