"""Gives a total that no valid timetable of an exam session can be below."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations

import numpy as np

from soft_tt.garbage import collected_seldom
from soft_tt.model.exams.bit_sets import each_bit, union_of
from soft_tt.model.exams.problem import ExamProblem
from soft_tt.solver.exams.bound.branch_and_bound import least_total, most_exams
from soft_tt.solver.exams.bound.clique_packing import packed_cost
from soft_tt.solver.exams.bound.cliques import ExamGraph
from soft_tt.solver.exams.bound.crowding import crowded_cliques
from soft_tt.solver.exams.bound.effort import Effort, EffortSpentError, StopTest
from soft_tt.solver.exams.bound.lagrangian import PeriodLimit, least_own_cost
from soft_tt.solver.exams.bound.loads import least_load_cost
from soft_tt.solver.exams.bound.own_costs import own_costs
from soft_tt.solver.exams.bound.room_demands import room_demands
from soft_tt.solver.exams.bound.session import NumberedSession, ordered
from soft_tt.solver.exams.bound.spacing import fewest_clashes, least_costs_by_size
from soft_tt.solver.exams.bound.tables import FORBIDDEN, PairTables

_STEPS_FOR_PAIRS = 100_000
_STEPS_FOR_CROWDING = 100_000
_STEPS_FOR_PACKING = 300_000
_STEPS_FOR_PRICES = 150_000
_STEPS_FOR_EXACT_SEARCH = 800_000
_EXAMS_FOR_EXACT_SEARCH = 25
_LARGEST_CLIQUE = 100
_MOST_PRICED_CLIQUES = 40


@collected_seldom()
def exam_lower_bound(
    problem: ExamProblem, must_stop: StopTest | None = None, iterations: int | None = None
) -> int:
    """Gives the bound, or 0 if it finds that there is no valid timetable. `must_stop` cuts it short.

    Beside a search of few `iterations`, the exact search takes fewer steps too.
    """
    tables = PairTables(NumberedSession(problem))
    if not all(tables.session.domains):
        return 0
    bound = BoundByParts(tables, must_stop).total()
    if len(problem.exams) <= min(_EXAMS_FOR_EXACT_SEARCH, most_exams(len(problem.periods))):
        steps = _STEPS_FOR_EXACT_SEARCH
        if iterations:
            steps = min(steps, max(steps // 8, iterations // 4))
        bound = max(bound, least_total(tables, Effort(steps, must_stop)))
    return bound if bound < FORBIDDEN else 0


class BoundByParts:
    """Splits the total into parts that have no cost in common, and adds up a bound on each."""

    def __init__(self, tables: PairTables, must_stop: StopTest | None = None) -> None:
        self.tables, self.session, self.must_stop = tables, tables.session, must_stop
        self.own = own_costs(tables)
        self.shared = dict(self.session.shared)  # the students of each pair that no part has counted yet
        self.clashing = dict(self.session.clashing)  # likewise, with the instructors

    def total(self) -> int:
        self._charge_pinned_exams_to_others()
        # Packing the cliques comes last, since it is the slowest part, and still counts if it is cut short.
        parts = [self._own_costs(), self._pairs_under_rules(), self._crowded_cliques(), self._cliques()]
        return sum(parts) + least_load_cost(self.session)

    def _charge_pinned_exams_to_others(self) -> None:
        """Adds what students pay beside an exam with one period to the own costs of their other exams."""
        pins = {
            e: domain.bit_length() - 1
            for e, domain in enumerate(self.session.domains)
            if domain.bit_count() == 1
        }
        if not pins:
            return
        table = self.tables.of_one_student
        for exam, period in pins.items():
            pairs = {other: ordered(exam, other) for other in self.session.neighbours[exam]}
            students = np.array([self.shared.pop(pair, 0) for pair in pairs.values()], np.int64)
            self.own[list(pairs)] += np.outer(students, table[period])
            for pair in pairs.values():
                self.clashing.pop(pair, None)
            if self.session.clash_weight is None:
                self.own[list(pairs), period] = FORBIDDEN

    def _pairs_under_rules(self) -> int:
        """Takes the least cost of each pair of exams that has links of its own, as far as the steps go."""
        session, tables, effort, total = (
            self.session,
            self.tables,
            Effort(_STEPS_FOR_PAIRS, self.must_stop),
            0,
        )
        pairs = [(one, other) for one, others in session.own_links.items() for other in others if one < other]
        with suppress(EffortSpentError):
            for pair in pairs:
                table = tables.of_links(session.links(*pair), effort)
                effort.spend(10 + table.size // 100)
                table += self.shared.get(pair, 0) * tables.of_one_student
                first, second = (tables.outside(session.domains[exam]) for exam in pair)
                table += first[:, np.newaxis] + second
                if least := int(table.min()):
                    total += least
                    self.shared.pop(pair, None)
                    self.clashing.pop(pair, None)
        return total

    def _crowded_cliques(self) -> int:
        """Counts the clashes of cliques that are confined to fewer periods than they have exams."""
        session, total = self.session, 0
        if not session.clash_weight:
            return 0
        graph, effort = ExamGraph(self.clashing), Effort(_STEPS_FOR_CROWDING, self.must_stop)
        for exams, _, most in crowded_cliques(session, graph, session.domains, (), effort):
            pairs = list(combinations(sorted(exams), 2))
            people = min(self.clashing[pair] for pair in pairs)
            total += people * session.clash_weight * fewest_clashes(len(exams), most)
            for pair in pairs:
                if students := min(self.shared.pop(pair, 0), self.clashing[pair] - people):
                    self.shared[pair] = students
        return total

    def _cliques(self) -> int:
        session, effort = self.session, Effort(_STEPS_FOR_PACKING, self.must_stop)
        if not self.shared or not self.tables.of_one_student.any():
            return 0
        periods = list(each_bit(union_of(session.domains)))
        table = self.tables.of_one_student.copy()
        if session.clash_weight is None:
            np.fill_diagonal(table, FORBIDDEN)
        with suppress(EffortSpentError):
            table += self.tables.of_links(
                [*session.student_links, *session.rules_for_all_students],
                Effort(_STEPS_FOR_PAIRS, self.must_stop),
            )
        position = session.problem.position.__getitem__
        students = Counter(
            tuple(map(position, exams)) for exams in session.problem.exams_of.values() if exams[2:]
        )
        largest = min(_LARGEST_CLIQUE, max(map(len, session.neighbours)) + 1)
        # A rule may have an order, and the table is read with the earlier period first.
        table = np.minimum(np.minimum(table, table.T), FORBIDDEN)[np.ix_(periods, periods)]
        return packed_cost(self.shared, students, least_costs_by_size(table, largest), effort)

    def _own_costs(self) -> int:
        effort = Effort(_STEPS_FOR_PRICES, self.must_stop)
        dearest = np.where(self.own < FORBIDDEN, self.own, 0).max(axis=1)
        regrets = dearest - self.own.min(axis=1)
        if regrets.min() < 0:
            return FORBIDDEN
        limits = []
        if regrets.any():
            limits = [PeriodLimit(d.amounts, d.capacity) for d in room_demands(self.session.supply)]
            limits += self._one_at_a_time(regrets.tolist(), effort.part(effort.left // 4))
        return least_own_cost(self.own, limits, effort)

    def _one_at_a_time(self, regrets: list[int], effort: Effort) -> Iterator[PeriodLimit]:
        """Yields cliques of the exams whose period matters most. Each period holds one of a clique."""
        if self.session.clash_weight is not None:
            return
        graph, capacity = ExamGraph(self.session.clashing), [1] * self.tables.periods
        for least in sorted({max(regrets), 1}, reverse=True):
            unused = graph.vertices(exam for exam, regret in enumerate(regrets) if regret >= least)
            for _ in range(_MOST_PRICED_CLIQUES // 2):
                if unused and not effort.is_spent:
                    clique = graph.grow([], unused, effort)
                    unused &= ~sum(1 << vertex for vertex in clique)
                    yield PeriodLimit({graph.exams[vertex]: 1 for vertex in clique}, capacity)
