"""Solves a few exams exactly, by branch and bound over their periods.

For costs it is a Russian doll search (Verfaillie, Lemaître and Schiex, 1996): it solves the last exam, then
the last two, and so on, and each result bounds the next search. So it has a bound even if it is cut short.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from contextlib import suppress
from itertools import combinations

import numpy as np

from soft_tt.model.exams.bit_sets import each_bit
from soft_tt.model.exams.timetable import ExamPlacement
from soft_tt.scoring.exams.breach import BreachKind
from soft_tt.scoring.exams.students import StudentCosts
from soft_tt.solver.exams.bound.conditions import Requirement
from soft_tt.solver.exams.bound.effort import Effort, EffortSpentError
from soft_tt.solver.exams.bound.own_costs import period_costs
from soft_tt.solver.exams.bound.seating import SeatingSearch
from soft_tt.solver.exams.bound.session import ordered
from soft_tt.solver.exams.bound.tables import FORBIDDEN, CostTable, PairTables

_MOST_EXAMS = 60
_MOST_PLACES = 1_600  # the table of pairs holds the square of this


def most_exams(periods: int) -> int:
    """Gives the number of exams that an exact search can take."""
    return min(_MOST_EXAMS, _MOST_PLACES // periods)


def is_impossible(
    tables: PairTables, exams: Sequence[int], ignored: Sequence[Requirement], effort: Effort
) -> bool:
    """Tells whether it is proved that some exams cannot all be placed, even without some requirements."""
    try:
        search = ExamBranchAndBound(tables, exams, effort, counts_costs=False, ignored=ignored)
        return search.solve() >= FORBIDDEN
    except EffortSpentError:
        return False


def least_total(tables: PairTables, effort: Effort) -> int:
    """Gives a lower bound for a whole small session, which is `FORBIDDEN` or more if it is impossible."""
    bound = 0
    with suppress(EffortSpentError):
        search = ExamBranchAndBound(tables, range(len(tables.session.domains)), effort, counts_costs=True)
        for size in range(1, len(search.exams) + 1):
            bound = search.solve_doll(size)
        bound = search.solve()
    return bound


class ExamBranchAndBound:
    """Searches the periods of some exams. Inside it, an exam goes by its place in `exams`."""

    def __init__(
        self,
        tables: PairTables,
        exams: Sequence[int],
        effort: Effort,
        counts_costs: bool,
        ignored: Sequence[Requirement] = (),
    ) -> None:
        self.session, self.problem = tables.session, tables.session.problem
        self.effort, self.counts_costs, self.ignored = effort, counts_costs, ignored
        self.exams = self._most_linked_first(exams)
        self.seating = self._seating_search()
        self.own = self._own_costs(tables)
        self.pairs = self._pair_costs(tables)
        self.students = self._students_with_loads()
        self._student_costs = StudentCosts(self.problem)
        self._loads: dict[object, int] = {}
        self._twins = self._earlier_twins()
        self._dolls = [0]  # the least cost of the last exams, by their number, in pairs and on their own
        self._is_doll, self._best = False, FORBIDDEN
        self._periods: dict[int, int] = {}

    def solve_doll(self, size: int) -> int:
        """Solves the last exams for the costs that add up. Returns the bound that this gives for all."""
        first = len(self.exams) - size
        self._is_doll, self._best = True, FORBIDDEN
        self._descend(list(range(first, len(self.exams))), self.own[first:], 0)
        self._dolls.append(self._best)
        return self._best + int(self.own[:first].min(axis=1).sum())

    def solve(self) -> int:
        """Gives the least cost of all the exams, with shared rooms and students' loads."""
        if self.counts_costs and not (self.seating or any(self.students)):
            return self._dolls[-1]
        self._is_doll, self._best = False, FORBIDDEN
        self._descend(list(range(len(self.exams))), self.own, 0)
        return self._best

    def _descend(self, free: list[int], costs: CostTable, paid: int) -> None:
        """Tries each period for one free exam. `costs` has a row for each, beside the placed exams."""
        if not free:
            self._best = min(self._best, paid + self._cost_of_room_rules())
            return
        row = 0 if self.counts_costs else int((costs < FORBIDDEN).sum(axis=1).argmin())
        exam, rest = free[row], free[:row] + free[row + 1 :]
        used = set(self._periods.values())
        affordable = np.flatnonzero(costs[row] < self._best - paid).tolist()
        periods = [n for n in affordable if (twin := self._twins[n]) is None or twin in used]
        self.effort.spend(25 + len(periods) * costs.size // 250)
        if self.counts_costs:
            after = costs[1:] + self.pairs[exam, periods, exam + 1 :]
            # The dolls hold the exams' own costs, so only what the placed exams add to them is counted.
            added = (after - self.own[exam + 1 :] % FORBIDDEN).min(axis=2).sum(axis=1)
            future = np.maximum(after.min(axis=2).sum(axis=1), added + self._dolls[len(rest)])
        else:
            after = np.delete(costs, row, axis=0) + self.pairs[exam, periods][:, rest]
            future = after.min(axis=2).sum(axis=1)
        now = costs[row, periods]
        for bound, cost, index in sorted(zip((now + future).tolist(), now.tolist(), range(len(periods)))):
            if paid + bound >= self._best:
                break
            joint = 0 if self._is_doll else self._joint_cost(exam, periods[index])
            if paid + bound + joint < self._best:
                self._periods[exam] = periods[index]
                self._descend(rest, after[index], paid + cost + joint)
                del self._periods[exam]

    def _joint_cost(self, exam: int, period: int) -> int:
        """Gives what an exam adds in a period by sharing rooms, and to its students' loads."""
        cost = 0
        self.effort.spend(5 + 3 * len(self.students[exam]))
        if self.seating and (there := [self.exams[e] for e, own in self._periods.items() if own == period]):
            cost = self.seating.cost_of_sharing([*there, self.exams[exam]], period)
            if cost >= FORBIDDEN:
                return cost
            cost -= self.seating.cost_of_sharing(there, period)
        for student, sat, alike in self.students[exam]:
            before = [(other, self._periods[other]) for other in sat if other in self._periods]
            cost += alike * (self._load(student, [*before, (exam, period)]) - self._load(student, before))
        return cost

    def _load(self, student: str, placed: list[tuple[int, int]]) -> int:
        """Gives what one student pays for crowded days and under `max_exams`."""
        key = student, *((exam, self.problem.day_of[period]) for exam, period in placed)
        if key not in self._loads:
            self.effort.spend(15)
            places = {self.problem.exams[self.exams[exam]].id: ExamPlacement(n) for exam, n in placed}
            self._loads[key] = sum(
                FORBIDDEN if breach.cost is None else breach.cost
                for breach in self._student_costs.of_student(student, places)
                if breach.kind is not BreachKind.EXTRA_TIME_CLASH
                and self._counts(breach.rule or breach.kind, breach.cost)
            )
        return self._loads[key]

    def _cost_of_room_rules(self) -> int:
        """Gives what the rules on rooms add to a complete timetable, by binding different periods."""
        if self._is_doll or not (self.seating and self.seating.rules):
            return 0
        placed = [(self.exams[exam], period) for exam, period in self._periods.items()]
        bound = {exam for exams, _ in self.seating.rules for exam in exams}
        periods = {period for exam, period in placed if exam in bound}
        counted = sum(self.seating.cost_of_sharing([e for e, own in placed if own == n], n) for n in periods)
        together = self.seating.further_cost([entry for entry in placed if entry[1] in periods])
        return together if together >= FORBIDDEN else max(0, together - counted)

    def _counts(self, requirement: Requirement, cost: int | None) -> bool:
        return (cost is None or (self.counts_costs and cost > 0)) and requirement not in self.ignored

    def _most_linked_first(self, exams: Sequence[int]) -> list[int]:
        """Orders exams so that each has as much as possible in common with those before it."""
        self.effort.spend(len(exams) ** 2)
        ties: dict[int, Counter[int]] = {exam: Counter() for exam in exams}
        for first, second in combinations(sorted(exams), 2):
            rules = len(self.session.own_links.get(first, {}).get(second, ()))
            ties[first][second] = ties[second][first] = (
                self.session.shared.get((first, second), 0) + 10 * rules
            )
        order: list[int] = []
        pull: Counter[int] = Counter()
        while ties:
            order.append(
                max(ties, key=lambda e: (self.session.domains[e].bit_count() == 1, pull[e], ties[e].total()))
            )
            pull.update(ties.pop(order[-1]))
        return order

    def _seating_search(self) -> SeatingSearch | None:
        if not self.problem.rooms or BreachKind.NO_ROOM in self.ignored:
            return None
        names = set(self.session.names(self.exams))
        self.effort.spend(len(self.session.room_rules) // 5)
        among = (pair for pair in self.session.room_rules if pair.first in names and pair.second in names)
        rules = [pair for pair in among if self._counts(pair.rule, pair.rule.penalty)]
        return SeatingSearch(self.session.supply, rules, self.counts_costs, self.effort)

    def _own_costs(self, tables: PairTables) -> CostTable:
        domains = self.session.domains if self.seating else self.session.allowed
        costs = np.array([tables.outside(domains[exam]) for exam in self.exams])
        self.effort.spend(costs.size)
        if self.counts_costs:
            costs += period_costs(self.problem, [self.problem.exams[exam] for exam in self.exams])
        if self.seating:
            for row, exam in zip(costs, self.exams):
                for period in each_bit(domains[exam]):
                    row[period] += self.seating.cost_alone(exam, period)
        return np.minimum(costs, FORBIDDEN)

    def _pair_costs(self, tables: PairTables) -> CostTable:
        """Gives the costs by an exam, its period, another exam and its period."""
        self.effort.spend(self.own.size**2 // 200)
        costs = np.zeros(self.own.shape * 2, np.int64)
        for (one, first), (other, second) in combinations(enumerate(self.exams), 2):
            links = [
                link
                for link in self.session.links(first, second)
                if self._counts(link.requirement, link.cost)
            ]
            table = tables.of_links(links, self.effort)
            if self.counts_costs:
                table += self.session.shared.get(ordered(first, second), 0) * tables.of_one_student
            costs[one, :, other], costs[other, :, one] = table, table.T
        return np.minimum(costs, FORBIDDEN, out=costs)

    def _students_with_loads(self) -> list[list[tuple[str, list[int], int]]]:
        """Lists for each exam the students whose loads may count, their exams, and how many are alike."""
        problem = self.problem
        limits = [limit for limit in problem.load_limits if self._counts(limit, limit.penalty)]
        thresholds = [limit.most for limit in limits]
        if self._counts(BreachKind.THREE_IN_A_DAY, problem.weights.three_in_a_day):
            thresholds.append(2)
        sits, alike = defaultdict(list), defaultdict(list)
        for exam, number in enumerate(self.exams if thresholds else ()):
            self.effort.spend(len(problem.exams[number].students) // 2)
            for student in problem.exams[number].students:
                sits[student].append(exam)
        named = [set(limit.students) for limit in limits]
        for student, sat in sits.items():
            if len(sat) > min(thresholds):
                alike[tuple(sat), tuple(student in names for names in named)].append(student)
        found: list[list[tuple[str, list[int], int]]] = [[] for _ in self.exams]
        for students in alike.values():
            for exam in sits[students[0]]:
                found[exam].append((students[0], sits[students[0]], len(students)))
        return found

    def _earlier_twins(self) -> list[int | None]:
        """Gives each period the last one before it that could change places with it, if there is one.

        Of such periods, an empty one need only be tried if the one before it is in use.
        """
        periods = self.problem.periods
        twins: list[int | None] = [None] * len(periods)
        if any(self.students) or (self.seating and self.seating.rules):
            return twins
        self.effort.spend(self.pairs.size // 100)
        by_pair = self.pairs.transpose(0, 2, 1, 3).reshape(-1, len(periods), len(periods))
        distinct = np.array(list({table.tobytes(): table for table in by_pair}.values()))
        latest: dict[object, int] = {}
        for period, held in enumerate(periods):
            rooms = [alike >> period & 1 for alike in self.session.supply.like_periods.values()]
            key = self.own[:, period].tobytes(), (*rooms, held.minutes) if self.seating else ()
            if (other := latest.get(key)) is not None:
                self.effort.spend(10 + distinct.size // 200)
                swapped = list(range(len(periods)))
                swapped[period], swapped[other] = other, period
                if np.array_equal(distinct[:, period], distinct[:, other][:, swapped]):
                    twins[period] = other
            latest[key] = period
        return twins
