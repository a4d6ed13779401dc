"""Scores what a timetable does to students: clashes, exams that lie close together, and crowded days."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cache
from itertools import permutations

from soft_tt.model.exams.problem import ExamProblem, Pair
from soft_tt.model.exams.rules import LoadLimit
from soft_tt.model.exams.timetable import ExamPlacement
from soft_tt.scoring.exams.breach import BreachKind, ExamBreach, price

Weighed = tuple[BreachKind, int | None]  # what one student pays, or None if it is forbidden


def closeness(problem: ExamProblem, first: int, second: int) -> list[Weighed]:
    """Lists what a student pays for having exams in two different periods."""
    weights, gap = problem.weights, abs(first - second)
    days = abs(problem.day_of[first] - problem.day_of[second])
    found: list[Weighed] = []
    if days == 0 and gap == 1:
        found.append((BreachKind.TWO_IN_A_ROW, weights.two_in_a_row))
    elif days == 0:
        found.append((BreachKind.TWO_IN_A_DAY, weights.two_in_a_day))
    elif days == 1 and gap == 1:
        found.append((BreachKind.OVERNIGHT, weights.overnight))
    if gap <= len(weights.spread) and weights.spread[gap - 1]:
        found.append((BreachKind.SPREAD, weights.spread[gap - 1]))
    return found


class StudentCosts:
    """Scores pairs of exams and single students of one problem, in any timetable."""

    def __init__(self, problem: ExamProblem) -> None:
        self.problem = problem
        self._closeness = cache(lambda first, second: closeness(problem, first, second))
        self._limits = [
            (limit, frozenset(limit.students), frozenset(limit.exams), problem.runs_of_days(limit.days))
            for limit in problem.load_limits
        ]

    def of_pair(self, pair: Pair, placements: Mapping[str, ExamPlacement]) -> list[ExamBreach]:
        """Scores one pair of `ExamProblem.clashing`. A breach names the earlier exam first."""
        first, second = placements.get(pair[0]), placements.get(pair[1])
        if first is None or second is None:
            return []
        if first.period == second.period:
            people = self.problem.clashing[pair]
            cost = price(self.problem.weights.clashes, people)
            return [ExamBreach(BreachKind.CLASH, pair, people, cost, first.period)]
        costs = self._closeness(first.period, second.period)
        if not (costs and (students := self.problem.shared.get(pair))):
            return []
        exams, period = (pair, first.period) if first.period < second.period else (pair[::-1], second.period)
        return [ExamBreach(kind, exams, students, price(weight, students), period) for kind, weight in costs]

    def of_student(self, student: str, placements: Mapping[str, ExamPlacement]) -> Iterator[ExamBreach]:
        """Scores what pairs cannot: a student's crowded days, and extra time that runs into the next exam."""
        problem = self.problem
        sat = sorted(
            (placements[name].period, name) for name in problem.exams_of[student] if name in placements
        )
        by_day = defaultdict(list)
        for period, name in sat:
            by_day[problem.day_of[period]].append(name)
        for exams in by_day.values():
            if len(exams) >= 3:
                cost, period = problem.weights.three_in_a_day, placements[exams[0]].period
                yield ExamBreach(
                    BreachKind.THREE_IN_A_DAY, tuple(exams), 1, cost, period, students=(student,)
                )
        for limit, students, counted, runs in self._limits:
            if len(sat) > limit.most and (not students or student in students):
                own = [(period, name) for period, name in sat if not counted or name in counted]
                yield from self._over_limit(student, limit, runs, own)
        if needs := problem.needs.get(student):
            for (period, name), (later, following) in permutations(sat, 2):
                if later > period and later in problem.periods_touched(
                    problem.exam_by_id[name], period, needs
                ):
                    kind = BreachKind.EXTRA_TIME_CLASH
                    yield ExamBreach(kind, (name, following), period=period, students=(student,))

    def _over_limit(
        self, student: str, limit: LoadLimit, runs: list[range], sat: list[tuple[int, str]]
    ) -> Iterator[ExamBreach]:
        days = [self.problem.day_of[period] for period, _ in sat]
        if not any(last - first < limit.days for first, last in zip(days, days[limit.most :])):
            return
        for run in runs:
            within = [entry for entry, day in zip(sat, days) if day in run]
            if len(within) > limit.most:
                exams, period = tuple(name for _, name in within), within[0][0]
                yield ExamBreach(
                    BreachKind.MAX_EXAMS, exams, 1, limit.penalty, period, students=(student,), rule=limit
                )
