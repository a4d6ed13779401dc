"""Raises the lower bound beside a search."""

from concurrent.futures import Future
from time import perf_counter

from soft_tt.solver.arrays.chance import fresh_chance
from soft_tt.solver.arrays.flat import FlatProblem
from soft_tt.solver.bound.lower_bound import LowerBound
from soft_tt.solver.team import Team

_SHARE = 0.18  # of the time limit


class Bounding:
    def __init__(self, flat: FlatProblem, team: Team, time_limit: float) -> None:
        self.bound, self.team, self.time_limit = LowerBound(flat), team, time_limit
        self.seconds = 0.0
        self._job: Future[None] | None = None

    def start(self) -> None:
        """By the clock it runs beside the search. By iterations it runs first, so that the run repeats."""
        self._job = self.team.pool.submit(self._work, perf_counter())
        if self.team.iterations:
            self.team.wait_for(self._job)

    def finish(self) -> None:
        if self._job:
            self._job.result()

    def _work(self, began: float) -> None:
        team, iterations = self.team, self.team.iterations
        seconds = min(_SHARE * self.time_limit, team.deadline - began)

        def spent() -> float:
            is_over = team.halt.is_set() or team.watcher.stop.is_set()
            return 1.0 if is_over or seconds <= 0 else (perf_counter() - began) / seconds

        sweeps = min(10_000, 300 + 20 * self.bound.flat.data.classes)
        sweeps = min(sweeps, 50 + iterations // 20_000) if iterations else sweeps
        self.bound.raise_within(spent, sweeps, fresh_chance(0), by_clock=not iterations)
        self.seconds = perf_counter() - began
