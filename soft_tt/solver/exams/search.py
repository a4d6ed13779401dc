"""One search for an exam timetable, as the stages that `soft_tt.exam_run` takes it through."""

from collections.abc import Callable, Iterator
from functools import partial
from math import isinf
from time import perf_counter

import numpy as np

from soft_tt.model.exams.problem import ExamProblem
from soft_tt.model.exams.timetable import ExamTimetable
from soft_tt.model.solution import Run
from soft_tt.solver.annealing.cooling import TemperatureAt, geometric
from soft_tt.solver.exams.data import FORBIDDEN
from soft_tt.solver.exams.flat import FlatSession
from soft_tt.solver.exams.least_change import (
    ABOVE_ALL,
    adapt_price,
    take_moves_back,
    take_needless_moves_back,
)
from soft_tt.solver.exams.schedule import Pilot, rough_cooling
from soft_tt.solver.exams.start import ExamStart
from soft_tt.solver.exams.state import ExamRecord, copy_exam_record, empty_record
from soft_tt.solver.exams.worker import ENTRIES, ExamWorker
from soft_tt.solver.options import Options, Watcher, all_cores
from soft_tt.solver.start_up import Kernels
from soft_tt.solver.team import Team

_LEAST_SEARCH = 0.1  # seconds, even if reading took the whole limit
_ROUND = 10_000  # steps of construction, at most, before the workers see whether one has succeeded
# The first attempt at a timetable ends after this share of the budget, or so many steps for each block.
_FIRST_ATTEMPT, _STEPS_PER_BLOCK = 0.25, 1000
_LAST_ATTEMPT = 0.95  # of the budget; the rest is for the exams that have a place
_PILOT, _FEWER_CLASHES, _FEWER_MOVES = 0.02, 0.2, 0.4  # shares of the budget that is left
_ROUNDS = 20  # of the cooling; between them the best so far can be saved

EXAM_KERNELS = Kernels(ENTRIES, usual_seconds=10)


