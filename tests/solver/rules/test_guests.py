"""Rules on students' days cost the same when they are counted together with idle time."""

import random

import pytest

import soft_tt
from soft_tt.model.goal import Goal
from soft_tt.model.kinds import Family, Trait
from soft_tt.scoring.assessment import assess
from soft_tt.solver.annealing.annealer import Annealer
from soft_tt.solver.arrays.flat import FlatProblem
from soft_tt.solver.timetable.setup import Setup
from tests.helpers import ROOT
from tests.random_problems import KINDS_ON_PLACES, every_valid_timetable, random_problem, random_rule

DAILY = [kind for kind in KINDS_ON_PLACES if kind.family is Family.DATES and not kind.has(Trait.WEEKLY)]


def with_student_rules(seed, **sizes):
    chance, problem = random.Random(seed), random_problem(seed, **sizes)
    weeks, rules = problem.term.weeks, []
    for kind in chance.sample(DAILY, 4):
        rule = random_rule(chance, list(problem.class_by_id), 0, kind, weeks)
        window = rule.window and rule.window._replace(weeks=2**weeks - 1)
        # A penalty that the weeks and the slot divide leaves nothing to round.
        penalty = rule.divisor(weeks, problem.slot) if chance.random() < 0.8 else 1
        changes = {"classes": (), "each": "student", "excused": (), "window": window, "penalty": penalty}
        rules.append(rule.model_copy(update=changes))
    weights = problem.weights.model_copy(update={"idle": seed % 2, "rule": 1 + seed % 3})
    return problem.replace(rules=(*problem.rules, *rules), weights=weights)


@pytest.fixture
def any_class_is_a_crowd(monkeypatch):
    monkeypatch.setattr("soft_tt.solver.arrays.idle.CROWD", 0)


def test_running_costs_equal_the_plain_scorers(any_class_is_a_crowd):
    with_costly_guests = 0
    for seed in range(60):
        flat = FlatProblem(with_student_rules(seed, classes=12, times=8, rooms=5, students=20))
        setup = Setup(flat, Goal(), seed)
        annealer = Annealer(setup, 0)
        for temperature in (50.0, 0.5) if setup.is_seated else ():
            annealer.anneal(temperature, 1000)
            assert annealer.cost == assess(flat.problem, flat.timetable(annealer.present())).score().total, (
                seed
            )
        with_costly_guests += annealer.trial.tallies.guest_cost > 0
    assert with_costly_guests > 30


@pytest.mark.parametrize("seed", range(12))
def test_the_optimum_is_that_of_exhaustive_search(any_class_is_a_crowd, seed):
    problem = with_student_rules(seed)
    least = min((result.score().total for result in every_valid_timetable(problem)), default=None)
    solution = soft_tt.solve(problem, method="bnb", workers=1, iterations=10**7)
    assert (solution.score.total if solution.status == "optimal" else None) == least


def test_the_samples_lunch_rule_is_a_guest():
    assert len(FlatProblem(soft_tt.load(ROOT / "data")).data.idle.guest) > 1000
