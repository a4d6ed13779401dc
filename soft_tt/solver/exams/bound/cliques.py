"""Finds cliques: sets of exams of which every two are linked, as by a student who sits both."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain

from soft_tt.model.exams.bit_sets import each_bit, union_of
from soft_tt.solver.exams.bound.effort import Effort, EffortSpentError


class ExamGraph:
    """Holds the links between exams. Its vertices are the linked exams, those with most links first."""

    def __init__(self, links: Collection[tuple[int, int]]) -> None:
        self.exams = [exam for exam, _ in Counter(chain.from_iterable(links)).most_common()]
        self.vertex_of = vertex_of = {exam: vertex for vertex, exam in enumerate(self.exams)}
        rows = [bytearray(len(self.exams) // 8 + 1) for _ in self.exams]
        for first, second in links:
            one, other = vertex_of[first], vertex_of[second]
            rows[one][other >> 3] |= 1 << (other & 7)
            rows[other][one >> 3] |= 1 << (one & 7)
        self.neighbours = [int.from_bytes(row, "little") for row in rows]
        self._steps_for_four = 2 + len(rows) // 1000  # looking at a vertex takes longer in a larger graph

    def vertices(self, exams: Iterable[int]) -> int:
        return union_of(1 << self.vertex_of[exam] for exam in exams if exam in self.vertex_of)

    def grow(self, clique: Sequence[int], among: int, effort: Effort) -> list[int]:
        """Adds vertices to a clique while any fits, each time the one that leaves most others to add."""
        grown, neighbours = list(clique), self.neighbours
        for vertex in clique:
            among &= neighbours[vertex]
        while among:
            size = among.bit_count()
            effort.count(1 + size * self._steps_for_four // 4)
            links = {vertex: (neighbours[vertex] & among).bit_count() for vertex in each_bit(among)}
            best = max(links, key=links.__getitem__)
            # A vertex that is linked to all the others rules none out, so all such are taken at once.
            for vertex in [v for v in links if links[v] == size - 1] or [best]:
                grown.append(vertex)
                among &= neighbours[vertex]
        return grown

    def clique_above(self, size: int, among: int, effort: Effort) -> list[int]:
        """Looks for more than `size` vertices that form a clique. The list is empty if it finds none.

        It is Tomita's branch and bound: a clique has at most one vertex of each colour.
        """
        with suppress(EffortSpentError):
            clique: list[int] = []
            branches = [self._branches(among, size, effort)]
            while branches:
                if (branch := next(branches[-1], None)) is None:
                    branches.pop()
                    del clique[-1:]
                    continue
                clique.append(branch[0])
                if len(clique) > size:
                    return self.grow(clique, among, effort)
                branches.append(self._branches(branch[1], size - len(clique), effort))
        return []

    def _branches(self, among: int, size: int, effort: Effort) -> Iterator[tuple[int, int]]:
        """Yields the vertices that `size` colours leave over, each with those that could join it."""
        effort.spend(2 + among.bit_count() * self._steps_for_four // 4)
        uncoloured = among
        for _ in range(size):
            free = uncoloured
            while free:
                lowest = free & -free
                uncoloured ^= lowest
                free = (free ^ lowest) & ~self.neighbours[lowest.bit_length() - 1]
        for vertex in each_bit(uncoloured):
            yield vertex, among & self.neighbours[vertex]
            among ^= 1 << vertex