class ExamSearch:
    """One search. Within `with`, Ctrl-C ends the block and keeps the best so far."""

    def __init__(
        self, problem: ExamProblem, options: Options, watcher: Watcher, began: float, start: ExamStart | None
    ) -> None:
        """Flatten the session. `began` is when the time limit started."""
        self.options, self.watcher, self.start = options, watcher, start
        self.flat = flat = FlatSession(problem)
        self.bound, self.bound_seconds = 0, 0.0
        self.workers = [
            ExamWorker(flat.session, flat.earlier(start), options.seed, number)
            for number in range(options.workers or all_cores())
        ]
        seconds = options.seconds_granted - _time_to_finish(problem)
        deadline = max(perf_counter() + _LEAST_SEARCH, began + seconds)
        self.team = Team(
            options, deadline, watcher, empty_record(flat.session), copy_exam_record, len(problem.exams)
        )
        self.team.is_enough = self.cannot_be_bettered
        self._setup_seconds = self.team.began - began
        self._stays_near = bool(start and start.stays_near)
        self._may_clash = flat.session.proximity.clash < FORBIDDEN

    def __enter__(self) -> "ExamSearch":
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> bool:
        self.team.close(is_interrupted=kind is not None)
        return kind is KeyboardInterrupt and self.team.moves > 0

    @property
    def is_complete(self) -> bool:
        return self.team.best.faults == 0

    @property
    def timetable(self) -> ExamTimetable:
        return self.flat.timetable(self.team.best.seating, self.start.timetable if self.start else None)

    def cannot_be_bettered(self, best: ExamRecord) -> bool:
        """Say whether a timetable is known to be optimal."""
        if best.faults or best.moved:
            return False
        earlier = self.workers[0].state.earlier
        is_fixed = self._stays_near and earlier.allowed == 0 and bool(earlier.has_place.all())
        return is_fixed or best.cost <= self.bound

    def find_first(self, must_clash: bool) -> None:
        """Look for a complete timetable, for about as long as one should take. It first avoids clashes."""
        self.team.phase = "placing exams"
        for worker in self.workers:
            if self.start:
                worker.go_to(worker.state.earlier.seating, self.flat.held_blocks())
            worker.pool.allows_clashes = self._may_clash and (must_clash or self._stays_near)
        self._build(_STEPS_PER_BLOCK * self.flat.numbering.blocks, _FIRST_ATTEMPT)
        if self._may_clash and not self.is_complete:
            self._adopt_best()
            for worker in self.workers:
                worker.pool.allows_clashes = True
            self.team.owe_first_attempt()
            self._build(_STEPS_PER_BLOCK * self.flat.numbering.blocks, 2 * _FIRST_ATTEMPT)

    def place_what_fits(self) -> None:
        """Place as many exams as can be, in a session that has no complete timetable, and tidy them."""
        self.team.phase = "placing what fits"
        for worker in self.workers:
            if self.start:
                worker.go_to(worker.state.earlier.seating, self.flat.held_blocks())
            worker.pool.allows_clashes = self._may_clash
        self._build(_STEPS_PER_BLOCK // 10 * self.flat.numbering.blocks, _FIRST_ATTEMPT)
        self._improve_partial(0.5)

    def keep_trying(self) -> None:
        """Look for a complete timetable until the budget is nearly gone."""
        self._build(float("inf"), _LAST_ATTEMPT)
        if not self.is_complete:
            self._improve_partial(1.0)

    def improve(self) -> None:
        """Lower the total with the rest of the budget."""
        self.team.offer(self.team.best)  # the bound may have risen to meet it
        self._adopt_best()
        if self._stays_near and self.team.best.moved:
            self.team.phase = "taking moves back"
            self._run(take_moves_back, _FEWER_MOVES)
            self._adopt_best()
        self.team.phase = "improving"
        is_priced = self._stays_near and (self.team.best.moved or not (self.start and self.start.max_moves))
        pilots = {worker: Pilot(worker) for worker in self.workers}
        for worker in self.workers:
            worker.state.earlier.price = 0
        self._run(lambda worker, share, steps: pilots[worker].advance(share, steps), _PILOT)
        cooling = pilots[self.workers[0]].cooling()
        if self.start:
            self._adopt_best()
        if self._may_clash and not self._stays_near and self._has_clashes():
            hottest = 3.0 * self.flat.session.proximity.clash
            if hottest > cooling(0):
                self._cool(geometric(hottest, cooling(0)), _FEWER_CLASHES)
        for worker in self.workers if self._stays_near else ():
            worker.state.earlier.price = ABOVE_ALL if is_priced else cooling(0)
        self._cool(cooling, 1.0, adapt_price if self._stays_near and not is_priced else None)
        if self.start and not is_priced:
            self._tidy(self.start)

    def run(self, is_final: bool) -> Run:
        """Describe the search so far, for the solution file."""
        return self.team.describe(
            self.options, len(self.workers), self._setup_seconds, self.bound_seconds, is_final
        )

    def _improve_partial(self, share: float) -> None:
        """Lower the total of the placed exams by a short cooling, since an office may start from them."""
        self._adopt_best()
        for worker in self.workers:
            worker.state.earlier.price = ABOVE_ALL if self._stays_near else 0
        schedule, steps = rough_cooling(self.flat.session), _STEPS_PER_BLOCK * self.flat.numbering.blocks
        self._run(lambda worker, passed, count: worker.anneal(schedule(passed), count), share, steps)

    def _tidy(self, start: ExamStart) -> None:
        """Put exams back where they were, wherever that costs nothing."""
        earlier = self.flat.earlier(ExamStart(start.timetable, stays_near=True))
        worker = ExamWorker(self.flat.session, earlier, self.options.seed, 0)
        worker.go_to(self.team.best.seating)
        take_needless_moves_back(worker)
        worker.best.moved = self.team.best.moved
        self.team.prefer(worker.best)

    def _build(self, most_steps: float, until: float) -> None:
        longest = min(_ROUND, self.options.iterations // 50) if self.options.iterations else _ROUND
        rounds = _growing_rounds(2 * self.flat.numbering.blocks, longest, most_steps)
        for worker in self.workers:
            worker.plan, worker.is_done, worker.chunk = worker.build, False, 50
        for steps in self.team.rounds_of_placing(rounds, until):
            self.team.run(self.workers, 1.0, most_steps=steps)

    def _adopt_best(self) -> None:
        for worker in self.workers:
            worker.go_to(self.team.best.seating)

    def _has_clashes(self) -> bool:
        state = self.workers[0].state
        return bool(state.crowd[np.arange(len(state.crowd)), state.now.period].any())

    def _run(
        self, plan: Callable[[ExamWorker, float, int], None], share: float, most_steps: float = float("inf")
    ) -> None:
        """Follow a plan for that share of the budget that is left."""
        team = self.team
        stage = team.used, team.used + share * (1 - team.used)
        for worker in self.workers:
            worker.plan, worker.is_done = partial(plan, worker), False
        rounds = _ROUNDS if share == 1 and isinf(most_steps) else 1
        for until in np.linspace(*stage, rounds + 1)[1:].tolist():
            if not team.is_over and team.used < until:
                team.run(self.workers, until, stage, most_steps)

    def _cool(
        self, schedule: TemperatureAt, share: float, adapt: Callable[[ExamWorker], None] | None = None
    ) -> None:
        def plan(worker: ExamWorker, passed: float, steps: int) -> None:
            worker.anneal(schedule(passed), steps)
            if adapt:
                adapt(worker)

        self._run(plan, share)


def _growing_rounds(first: int, longest: int, in_all: float) -> Iterator[int]:
    """Yield the steps of each round. The first are short, since `--iterations` counts whole rounds."""
    steps = first
    while in_all > 0:
        yield steps
        in_all -= steps
        steps = max(first, min(2 * steps, longest))


def _time_to_finish(problem: ExamProblem) -> float:
    """Estimate the seconds needed for scoring afresh and writing."""
    enrolments = sum(len(exam.students) for exam in problem.exams)
    return 0.2 + 1e-5 * enrolments + 4e-6 * len(problem.shared)
