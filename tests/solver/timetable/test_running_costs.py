"""The kernels keep their costs by increments. These tests hold them equal to the plain scorer's."""

import random

import numpy as np
import pytest

import soft_tt
from soft_tt.model.goal import Goal
from soft_tt.model.kinds import Trait
from soft_tt.scoring.assessment import assess
from soft_tt.solver.annealing.annealer import Annealer
from soft_tt.solver.arrays.flat import FlatProblem
from soft_tt.solver.options import Watcher
from soft_tt.solver.rules.pruning import prune
from soft_tt.solver.timetable.setup import Setup
from soft_tt.solver.warm_up import prepare_kernels
from tests.random_problems import KINDS_ON_PLACES, random_problem, random_rule

SEEDS = range(240)
COUNTED_AS_BROKEN = ("resource minimum", "rule")


def problem_of(seed):
    problem = random_problem(
        seed, classes=16, times=70 if seed % 10 == 0 else 8, rooms=5, students=24, rules=20 + seed % 2 * 20
    )
    kind = KINDS_ON_PLACES[seed % len(KINDS_ON_PLACES)]
    if seed >= len(KINDS_ON_PLACES) or kind.has(Trait.ALWAYS_HARD):
        return problem
    hard = random_rule(random.Random(seed), list(problem.class_by_id), 1, kind, problem.term.weeks)
    return problem.replace(rules=(*problem.rules, hard))  # chance alone may miss a kind


def test_the_random_problems_use_every_rule_hard_and_soft():
    used = {(rule.kind, rule.penalty is None) for seed in SEEDS for rule in problem_of(seed).rules}
    assert used == {
        (kind, is_hard) for kind in KINDS_ON_PLACES for is_hard in (True, kind.has(Trait.ALWAYS_HARD))
    }


@pytest.mark.parametrize("seed", SEEDS)
def test_running_costs_equal_the_plain_scorers_after_random_moves(seed):
    prepare_kernels(Watcher())
    flat = FlatProblem(problem_of(seed))
    prune(flat.data)
    setup = Setup(flat, Goal(max_conflicts=6) if seed % 3 == 0 else Goal(), seed)
    annealer = Annealer(setup, 0)
    state = annealer.state
    state.caps.price = 2
    # The search counts the idle time of students who can have no seat, in a problem that has no timetable.
    differs = not setup.is_seated and flat.problem.weights.idle
    for temperature in (50.0, 5.0, 50.0, 0.5, 10.0):
        annealer.anneal(temperature, 1500)
        result = assess(flat.problem, flat.timetable(annealer.present()))
        assert annealer.cost == result.score().total or differs
        assert state.unplaced == len(result.unplaced)
        kinds = (
            {fault.kind for fault in result.faults}
            - {"unplaced"}
            - (set() if setup.is_seated else {"sectioning", "pin"})
        )
        assert kinds <= set(COUNTED_AS_BROKEN)
        assert bool(annealer.faults) == bool(kinds)
        if state.counts_conflicts:
            assert state.conflicts.tolist() == [result.conflicts[name] for name in flat.index]
        if state.caps.are_on:
            assert state.caps.excess == sum(max(0, conflicts - 6) for conflicts in result.conflicts.values())
    assert annealer.best.cost == assess(flat.problem, flat.timetable(annealer.best)).score().total or differs

    rebuilt = Annealer(setup, 1)
    rebuilt.go_to(annealer.present())
    for table in ("preference", "together", "link_cost", "occupant", "hidden", "strict"):
        assert np.array_equal(getattr(state, table), getattr(rebuilt.state, table)), table
    for table in ("keys", "excess", "idle"):
        assert np.array_equal(*(getattr(worker.trial.tallies, table) for worker in (annealer, rebuilt))), (
            table
        )


@pytest.mark.parametrize("seed", range(40))
def test_no_move_is_accepted_above_its_threshold(seed):
    """A trial that was priced too low would let the cost rise at zero temperature."""
    prepare_kernels(Watcher())
    flat = FlatProblem(problem_of(seed).replace(resources=()))
    annealer = Annealer(Setup(flat, Goal(), seed), 0)
    state = annealer.state
    annealer.anneal(100.0, 3000)
    annealer.selector.price[:] = 1
    for _ in range(1500):
        before = state.unplaced, annealer.faults, annealer.cost
        annealer.anneal(0.0, 1)
        assert before[0] or (state.unplaced, annealer.faults, annealer.cost) <= before


def test_idle_time_is_counted_for_more_people_times_weeks_than_32_bits_hold(tables):
    folder = tables(
        courses="course,size,days,start,end\nA,10,Mon,9:00,10:00\nB,10,Mon,12:00,13:00",
        groups="group,size,courses\n" + "".join(f"G{number},1000000,A;B\n" for number in range(40)),
        settings="[term]\nweeks = 60\n[weights]\nidle = 1",
    )
    flat = FlatProblem(soft_tt.load(folder))
    annealer = Annealer(Setup(flat, Goal()), 0)
    annealer.anneal(0.0, 50)
    assert flat.data.idle.copies.max() > 2**31
    assert annealer.cost == assess(flat.problem, flat.timetable(annealer.present())).score().total > 0
