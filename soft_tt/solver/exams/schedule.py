"""Chooses the temperatures for an exam session from a short pilot run."""

import numpy as np

from soft_tt.solver.annealing.cooling import Cooling
from soft_tt.solver.arrays.ranges import Array
from soft_tt.solver.exams.data import FORBIDDEN, Session
from soft_tt.solver.exams.worker import ExamWorker

_LEVELS = 20
_COLDEST = 0.1  # of the smallest cost


def _pilot_temperatures(session: Session) -> Array:
    halls, closest = session.halls, session.proximity.cost.max()
    paid = [
        session.proximity.cost,
        session.blocks.period_cost,
        session.rules.cost,
        session.loads.cost,
        halls.price,
        halls.slot_penalty,
        np.array([halls.split, halls.split_buildings, halls.mixed_durations]),
    ]
    costs = np.concatenate([[], *(np.unique(kind[(kind > 0) & (kind < FORBIDDEN)]) for kind in paid)])
    if not len(costs):
        costs = np.ones(1)
    hottest = max(3 * costs.max(), closest * session.graph.students.max(initial=0))
    return np.geomspace(hottest, _COLDEST * costs.min(), _LEVELS)


class Pilot:
    """A quick cooling that measures, at each temperature, how much cost the moves stir."""

    def __init__(self, worker: ExamWorker) -> None:
        self._worker, self._temperatures = worker, _pilot_temperatures(worker.session)
        self._steps, self._climbs, self._climbed = np.zeros((3, _LEVELS))

    def advance(self, share: float, steps: int) -> None:
        level, mix = min(_LEVELS - 1, int(share * _LEVELS)), self._worker.mix
        mix.climbs = mix.climbed = 0
        self._worker.anneal(self._temperatures[level], steps)
        self._steps[level] += steps
        self._climbs[level] += mix.climbs
        self._climbed[level] += mix.climbed

    def cooling(self) -> Cooling:
        steps = np.maximum(1, self._steps)
        return Cooling(self._temperatures, self._climbs / steps, self._climbed / steps, True)
