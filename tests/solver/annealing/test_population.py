"""Population annealing, and the surcharges on clashes between bulky classes."""

from time import perf_counter

import numpy as np
import pytest

import soft_tt
from soft_tt.scoring.assessment import assess
from soft_tt.solver.annealing import population
from soft_tt.solver.annealing.cooling_run import CoolingRun, Replica
from soft_tt.solver.annealing.rounds import Rounds
from soft_tt.solver.annealing.surcharges import update_surcharges
from soft_tt.solver.arrays.flat import FlatProblem
from soft_tt.solver.options import Options, Watcher
from soft_tt.solver.search import Search
from tests.helpers import enrolments, periods
from tests.solver.annealing.test_polishing import SCHEDULE

# The three daily classes share students and two hours, so two of them always clash.
DAILY_CLASSES = {
    "courses": "course,pattern\nA,daily\nB,daily\nC,daily\nD,\nE,\nF,\nG,",
    "times": "pattern,days,start,end\n"
    + "".join(
        f"daily,Mon Tue Wed Thu Fri,{hour}:00,{hour}:50\n,Mon,{hour}:00,{hour}:50\n" for hour in (9, 10)
    ),
    "enrollments": enrolments(A_B_C_D=3, A_B=2, E_F_G=1),
}


@pytest.fixture
def rounds(tables):
    options = Options(iterations=200_000)
    with Search(soft_tt.load(tables(**DAILY_CLASSES)), options, Watcher(), perf_counter()) as search:
        rounds = Rounds(search.setup, search.team, 2)
        for annealer in rounds.annealers:
            annealer.anneal(1.0, 1000)
        yield rounds


def total(rounds, record):
    flat = rounds.setup.flat
    return assess(flat.problem, flat.timetable(record)).score().total


def test_only_links_between_bulky_classes_are_surcharged(rounds):
    annealer = rounds.annealers[0]
    assert sorted(annealer.data.links.other[annealer.surcharges.link]) == [0, 0, 1, 1, 2, 2]


def test_a_surcharge_parts_the_pair_that_pays_it_and_is_lifted_without_a_trace(rounds):
    annealer = rounds.annealers[0]
    data, state, surcharges = annealer.data, annealer.state, annealer.surcharges
    annealer.anneal(0.0, 1000)
    before, costs = annealer.present(), state.link_cost.copy()
    preferences, pair = state.preference.copy(), np.flatnonzero(state.now.time[:2] == state.now.time[2])[0]
    update_surcharges(data, state, surcharges, 0.0, 10.0, 1.0)
    assert surcharges.paid == 10 * 3 * data.student_weight
    assert annealer.cost - surcharges.paid == total(rounds, before)
    annealer.anneal(0.0, 1000)
    assert state.now.time[pair] != state.now.time[2]
    annealer.go_to(before)
    update_surcharges(data, state, surcharges, 0.0, 0.0, 0.0)
    assert np.array_equal(state.link_cost, costs)
    assert np.array_equal(state.preference, preferences)
    assert annealer.cost == total(rounds, before)


def test_no_timetable_is_recorded_with_its_surcharges(rounds):
    annealer = rounds.annealers[0]
    annealer.best.cost = 10**9
    run = CoolingRun(annealer, SCHEDULE, annealer.present(), (0.3, 0.5))
    for share in np.linspace(0.1, 1, 20):
        run(share, 100)
    assert annealer.state.is_surcharged
    assert annealer.best.cost in (10**9, total(rounds, annealer.best))
    replica = run.finish()
    assert not annealer.state.is_surcharged
    assert annealer.cost == total(rounds, replica.record)


def test_the_better_timetables_replace_the_worse(rounds, monkeypatch):
    """Numbers stand for the timetables, and each costs as much as it says."""
    generations = []

    def run_generation(rounds, schedule, timetables, stretch, until):
        generations.append(timetables)
        return [Replica((0, 0, cost), cost) for cost in timetables]

    monkeypatch.setattr(population, "_run_generation", run_generation)
    monkeypatch.setattr(population, "population_size", lambda *_: 5)
    population.cool_population(rounds, SCHEDULE, list(range(9, -1, -1)), 0, 1)
    assert sorted(generations[0]) == list(range(10))
    assert sorted(generations[1]) == [0, 0, 1, 1, 2, 3, 4, 5, 6, 7]
    assert generations[-1] == [0, 0]


def test_a_population_ends_with_true_costs_and_uses_its_share_of_the_budget(rounds, monkeypatch):
    monkeypatch.setattr(population, "population_size", lambda *_: 4)
    population.cool_population(rounds, SCHEDULE, [rounds.annealers[0].present()], 0, 0.5)
    assert rounds.team.used == pytest.approx(0.5, abs=0.01)
    assert rounds.team.best.cost == total(rounds, rounds.team.best)
    assert [annealer.cost for annealer in rounds.annealers] == [
        total(rounds, annealer.present()) for annealer in rounds.annealers
    ]


@pytest.mark.parametrize(("group", "pays"), [("G", True), ("", False)])
def test_selection_is_for_problems_whose_rules_tie_every_class(tables, group, pays):
    folder = tables(
        courses=f"course,groups\nA,G\nB,G\nC,{group}",
        times=periods(4),
        rules="rule,each,penalty\nno_lone_class(10),group,1",
    )
    assert population.selection_pays(FlatProblem(soft_tt.load(folder)).data) == pays


@pytest.mark.parametrize(("pays", "sweeps", "size"), [(True, 25_000, 5), (True, 9000, 1), (False, 25_000, 1)])
def test_a_population_needs_both_time_and_selection_that_pays(rounds, monkeypatch, pays, sweeps, size):
    monkeypatch.setattr(population, "selection_pays", lambda _: pays)
    monkeypatch.setattr(rounds, "sweeps_in", lambda _: sweeps)
    assert population.population_size(rounds, 0.5) == size


def test_a_move_that_changes_a_time_is_counted_for_its_class(rounds):
    annealer = rounds.annealers[0]
    annealer.selector.retimed[:] = 0
    annealer.draw_only(np.arange(7) == 5)
    annealer.anneal(1000.0, 1000)
    assert np.flatnonzero(annealer.selector.retimed).tolist() == [5]
