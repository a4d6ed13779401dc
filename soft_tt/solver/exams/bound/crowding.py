"""Finds exams that must all lie apart, and have too few periods for that: the pigeonhole principle."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from soft_tt.model.exams.bit_sets import union_of
from soft_tt.solver.exams.bound.cliques import ExamGraph
from soft_tt.solver.exams.bound.conditions import Conditions
from soft_tt.solver.exams.bound.effort import Effort
from soft_tt.solver.exams.bound.hall_sets import overfull_places
from soft_tt.solver.exams.bound.session import NumberedSession

_MOST_PERIOD_SETS = 40


class CrowdedClique(NamedTuple):
    """Holds a clique whose exams are confined to some periods, which have room for `most` of them."""

    exams: list[int]
    periods: int
    most: int


def crowded_cliques(
    session: NumberedSession, graph: ExamGraph, domains: Sequence[int], conditions: Conditions, effort: Effort
) -> Iterator[CrowdedClique]:
    """Yields cliques with no exam in common. Linked exams take different periods, and meet `conditions`."""
    by_domain: dict[int, int] = defaultdict(int)
    for vertex, exam in enumerate(graph.exams):
        by_domain[domains[exam]] |= 1 << vertex
    unused, every_period = union_of(by_domain.values()), union_of(by_domain)
    crowding = Counter(
        {own: vertices.bit_count() / max(1, own.bit_count()) for own, vertices in by_domain.items()}
    )
    for periods in dict.fromkeys(
        [every_period, *(own for own, _ in crowding.most_common(_MOST_PERIOD_SETS))]
    ):
        confined = union_of(vertices for own, vertices in by_domain.items() if not own & ~periods)
        most, share = session.tests.most_apart(conditions, periods), effort.part(effort.left // 2)
        while clique := graph.clique_above(most, confined & unused, share):
            unused &= ~sum(1 << vertex for vertex in clique)
            yield CrowdedClique([graph.exams[vertex] for vertex in clique], periods, most)
    # Exams with different periods may also crowd one another, in a set that is no one exam's own.
    unused &= ~by_domain.get(every_period, 0)
    for vertex in sorted(range(len(graph.exams)), key=lambda v: domains[graph.exams[v]].bit_count()):
        if unused >> vertex & 1 and not effort.is_spent:
            exams = [graph.exams[member] for member in graph.grow([vertex], unused, effort)]
            effort.count(5 * len(exams))
            places = [1] * len(session.problem.periods)
            if (overfull := overfull_places(((domains[exam], 1) for exam in exams), places)) is not None:
                exams = [exam for exam in exams if not domains[exam] & ~overfull]
                unused &= ~graph.vertices(exams)
                yield CrowdedClique(exams, overfull, session.tests.most_apart(conditions, overfull))
