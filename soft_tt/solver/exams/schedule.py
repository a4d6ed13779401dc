"""Chooses the temperatures for an exam session from a short pilot run."""

import numpy as np

from soft_tt.solver.annealing.cooling import TemperatureAt, geometric
from soft_tt.solver.arrays.ranges import Array
from soft_tt.solver.exams.data import FORBIDDEN, Session
from soft_tt.solver.exams.worker import ExamWorker

_LEVELS, _FINE_LEVELS = 20, 200
_COLDEST = 0.1  # of the smallest cost
_START = 0.75  # of the way from the coldest total up to the hottest, on a logarithmic scale
_FOCUS = 0.5  # how strongly time goes to the temperatures at which the total falls fastest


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


def rough_cooling(session: Session) -> TemperatureAt:
    """Make a schedule from the weights alone, where there is no time for a pilot run."""
    temperatures = _pilot_temperatures(session)
    return geometric(temperatures[_LEVELS // 2], temperatures[-1])


class Pilot:
    """A quick cooling that measures the usual total at each temperature."""

    def __init__(self, worker: ExamWorker) -> None:
        self._worker, self._temperatures = worker, _pilot_temperatures(worker.session)
        self._totals: list[list[int]] = [[] for _ in self._temperatures]

    def advance(self, share: float, steps: int) -> None:
        level = min(_LEVELS - 1, int(share * _LEVELS))
        self._worker.anneal(self._temperatures[level], steps)
        self._totals[level].append(self._worker.state.cost)

    def cooling(self) -> TemperatureAt:
        """Make a schedule that starts where the total has begun to fall, and lingers where it falls fast.

        The share of moves that are accepted would mislead: small exams still move freely long after the
        large ones, which decide the total, have set.
        """
        levels = [level for level, totals in enumerate(self._totals) if totals]
        if not levels:
            return rough_cooling(self._worker.session)
        coldness = -np.log(np.geomspace(self._temperatures[0], self._temperatures[-1], _FINE_LEVELS))
        measured = np.log1p([np.median(self._totals[level]) for level in levels])
        heights = np.minimum.accumulate(measured) - measured.min()
        heights = np.interp(coldness, -np.log(self._temperatures[levels]), heights)
        first = min(np.flatnonzero(heights >= _START * heights[0])[-1], _FINE_LEVELS * 3 // 4)
        width = _FINE_LEVELS // 8
        padded = np.pad(heights, width, mode="edge")
        dwell = (padded[: -2 * width] - padded[2 * width :])[first + 1 :] ** _FOCUS
        dwell += 0.05 * dwell.mean() or 1
        shares = np.append(0, np.cumsum(dwell)) / dwell.sum()
        return lambda share: float(np.exp(-np.interp(share, shares, coldness[first:])))
