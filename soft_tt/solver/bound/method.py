"""Raises the lower bound beside a search."""

from concurrent.futures import Future
from time import perf_counter

from soft_tt.solver.arrays.flat import FlatProblem
from soft_tt.solver.arrays.record import Record
from soft_tt.solver.arrays.rng import fresh_rng
from soft_tt.solver.bound.lower_bound import LowerBound
from soft_tt.solver.team import Team

_SHARE = 0.18  # of the time limit


class Bounding:
    """Runs the lower bound in a thread of its own."""

    def __init__(self, flat: FlatProblem, team: Team[Record], time_limit: float) -> None:
        self.bound, self.team, self.time_limit = LowerBound(flat), team, time_limit
        self.seconds = 0.0
        self._job: Future[None] | None = None

    def start(self) -> None:
        """Start the bound beside the search or, with `--iterations`, run it first so that the run repeats."""
        self._job = self.team.pool.submit(self._work, perf_counter())
        if self.team.iterations:
            self.team.wait_for(self._job)

    def finish(self) -> None:
        """Wait for the bound to end."""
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
        self.bound.raise_within(spent, sweeps, fresh_rng(0), by_clock=not iterations)
        self.seconds = perf_counter() - began
