"""Multi-start annealing: one annealer cools several times, and keeps the result of each run.

Some decisions freeze early and by luck. More time does not help those, but more tries do. Each run ends
with iterated local search, and a later run may start from the best mixture of the earlier ones.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from soft_tt.solver.annealing.annealer import Annealer, go_to_best_mixture
from soft_tt.solver.annealing.cooling import Cooling
from soft_tt.solver.annealing.crossover import Parent, as_parent, best_first
from soft_tt.solver.annealing.polishing import iterated_local_search

_COOLING = 0.92  # of a run; the rest is iterated local search
_COOLED = 0.87  # of the schedule; below that, iterated local search gains more
_HOT = 0.55  # of the schedule; until then, students move in larger blocks


class CoolingRun(NamedTuple):
    """One run of a `MultiStart`."""

    length: float  # relative to the other runs
    first: float = 0  # the share of the schedule at which it begins
    is_afresh: bool = False  # or else it goes on from the best mixture of the runs before


class MultiStart:
    """A plan of runs, one after another. The first begins wherever the annealer is."""

    def __init__(self, annealer: Annealer, schedule: Cooling, runs: Sequence[CoolingRun]) -> None:
        self.annealer, self.schedule, self.runs = annealer, schedule, runs
        self.found: list[Parent] = []
        self._edges, self._number = np.cumsum([0, *(run.length for run in runs)]), 0

    def __call__(self, share: float, steps: int) -> None:
        annealer = self.annealer
        position = float(np.interp(share * self._edges[-1], self._edges, range(len(self._edges))))
        number = min(int(position), len(self.runs) - 1)
        run, share = self.runs[number], position - number
        if number != self._number:
            self.keep_present()
            self._number = number
            if run.is_afresh:
                annealer.start_afresh()
            else:
                go_to_best_mixture([annealer], [parent.record for parent in best_first(self.found)])
        if share < _COOLING or annealer.state.unplaced:
            cooled = run.first + (_COOLED - run.first) * min(1, share / _COOLING)
            annealer.students.look_after(steps, is_hot=cooled < _HOT)
            annealer.anneal(self.schedule(cooled), steps)
        else:
            iterated_local_search(annealer, self.schedule, (share - _COOLING) / (1 - _COOLING), steps)

    def keep_present(self) -> None:
        """Add the annealer's present timetable to `found`, if it is complete and valid."""
        if not self.annealer.state.unplaced and not self.annealer.faults:
            self.found.append(as_parent(self.annealer))
