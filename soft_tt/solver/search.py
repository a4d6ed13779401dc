"""Solves a problem: chooses the stages, and hands the result to the plain scorer."""

from concurrent.futures import Future, wait
from functools import cached_property
from time import perf_counter

from soft_tt.diagnosis.core import Shrinker
from soft_tt.model.problem import Problem
from soft_tt.model.solution import Run, Status
from soft_tt.reports.report import Report
from soft_tt.solver.annealing.least_change import change_little, hold_still
from soft_tt.solver.annealing.stages import Annealing
from soft_tt.solver.arrays.flat import FlatProblem
from soft_tt.solver.arrays.record import Record, copy_record
from soft_tt.solver.bound.lower_bound import LowerBound
from soft_tt.solver.exact.prover import Prover
from soft_tt.solver.exact.regrouper import Regrouper
from soft_tt.solver.options import Options, Watcher
from soft_tt.solver.rules.pruning import prune
from soft_tt.solver.team import Team
from soft_tt.solver.timetable.fresh import can_move, fresh_state
from soft_tt.solver.timetable.setup import Setup
from soft_tt.solver.warm_up import prepare_kernels
from soft_tt.verdict import conclude

_BOUND_SHARE = 0.09  # of the time limit
_SMALL = 60  # classes that can move; branch and bound seldom proves more
_SMALL_SLOTS = 300
_LEAST_SEARCH = 0.1  # seconds, and more for a large problem, even if reading took the whole limit
_PLACING_STEPS = 3000  # for each class, before asking whether there is a timetable at all
_PARTIAL_STEPS = 60  # for each class, when there is none


