"""The construction stage, which leads the annealers to a first complete timetable.

It runs in rounds of growing length, and varies the temperature and the style of insertion from round to
round, since no one setting suits every problem. The insertion itself is in `moves/insertion.py`.
"""

from collections.abc import Iterator
from itertools import cycle

from soft_tt.solver.annealing.annealer import Annealer
from soft_tt.solver.annealing.cooling import constant
from soft_tt.solver.annealing.plans import cooling_plan, from_displaced_classes, with_adaptive_penalties
from soft_tt.solver.annealing.rounds import Rounds
from soft_tt.solver.arrays.ranking import UNPLACED

# Pairs of noise and slack. Busy instructors yield to bold insertions, and full rooms to careful ones.
_INSERTION_STYLES = ((1.5, 2.0), (1.5, 1.0), (0.5, 100.0), (0.5, 2.0), (0.5, 1.0))
_LONGEST_ROUND = 0.025  # of the budget
_HOT = 10  # times the hottest temperature: soft costs then hardly count beside the prices of hard tallies
# The workers take turns at being bold, each for a stint. A bold worker breaks hard limits to make room for
# unplaced classes, and starts afresh after a stint without progress. Stints are counted in sweeps, so that
# the time to a first timetable does not depend on the time limit.
_SHORTEST_STINT = 550
_STINT = 0.25  # of the sweeps so far, so that a long search also makes long attempts


def complete(rounds: Rounds, until: float, most_steps: float = float("inf")) -> None:
    """Search until every class has a place, and every hard rule, cap and minimum is met."""
    setup, team, temperatures = rounds.setup, rounds.team, rounds.temperatures
    lengths = _growing_rounds(4 * setup.flat.size, most_steps)
    team.phase, turns = "placing classes", cycle(temperatures[[-4, 4, 8, -1, 6]])
    styles, faults = cycle(_INSERTION_STYLES), team.best.faults
    stint, stint_end = 0, rounds.swept + _SHORTEST_STINT
    bold: list[Annealer] = []
    for earlier_rounds, steps in enumerate(team.rounds_of_placing(lengths, until)):
        if rounds.swept >= stint_end:
            stint, stint_end = stint + 1, rounds.swept + max(_SHORTEST_STINT, _STINT * rounds.swept)
            is_stuck, faults = team.best.faults == faults, team.best.faults
            if is_stuck and not setup.start:  # The same problem may take a second or an hour, by luck.
                for annealer in bold:
                    annealer.start_afresh()
        # Where classes are hard to place, room turns up soonest if the others move whatever it costs.
        is_tight = earlier_rounds > 0 and team.best.faults >= UNPLACED
        bold = []
        for number, annealer in enumerate(rounds.annealers):
            mix, stepper = annealer.selector.mix, None
            mix.insertion_noise, mix.insertion_slack = next(styles) if is_tight else _INSERTION_STYLES[-1]
            temperature = 100 * temperatures[0] if is_tight else next(turns)
            if earlier_rounds and annealer.penalties.is_hard.any():
                is_bold = (number + stint) % 2 == 1
                stepper = with_adaptive_penalties(annealer, may_break=is_bold and is_tight)
                temperature = _HOT * temperatures[0]
                if is_bold:
                    bold.append(annealer)
            if setup.start:
                temperature = temperatures[-4]
            if setup.stays_near_start:
                stepper = from_displaced_classes(annealer, stepper)
            annealer.follow(cooling_plan(annealer, constant(temperature), stepper))
        rounds.run_round(min(until, team.used + _LONGEST_ROUND), None, steps)


def _growing_rounds(steps: int, most_steps: float) -> Iterator[int]:
    taken = 0
    while taken < most_steps:
        yield steps
        steps, taken = steps + steps // 4, taken + steps
