"""The costs of instructors are kept by increments. These tests hold them equal to the plain scorer's."""

import numpy as np
import pytest

from soft_tt.model.goal import Goal
from soft_tt.scoring.assessment import assess
from soft_tt.solver.annealing.annealer import Annealer
from soft_tt.solver.arrays.flat import FlatProblem
from soft_tt.solver.rules.pruning import prune
from soft_tt.solver.timetable.setup import Setup
from tests.random_staffing import random_staffing_problem


def setup_of(seed, **changes):
    problem = random_staffing_problem(
        seed, people=4 + seed % 5, classes=10, times=8, rooms=4, students=8, rules=4
    )
    flat = FlatProblem(problem.replace(**changes))
    prune(flat.data)
    return Setup(flat, Goal(), seed)


def assessed(setup, record):
    return assess(setup.flat.problem, setup.flat.timetable(record))


def assert_agrees(setup, annealer):
    result = assessed(setup, annealer.present())
    if setup.is_seated and not annealer.state.unplaced:
        assert bool(annealer.faults) == bool(result.faults), result.faults
        # The scorer leaves out the penalties of a time or a room that is prohibited.
        if not {fault.kind for fault in result.faults} & {"time", "room"}:
            assert annealer.cost == result.score().total


@pytest.mark.parametrize("seed", range(120))
def test_running_costs_equal_the_plain_scorers_after_random_moves(seed):
    setup = setup_of(seed)
    annealer = Annealer(setup, 0)
    for temperature in (50.0, 2.0, 0.5, 10.0):
        annealer.anneal(temperature, 1500)
        assert_agrees(setup, annealer)
    if setup.is_seated and not annealer.best.faults:
        best = assessed(setup, annealer.best)
        assert best.is_valid and best.score().total == annealer.best.cost

    rebuilt = Annealer(setup, 1)
    rebuilt.go_to(annealer.present())
    assert (rebuilt.cost, rebuilt.faults) == (annealer.cost, annealer.faults)
    for table in ("preference", "link_cost", "hidden", "strict"):
        assert np.array_equal(getattr(annealer.state, table), getattr(rebuilt.state, table)), table
    assert np.array_equal(annealer.trial.tallies.excess, rebuilt.trial.tallies.excess)


@pytest.mark.parametrize("seed", range(60))
def test_any_staffing_is_priced_as_the_plain_scorer_prices_it(seed):
    """The search soon leaves the staffings that break something, so these are drawn blindly."""
    setup, random = setup_of(seed), np.random.default_rng(seed)
    annealer, staff = Annealer(setup, 0), setup.flat.staff.data
    annealer.anneal(5.0, 1000)
    for _ in range(3):
        record = annealer.present()
        for post in random.permutation(len(staff.posts.share))[:2]:
            first, end = staff.posts.opening_start[post : post + 2]
            values = [*range(*staff.candidacies.start[post : post + 2]), *[-1] * (end - first)]
            record.staffing[first:end] = random.permutation(values)[: end - first]
        annealer.go_to(record)
        assert_agrees(setup, annealer)


@pytest.mark.parametrize("seed", range(30))
def test_no_move_is_accepted_above_its_threshold(seed):
    setup = setup_of(seed, resources=())
    annealer = Annealer(setup, 0)
    annealer.anneal(100.0, 3000)
    for _ in range(600):
        before = annealer.state.unplaced, annealer.faults, annealer.cost
        annealer.anneal(0.0, 1)
        assert any(before[:2]) or (annealer.state.unplaced, annealer.faults, annealer.cost) <= before


@pytest.mark.parametrize("seed", range(60))
def test_a_fusion_is_valid_and_no_dearer_than_either_timetable(seed):
    setup = setup_of(seed, resources=())
    annealer = Annealer(setup, 0)
    annealer.anneal(5.0, 4000)
    for steps in (20, 60, 200, 2000):
        ours = annealer.recorded()
        annealer.anneal(5.0, steps)
        theirs = annealer.recorded()
        if not (ours.faults or theirs.faults):
            annealer.go_to(annealer.fuse(ours, theirs))
            assert annealer.faults == 0 and annealer.cost <= min(ours.cost, theirs.cost)
            assert_agrees(setup, annealer)
