"""Runs workers side by side in rounds, by the clock or by a count of steps."""

import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from math import isinf
from time import perf_counter
from typing import Generic, Literal, TypeVar

from soft_tt.model.solution import Run
from soft_tt.solver.arrays.ranking import UNPLACED, Ranked, rank
from soft_tt.solver.options import Options, Watcher
from soft_tt.solver.outcome import Outcome

_CHUNK_SECONDS = 0.01  # compiled code cannot be interrupted, so it returns this often
_MOST_THREADS = 1024
_LEAST_BUDGET = 0.001  # seconds; a process that was paused may find its deadline already past
# A first attempt to place every class. Most real problems are complete within 10 steps for each class.
_FIRST_ATTEMPT_STEPS, _FIRST_ATTEMPT_STEPS_PER_CLASS = 10_000, 20
_Record = TypeVar("_Record", bound=Ranked)
_Result = TypeVar("_Result")


class Member(Generic[_Record]):
    """One thread's search. With `--iterations`, nothing that it does depends on the clock."""

    step_cost = 1  # how many of the annealing's moves one of its steps counts for

    def __init__(self, best: _Record) -> None:
        self.best = best
        self.steps = 0
        self.is_done = False
        self.proof: Outcome | None = None  # one ends the search
        self.chunk = 50

    def advance(self, share: float, steps: int) -> None:
        """Search on. `share` is how much of the present stage has passed."""
        raise NotImplementedError


