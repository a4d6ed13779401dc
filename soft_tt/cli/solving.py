"""Carries out `softtt solve` once its problem is open: it searches, writes and summarises."""

import itertools
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from soft_tt.cli import shell
from soft_tt.cli.earlier import Filters, advice_on_clashes, as_flags, frozen_classes, who_may_move
from soft_tt.cli.progress import Display
from soft_tt.errors import Findings, InputError
from soft_tt.formats.exam_json import write_exam_solution
from soft_tt.formats.files import write_files
from soft_tt.formats.json_files import write_solution
from soft_tt.formats.tables.source import input_files
from soft_tt.formats.timetables import load_earlier
from soft_tt.model.earlier.keeping import Keep, freezing, keeping
from soft_tt.model.goal import Goal
from soft_tt.model.problem import Problem
from soft_tt.phrases import listing
from soft_tt.reports.exams.report import ExamReport
from soft_tt.reports.next_steps import after_solving
from soft_tt.reports.printed.layout import print_next_steps
from soft_tt.reports.printed.report import print_summary
from soft_tt.reports.report import Report
from soft_tt.reports.solution_files import check_solution_files, solution_files
from soft_tt.reports.terminal import make_console
from soft_tt.run import solve_problem
from soft_tt.solver.options import Options, Watcher

Search = Callable[
    [Watcher, Callable[[Report | ExamReport], None]], Report | ExamReport
]  # given a way to save


@dataclass(frozen=True)
class Request:
    """Holds what the user asked of `softtt solve`."""

    path: Path
    output: Path
    previous: Path | None
    resume: Path | None
    keep: tuple[Keep, ...]
    filters: Filters
    goal: Goal
    settings: dict[str, Any]  # the other fields of `Options`
    quiet: bool
    began: float

    def check_outputs(self, is_exams: bool, is_named: bool) -> None:
        if not shell.is_standard(self.output):
            inputs = [*input_files(self.path), *filter(None, (self.previous, self.resume))]
            check_solution_files(self.output, inputs, is_exams=is_exams, is_named=is_named)

    def carry_out(self, search: Search, advise: Callable[[], str] = str) -> None:
        """Searches, writes and summarises. `advise` may say what to do where there is no timetable."""
        output, quiet = self.output, self.quiet
        write = None if shell.is_standard(output) else lambda report: _write(report, output)
        with Display(quiet, write) as display:
            report = search(display, display.save)
            display.clear()
            written = _write_or_rescue(report, output)
        if not quiet or not report.solution.is_complete:
            _print_summary(report)
        if written and not quiet:
            shell.say(f"Wrote {written}.")
        if not report.solution.is_complete and (advice := advise()):
            shell.say(advice)
        elif not quiet:
            steps = after_solving(report.solution, str(output) if written else None)
            print_next_steps(make_console(sys.stderr), steps, unbroken=True)
        if not report.solution.is_complete:
            sys.exit(shell.NO_TIMETABLE)


def solve_classes(problem: Problem, request: Request) -> None:
    path, keep, filters, findings = request.path, request.keep, request.filters, Findings()
    olds = [
        load_earlier(old, problem, findings, path) if old else None
        for old in (request.previous, request.resume)
    ]
    shell.warn(findings.warnings)
    frozen = frozenset[str]()
    for earlier in filter(None, olds):
        problem, old = earlier.problem, earlier.timetable
        shell.warn(earlier.matching.notes())
        if filters:
            frozen = frozen_classes(problem, old, filters)
            problem = freezing(problem, old, frozen, as_flags(filters))
            if not request.quiet:
                shell.say(who_may_move(problem, old, frozen, filters))
        problem = keeping(problem, old, *keep)
        if "instructors" in keep and problem.staffing.has_choice and not problem.staffing.choices(old):
            shell.warn(
                ["the earlier timetable names no chosen instructor, so --keep instructors keeps none."]
            )
    kept, resumed = (earlier.timetable if earlier else None for earlier in olds)
    frozen = frozen.intersection(problem.class_by_id)
    options = Options(goal=request.goal, previous=kept, resume=resumed, frozen=frozen, **request.settings)
    request.carry_out(
        lambda watcher, save: solve_problem(problem, options, watcher, request.began, save),
        lambda: advice_on_clashes(problem, path, kept or resumed),
    )


def _print_summary(report: Report | ExamReport) -> None:
    if isinstance(report, Report):
        print_summary(make_console(sys.stderr), report)
    else:
        from soft_tt.reports.exams.summary import print_exam_summary

        print_exam_summary(make_console(sys.stderr), report)


def _as_json(report: Report | ExamReport) -> bytes:
    return (
        write_solution(report.solution)
        if isinstance(report, Report)
        else write_exam_solution(report.solution)
    )


def _write_or_rescue(report: Report | ExamReport, output: Path) -> str:
    """Writes the outputs. If that fails, it keeps the solution under another name and raises.

    Someone may open an output in a spreadsheet during a long search, and that must not lose its result.
    """
    try:
        return _write(report, output)
    except InputError as error:
        if output.exists() and not output.is_file():
            raise
        names = (output.with_name(f"{output.stem}-unsaved-{number}.json") for number in itertools.count(1))
        rescued = next(name for name in names if not name.exists())
        try:
            write_files({rescued: _as_json(report)})
        except InputError:
            raise error from None
        shell.say(f"The new solution is kept as {rescued}, which --resume takes.")
        raise


def _write(report: Report | ExamReport, output: Path) -> str:
    """Writes the solution and the tables beside it, and returns their names."""
    if shell.is_standard(output) or (output.exists() and not output.is_file()):
        shell.emit(_as_json(report), output)
        return ""
    if isinstance(report, Report):
        files = solution_files(report, output)
    else:
        from soft_tt.reports.exams.files import exam_solution_files

        files = exam_solution_files(report, output)
    write_files(files)
    return listing(str(path) if path == output else path.name for path in files)
