"""Runs the main job for an exam session: check, search, diagnose and score."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from soft_tt.errors import refuse
from soft_tt.exam_verdict import conclude_exams
from soft_tt.model.exams.keeping import holding
from soft_tt.model.exams.problem import ExamProblem
from soft_tt.model.exams.timetable import ExamTimetable
from soft_tt.model.solution import Status
from soft_tt.reports.exams.moves import describe_exam_moves
from soft_tt.reports.exams.report import ExamReport
from soft_tt.solver.exams.start import ExamStart
from soft_tt.solver.options import Options, Watcher

if TYPE_CHECKING:
    from soft_tt.solver.exams.search import ExamSearch

_REMEDIES = {"time": " Allow more time.", "iterations": " Allow more iterations.", None: ""}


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
    from soft_tt.solver.exams.search import ExamSearch  # only now, for it brings in Numba

    narrowed = problem
    if start:
        narrowed = holding(narrowed, start.timetable, start.timetable.locks, "a lock")
        narrowed = holding(narrowed, start.timetable, start.held, start.held_by)
    reasons: list[str] = []
    with ExamSearch(narrowed, options, watcher, began, start) as search:
        if save and options.save_every:
            search.team.every(options.save_every, lambda: save(_scored(problem, search, (), is_final=False)))
        if reasons:
            search.place_what_fits()
        else:
            search.find_first()
            search.keep_trying()
        if search.is_complete:
            search.improve()
    return _scored(problem, search, reasons, is_final=True)


def _scored(problem: ExamProblem, search: "ExamSearch", causes: Sequence[str], is_final: bool) -> ExamReport:
    """Turns the state of a search into a report on the whole problem, in which locks can be lifted again."""
    timetable, start, run, reasons = search.timetable, search.start, search.run(is_final), list(causes)
    claim: Status = "optimal" if search.cannot_be_bettered(search.team.best) else "feasible"
    if causes:
        claim = "infeasible"
    elif not search.is_complete:
        run = run.model_copy(update={"ran_out": search.team.ran_out})
        reasons.append(
            f"No complete timetable was found, and no proof that there is none.{_REMEDIES[run.ran_out]}"
        )
    if start is None:
        return conclude_exams(problem, timetable, claim, search.bound, reasons, run)
    timetable, excess = _within_max_moves(timetable, start)
    locks = {name: lock for name, lock in start.timetable.locks.items() if name in timetable.placements}
    timetable = replace(timetable, locks=locks)
    report = conclude_exams(
        problem, timetable, claim, search.bound, [*reasons, *excess], run, start.timetable
    )
    moved = tuple(describe_exam_moves(problem, start.timetable, timetable))
    return ExamReport(report.solution.model_copy(update={"moved": moved}), report.result)


def _within_max_moves(timetable: ExamTimetable, start: ExamStart) -> tuple[ExamTimetable, list[str]]:
    """Leaves out the exams that would move beyond the limit, and says so."""
    old, new, most = start.timetable.placements, timetable.placements, start.max_moves
    moved = [name for name, place in new.items() if name in old and place.is_moved_from(old[name])]
    if most is None or len(moved) <= most:
        return timetable, []
    left_out = set(moved[most:])
    kept = ExamTimetable({name: place for name, place in new.items() if name not in left_out})
    return kept, [f"The fewest moves found is {len(moved)}, above --max-moves {most}. Raise it."]
