"""Bounds what students pay for crowded days, and under `max_exams`, from their numbers of exams alone."""

from collections import Counter
from collections.abc import Iterator

from soft_tt.model.exams.problem import ExamProblem
from soft_tt.model.exams.rules import LoadLimit
from soft_tt.solver.exams.bound.session import NumberedSession


def counted_exams(problem: ExamProblem, limit: LoadLimit) -> Iterator[tuple[str, list[str]]]:
    """Yields the students who have enough exams to break a limit, with those that count for it."""
    counted = set(limit.exams)
    for student in dict.fromkeys(limit.students) or problem.exams_of:
        exams = problem.exams_of.get(student, [])
        if len(exams := [name for name in exams if name in counted] if counted else exams) > limit.most:
            yield student, exams


def most_within(limit: LoadLimit, days: set[int]) -> int:
    """Counts the exams that these days can hold under a limit, if a day may hold any number."""
    runs, free_from = 0, min(days, default=0)
    for day in sorted(days):
        if day >= free_from:
            runs, free_from = runs + 1, day + limit.days
    return runs * limit.most


def least_load_cost(session: NumberedSession) -> int:
    problem = session.problem
    periods_by_day = Counter(problem.day_of)
    total = 0
    if weight := problem.weights.three_in_a_day:
        sizes = Counter(map(len, problem.exams_of.values()))
        is_limited = session.clash_weight is None
        for exams, students in sizes.items():
            holds = sorted(
                (periods if is_limited else exams for periods in periods_by_day.values()), reverse=True
            )
            over = exams - sum(min(2, most) for most in holds)
            for most in holds:
                if over > 0:
                    total, over = total + weight * students, over - (most - 2)
    for limit in problem.load_limits:
        if limit.penalty:
            most = most_within(limit, set(periods_by_day))
            total += limit.penalty * sum(len(exams) > most for _, exams in counted_exams(problem, limit))
    return total
