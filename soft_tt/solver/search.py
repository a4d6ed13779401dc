"""One search: its budget, its best timetable, and the stages that `soft_tt.run` takes it through."""

from collections.abc import Callable
from functools import cached_property
from time import perf_counter

from soft_tt.machine import usable_memory
from soft_tt.model.parts import Class
from soft_tt.model.problem import Problem
from soft_tt.model.solution import Run
from soft_tt.model.times import Time
from soft_tt.model.timetable import Timetable
from soft_tt.solver.annealing.method import SimulatedAnnealing
from soft_tt.solver.annealing.reverting import Reverter
from soft_tt.solver.arrays.data import Data
from soft_tt.solver.arrays.domains import can_move
from soft_tt.solver.arrays.flat import FlatProblem
from soft_tt.solver.arrays.record import Record, copy_record
from soft_tt.solver.bound.method import Bounding
from soft_tt.solver.exact.method import BranchAndBound
from soft_tt.solver.exact.prover import Prover
from soft_tt.solver.options import Options, Watcher, all_cores
from soft_tt.solver.outcome import Outcome
from soft_tt.solver.rules.pruning import prune
from soft_tt.solver.team import Team
from soft_tt.solver.timetable.setup import Setup

_SMALL = 60  # classes that can move; branch and bound seldom proves more
_SMALL_SEATS = 300
_LEAST_SEARCH = 0.1  # seconds, and more for a large problem, even if reading took the whole limit
_WORKERS_SHARE = 0.4  # of the memory; the problem itself takes about as much as ten workers

# Given the classes that were hardest to place and a way to ask if time is up: why no timetable exists.
Refuter = Callable[[list[int], Callable[[], bool]], list[str]]


