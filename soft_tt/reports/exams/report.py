"""Gathers everything that a report on exams says, whatever its format."""

from dataclasses import dataclass

from soft_tt.errors import refuse
from soft_tt.model.exams.solution import ExamSolution
from soft_tt.scoring.exams.assessment import ExamAssessment, assess_exams


@dataclass(frozen=True)
class ExamReport:
    """Holds a solution beside the scorer's assessment of it, and works out each figure on first use."""

    solution: ExamSolution
    result: ExamAssessment

    @classmethod
    def of(cls, solution: ExamSolution, file: str) -> "ExamReport":
        """Scores a stored solution afresh, and refuses one that says something else of itself."""
        result = assess_exams(solution.problem, solution.timetable)
        if (
            result.score(solution.score.lower_bound) != solution.score
            or result.is_valid != solution.is_complete
        ):
            remedy = "To score an edited timetable, run `softtt check PATH --exams --timetable FILE`"
            raise refuse(file, "has been edited: its status or score does not match its timetable", remedy)
        return cls(solution, result)
