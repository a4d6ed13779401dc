"""Polishing: iterated local search and crossover, for a timetable that cooling has frozen.

Large classes settle while the timetable is so hot that a small gain is lost in the noise, and once it is
cold no single move can shift them. Both operators make many moves and judge them together. The steps are
shared out adaptively: an operator's score is 1 after a gain, and fades while it gains nothing.
"""

from collections.abc import Sequence

import numpy as np

from soft_tt.solver.annealing.annealer import Annealer
from soft_tt.solver.annealing.cooling import Cooling
from soft_tt.solver.annealing.crossover import Parent, cross_over

_PLAIN_SHARE = 0.45  # of the steps go to plain annealing, which keeps students and cheap classes moving
_WARMEST = 0.93  # of the schedule
_ACCEPTANCE = 0.1  # of the temperature halfway: at first, an iteration may end about so much higher
_ILS, _CROSSOVER = range(2)  # the operators
_LEAST_SCORE = (0.3, 0.02)  # added to each operator's score, so that neither starves
_PATIENCE = 200  # steps for each class; after so many without a gain, a score has fallen by a factor of e
_FIRST_WAIT = (0, 20)  # steps for each class; a large problem with little time gets no crossover
_LAST_CROSSOVER = 0.95  # of the stage, since a crossover cannot be cut short at the deadline


def iterated_local_search(
    annealer: Annealer, schedule: Cooling, share: float, steps: int, acceptance: float = 0
) -> None:
    """Take steps of iterated local search and of annealing, a little warm at `share` 0 and cold at 1."""
    selector, plain = annealer.selector, int(_PLAIN_SHARE * steps)
    selector.kick_scale = schedule.hottest
    selector.acceptance_temperature = acceptance * schedule(0.5) * (1 - share) ** 2
    annealer.students.look_after(steps, is_hot=False)
    annealer.anneal(schedule(_WARMEST + (1 - _WARMEST) * share), plain, steps - plain)


class Polishing:
    """A plan that shares its steps between iterated local search and crossover with `parents`."""

    def __init__(self, annealer: Annealer, schedule: Cooling, parents: Sequence[Parent]) -> None:
        """Take the parents, with the best first."""
        self.annealer, self.schedule, self.parents = annealer, schedule, parents
        self._score, self._credit = np.ones(2), -np.array(_FIRST_WAIT, float) * annealer.data.classes

    def __call__(self, share: float, steps: int) -> None:
        if share > _LAST_CROSSOVER or len(self.parents) < 2:
            iterated_local_search(self.annealer, self.schedule, share, steps, _ACCEPTANCE)
            return
        weights = self._score + _LEAST_SCORE
        self._credit += steps * weights / weights.sum()
        for operator in np.flatnonzero(self._credit >= 1).tolist():
            spent, has_gained = self._take_turn(operator, share)
            self._credit[operator] -= spent
            fading = np.exp(-spent / _PATIENCE / self.annealer.data.classes)
            self._score[operator] = 1 if has_gained else self._score[operator] * fading

    def _take_turn(self, operator: int, share: float) -> tuple[int, bool]:
        """Run one operator. Returns the steps that it spent, and whether it gained."""
        annealer, schedule = self.annealer, self.schedule
        if operator == _ILS or annealer.state.unplaced:
            best, steps = annealer.best.cost, int(self._credit[operator])
            iterated_local_search(annealer, schedule, share, steps, _ACCEPTANCE)
            return steps, annealer.best.cost < best
        before = annealer.standing[-1]
        steps = cross_over(
            annealer, self.parents[int(len(self.parents) * annealer.random.random() ** 2)], schedule
        )
        # A crossover also cools what the local search has left warm, so a small gain is not its own.
        return steps, before - annealer.standing[-1] > schedule(0.5)
