"""Multi-start annealing: a few short runs from scratch, which are called tries.

They give a good timetable early, starts for the longer runs, and unlike parents for crossover.
"""

from functools import partial

from soft_tt.solver.annealing.cooling import Cooling
from soft_tt.solver.annealing.cooling_run import COOLED, CoolingRun, cool_side_by_side
from soft_tt.solver.annealing.crossover import Parent, best_first, valid_parents
from soft_tt.solver.annealing.polishing import iterated_local_search
from soft_tt.solver.annealing.population import population_size
from soft_tt.solver.annealing.rounds import Rounds
from soft_tt.solver.arrays.idle import has_students_weeks

COOLING_SHARE = 0.92  # of a run; the rest is iterated local search
_TRIES, _TRYING_SHARE = 4, 0.12
_BEFORE_SELECTION = 0.03  # the share for tries, where a population makes better use of the time


def _plan_tries(rounds: Rounds, left: float) -> tuple[int, float]:
    """Return how many tries each annealer makes, and their share of the time.

    Where crossover cannot combine them, they only serve a user who stops early, and one is enough.
    """
    if has_students_weeks(rounds.setup.flat.data):
        return 1, _TRYING_SHARE
    return (1, _BEFORE_SELECTION) if population_size(rounds, left) > 1 else (_TRIES, _TRYING_SHARE)


def make_tries(rounds: Rounds, schedule: Cooling, left: float) -> list[Parent]:
    """Make tries in a part of the share of the budget that is `left`, and return them with the best first."""
    found: list[Parent] = []
    team, (tries, share) = rounds.team, _plan_tries(rounds, left)
    for number, end in enumerate(rounds.equal_parts(team.used + share * left, tries)):
        if team.is_over:
            break
        runs = [
            CoolingRun(annealer, schedule, None if number else annealer.present(), (0, COOLED))
            for annealer in rounds.annealers
        ]
        cool_side_by_side(rounds, runs, team.used + COOLING_SHARE * (end - team.used))
        for annealer in rounds.annealers:
            annealer.surcharges.earned[:] = 0
        found += settle(rounds, schedule, end)
    return best_first(found)


def settle(rounds: Rounds, schedule: Cooling, until: float) -> list[Parent]:
    """End the annealers' cooling with iterated local search, and return those results that are valid."""
    for annealer in rounds.annealers:
        annealer.follow(partial(iterated_local_search, annealer, schedule))
    rounds.run_stage(until)
    return valid_parents(rounds.annealers)
