"""Finds the sets that break Hall's condition, by a maximum flow from those who need to those who supply."""

from collections import defaultdict, deque
from collections.abc import Hashable, Iterator, Mapping
from itertools import pairwise
from typing import Generic, TypeVar

Taker = TypeVar("Taker", bound=Hashable)
Giver = TypeVar("Giver", bound=Hashable)


class Transport(Generic[Taker, Giver]):
    """Meets demands from supplies, along routes that each carry at most some amount."""

    def __init__(
        self,
        demands: Mapping[Taker, int],
        supplies: Mapping[Giver, int],
        routes: Mapping[Taker, Mapping[Giver, int]],
    ) -> None:
        self._demands, self._supplies, self._routes = demands, supplies, routes
        self._spare = dict(supplies)
        self._flow: dict[Giver, dict[Taker, int]] = defaultdict(lambda: defaultdict(int))
        # No path leads from these to a spare supply, and no later flow can open one.
        self._stuck: set[Taker] = set()
        self._exhausted: set[Giver] = set()

    def shortfalls(self) -> Iterator[tuple[list[Taker], dict[Giver, int]]]:
        """Yields each connected set of takers that needs more than it can get, with what each giver has."""
        for taker, demand in self._demands.items():
            while demand > 0 and taker not in self._stuck:
                demand -= self._augment(taker, demand)
        for takers in self._components():
            offered: dict[Giver, int] = defaultdict(int)
            for taker in takers:
                for giver, amount in self._routes[taker].items():
                    offered[giver] += amount
            most = {giver: min(amount, self._supplies[giver]) for giver, amount in offered.items()}
            if sum(most.values()) < sum(self._demands[taker] for taker in takers):
                yield takers, most

    def _augment(self, first: Taker, wanted: int) -> int:
        """Sends what it can along a shortest path, on which each taker hands a giver to the one before."""
        reached_from: dict[Giver, Taker] = {}
        gives_up: dict[Taker, Giver | None] = {first: None}
        queue = deque([first])
        while queue:
            taker = queue.popleft()
            for giver, most in self._routes[taker].items():
                flow = self._flow[giver]
                if giver in reached_from or giver in self._exhausted or flow.get(taker, 0) >= most:
                    continue
                reached_from[giver] = taker
                if self._spare[giver]:
                    return self._send(giver, wanted, reached_from, gives_up)
                for other, amount in flow.items():
                    if amount and other not in gives_up and other not in self._stuck:
                        gives_up[other] = giver
                        queue.append(other)
        self._stuck.update(gives_up)
        self._exhausted.update(reached_from)
        return 0

    def _send(
        self, last: Giver, wanted: int, reached_from: dict[Giver, Taker], gives_up: dict[Taker, Giver | None]
    ) -> int:
        path = [last]
        while (earlier := gives_up[reached_from[path[-1]]]) is not None:
            path.append(earlier)
        more = [(giver, reached_from[giver]) for giver in path]
        less = [(earlier, reached_from[giver]) for giver, earlier in pairwise(path)]
        amount = min(
            wanted,
            self._spare[last],
            *(self._routes[taker][giver] - self._flow[giver][taker] for giver, taker in more),
            *(self._flow[giver][taker] for giver, taker in less),
        )
        for edges, change in ((more, amount), (less, -amount)):
            for giver, taker in edges:
                self._flow[giver][taker] += change
        self._spare[last] -= amount
        return amount

    def _components(self) -> Iterator[list[Taker]]:
        """Splits the stuck takers into sets that share no exhausted giver."""
        order = {taker: number for number, taker in enumerate(self._demands) if taker in self._stuck}
        takers_of: dict[Giver, list[Taker]] = defaultdict(list)
        for taker in order:
            for giver in self._exhausted.intersection(self._routes[taker]):
                takers_of[giver].append(taker)
        left = set(order)
        for first in filter(left.__contains__, order):
            found = [first]
            left.remove(first)
            for taker in found:
                for giver in self._routes[taker]:
                    others = left.intersection(takers_of.pop(giver, ()))
                    left -= others
                    found += others
            yield sorted(found, key=order.__getitem__)
