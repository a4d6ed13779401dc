"""Holds the lower bound of an exam session, and each of its parts, against exhaustive search."""

import random
from datetime import date
from itertools import combinations, combinations_with_replacement

import numpy as np
import pytest

from soft_tt.formats.loading import load_any
from soft_tt.model.exams.parts import Exam, ExamPeriod, ExamRoom, ExamWeights, LateLarge
from soft_tt.model.exams.problem import ExamProblem
from soft_tt.model.times import mask_of, members
from soft_tt.solver.exams.bound import lower_bound, spacing
from soft_tt.solver.exams.bound.cliques import ExamGraph
from soft_tt.solver.exams.bound.effort import Effort
from soft_tt.solver.exams.bound.hall_sets import overfull_places
from soft_tt.solver.exams.bound.lower_bound import BoundByParts, exam_lower_bound
from soft_tt.solver.exams.bound.session import NumberedSession
from soft_tt.solver.exams.bound.tables import FORBIDDEN, PairTables
from tests.exam_exhaustion import least_exam_total
from tests.exam_sessions import random_session


def by_parts(problem):
    return BoundByParts(PairTables(NumberedSession(problem))).total()


@pytest.mark.parametrize("shape", [{"periods": 3, "students": 4}, {"exams": 5, "rooms": 0, "students": 9}])
def test_the_bound_is_never_above_the_optimum_and_nearly_always_reaches_it(shape, monkeypatch):
    reached = []
    for seed in range(60):
        problem = random_session(seed, hard=0.1, **shape)
        if (least := least_exam_total(problem)) is not None:
            bound = exam_lower_bound(problem)
            assert by_parts(problem) <= bound <= least, seed
            reached.append(bound == least)
            with monkeypatch.context() as patch:
                patch.setattr(lower_bound, "_STEPS_FOR_EXACT_SEARCH", 50 * seed)
                assert exam_lower_bound(problem) <= least, seed
    assert sum(reached) > max(25, 0.9 * len(reached))


def session(sizes, periods, shared=0, **fields):
    """Makes exams of these sizes, of whose students so many sit them all. Each period is a day."""
    exams = [
        Exam(id=f"E{n}", students=[f"S{s}" if s < shared else f"S{n}-{s}" for s in range(size)])
        for n, size in enumerate(sizes)
    ]
    days = [ExamPeriod(date=date(2027, 1, 11 + day), start=540, end=720) for day in range(periods)]
    return ExamProblem(periods=days, exams=exams, **fields)


@pytest.mark.parametrize(
    ("problem", "least"),
    [
        (session([2] * 3, 4, 2, weights=ExamWeights(spread=(4, 2, 1))), 2 * (4 + 2 + 1)),
        (session([3] * 5, 3, 2, weights=ExamWeights(clashes=100)), 2 * 2 * 100),
        (session([1] * 5, 2, 1, weights=ExamWeights(clashes=0, three_in_a_day=7)), 7),
        (session([1] * 3, 3, 1, weights=ExamWeights(late_large=LateLarge(exams=3, periods=2, weight=5))), 10),
        (
            session(
                [4] * 3,
                3,
                rooms=[ExamRoom(id="R", seats=4)],
                weights=ExamWeights(late_large=LateLarge(exams=3, periods=2, weight=5)),
            ),
            10,
        ),
        (
            session(
                [5],
                1,
                rooms=[ExamRoom(id="A", seats=3, building="X"), ExamRoom(id="B", seats=3, penalty=1)],
                weights=ExamWeights(split=10, split_buildings=100),
            ),
            111,
        ),
    ],
    ids=["spread", "clashes", "crowded day", "late clique", "late seats", "split"],
)
def test_each_part_finds_its_cost_without_a_search(problem, least):
    assert by_parts(problem) == least == least_exam_total(problem)


@pytest.mark.parametrize("memory", [1, 2, 6])
def test_one_students_least_cost(memory, monkeypatch):
    monkeypatch.setattr(spacing, "_LONGEST_MEMORY", memory)
    for seed in range(20):
        rng = np.random.default_rng(seed)
        table = np.triu(rng.choice([0, 1, 5, 9, FORBIDDEN], (6, 6), p=[0.3, 0.3, 0.2, 0.15, 0.05]), 1)
        table += table.T + np.diag([FORBIDDEN if seed % 2 else 4] * 6)
        for size, bound in enumerate(spacing.least_costs_by_size(table, 7)):
            ways = combinations_with_replacement(range(6), size)
            least = min(FORBIDDEN, *(sum(int(table[pair]) for pair in combinations(way, 2)) for way in ways))
            assert bound == least if memory == 6 and seed % 2 else bound <= least


def test_places_are_overfull_exactly_if_some_set_of_them_is():
    for seed in range(300):
        rng = random.Random(seed)
        capacity = [rng.randint(0, 6) for _ in range(5)]
        demands = [(mask_of(rng.sample(range(5), rng.randint(1, 3))), rng.randint(0, 4)) for _ in range(6)]
        overfull = [
            places
            for places in range(32)
            if sum(amount for own, amount in demands if not own & ~places)
            > sum(capacity[n] for n in members(places))
        ]
        assert overfull_places(demands, capacity) in (overfull or [None])


def test_a_clique_is_found_exactly_if_there_is_one():
    for seed in range(60):
        rng = random.Random(seed)
        links = {pair for pair in combinations(range(10), 2) if rng.random() < 0.5}
        graph = ExamGraph(links)
        exists = any(links.issuperset(combinations(exams, 2)) for exams in combinations(range(10), 4))
        found = sorted(
            graph.exams[v] for v in graph.clique_above(3, graph.vertices(range(10)), Effort(10**6))
        )
        assert (len(found) > 3) == exists
        assert links.issuperset(combinations(found, 2))


def test_a_stop_leaves_a_valid_bound():
    problem = session([2] * 3, 4, 2, weights=ExamWeights(spread=(4, 2, 1)))
    assert 0 <= exam_lower_bound(problem, lambda: True) <= 14


def test_the_bound_on_real_data_is_near_the_proved_optimum(shared):
    problem = load_any(shared / "data/exams/toronto/sta-f-83")
    assert 150 * 611 < exam_lower_bound(problem) <= 157.032733 * 611
