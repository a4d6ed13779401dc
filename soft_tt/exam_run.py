"""Runs the main job for an exam session: check, search, diagnose and score."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from math import inf
from time import perf_counter
from typing import TYPE_CHECKING

from soft_tt.diagnosis.exams.causes import causes_of_clashes, exam_causes
from soft_tt.diagnosis.exams.cores import impossible_core
from soft_tt.errors import refuse
from soft_tt.exam_verdict import conclude_exams
from soft_tt.model.exams.keeping import holding
from soft_tt.model.exams.problem import ExamProblem
from soft_tt.model.exams.timetable import ExamTimetable
from soft_tt.model.solution import Status
from soft_tt.phrases import count, listing
from soft_tt.reports.exams.causes.sentences import describe_exam_cause, describe_forced_clashes
from soft_tt.reports.exams.causes.unplaced import describe_unplaced_exams
from soft_tt.reports.exams.moves import describe_exam_moves
from soft_tt.reports.exams.report import ExamReport
from soft_tt.solver.exams.bound.effort import StopTest
from soft_tt.solver.exams.bound.lower_bound import exam_lower_bound
from soft_tt.solver.exams.start import ExamStart
from soft_tt.solver.options import Options, Watcher
from soft_tt.solver.start_up import StartUp

if TYPE_CHECKING:
    from soft_tt.solver.exams.search import ExamSearch

_REMEDIES = {"time": " Allow more time.", "iterations": " Allow more iterations.", None: ""}
# Proofs count their steps, which seldom take this long. These shares only matter under a short time limit.
_SHARE_FOR_BOUND, _SHARE_FOR_CORE = 0.02, 0.05
_LEAST_FOR_A_PROOF = 0.2  # seconds
_SECONDS_FOR_UNPLACED = 0.3  # these come after the time limit


def refuse_what_is_for_classes(options: Options, keep: Collection[str]) -> None:
    for_classes = {
        "--objective": options.goal.objective != "total",
        "--max-conflicts": options.goal.max_conflicts is not None,
        "--max-conflict-ratio": options.goal.max_conflict_ratio is not None,
        "--method bnb": options.method == "bnb",
        "--keep instructors": "instructors" in keep,
    }
    if flags := [flag for flag, is_given in for_classes.items() if is_given]:
        raise refuse(flags[0], "is for classes, not for exams", "Leave it out")


def solve_exams(
    problem: ExamProblem,
    options: Options,
    watcher: Watcher,
    began: float,
    save: Callable[[ExamReport], None] | None = None,
    start: ExamStart | None = None,
) -> ExamReport:
    """Finds the best exam timetable. The time limit counts from `began`, a reading of `perf_counter`."""
    narrowed = problem
    if start:
        narrowed = holding(narrowed, start.timetable, start.timetable.locks, "a lock")
        narrowed = holding(narrowed, start.timetable, start.held, start.held_by)
    causes, forced_clashes = plain_obstacles(narrowed)
    if causes:
        watcher.say("No timetable exists. Placing what fits; the causes follow.")

    from soft_tt.solver.exams.search import EXAM_KERNELS, ExamSearch  # only now, for it brings in Numba

    def search_once(options: Options, watcher: Watcher, began: float) -> ExamReport:
        proved = list(causes)
        with ExamSearch(narrowed, options, watcher, began, start) as search:
            if save and options.save_every:
                search.team.every(
                    options.save_every, lambda: save(_scored(problem, search, proved, forced_clashes, False))
                )
            _run_stages(narrowed, search, proved, must_clash=bool(forced_clashes))
        return _scored(problem, search, proved, forced_clashes, is_final=True)

    return StartUp(options, watcher, began).run(search_once, EXAM_KERNELS, len(problem.exams))


def _run_stages(problem: ExamProblem, search: "ExamSearch", causes: list[str], must_clash: bool) -> None:
    """Places the exams and improves them. Causes of impossibility that turn up are added to `causes`."""
    if not causes:
        search.find_first(must_clash)
        if not search.is_complete:
            causes += _causes_around_unplaced(problem, search)
    if causes:
        search.place_what_fits()
    else:
        search.keep_trying()
    if search.is_complete:
        _raise_bound(problem, search)
        search.improve()


def plain_obstacles(problem: ExamProblem) -> tuple[list[str], list[str]]:
    """Words what is proved without a search: why no timetable exists, or else why each has a clash."""
    if causes := exam_causes(problem):
        return [describe_exam_cause(problem, cause) for cause in causes], []
    return [], describe_forced_clashes(problem, causes_of_clashes(problem))


def _causes_around_unplaced(problem: ExamProblem, search: "ExamSearch") -> list[str]:
    """Looks for a proof that the exams which the search has left out have no place."""
    team, placed = search.team, search.timetable.placements
    if team.is_over:
        return []
    team.phase = "looking for a cause"
    unplaced = [exam.id for exam in problem.exams if exam.id not in placed]
    core = team.wait_for(
        team.pool.submit(impossible_core, problem, unplaced, _after(_SHARE_FOR_CORE, search))
    )
    team.phase = "placing exams"
    return [describe_exam_cause(problem, core)] if core else []


def _raise_bound(problem: ExamProblem, search: "ExamSearch") -> None:
    team, began = search.team, perf_counter()
    if team.best.cost and not (team.is_late or search.watcher.stop.is_set()):
        team.phase = "bounding"
        must_stop = _after(_SHARE_FOR_BOUND, search)
        search.bound = team.wait_for(team.pool.submit(exam_lower_bound, problem, must_stop, team.iterations))
        search.bound_seconds = perf_counter() - began


def _after(share: float, search: "ExamSearch") -> StopTest:
    """Ends a proof at Ctrl-C, or after a share of the time limit, which is all of it with --iterations."""
    options, end = search.options, search.team.deadline
    if not options.iterations:
        end = min(end, perf_counter() + max(_LEAST_FOR_A_PROOF, share * options.seconds_granted))
    return lambda: search.watcher.stop.is_set() or perf_counter() >= end


def _scored(
    problem: ExamProblem,
    search: "ExamSearch",
    causes: Sequence[str],
    forced_clashes: Sequence[str],
    is_final: bool,
) -> ExamReport:
    """Turns the state of a search into a report on the whole problem, in which locks can be lifted again."""
    timetable, start, run = search.timetable, search.start, search.run(is_final)
    claim: Status = "optimal" if search.cannot_be_bettered(search.team.best) else "feasible"
    reasons = list(causes or forced_clashes)
    if causes:
        claim = "infeasible"
    elif not search.is_complete:
        run = run.model_copy(update={"ran_out": search.team.ran_out})
        remedy = _REMEDIES[run.ran_out]
        reasons = [f"No complete timetable was found, and no proof that there is none.{remedy}"]
        if is_final:
            seconds = inf if run.ran_out == "iterations" else _SECONDS_FOR_UNPLACED
            reasons += describe_unplaced_exams(search.flat.problem, timetable, seconds)
    if start is None:
        return conclude_exams(problem, timetable, claim, search.bound, reasons, run)
    if causes or forced_clashes or search.bound or claim == "optimal":
        reasons += _what_proofs_assume(problem, start)
    timetable, excess = _within_max_moves(timetable, start, is_impossible=bool(causes))
    locks = {name: lock for name, lock in start.timetable.locks.items() if name in timetable.placements}
    timetable = replace(timetable, locks=locks)
    report = conclude_exams(
        problem, timetable, claim, search.bound, [*reasons, *excess], run, start.timetable
    )
    moved = tuple(describe_exam_moves(problem, start.timetable, timetable))
    return ExamReport(report.solution.model_copy(update={"moved": moved}), report.result)


def _what_proofs_assume(problem: ExamProblem, start: ExamStart) -> list[str]:
    """Names what narrowed the session, since the solution holds the whole of it."""
    holds = {"the locks": start.timetable.locks, start.held_by: start.held}
    given = [why for why, names in holds.items() if not problem.exam_by_id.keys().isdisjoint(names)]
    return [f"What is proved here holds under {listing(given)}, and may not otherwise."] if given else []


def _within_max_moves(
    timetable: ExamTimetable, start: ExamStart, is_impossible: bool
) -> tuple[ExamTimetable, list[str]]:
    """Leaves out the exams that would move beyond the limit, and says so."""
    old, new, most = start.timetable.placements, timetable.placements, start.max_moves
    moved = [name for name, place in new.items() if name in old and place.is_moved_from(old[name])]
    if most is None or len(moved) <= most:
        return timetable, []
    left_out = set(moved[most:])
    kept = ExamTimetable({name: place for name, place in new.items() if name not in left_out})
    if is_impossible:
        return kept, [f"--max-moves {most} leaves out {count(len(left_out), 'more exam')}."]
    return kept, [f"The fewest moves found is {len(moved)}, above --max-moves {most}. Raise it."]
