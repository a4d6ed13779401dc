"""Runs the main job, for the command line and for Python alike: check, search, diagnose and score."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from soft_tt.diagnosis.attempts import Attempt, attempts
from soft_tt.diagnosis.cause import Cause, Ground
from soft_tt.model.earlier.keeping import locking
from soft_tt.model.earlier.restaffing import forgetting_kept, with_kept_as_given
from soft_tt.model.problem import Problem
from soft_tt.model.resizing import fitted
from soft_tt.model.solution import Run, Status
from soft_tt.model.timetable import Timetable
from soft_tt.reports.report import NOT_MEASURED, Report
from soft_tt.reports.wording.causes import describe_cause
from soft_tt.scoring.assessment import assess
from soft_tt.solver.options import Options, Watcher
from soft_tt.solver.outcome import Outcome
from soft_tt.solver.start_up import Kernels, StartUp
from soft_tt.verdict import conclude, with_kept_instructors, with_locks

if TYPE_CHECKING:
    from soft_tt.solver.search import Search

Saver = Callable[[Report], None]


def solve_problem(
    problem: Problem, options: Options, watcher: Watcher, began: float, save: Saver | None = None
) -> Report:
    """Finds the best timetable. The time limit counts from `began`, a reading of `perf_counter`."""
    start = options.previous or options.resume
    locked = start.locks.keys() & problem.class_by_id.keys() if start else set()
    held = locking(problem, start) if start and locked else problem

    def whole(report: Report) -> Report:
        """Turns a report on the narrowed problem that is searched into one on the problem as it was given."""
        report = with_kept_instructors(report, held) if held.assumed.kept else report
        return with_locks(report, forgetting_kept(problem), start) if start and locked else report

    def save_whole(report: Report) -> None:
        if save:
            save(whole(report))

    options = replace(options, frozen=options.frozen.union(locked))
    return whole(_solve(with_kept_as_given(held), options, watcher, began, save and save_whole))


def _solve(problem: Problem, options: Options, watcher: Watcher, began: float, save: Saver | None) -> Report:
    """Tries the problem as it was read, and then with larger sections if assumed sizes are in the way."""
    if not (problem.classes or problem.staffing.has_choice):  # all are unscheduled
        return conclude(problem, Timetable(), options, "optimal", 0, [], Run(method=options.method))
    if problem.classes and not problem.measures_conflicts:
        watcher.say(f"Warning: {NOT_MEASURED}")
    if start := options.previous or options.resume:
        problem = _sized_for(problem, start)
    start_up = StartUp(options, watcher, began)
    for attempt in attempts(problem):
        if attempt.causes:
            first_line = describe_cause(attempt.problem, attempt.causes[0].reason)[0]
            watcher.say(f"No timetable exists. {first_line}")
        search = partial(_search, problem, attempt, save)
        if report := start_up.run(search, _kernels(attempt.problem), len(problem.classes)):
            return report
    raise AssertionError("the last attempt always gives a report")


def _sized_for(problem: Problem, start: Timetable) -> Problem:
    """Raises assumed sizes if that makes the earlier timetable valid, as it does for `check`."""
    if start.placements.keys() != problem.class_by_id.keys():
        return problem
    sized = fitted(problem, start)
    return sized if sized is not problem and assess(sized, start).is_valid else problem


def _kernels(problem: Problem) -> Kernels:
    from soft_tt.solver.bound.patterns.people import may_need_patterns
    from soft_tt.solver.warm_up import class_kernels  # only now, for it brings in Numba

    return class_kernels(problem.staffing.has_choice, may_need_patterns(problem))


def _search(
    problem: Problem, attempt: Attempt, save: Saver | None, options: Options, watcher: Watcher, began: float
) -> Report | None:
    """Searches one version of the problem. Returns None if the next, with larger sections, may do better."""
    from soft_tt.diagnosis.shrinking import Refuter
    from soft_tt.solver.search import Search

    causes, ran_out = attempt.causes, None
    outcome = Outcome.IMPOSSIBLE if causes else Outcome.INCOMPLETE
    with Search(attempt.problem, options, watcher, began) as search:
        if save and options.save_every:
            search.team.every(options.save_every, lambda: save(_so_far(problem, search)))
        if outcome is Outcome.INCOMPLETE:
            outcome = search.find_first()
        if outcome in (Outcome.IMPOSSIBLE, Outcome.UNSEATED):
            if not attempt.is_last:
                return None
            search.place_what_fits()
        if outcome in (Outcome.IMPOSSIBLE, Outcome.INCOMPLETE) and not causes:
            refuter = Refuter(search.flat, options)
            outcome, _ = search.refute_or_complete(outcome, refuter)
            causes = [refuter.cause] if refuter.cause else []
            is_lasting = refuter.cause and not refuter.cause.basis.grounds & Ground.SEATING
            if outcome is Outcome.IMPOSSIBLE and not (attempt.is_last or is_lasting):
                return None
            if outcome is Outcome.INCOMPLETE or (outcome is Outcome.IMPOSSIBLE and refuter.ran_out_of_time):
                ran_out = search.team.ran_out
        if outcome.is_complete:
            outcome = search.improve()
    run = search.run(is_final=True).model_copy(update={"ran_out": ran_out})
    return _scored(problem, search, outcome, causes, run)


def _scored(problem: Problem, search: "Search", outcome: Outcome, causes: list[Cause], run: Run) -> Report:
    """Turns the state of a search into a report, with the status and the bound that it has proved."""
    claims: dict[Outcome, Status] = {Outcome.IMPOSSIBLE: "infeasible", Outcome.OPTIMAL: "optimal"}
    claim, bound = claims.get(outcome, "feasible"), search.bounding.bound.value
    searched, timetable = search.problem, search.timetable
    if searched is problem or not outcome.is_complete:
        return conclude(searched, timetable, search.options, claim, bound, causes, run)
    # Only the sizes that the timetable needs stay raised, as they will be when it is checked.
    tight = fitted(problem, timetable)
    is_weighed_alike = not (problem.weights.balance or problem.weights.over_capacity)
    if not is_weighed_alike or any(a.rooms != b.rooms for a, b in zip(problem.classes, searched.classes)):
        claim, bound = "feasible", 0
    return conclude(tight, timetable, search.options, claim, bound, causes, run)


def _so_far(problem: Problem, search: "Search") -> Report:
    """Reports on a search that is still running, and so claims no proof."""
    return _scored(problem, search, Outcome.INCOMPLETE, [], search.run(is_final=False))
