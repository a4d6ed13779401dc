"""Shares duties among people by a maximum flow, with loads as even as any maximum flow allows.

The network runs from each person, through that person's periods, to pools of posts that are alike. The
least loaded person always looks for the next augmenting path. No such path lowers anybody's load, so this
is the greedy algorithm on a polymatroid, which gives the least sum of squared loads.

Sets of pools are the bits of integers, so a search takes a few operations for each duty that it visits.
"""

from collections import defaultdict, deque
from collections.abc import Sequence
from typing import NamedTuple

from soft_tt.model.exams.bit_sets import each_bit


class PostPool(NamedTuple):
    """Describes some posts of one period that the same people can take."""

    period: int
    size: int
    barred: frozenset[int]  # the people who cannot
    is_urgent: bool  # in a shortage, these are filled before the others


def share_duties(pools: Sequence[PostPool], limits: Sequence[int | None]) -> list[list[int]]:
    """Gives the people of each pool. `limits` holds the most duties of each person, if there is a most."""
    sizes = [pool.size for pool in pools]
    flow = _DutyFlow(pools, limits).fill(sizes)
    if any(pool.is_urgent and len(people) < pool.size for pool, people in zip(pools, flow.people)):
        urgent_first = _DutyFlow(pools, limits).fill([pool.size if pool.is_urgent else 0 for pool in pools])
        covered = [len(people) for people in urgent_first.fill(sizes).people]
        # By the Mendelsohn-Dulmage theorem, the most even loads can cover just these posts too.
        flow = _DutyFlow(pools, limits).fill(covered)
    return [sorted(people) for people in flow.people]


class _DutyFlow:
    """Holds who is in which pool, and adds to that one augmenting path at a time."""

    def __init__(self, pools: Sequence[PostPool], limits: Sequence[int | None]) -> None:
        self.people: list[set[int]] = [set() for _ in pools]
        self._limits, self._loads = limits, [0] * len(limits)
        self._eligible = [(1 << len(pools)) - 1] * len(limits)
        self._busy = [0] * len(limits)  # the pools of the periods in which each person has a duty
        of_period: dict[int, int] = defaultdict(int)
        for number, pool in enumerate(pools):
            of_period[pool.period] |= 1 << number
            for person in pool.barred:
                self._eligible[person] ^= 1 << number
        self._same_period = [of_period[pool.period] for pool in pools]
        self._sizes: Sequence[int] = ()
        self._open = 0  # the pools that have a post left
        self._hopeless = 0  # the pools from which no path leads to an open one

    def fill(self, sizes: Sequence[int]) -> "_DutyFlow":
        """Fills the pools up to these sizes, as far as that can be done. No pool loses a duty."""
        self._sizes, self._hopeless = sizes, 0
        self._open = sum(1 << pool for pool, size in enumerate(sizes) if len(self.people[pool]) < size)
        waiting = deque(range(len(self._limits)))
        while waiting and self._open:
            person = waiting.popleft()
            if self._loads[person] != self._limits[person] and self._augment(person):
                self._loads[person] += 1
                waiting.append(person)
        return self

    def _augment(self, first: int) -> bool:
        """Gives one more duty to this person, if need be by moving others from one duty to another."""
        seen = self._hopeless
        entered_by: dict[int, tuple[int, int | None]] = {}  # who would join each pool, and from which
        movers = deque[tuple[int, int | None]]([(first, None)])
        while movers:
            person, left = mover = movers.popleft()
            busy = self._busy[person] if left is None else self._busy[person] ^ self._same_period[left]
            reached = self._eligible[person] & ~(busy | seen)
            if reached & self._open:
                pool = next(each_bit(reached & self._open))
                self._shift(pool, entered_by | {pool: mover})
                return True
            seen |= reached
            for pool in each_bit(reached):
                entered_by[pool] = mover
                movers.extend((member, pool) for member in sorted(self.people[pool]))
        self._hopeless = seen
        return False

    def _shift(self, last: int, entered_by: dict[int, tuple[int, int | None]]) -> None:
        """Moves each person along the path that ends in this open pool."""
        pool: int | None = last
        while pool is not None:
            person, left = entered_by[pool]
            self.people[pool].add(person)
            self._busy[person] ^= self._same_period[pool]
            if left is not None:
                self.people[left].remove(person)
                self._busy[person] ^= self._same_period[left]
            pool = left
        if len(self.people[last]) == self._sizes[last]:
            self._open ^= 1 << last
