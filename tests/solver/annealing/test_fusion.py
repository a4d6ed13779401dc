"""Fusing two timetables, held against exhaustive search and the plain scorer."""

from itertools import product

import numpy as np
import pytest

from soft_tt.model.goal import Goal
from soft_tt.scoring.assessment import assess
from soft_tt.solver.annealing.annealer import Annealer
from soft_tt.solver.annealing.fusion.fuse import Fusion, best_set
from soft_tt.solver.arrays.flat import FlatProblem
from soft_tt.solver.rules.pruning import prune
from soft_tt.solver.timetable.setup import Setup
from tests.random_problems import random_problem


def saving(taken, gain, terms):
    parted = sum(forth * (taken[a] > taken[b]) + back * (taken[a] < taken[b]) for a, b, forth, back in terms)
    return np.dot(taken, gain) - parted


def random_terms(random, nodes):
    pairs = np.sort([random.choice(nodes, 2, replace=False) for _ in range(14)])
    return np.column_stack([pairs, random.integers(-6, 12, (len(pairs), 2))])


@pytest.mark.parametrize("seed", range(40))
def test_the_cut_is_the_best_set_if_no_pair_gains_by_parting(seed):
    random = np.random.default_rng(seed)
    gain, terms = random.integers(-20, 21, 8), random_terms(random, 8)
    terms = terms[terms[:, 2] + terms[:, 3] >= 0]
    best = max(saving(taken, gain, terms) for taken in product((0, 1), repeat=8))
    assert saving(best_set(gain, terms), gain, terms) == best


@pytest.mark.parametrize("seed", range(40))
def test_the_cut_is_never_worse_than_all_or_nothing(seed):
    random = np.random.default_rng(seed)
    gain, terms = random.integers(-20, 21, 8), random_terms(random, 8)
    assert saving(best_set(gain, terms), gain, terms) >= max(0, gain.sum())


def warm_pairs(keeps_resources):
    """Two workers with different valid timetables, for each random problem that has some."""
    for seed in range(150):
        problem = random_problem(seed, classes=16, times=10, rooms=6, students=12, rules=6)
        flat = FlatProblem(problem if keeps_resources else problem.replace(resources=()))
        prune(flat.data)
        setup = Setup(flat, Goal(), seed)
        pair = Annealer(setup, 0), Annealer(setup, 1)
        for annealer in pair:
            annealer.anneal(30.0, 2000)
        if all(assess(flat.problem, flat.timetable(annealer.present())).is_valid for annealer in pair):
            yield flat, *pair


def test_a_fused_timetable_is_valid_and_no_dearer_than_either():
    gains = []
    for flat, one, other in warm_pairs(keeps_resources=False):
        fused = Fusion(flat.data)(one.present(), other.present())
        result = assess(flat.problem, flat.timetable(fused))
        assert result.is_valid
        gains.append(min(one.cost, other.cost) - result.score().total)
    assert min(gains) >= 0
    assert np.count_nonzero(gains) >= 20


def test_a_worker_refuses_a_mixture_that_breaks_a_resource():
    refused = 0
    for flat, one, other in warm_pairs(keeps_resources=True):
        fused, cost = Fusion(flat.data)(one.present(), other.present()), one.cost
        refused += not assess(flat.problem, flat.timetable(fused)).is_valid
        one.absorb(other.present())
        result = assess(flat.problem, flat.timetable(one.present()))
        assert result.is_valid
        assert one.best.cost <= result.score().total == one.cost <= cost
    assert refused
