"""The paper's API, and the corrections that its formulas need."""

import doctest
import random
from itertools import product

import pytest

from soft_tt import InputError, scheduling
from soft_tt.scheduling import Schedule


def test_the_modules_example():
    outcome = doctest.testmod(scheduling)
    assert outcome.attempted and not outcome.failed


def test_a_preference_variable_starts_at_its_initial_preferences():
    schedule = Schedule()
    schedule.pref("A", {7: 5, 8: 0, 10: 0})
    assert schedule.preferences() == {"A": {7: 5, 8: 0, 10: 0}}
    result = schedule.solve()
    assert (result.status, result.cost, result.starts["A"] in (8, 10)) == ("optimal", 0, True)


def test_placing_an_activity_adds_its_weight_to_the_overlapping_values():
    schedule = Schedule()
    a, b, c = (schedule.pref(name, dict.fromkeys(range(5), 1), 2) for name in "ABC")
    schedule.soft_disjunctive(a, [b], [4])
    schedule.disjunctive([a, c])
    assert schedule.preferences({a: 2}) == {"B": {0: 1, 1: 5, 2: 5, 3: 5, 4: 1}, "C": {0: 1, 4: 1}}


def test_durations_may_vary():
    schedule = Schedule()
    a, b = schedule.pref("A", {0: 0}, {3: 0, 2: 1, 1: 2}), schedule.pref("B", {2: 0})
    schedule.soft_disjunctive(a, [b], [9])
    result = schedule.solve()
    assert (result.durations["A"], result.cost) == (2, 1)


def test_capacity_may_vary_and_demands_may_be_above_one():
    schedule = Schedule()
    jobs = [schedule.pref(name, {50_000: 0, 50_001: cost}) for name, cost in zip("ABC", (1, 2, 4))]
    schedule.cumulative(jobs, {50_000: 3, 50_001: 2}, demands=[3, 1, 1])
    result = schedule.solve()
    assert (result.cost, result.starts) == (6, {"A": 50_000, "B": 50_001, "C": 50_001})


def test_a_deficit_is_never_negative():
    """The paper prints min{0, ...}, which would make this bound 0."""
    schedule = Schedule()
    schedule.cumulative([schedule.pref("A", {0: 1, 1: 6})], minimum={1: 1})
    assert (schedule.bound().L, schedule.bound().L_min, schedule.solve().cost) == (1, 5, 6)


def test_only_starts_that_cover_a_time_count():
    """With the paper's t-d-1, the free start at 0 would seem to cover time 3."""
    schedule = Schedule()
    schedule.cumulative([schedule.pref("A", {0: 0, 1: 0, 2: 8, 3: 9}, 2)], minimum={3: 1})
    assert schedule.bound().L_min == schedule.solve().cost == 8


def test_the_expected_use_is_an_estimate_and_prunes_nothing():
    schedule = Schedule()
    jobs = [schedule.pref(name, {0: 0, 1: 5}) for name in "AB"]
    schedule.soft_cumulative(jobs, expected=1)
    result = schedule.solve(method="bnb")
    assert (schedule.bound().L_exp, schedule.bound().L_min, result.cost, result.lower_bound) == (5, 0, 0, 0)


def test_two_resources_do_not_count_one_cost_twice():
    schedule = Schedule()
    job = schedule.pref("A", {0: 0, 1: 5})
    for _ in range(2):
        schedule.cumulative([job], minimum={1: 1})
    assert schedule.bound().L_min == schedule.solve().cost == 5


def test_the_cap_holds_for_activities_placed_earlier():
    schedule = Schedule()
    hub = schedule.pref("hub", {0: 0})
    schedule.soft_disjunctive(hub, [schedule.pref(name, {0: 0, 1: 10}) for name in "ABC"])
    result = schedule.solve(method="bnb", max_conflicts=1)
    assert (result.conflicts["hub"], result.cost) == (1, 21)


@pytest.mark.parametrize("seed", range(150))
def test_the_papers_bound_holds_against_exhaustive_search(seed):
    chance, schedule = random.Random(seed), Schedule()
    costs = [{start: chance.randint(0, 9) for start in range(4)} for _ in range(4)]
    lengths = [chance.randint(1, 3) for _ in costs]
    jobs = [schedule.pref(str(n), costs[n], lengths[n]) for n in range(4)]
    resources = [
        ([chance.randint(0, 2) for _ in jobs], {time: chance.choice((0, 0, 1, 2)) for time in range(5)})
        for _ in range(2)
    ]
    for demands, minimum in resources:
        schedule.cumulative(jobs, minimum=minimum, demands=demands)
    totals = [
        sum(cost[start] for cost, start in zip(costs, starts))
        for starts in product(range(4), repeat=4)
        if all(
            sum(
                demand
                for demand, start, length in zip(demands, starts, lengths)
                if start <= time < start + length
            )
            >= least
            for demands, minimum in resources
            for time, least in minimum.items()
        )
    ]
    result, bound = schedule.solve(method="bnb"), schedule.bound()
    assert result.status == ("optimal" if totals else "infeasible")
    if totals:
        assert bound.L + bound.L_min <= result.cost == min(totals)


def test_mistakes_raise_the_projects_own_error():
    schedule = Schedule()
    a = schedule.pref("A", {0: 0})
    for mistake in (
        lambda: schedule.pref("A", {1: 0}),
        lambda: schedule.pref("B", {1: -1}),
        lambda: schedule.soft_disjunctive(a, [a]),
        lambda: schedule.cumulative([a], 1, demands=[1, 2]),
        lambda: schedule.preferences({a: 3}),
        lambda: schedule.solve(objective="best"),
    ):
        with pytest.raises(InputError):
            mistake()
