"""Bounds the costs of pairs of exams, by dividing the students that they share among cliques.

If every two of some exams share n students, they cost at least as much as n students who sit them all. Each
shared student of a pair is used once, so the cliques' costs add up.
"""

import heapq
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import combinations
from math import comb

from soft_tt.solver.exams.bound.cliques import ExamGraph
from soft_tt.solver.exams.bound.effort import Effort
from soft_tt.solver.exams.bound.session import NumberedPair


def packed_cost(
    shared: Mapping[NumberedPair, int],
    students: Counter[tuple[int, ...]],
    least: Sequence[int],
    effort: Effort,
) -> int:
    """Gives the better of two packings: the largest cliques first, or students' own exams first.

    `students` counts those who sit each list of exams. `least` is the cost of a clique, by its size.
    """
    pair_cost = least[2]
    gains = [max(0, cost - comb(size, 2) * pair_cost) for size, cost in enumerate(least)]
    best = 0
    if any(gains):
        costly = {exams: n for exams, n in students.items() if gains[min(len(exams), len(gains) - 1)]}
        by_size = sorted(costly.items(), key=lambda entry: -len(entry[0]))
        packing = CliquePacking(shared, gains)
        packing.take_largest(effort.part(effort.left // 2) if costly else effort)
        packing.take_each(by_size)
        best = packing.gain
        if costly:
            packing = CliquePacking(shared, gains)
            packing.take_each(by_size)
            packing.take_largest(effort)
            best = max(best, packing.gain)
    return pair_cost * sum(shared.values()) + best


class CliquePacking:
    """Holds the shared students that no clique has used yet, and what the cliques gain over single pairs."""

    def __init__(self, shared: Mapping[NumberedPair, int], gains: Sequence[int]) -> None:
        self.left, self.gains, self.gain = dict(shared), gains, 0

    def take_each(self, students: Sequence[tuple[tuple[int, ...], int]]) -> None:
        for exams, alike in students:
            self._take(exams, alike)

    def take_largest(self, effort: Effort) -> None:
        """Takes cliques greedily. An exam waits by the size of the last clique that was grown from it."""
        graph = ExamGraph([pair for pair, students in self.left.items() if students])
        smallest = next(size for size, gain in enumerate(self.gains) if gain)
        everyone = (1 << len(graph.exams)) - 1
        waiting = [(-len(self.gains), vertex) for vertex in range(len(graph.exams))]
        first_look = effort.part(effort.left // 3)
        while waiting and not effort.is_spent:
            expected, vertex = heapq.heappop(waiting)
            is_new = expected == -len(self.gains)
            if graph.neighbours[vertex].bit_count() + 1 < smallest:
                continue
            if is_new and first_look.is_spent:
                heapq.heappush(waiting, (-smallest, vertex))
                continue
            clique = graph.grow([vertex], everyone, first_look if is_new else effort)[: len(self.gains) - 1]
            if len(clique) < smallest:
                continue
            if not waiting or len(clique) >= -waiting[0][0] or (not is_new and len(clique) >= -expected - 1):
                effort.count(len(clique) ** 2 // 4)
                for first, second in self._take(sorted(graph.exams[member] for member in clique)):
                    one, other = graph.vertex_of[first], graph.vertex_of[second]
                    graph.neighbours[one] ^= 1 << other
                    graph.neighbours[other] ^= 1 << one
            heapq.heappush(waiting, (-len(clique), vertex))

    def _take(self, exams: Sequence[int], most: int | None = None) -> list[NumberedPair]:
        """Uses a clique as often as its pairs allow, and returns those that have no students left."""
        pairs, left = list(combinations(exams, 2)), self.left
        times = min(left.get(pair, 0) for pair in pairs)
        if not (times := times if most is None else min(times, most)):
            return []
        self.gain += times * self.gains[min(len(exams), len(self.gains) - 1)]
        for pair in pairs:
            left[pair] -= times
        return [pair for pair in pairs if not left[pair]]
