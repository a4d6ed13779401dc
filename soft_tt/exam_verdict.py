"""Turns an exam timetable into a solution. The plain scorer has the last word on its score and status."""

from collections.abc import Sequence

from soft_tt.model.exams.problem import ExamProblem
from soft_tt.model.exams.solution import ExamsBefore, ExamSolution, ScheduledExam
from soft_tt.model.exams.timetable import ExamTimetable
from soft_tt.model.solution import Run, Status
from soft_tt.reports.exams.report import ExamReport
from soft_tt.scoring.exams.assessment import assess_exams

_GIVEN = Run(method="given")


def conclude_exams(
    problem: ExamProblem,
    timetable: ExamTimetable,
    claim: Status = "feasible",
    bound: int = 0,
    reasons: Sequence[str] = (),
    run: Run = _GIVEN,
    earlier: ExamTimetable | None = None,
) -> ExamReport:
    """Scores a timetable and builds its solution.

    `claim` stands only if the scorer finds the timetable valid, or if it is `infeasible`. `earlier` is the
    timetable that the run started from.
    """
    result = assess_exams(problem, timetable)
    solution = ExamSolution.model_construct(
        format="softtt-solution",
        version=3,
        kind="exams",
        status=claim if result.is_valid or claim == "infeasible" else "incomplete",
        score=result.score(min(bound, result.score().total)),
        reasons=tuple(reasons),
        moved=(),
        before=_before(problem, earlier) if earlier else None,
        run=run,
        classes=tuple(ScheduledExam.of(problem, exam, timetable) for exam in problem.exams),
        problem=problem,
    )
    return ExamReport(solution, result)


def _before(problem: ExamProblem, earlier: ExamTimetable) -> ExamsBefore:
    result = assess_exams(problem, earlier)
    unplaced = len(result.unplaced)
    return ExamsBefore(score=result.score(), unplaced=unplaced, faults=len(result.faults) - unplaced)
