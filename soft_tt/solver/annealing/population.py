"""Population annealing: many timetables cool side by side, and the better ones replace the worse.

Some decisions freeze early and by luck. More time does little for those, but selection does. The population
shrinks as it cools, until each annealer has one timetable. Where selection does not pay, it is that small
from the start.
"""

from collections.abc import Sequence
from itertools import cycle, islice, pairwise
from math import sqrt

import numpy as np

from soft_tt.solver.annealing.cooling import Cooling
from soft_tt.solver.annealing.cooling_run import COOLED, CoolingRun, Replica, cool_side_by_side
from soft_tt.solver.annealing.rounds import Rounds
from soft_tt.solver.arrays.data import Data
from soft_tt.solver.arrays.idle import has_students_weeks
from soft_tt.solver.arrays.record import Record

_GENERATIONS = 20
_SURVIVING = 0.8  # of a generation, at most
_SWEEPS = 1000  # An annealer begins with n timetables if it has time for n * n times so many sweeps.
# Timetables for each annealer. With time for fewer, one run is still far from done and gains more by length.
_FEWEST_EACH, _MOST_EACH = 4, 24
_TIED = 0.9  # of the classes


def cool_population(
    rounds: Rounds, schedule: Cooling, starts: Sequence[Record], first: float, until: float
) -> None:
    """Cool copies of the starts, given best first, from the share `first` of the schedule on.

    The annealers are left with the last generation.
    """
    team, workers = rounds.team, len(rounds.annealers)
    size = population_size(rounds, until - team.used)
    if size == 1:
        pairs = zip(rounds.annealers, cycle(starts))
        runs = [CoolingRun(annealer, schedule, start, (first, COOLED)) for annealer, start in pairs]
        cool_side_by_side(rounds, runs, until)
        return
    sizes = np.geomspace(size, 1, _GENERATIONS).round().astype(int).tolist()
    stretches = pairwise(np.linspace(first, COOLED, _GENERATIONS + 1).tolist())
    survivors = list(starts)
    for each, stretch, end in zip(sizes, stretches, rounds.equal_parts(until, _GENERATIONS)):
        population = list(islice(cycle(survivors), each * workers))
        replicas = _run_generation(rounds, schedule, population, stretch, end)
        if team.is_over:
            return
        if each > 1:  # With one timetable each, the annealers keep their own.
            replicas.sort(key=lambda replica: replica.standing)
            del replicas[round(_SURVIVING * len(replicas)) :]
        survivors = [replica.record for replica in replicas]


def population_size(rounds: Rounds, share: float) -> float:
    """Choose how many timetables each annealer begins with, if it has that share of the budget.

    More time buys both more and longer runs.
    """
    size = min(sqrt(rounds.sweeps_in(share) / _SWEEPS), _MOST_EACH)
    return size if size >= _FEWEST_EACH and selection_pays(rounds.setup.flat.data) else 1


def selection_pays(data: Data) -> bool:
    """Say whether a population is likely to beat one long run for each annealer.

    Selection leaves only one timetable's descendants, and so nothing for crossover to combine. That is no
    loss if rules on many classes tie nearly all of them together, since crossover then finds no parts to
    take. With students' weeks, though, long runs do at least as well.
    """
    is_tied = np.diff(data.tallies.entry_start[: data.classes + 1]) > 0
    return bool(is_tied.mean() >= _TIED) and not has_students_weeks(data)


def _run_generation(
    rounds: Rounds, schedule: Cooling, population: list[Record], stretch: tuple[float, float], until: float
) -> list[Replica]:
    """Give each timetable its turn with an annealer, and return them in the same order."""
    turns, waiting, replicas = len(population) // len(rounds.annealers), iter(population), []
    length = 1 / (turns * _GENERATIONS)
    for end in rounds.equal_parts(until, turns):
        runs = [CoolingRun(each, schedule, next(waiting), stretch, length) for each in rounds.annealers]
        replicas += cool_side_by_side(rounds, runs, end)
    return replicas