class Team(Generic[_Record]):
    """The budget, the threads and the best timetable that the workers of a search share."""

    def __init__(
        self,
        options: Options,
        deadline: float,
        watcher: Watcher,
        best: _Record,
        copy: Callable[[_Record, _Record], None],
        size: int,
    ) -> None:
        """Start the clock. `copy` copies one record onto another, and `size` counts what is to be placed."""
        self._copy, self._size = copy, size
        self.iterations, self.watcher, self.best = options.iterations, watcher, best
        self.began = perf_counter()
        self.deadline = max(deadline, self.began + _LEAST_BUDGET)
        self.phase = ""
        self.history: list[tuple[float, int]] = []
        self.moves = 0
        self.is_enough: Callable[[_Record], bool] = lambda _: False
        self.between_rounds: Callable[[], None] = lambda: None
        self.halt = threading.Event()  # any thread may set it: there is nothing left to look for
        self._counted = 0.0  # the share of the iterations that is used
        self.owe_first_attempt()
        self._ignores_clock = False  # during a round of the first attempt
        self.pool = ThreadPoolExecutor(_MOST_THREADS, thread_name_prefix="softtt")

    @property
    def seconds(self) -> float:
        return perf_counter() - self.began

    @property
    def is_late(self) -> bool:
        return perf_counter() >= self.deadline

    @property
    def is_over(self) -> bool:
        is_out_of_time = self.is_late and not self._ignores_clock
        return self.halt.is_set() or self.watcher.stop.is_set() or is_out_of_time or self._counted >= 1

    @property
    def used(self) -> float:
        """The share of the budget that is gone."""
        return self._counted if self.iterations else self.seconds / (self.deadline - self.began)

    @property
    def ran_out(self) -> Literal["time", "iterations"] | None:
        """The limit that has ended the search, if one has."""
        if self.watcher.stop.is_set():
            return None
        if self.is_late:
            return "time"
        return "iterations" if self.iterations else None

    def every(self, seconds: float, action: Callable[[], None]) -> None:
        """Do something between rounds, about so often, unless the search is about to end."""
        last = 0.0

        def act_if_due() -> None:
            nonlocal last
            if self.seconds - last >= seconds and self.used < 0.99 and not self.is_over:
                action()
                last = self.seconds

        self.between_rounds = act_if_due

    def close(self, is_interrupted: bool) -> None:
        """Stop the threads, and wait for them."""
        if is_interrupted:
            self.watcher.stop.set()
        self.halt.set()
        self.pool.shutdown()

    def describe(
        self, options: Options, workers: int, setup_seconds: float, bound_seconds: float, is_final: bool
    ) -> Run:
        """Describe the search so far, for the solution file."""
        stride = len(self.history) // 300 + 1
        return Run(
            method=options.method,
            seed=options.seed,
            workers=workers,
            time_limit=None if isinf(options.seconds) else options.seconds,
            seconds=round(self.seconds, 3),
            setup_seconds=round(setup_seconds, 3),
            bound_seconds=round(bound_seconds, 3),
            first_complete=self.history[0][0] if self.history else None,
            moves=self.moves,
            interrupted=self.watcher.stop.is_set() or not is_final,
            history=(*self.history[:-1:stride], *self.history[-1:]),
        )

    def owe_first_attempt(self) -> None:
        """Let the next rounds of placing begin with a first attempt, which the clock does not cut short."""
        self._steps_owed = _FIRST_ATTEMPT_STEPS + _FIRST_ATTEMPT_STEPS_PER_CLASS * self._size

    def is_before(self, share: float) -> bool:
        """Say whether less than that share of the budget is gone. A first attempt is never too late."""
        return self.used < share or (self._ignores_clock and not self.iterations)

    def rounds_of_placing(self, steps: Iterable[int], until: float = 1.0) -> Iterator[int]:
        """Yield each round's steps while the timetable is incomplete and that share of the budget lasts.

        The first rounds are counted in steps alone, so that a slow or busy machine also gets a timetable.
        """
        try:
            for length in steps:
                self._ignores_clock = self._steps_owed > 0
                if not self.best.faults or self.is_over or not self.is_before(until):
                    return
                yield length
                self._steps_owed -= length
        finally:
            self._ignores_clock = False

    def run(
        self,
        workers: Sequence[Member[_Record]],
        until: float,
        stage: tuple[float, float] | None = None,
        most_steps: float = float("inf"),
    ) -> None:
        """Run one round, until that share of the budget is gone or each worker has taken `most_steps`.

        Workers are told their progress through `stage`, a range of shares, or else through the round.
        """
        start, before = self.used, [worker.steps for worker in workers]
        if self.iterations:
            most_steps = min(most_steps, max(1, round((until - start) * self.iterations)))
            until = start + most_steps / self.iterations
        futures = [
            self.pool.submit(self._work, worker, (start, until), stage, most_steps) for worker in workers
        ]
        pending = set(futures)
        while pending:
            try:
                pending = wait(pending, timeout=0.05).not_done
                self._report(min((worker.best for worker in workers), key=rank))
            except KeyboardInterrupt:
                self.watcher.stop.set()
        for future in futures:
            future.result()
        self.moves += sum(worker.steps - steps for worker, steps in zip(workers, before))
        self._counted = until if self.iterations else 0
        for worker in sorted(workers, key=lambda worker: rank(worker.best)):
            self.offer(worker.best)
            if worker.proof:
                self.halt.set()
        self.between_rounds()

    def outcome(self, *workers: Member[_Record] | None) -> Outcome:
        """Return what one of these workers has proved, or else how far the team has got."""
        proofs = [worker.proof for worker in workers if worker and worker.proof]
        return proofs[0] if proofs else Outcome.INCOMPLETE if self.best.faults else Outcome.COMPLETE

    def wait_for(self, job: Future[_Result]) -> _Result:
        """Wait for a job's result, and keep reporting progress meanwhile."""
        while wait([job], timeout=0.05).not_done:
            self.offer(self.best)
        return job.result()

    def offer(self, record: _Record) -> None:
        """Keep a timetable if it is the best so far, and halt if it cannot be bettered."""
        if rank(record) < rank(self.best):
            self._copy(record, self.best)
        self._report(self.best)
        if self.is_enough(self.best):
            self.halt.set()

    def prefer(self, record: _Record) -> None:
        """Keep a timetable even if it is only as good, since it is better in a way that has no cost."""
        if rank(record) <= rank(self.best):
            self._copy(record, self.best)

    def _work(
        self,
        worker: Member[_Record],
        span: tuple[float, float],
        stage: tuple[float, float] | None,
        most_steps: float,
    ) -> None:
        """Advance one worker through a round, in chunks short enough to notice an interruption."""
        (start, until), done = span, 0
        if self.iterations:
            worker.chunk = max(1, min(2000, max(20, self.iterations // 1000)) // worker.step_cost)
        is_counted = self.iterations or self._ignores_clock
        while not worker.is_done and not self.is_over:
            by_clock = 0 if is_counted else (self.used - start) / max(1e-12, until - start)
            share = max(done / most_steps, by_clock)
            if share >= 1:
                return
            if stage:
                share = min(1, (start + share * (until - start) - stage[0]) / (stage[1] - stage[0]))
            steps, began = (
                int(min(worker.chunk, max(1, (most_steps - done) / worker.step_cost))),
                perf_counter(),
            )
            worker.advance(share, steps)
            done += steps * worker.step_cost
            worker.steps += steps
            if not self.iterations:
                wanted = min(_CHUNK_SECONDS, (self.deadline - self.began) / 1000)
                worker.chunk = max(
                    1, min(2 * steps, round(steps * wanted / max(1e-6, perf_counter() - began)))
                )
                if worker.proof or self.is_enough(worker.best):
                    self.halt.set()

    def _report(self, record: _Record) -> None:
        record = min(record, self.best, key=rank)
        faults, cost = record.faults, record.cost
        if faults == 0 and (not self.history or self.history[-1][1] != cost):
            self.history.append((round(self.seconds, 3), cost))
        unplaced = min(faults // UNPLACED, self._size)
        best = f"{unplaced:,} unplaced" if unplaced else "not valid yet" if faults else f"best {cost:,}"
        left = self.deadline - perf_counter()
        if self.iterations and self._counted:
            left = min(left, self.seconds * (1 / self._counted - 1))
        self.watcher.update(self.phase, max(0, left), best)
