"""Improves a timetable that has set, without melting the whole of it."""

from collections.abc import Sequence

import numpy as np

from soft_tt.solver.annealing.cooling import Cooling
from soft_tt.solver.annealing.crossing import Parent, cross
from soft_tt.solver.annealing.worker import Annealer

_PLAIN_SHARE = 0.45  # of the steps among detours; they keep students and idle classes on the move
_WARMEST = 0.93  # of the schedule
_LEEWAY = 0.1  # of the temperature halfway: by about so much a detour may end higher, at first
_WANDER, _CROSS = range(2)
_LEAST_HOPE = (0.3, 0.02)
_PATIENCE = 200  # steps for each class, in which hope falls to a third
_FIRST_WAIT = (0, 20)  # steps for each class; a large problem with little time gets only detours
_LAST_CROSSING = 0.95  # since one cannot be cut short at the deadline


def wander(annealer: Annealer, schedule: Cooling, share: float, steps: int, leeway: float = 0) -> None:
    """Detours and plain steps, a little warm at `share` 0 and cold at 1."""
    walk, plain = annealer.walk, int(_PLAIN_SHARE * steps)
    walk.hottest, walk.leeway = schedule.hottest, leeway * schedule(0.5) * (1 - share) ** 2
    annealer.sections.look_after(steps, is_hot=False)
    annealer.anneal(schedule(_WARMEST + (1 - _WARMEST) * share), plain, steps - plain)


class Polishing:
    """A plan of wandering, and of crossing with `parents`. What has lately gained gets more steps."""

    def __init__(self, annealer: Annealer, schedule: Cooling, parents: Sequence[Parent]) -> None:
        """The best parents come first."""
        self.annealer, self.schedule, self.parents = annealer, schedule, parents
        self._hope, self._credit = np.ones(2), -np.array(_FIRST_WAIT, float) * annealer.data.classes

    def __call__(self, share: float, steps: int) -> None:
        if share > _LAST_CROSSING or len(self.parents) < 2:
            wander(self.annealer, self.schedule, share, steps, _LEEWAY)
            return
        weights = self._hope + _LEAST_HOPE
        self._credit += steps * weights / weights.sum()
        for way in np.flatnonzero(self._credit >= 1).tolist():
            spent, has_gained = self._take_turn(way, share)
            self._credit[way] -= spent
            fading = np.exp(-spent / _PATIENCE / self.annealer.data.classes)
            self._hope[way] = 1 if has_gained else self._hope[way] * fading

    def _take_turn(self, way: int, share: float) -> tuple[int, bool]:
        annealer, schedule = self.annealer, self.schedule
        if way == _WANDER or annealer.board.unplaced:
            best, steps = annealer.best.cost, int(self._credit[way])
            wander(annealer, schedule, share, steps, _LEEWAY)
            return steps, annealer.best.cost < best
        before = annealer.standing[-1]
        steps = cross(
            annealer, self.parents[int(len(self.parents) * annealer.random.random() ** 2)], schedule
        )
        # It also cools what wandering has left warm, so a small gain is not its own.
        return steps, before - annealer.standing[-1] > schedule(0.5)
