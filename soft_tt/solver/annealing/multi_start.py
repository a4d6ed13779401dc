"""Multi-start annealing: a few short runs from scratch, which are called tries.

They give a good timetable early, starts for the longer runs, and unlike parents for crossover.
"""

from functools import partial

from soft_tt.solver.annealing.cooling import Cooling
from soft_tt.solver.annealing.cooling_run import COOLED, CoolingRun, cool_side_by_side
from soft_tt.solver.annealing.crossover import Parent, best_first, valid_parents
from soft_tt.solver.annealing.polishing import iterated_local_search
from soft_tt.solver.annealing.rounds import Rounds

COOLING_SHARE = 0.92  # of a run; the rest is iterated local search


def make_tries(rounds: Rounds, schedule: Cooling, until: float, tries: int) -> list[Parent]:
    """Let each annealer make so many tries, and return their results with the best first."""
    found: list[Parent] = []
    team = rounds.team
    for number, end in enumerate(rounds.equal_parts(until, tries)):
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
