"""Leads the annealers to a first complete timetable."""

from collections.abc import Iterator
from itertools import cycle

from soft_tt.solver.annealing.cooling import constant
from soft_tt.solver.annealing.rounds import Rounds
from soft_tt.solver.arrays.record import UNPLACED

# Noise and slack, taken in turn: crowded instructors yield to bold repairs, and full rooms to careful ones.
_REPAIR_STYLES = ((1.5, 2.0), (1.5, 1.0), (0.5, 100.0), (0.5, 2.0), (0.5, 1.0))
_LONGEST_ROUND = 0.025  # of the budget
_HOT = 10  # times the hottest temperature: soft costs then hardly count beside the prices of hard tallies
_STINTS = 8  # workers take turns at untangling boldly, which suits some problems and not others


def complete(rounds: Rounds, until: float, most_steps: float = float("inf")) -> None:
    """Search until every class has a place, and every hard rule, cap and minimum is met."""
    team, temperatures = rounds.team, rounds.temperatures
    lengths = _growing_rounds(4 * rounds.setup.flat.data.classes, most_steps)
    team.phase, turns = "placing classes", cycle(temperatures[[-4, 4, 8, -1, 6]])
    styles, stint, faults = cycle(_REPAIR_STYLES), int(team.used * _STINTS), team.best.faults
    for earlier_rounds, steps in enumerate(team.rounds_of_placing(lengths, until)):
        if stint < int(team.used * _STINTS) < _STINTS:
            stint, is_stuck, faults = int(team.used * _STINTS), team.best.faults == faults, team.best.faults
            if is_stuck and not rounds.setup.start:  # the same problem may take a second or an hour, by luck
                for annealer in rounds.annealers:
                    if annealer.untangles and annealer.hard_prices.is_bold:
                        annealer.start_afresh()
        # Where classes are hard to place, room turns up soonest if the others move whatever it costs.
        is_tight = earlier_rounds and team.best.faults >= UNPLACED
        for number, annealer in enumerate(rounds.annealers):
            mix = annealer.walk.mix
            mix.repair_noise, mix.repair_slack = next(styles) if is_tight else _REPAIR_STYLES[-1]
            temperature = 100 * temperatures[0] if is_tight else next(turns)
            if earlier_rounds and annealer.hard_prices.is_hard.any():
                annealer.untangles, temperature = True, _HOT * temperatures[0]
                annealer.hard_prices.is_bold = (number + stint) % 2 == 1
            annealer.temperature = constant(temperatures[-4] if rounds.setup.start else temperature)
        rounds.run_round(min(until, team.used + _LONGEST_ROUND), None, steps)
    for annealer in rounds.annealers:
        annealer.untangles = False


def _growing_rounds(steps: int, most_steps: float) -> Iterator[int]:
    taken = 0
    while taken < most_steps:
        yield steps
        steps, taken = steps + steps // 4, taken + steps
