"""Iterated local search, crossover and blocks of students, held against the plain scorer."""

import numpy as np
import pytest

import soft_tt
from soft_tt.model.goal import Goal
from soft_tt.scoring.assessment import assess
from soft_tt.solver.annealing.annealer import Annealer
from soft_tt.solver.annealing.cooling import Cooling
from soft_tt.solver.annealing.crossover import as_parent, cross_over
from soft_tt.solver.arrays.flat import FlatProblem
from soft_tt.solver.rules.pruning import prune
from soft_tt.solver.timetable.clash_weights import reweigh
from soft_tt.solver.timetable.setup import Setup
from tests.helpers import enrolments, periods, solved
from tests.random_problems import random_problem

SCHEDULE = Cooling(np.geomspace(30, 0.1, 16), np.full(16, 0.2) / np.arange(1, 17), np.ones(16), None)


def scored(flat, annealer):
    return assess(flat.problem, flat.timetable(annealer.present()))


def warm_pairs():
    """Two workers with different valid timetables, for each random problem that has some."""
    for seed in range(100):
        flat = FlatProblem(random_problem(seed, classes=16, times=10, rooms=6, students=12, rules=6))
        prune(flat.data)
        pair = [Annealer(Setup(flat, Goal(), seed), number) for number in range(2)]
        for annealer in pair:
            annealer.anneal(30.0, 2000)
            annealer.selector.kick_scale = SCHEDULE.hottest
        if len(pair[0].selector.movable) and all(scored(flat, annealer).is_valid for annealer in pair):
            yield flat, *pair


@pytest.mark.parametrize(
    "step",
    [
        lambda annealer, _: annealer.anneal(0.0, 0, 30),
        lambda annealer, other: cross_over(annealer, as_parent(other), SCHEDULE),
    ],
    ids=["iterated local search", "crossover"],
)
def test_it_keeps_the_timetable_valid_and_its_cost_true_and_never_loses(step):
    gains = 0
    for flat, annealer, other in warm_pairs():
        first = annealer.cost
        for _ in range(5):
            before = annealer.cost
            step(annealer, other)
            result = scored(flat, annealer)
            assert result.is_valid
            assert result.score().total == annealer.cost <= before
        gains += annealer.cost < first
    assert gains >= 20


def test_iterated_local_search_draws_classes_into_a_place_that_another_gives_up_at_a_loss(tables):
    """A's two hours are worth 5 to it, and 4 each to B and C. No chain from B or C gains."""
    folder = tables(
        courses="course,pattern\nA,long\nB,first\nC,second",
        rooms="room\nR",
        times="pattern,days,start,end,penalty\nlong,Mon,9:00,10:50,0\nlong,Tue,9:00,10:50,5\n"
        "first,Mon,9:00,9:50,0\nfirst,Wed,9:00,9:50,4\nsecond,Mon,10:00,10:50,0\nsecond,Wed,10:00,10:50,4",
    )
    flat = FlatProblem(soft_tt.load(folder))
    annealer, unit = Annealer(Setup(flat, Goal()), 0), flat.problem.weights.time
    annealer.anneal(0.0, 50)
    stuck = annealer.present()
    is_monday = flat.data.time_options.cost == 0
    stuck.time_option[:] = np.flatnonzero(is_monday == np.repeat([True, False, False], 2))
    annealer.go_to(stuck)
    annealer.anneal(0.0, 2000)
    assert annealer.cost == 8 * unit
    annealer.selector.kick_scale = 5.0 * unit
    annealer.anneal(0.0, 0, 200)
    assert annealer.cost == 5 * unit


def cohort_tables(tables, **more):
    sections = [
        f"{course},{course}{number},{size}" for course, size in zip("ABC", (9, 11, 10)) for number in range(3)
    ]
    return tables(
        courses="\n".join(["course,class,size", *sections]),
        times=periods(3),
        enrollments=enrolments(A_B_C=17, A_B=6, B_C=7),
        **more,
    )


def test_blocks_and_new_weights_change_no_cost_and_overfill_no_section(tables):
    flat = FlatProblem(soft_tt.load(cohort_tables(tables)))
    annealer, largest = Annealer(Setup(flat, Goal()), 0), 0
    annealer.selector.kick_scale = 10.0
    for turn in range(60):
        before = annealer.cost
        annealer.students.look_after(1000, is_hot=True)
        assert annealer.cost == before
        largest = max(largest, annealer.state.now.heads.max())
        annealer.anneal(5.0 * (turn % 3), 300, 100)
        result = scored(flat, annealer)
        assert result.is_valid
        assert result.score().total == annealer.cost
    assert largest >= 5
    assert assess(flat.problem, flat.timetable(annealer.best)).score().total == annealer.best.cost
    assert len(set(annealer.state.weighed_percent.tolist())) > 1

    rebuilt = Annealer(Setup(flat, Goal()), 1)
    unrepaired_shares = np.linspace(0, 1, flat.data.classes)
    reweigh(flat.data, rebuilt.state, unrepaired_shares)
    rebuilt.go_to(annealer.present())
    reweigh(flat.data, annealer.state, unrepaired_shares)
    for table in ("preference", "together", "link_cost", "hidden", "conflicts"):
        assert np.array_equal(getattr(annealer.state, table), getattr(rebuilt.state, table)), table


def test_students_stay_single_where_a_tally_follows_their_seats(tables):
    flat = FlatProblem(soft_tt.load(cohort_tables(tables, settings="[weights]\nbalance = 1")))
    annealer = Annealer(Setup(flat, Goal()), 0)
    for _ in range(20):
        annealer.students.look_after(1000, is_hot=True)
        annealer.anneal(5.0, 300)
        assert annealer.state.now.heads.max() == 1
        assert scored(flat, annealer).score().total == annealer.cost


@pytest.mark.parametrize("workers", [1, 2, 3])
def test_a_run_with_blocks_and_polishing_repeats(tables, workers):
    folder = cohort_tables(
        tables, rooms="room\nR\nS\nT", rules="rule,classes,penalty\nsame_time,A0;A1;B0;B1;C0,3"
    )
    one, other = (
        solved(folder, "--method", "anneal", "--iterations", 60_000, "--workers", workers) for _ in range(2)
    )
    assert one["run"]["moves"] == other["run"]["moves"] > 50_000 * workers
    assert one["classes"] == other["classes"]


def test_students_who_are_held_stay_so_through_blocks_and_other_timetables(tables):
    annealer = Annealer(Setup(FlatProblem(soft_tt.load(cohort_tables(tables))), Goal()), 0)
    annealer.students.free_only(np.arange(len(annealer.data.requests.course)) < 3)
    annealer.students.look_after(1000, is_hot=True)
    annealer.go_to(annealer.present())
    assert annealer.selector.movable_seats.tolist() == [0, 1, 2]