class Search:
    """One search for a timetable. Within `with`, Ctrl-C ends the block and keeps the best so far."""

    def __init__(self, problem: Problem, options: Options, watcher: Watcher, began: float) -> None:
        """Flatten and prune the problem. `began` is when the time limit started."""
        self.problem, self.options, self.watcher = problem, options, watcher
        before = perf_counter()
        self.flat = flat = FlatProblem(problem if problem.classes else _with_a_stand_in(problem))
        finishing = _time_to_finish(flat.data, perf_counter() - before)
        self._survives_pruning = prune(flat.data)
        self.workers = options.workers or default_workers(flat.data)
        start = options.previous or options.resume
        self.setup = Setup(
            flat, options.goal, options.seed, start, options.previous is not None, options.max_moves
        )
        best, least = self.setup.seated_record(), perf_counter() + _LEAST_SEARCH + finishing / 4
        deadline = max(least, began + options.seconds_granted - finishing)
        self.team = Team(options, deadline, watcher, best, copy_record, flat.size)
        self.team.is_enough = self.cannot_be_bettered
        self.bounding = Bounding(flat, self.team, options.seconds_granted)
        self.setup_seconds = self.team.began - began
        # How many classes or instructors, and how many seats, could be elsewhere.
        self._freedom = (
            int(can_move(flat.data).sum()) + flat.openings,
            int(flat.data.requests.is_free[flat.data.seats.request].sum()),
        )

    def __enter__(self) -> "Search":
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> bool:
        self.team.close(is_interrupted=kind is not None)
        has_something_to_keep = self.team.moves > 0 or self.team.best.faults == 0
        return kind is KeyboardInterrupt and has_something_to_keep

    def find_first(self) -> Outcome:
        """Look for a complete timetable, for about as long as one should take."""
        if not self._survives_pruning:
            return Outcome.IMPOSSIBLE
        self._offer_start()
        return self._method.find_first()

    def place_what_fits(self) -> None:
        """Place as many classes as can be, in a problem that has no complete timetable."""
        self._offer_start()
        self._annealing.place_what_fits()
        self._finish_partial()

    def refute_or_complete(self, outcome: Outcome, refuter: Refuter) -> tuple[Outcome, list[str]]:
        """Look for the causes of impossibility, and meanwhile for a timetable if there may be one."""
        team = self.team
        if outcome is Outcome.INCOMPLETE and self.options.method == "bnb":  # it has had all the time
            self._finish_partial()
            return outcome, []

        def is_out_of_time() -> bool:
            return team.best.faults == 0 or self.watcher.stop.is_set() or team.is_late

        def refute(suspects: list[int]) -> list[str]:
            if reasons := refuter(suspects, is_out_of_time) if self.problem.classes else []:
                team.halt.set()
            return reasons

        job = team.pool.submit(refute, self._annealing.rounds.suspects)
        if self.options.iterations:  # so that the run repeats
            team.wait_for(job)
        if outcome is Outcome.INCOMPLETE:
            outcome = self._annealing.keep_trying()
            if not outcome.is_complete:
                self._finish_partial()
        reasons = team.wait_for(job)
        return Outcome.IMPOSSIBLE if reasons else outcome, reasons

    def improve(self) -> Outcome:
        """Lower the total with the rest of the budget, and raise the lower bound beside it."""
        self.bounding.start()
        outcome = self._method.improve()
        self.bounding.finish()
        self._take_needless_moves_back()
        return Outcome.OPTIMAL if self.cannot_be_bettered(self.team.best) else outcome

    def cannot_be_bettered(self, best: Record) -> bool:
        """Say whether a timetable is known to be optimal."""
        if best.faults == 0 and self._freedom == (0, 0):
            return True
        if best.faults or best.unfairness or best.cost > self.bounding.bound.value:
            return False
        return best.moved <= (self.setup.forced_moves if self.options.max_moves is None else 0)

    @property
    def timetable(self) -> Timetable:
        found = self.flat.timetable(self.team.best)
        return found if self.problem.classes else Timetable(instructors=found.instructors)

    def run(self, is_final: bool) -> Run:
        """Describe the search so far, for the solution file."""
        return self.team.describe(
            self.options, self.workers, self.setup_seconds, self.bounding.seconds, is_final
        )

    def _offer_start(self) -> None:
        """Record the earlier timetable before anything has moved, so that the result is never worse."""
        if self.setup.start:
            start = self._reverter.start  # it is recorded now, before any annealer moves
            if self.setup.is_seated:  # a record's faults leave out the students who have no seat
                self.team.offer(start)

    def _finish_partial(self) -> None:
        """Make the most of a timetable that stays incomplete."""
        self._take_needless_moves_back()
        if self.flat.staff:
            self._annealing.rounds.release_overbooked()

    def _take_needless_moves_back(self) -> None:
        if self.setup.start:
            self._reverter.run()

    @cached_property
    def _reverter(self) -> Reverter:
        return Reverter(self.setup, self.team, self._annealing.rounds.annealers[0], self.options.frozen)

    @cached_property
    def _method(self) -> SimulatedAnnealing | BranchAndBound:
        if self.options.method == "bnb":
            return BranchAndBound(self.setup, self.team, self.workers)
        is_small = self._freedom[0] <= _SMALL and self._freedom[1] <= _SMALL_SEATS
        if self.options.method == "auto" and is_small:
            self._annealing.rounds.prover = Prover(self.setup, self.workers)
        return self._annealing

    @cached_property
    def _annealing(self) -> SimulatedAnnealing:
        return SimulatedAnnealing(self.setup, self.team, self.workers)


def _with_a_stand_in(problem: Problem) -> Problem:
    """Add a class that costs nothing to a problem in which none meets, since the arrays need one."""
    name = max((item.id for item in problem.unscheduled), key=len) + "+"
    stand_in = Class(id=name, course=name, size=0, times={Time(1, 0, 1, 1): 0})
    return problem.replace(classes=(stand_in,), resources=())


def default_workers(data: Data) -> int:
    """Return one worker for each core, as far as their tables fit in memory."""
    memory = usable_memory()
    if memory is None:
        return all_cores()
    return max(1, min(all_cores(), int(_WORKERS_SHARE * memory // worker_bytes(data))))


def worker_bytes(data: Data) -> int:
    """Estimate the memory that an annealer's own tables take."""
    return (
        data.time_options.cost.nbytes
        + data.rooms.closures.nbytes
        + 24 * len(data.links.other)
        + 60 * len(data.seats.request)
        + 8 * len(data.room_options.room)
        + 4 * int(data.courses.roster_start[-1])
    )


def _time_to_finish(data: Data, flattening: float) -> float:
    """Estimate the seconds needed for scoring afresh and writing.

    The seconds that flattening took tell a slow machine.
    """
    items = (
        9 * len(data.seats.request)
        + 2 * len(data.time_options.time)
        + len(data.room_options.room) // 2
        + len(data.links.other)
    )
    usual = 0.15 + 1e-6 * items + 1e-4 * data.classes
    return min(max(usual, 0.15 + 4 * flattening), 3 * usual)
