"""Searches that choose instructors and start from an earlier timetable, against exhaustive search."""

import random
from dataclasses import replace
from functools import cache
from itertools import count
from time import perf_counter

import pytest

from soft_tt.model.earlier.keeping import keeping
from soft_tt.model.earlier.restaffing import moved_classes, restaffed
from soft_tt.model.timetable import Placement
from soft_tt.run import solve_problem
from soft_tt.solver.options import Options, Watcher
from tests.random_staffing import enumerated_staffing, every_staffing

SEEDS = (1, 3, 4, 6, 21)  # In 6 and 21, a student must change section in order to teach.


@cache
def problem_with_a_past(seed):
    """A problem, its valid timetables, and an earlier one that is drawn blindly and so mostly invalid."""
    for attempt in count():
        problem, results = enumerated_staffing(seed + 10_000 * attempt)
        if results and problem.staffing.has_choice:
            break
    chance = random.Random(seed)
    old = chance.choice(results).timetable
    placements = old.placements | {
        cls.id: Placement(chance.choice(list(cls.times)), old.placements[cls.id].room)
        for cls in chance.sample(problem.classes, chance.randint(0, 2))
    }
    instructors = chance.choice([*every_staffing(problem), {}])
    return problem, results, replace(old, placements=placements, instructors=instructors, students={})


def solved(problem, **options):
    options = Options(workers=1, iterations=50_000, **options)
    return solve_problem(problem, options, Watcher(), perf_counter()).solution


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("max_moves", [None, 2])
def test_the_fewest_classes_change_place_or_instructor(seed, max_moves):
    problem, results, old = problem_with_a_past(seed)

    def merit(timetable, total):
        return max(0, len(moved_classes(problem, old, timetable)) - (max_moves or 0)), total

    best = min(merit(result.timetable, result.score().total) for result in results)
    new = solved(problem, previous=old, max_moves=max_moves)
    assert new.is_complete == (not (max_moves and best[0]))
    if new.is_complete:
        found = merit(new.timetable, new.score.total)
        # Students change section only where they must, so another sectioning may be cheaper.
        assert found == best or (problem.has_sections and new.status == "feasible" and found[0] == best[0])
        assert new.score.lower_bound <= new.score.total


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("kept", ["times", "instructors"])
def test_all_that_is_not_kept_is_chosen_at_its_best(seed, kept):
    problem, results, old = problem_with_a_past(seed)

    def keeps(new):
        if kept == "instructors":
            return not restaffed(problem, old, new)
        return all(new.placements[name].time == place.time for name, place in old.placements.items())

    least = min((result.score().total for result in results if keeps(result.timetable)), default=None)
    new = solved(keeping(problem, old, kept), resume=old)
    assert new.status == ("infeasible" if least is None else "optimal")
    if new.is_complete:
        assert keeps(new.timetable) and new.score.total == least
