"""Carries out `softtt solve` for an exam session."""

from soft_tt.cli import shell
from soft_tt.cli.earlier import as_flags
from soft_tt.cli.solving import Request
from soft_tt.errors import Findings
from soft_tt.exam_run import refuse_what_is_for_classes, solve_exams
from soft_tt.formats.exams.earlier import load_earlier_exams
from soft_tt.model.exams.keeping import kept_parts
from soft_tt.model.exams.problem import ExamProblem
from soft_tt.model.exams.timetable import ExamTimetable
from soft_tt.phrases import count
from soft_tt.reports.exams.selection import select_exams
from soft_tt.scoring.exams.assessment import assess_exams
from soft_tt.solver.exams.start import ExamStart
from soft_tt.solver.options import Options, check_start


def solve_session(problem: ExamProblem, request: Request) -> None:
    settings = dict(request.settings)
    max_moves, start = settings.pop("max_moves"), None
    options = Options(goal=request.goal, **settings)
    check_start(request.previous is not None, request.resume is not None, max_moves)
    refuse_what_is_for_classes(options, request.keep)
    if source := request.previous or request.resume:
        findings = Findings()
        old = load_earlier_exams(source, problem, findings, request.path)
        shell.warn(findings.warnings)
        held = kept_parts(old, request.keep)
        held.update((name, "both") for name in _frozen_exams(problem, old, request))
        flags = " ".join([*(f"--keep {part}" for part in request.keep), as_flags(request.filters)]).strip()
        start = ExamStart(old, request.previous is not None, max_moves, held, flags)
    request.carry_out(
        lambda watcher, save: solve_exams(problem, options, watcher, request.began, save, start)
    )


def _frozen_exams(problem: ExamProblem, old: ExamTimetable, request: Request) -> list[str]:
    """Finds the exams that have a place in the earlier timetable, and that the filters leave out."""
    if not request.filters:
        return []
    free = {exam.id for exam in select_exams(assess_exams(problem, old), request.filters).exams}
    frozen = [name for name in old.placements if name not in free]
    if not request.quiet:
        movable = count(len(problem.exams) - len(frozen), "exam")
        shell.say(f"With {as_flags(request.filters)}, {movable} may move and {len(frozen):,} may not.")
    return frozen