class Search:
    def __init__(
        self, problem: Problem, options: Options, watcher: Watcher, began: float, causes: list[str]
    ) -> None:
        """`began` is when the time limit started, and `causes` already prove the problem impossible."""
        began += prepare_kernels(watcher)
        self.options, self.watcher, self.reasons = options, watcher, causes
        before = perf_counter()
        self.flat = flat = FlatProblem(problem)
        finishing = self._time_to_finish(perf_counter() - before)
        self.is_impossible = not prune(flat.data) or bool(causes)
        self.is_optimal = False
        self.setup = Setup(
            flat,
            options.goal,
            options.seed,
            options.previous or options.resume,
            options.previous is not None,
            options.max_moves,
        )
        self.bound, self.bound_seconds = LowerBound(flat), 0.0
        best = flat.empty_record()
        best.seat[:] = self.setup.seating.seat
        least = perf_counter() + _LEAST_SEARCH + finishing / 4
        self.team = Team(options, max(least, began + options.seconds - finishing), watcher, best)
        self.team.is_enough, self.team.between_rounds = self._cannot_be_bettered, self._save_if_due
        self.setup_seconds, self._saved = self.team.began - began, 0.0
        self._bounding: Future[None] | None = None

    def run(self) -> Report:
        with self.team.pool:
            try:
                if self.options.method == "bnb" and not self.is_impossible:
                    self._branch_and_bound()
                if self.options.method != "bnb" or self.is_impossible:
                    self._anneal()
                if self._bounding:
                    self._bounding.result()
            except KeyboardInterrupt:
                self.watcher.stop.set()
                if not self.team.moves:  # there is nothing to keep yet
                    raise
            except BaseException:
                self.watcher.stop.set()  # or the pool would wait for its threads
                raise
            finally:
                self.team.is_settled = True
        return self._report(is_final=True)

    def _anneal(self) -> None:
        team, classes = self.team, self.flat.data.classes
        is_small = self._choices[0] <= _SMALL and self._choices[1] <= _SMALL_SLOTS
        wants_proof = self.options.method == "auto" and not self.is_impossible and is_small
        prover = Prover(self.setup, self.options.workers) if wants_proof else None
        annealing = Annealing(self.setup, team, self.options.workers, prover)
        if self.setup.stays_near_start:
            hold_still(annealing)
        can_be_complete = self.setup.is_seated or prover is not None
        if can_be_complete and not self.is_impossible:
            annealing.complete(0.15, _PLACING_STEPS * classes)
            self._note_proof(prover)
        if self.is_impossible or not can_be_complete:  # the best partial timetable is all there is to find
            annealing.prover = None
            annealing.complete(1.0, _PARTIAL_STEPS * (classes + 50))
        if can_be_complete and team.best.faults and not self.reasons:
            diagnosis = team.pool.submit(self._diagnose, annealing.suspects)
            if self.options.iterations:
                self._wait_for(diagnosis)
            if not self.is_impossible:
                annealing.complete(1.0)
                self._note_proof(prover)
            self._wait_for(diagnosis)
        if team.best.faults == 0 and self.setup.is_seated:
            self._start_bounding()
            if self.setup.stays_near_start:
                change_little(annealing)
            else:
                annealing.improve()
                annealing.tidy()
            self._note_proof(prover)

    def _branch_and_bound(self) -> None:
        team, prover = self.team, Prover(self.setup, 0)
        team.phase = "branching"
        while team.best.faults and not (team.is_over or prover.is_done):
            team.run(
                [prover],
                min(1, team.used + 0.02),
                None,
                prover.step_cost * self.flat.data.classes // 4 + prover.step_cost,
            )
        if team.best.faults:  # classes come before students, so a partial timetable has not seated them
            team.best.seat[:] = self.setup.seating.seat
        else:
            self._start_bounding()
            helpers = [Regrouper(self.setup, number) for number in range(1, max(2, self.options.workers))]
            workers = [prover, *helpers]
            while not (team.is_over or prover.is_done):
                for worker in workers:
                    copy_record(team.best, worker.state.best)
                for first in range(0, len(workers), self.options.workers):
                    team.run(
                        workers[first : first + self.options.workers], min(1, team.used + 0.02), None, 1e6
                    )
        self._note_proof(prover)

    def _note_proof(self, prover: Prover | None) -> None:
        if prover and prover.ends_search:
            self.is_impossible = prover.state.best.faults > 0
            self.is_optimal = self.team.is_settled = not self.is_impossible

    def _diagnose(self, suspects: list[int]) -> None:
        """Runs beside the search for a first timetable, and ends it if there is none."""
        team = self.team

        def is_out_of_time() -> bool:
            return team.best.faults == 0 or self.watcher.stop.is_set() or perf_counter() > team.deadline

        effort = 10 * (self.options.iterations or float("inf"))
        if reasons := Shrinker(self.flat, self.options.goal, is_out_of_time, effort).explain(suspects):
            self.reasons, self.is_impossible, team.is_settled = reasons, True, True

    def _wait_for(self, job: Future[None]) -> None:
        while wait([job], timeout=0.05).not_done:
            self.team.offer(self.team.best)
        job.result()

    @cached_property
    def _choices(self) -> tuple[int, int]:
        """How many classes, and how many seats, could be elsewhere."""
        data = self.flat.data
        return int(can_move(data).sum()), int(data.request_is_free[data.slot_request].sum())

    def _start_bounding(self) -> None:
        """By the clock it runs beside the search. By iterations it runs first, so that the run repeats."""
        team, iterations, began = self.team, self.options.iterations, perf_counter()
        seconds = min(_BOUND_SHARE * self.options.seconds, team.deadline - began)

        def spent() -> float:
            is_over = team.is_settled or self.watcher.stop.is_set()
            return 1.0 if is_over or seconds <= 0 else (perf_counter() - began) / seconds

        def work() -> None:
            sweeps = min(10_000, 300 + 20 * self.flat.data.classes)
            sweeps = min(sweeps, 50 + iterations // 20_000) if iterations else sweeps
            self.bound.raise_within(spent, sweeps, fresh_state(self.flat, 0), by_clock=not iterations)
            self.bound_seconds = perf_counter() - began

        self._bounding = team.pool.submit(work)
        if iterations:
            self._wait_for(self._bounding)

    def _cannot_be_bettered(self, best: Record) -> bool:
        if best.faults == 0 and self._choices == (0, 0):
            return True
        if best.faults or best.unfairness or best.cost > self.bound.value:
            return False
        return best.moved <= (self.setup.forced_moves if self.options.max_moves is None else 0)

    def _time_to_finish(self, flattening: float) -> float:
        """For scoring afresh and writing. The seconds that flattening took tell a slow machine."""
        data = self.flat.data
        items = (
            9 * len(data.slot_request)
            + 2 * len(data.option_time)
            + len(data.choice_room) // 2
            + len(data.link_other)
        )
        usual = 0.15 + 1e-6 * items + 1e-4 * data.classes
        return min(max(usual, 0.15 + 4 * flattening), 3 * usual)

    def _save_if_due(self) -> None:
        every = self.options.save_every
        if (
            every
            and self.team.seconds - self._saved >= every
            and self.team.used < 0.99
            and not self.team.is_over
        ):
            self.watcher.save(self._report(is_final=False))
            self._saved = self.team.seconds

    def _report(self, is_final: bool) -> Report:
        team, options = self.team, self.options
        stride = len(team.history) // 300 + 1
        run = Run(
            method=options.method,
            seed=options.seed,
            workers=options.workers,
            seconds=round(team.seconds, 3),
            setup_seconds=round(self.setup_seconds, 3),
            bound_seconds=round(self.bound_seconds, 3),
            first_complete=team.history[0][0] if team.history else None,
            moves=team.moves,
            interrupted=self.watcher.stop.is_set() or not is_final,
            history=(*team.history[:-1:stride], *team.history[-1:]),
        )
        is_optimal = self.is_optimal or self._cannot_be_bettered(team.best)
        status: Status = "infeasible" if self.is_impossible else "optimal" if is_optimal else "feasible"
        return conclude(
            self.flat.problem,
            self.flat.timetable(team.best),
            options,
            status,
            self.bound.value,
            self.reasons,
            run,
        )
