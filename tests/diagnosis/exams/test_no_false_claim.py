"""Holds every proof against exhaustive search, on random small sessions."""

from collections import Counter
from itertools import chain

import pytest

from soft_tt.diagnosis.exams import periods, rooms, ties
from soft_tt.diagnosis.exams.causes import causes_of_clashes, exam_causes
from soft_tt.diagnosis.exams.cores import impossible_core
from soft_tt.diagnosis.exams.narrowing import PeriodNarrowing
from soft_tt.diagnosis.exams.reasons import IncompatibleExams
from soft_tt.reports.exams.causes.sentences import describe_exam_cause, describe_forced_clashes
from soft_tt.solver.exams.bound.effort import Effort
from soft_tt.solver.exams.bound.session import NumberedSession
from tests.exam_exhaustion import least_exam_total
from tests.exam_sessions import random_session


def counting_proofs(problem):
    """Runs all the proofs that count, though `exam_causes` stops at the first kind that finds anything."""
    session = NumberedSession(problem)
    narrowing, effort = PeriodNarrowing(session), Effort(100_000)
    if list(narrowing.emptied_exams()):
        return []
    return list(
        chain(
            ties.broken_ties(session),
            ties.opposed_room_rules(session),
            periods.crowded_rules(narrowing),
            periods.cliques_without_periods(narrowing, effort),
            periods.cliques_without_rest(narrowing, effort),
            periods.overloaded_students(narrowing),
            rooms.overfull_rooms(narrowing),
        )
    )


@pytest.mark.parametrize("shape", [{"periods": 3, "hard": 0.5}, {"periods": 2, "rooms": 3, "students": 4}])
def test_causes_are_found_only_for_impossible_sessions_and_for_nearly_all(shape):
    seen = Counter()
    for seed in range(100):
        problem = random_session(seed, **shape)
        causes = exam_causes(problem)
        others = [*counting_proofs(problem), *filter(None, [impossible_core(problem, ["E0"])])]
        is_impossible = least_exam_total(problem) is None
        assert is_impossible or not (causes or others), seed
        assert all(describe_exam_cause(problem, cause).endswith(".") for cause in causes + others)
        seen.update(impossible=is_impossible, explained=bool(causes))
    assert 20 < 0.95 * seen["impossible"] <= seen["explained"] < 80


def test_a_forced_clash_is_in_every_timetable():
    found = 0
    for seed in range(80):
        problem = random_session(seed, periods=2, rooms=0, hard=0.1)
        if causes := causes_of_clashes(problem):
            found += 1
            without = problem.replace(weights=problem.weights.model_copy(update={"clashes": None}))
            assert least_exam_total(without) is None, seed
            assert describe_forced_clashes(problem, causes)
    assert found > 10


def test_the_exams_and_rules_that_a_cause_names_are_impossible_by_themselves():
    found = 0
    for seed in range(200):
        problem = random_session(seed, exams=5, periods=3, rooms=0, hard=0.7)
        for cause in exam_causes(problem):
            # Without a rule that excuses an instructor, the rest would be stricter than the whole.
            if isinstance(cause, IncompatibleExams) and not problem.shared_instructors:
                found += 1
                assert least_exam_total(only(problem, cause)) is None, seed
    assert found > 20


def only(problem, cause):
    exams = tuple(
        exam.model_copy(update={"instructors": ()}) for exam in problem.exams if exam.id in cause.exams
    )
    limits = tuple(limit for limit in problem.load_limits if limit in cause.requirements)
    hard = ("two_in_a_row", "two_in_a_day", "overnight", "three_in_a_day")
    weights = problem.weights.model_copy(update={name: 0 for name in hard if name not in cause.requirements})
    rules = tuple(rule for rule in problem.rules if rule in cause.requirements)
    part = problem.replace(exams=exams, load_limits=limits, weights=weights, rules=())
    pairs = [
        pair
        for pair in problem.rule_pairs
        if pair.rule in rules and {pair.first, pair.second} <= set(cause.exams)
    ]
    plain = (pair.rule.model_copy(update={"exams": pair[1:3], "each_student": None}) for pair in pairs)
    return part.replace(rules=tuple(plain))
