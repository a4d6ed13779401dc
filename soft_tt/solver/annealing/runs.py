"""An annealer's own coolings, one after another."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from soft_tt.solver.annealing.cooling import Cooling
from soft_tt.solver.annealing.crossing import Parent, as_parent, go_to_best_mixture
from soft_tt.solver.annealing.polishing import wander
from soft_tt.solver.annealing.worker import Annealer

_COOLING = 0.92  # of a run; the rest is detours
_COOLED = 0.87  # of the schedule; below that, detours gain more
_HOT = 0.55  # of the schedule


class CoolingRun(NamedTuple):
    length: float  # beside the others'
    first: float = 0  # the share of the schedule at which it begins
    is_afresh: bool = False  # or else it goes on from the best mixture of the runs before


class Runs:
    """A plan. Its first run begins wherever the annealer is."""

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
                go_to_best_mixture(annealer, self.found)
        if share < _COOLING or annealer.board.unplaced:
            cooled = run.first + (_COOLED - run.first) * min(1, share / _COOLING)
            annealer.sections.look_after(steps, is_hot=cooled < _HOT)
            annealer.anneal(self.schedule(cooled), steps)
        else:
            wander(annealer, self.schedule, (share - _COOLING) / (1 - _COOLING), steps)

    def keep_present(self) -> None:
        if not self.annealer.board.unplaced and not self.annealer.faults:
            self.found.append(as_parent(self.annealer))
