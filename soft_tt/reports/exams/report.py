"""Gathers everything that a report on exams says, whatever its format."""

from dataclasses import dataclass
from functools import cached_property

from soft_tt.errors import refuse
from soft_tt.model.exams.solution import ExamSolution
from soft_tt.reports.exams.handouts.roster import Roster, roster_invigilators
from soft_tt.reports.exams.loads import StudentLoads
from soft_tt.reports.exams.wording import fold_students
from soft_tt.scoring.exams.assessment import ExamAssessment, assess_exams
from soft_tt.scoring.exams.breach import BreachKind, ExamBreach

_ALWAYS_LISTED = (BreachKind.CLASH, BreachKind.THREE_IN_A_DAY)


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

    @cached_property
    def faults(self) -> list[ExamBreach]:
        """Lists the broken hard constraints, the largest first, with one for what many students share."""
        return sorted(fold_students(self.result.faults), key=lambda fault: -fault.amount)

    @cached_property
    def costs(self) -> list[ExamBreach]:
        """Lists what is paid for, the costliest first. Clashes and crowded days count even with no weight."""
        paid = (b for b in self.result.breaches if b.cost or (b.cost == 0 and b.kind in _ALWAYS_LISTED))
        return sorted(fold_students(paid), key=lambda breach: -(breach.cost or 0))

    @cached_property
    def loads(self) -> StudentLoads:
        return StudentLoads(self.result)

    @cached_property
    def clashes(self) -> list[ExamBreach]:
        """Lists the clashes, whether they are paid for or forbidden, with the most people first."""
        return self._by_people(BreachKind.CLASH)

    @cached_property
    def crowded_days(self) -> list[ExamBreach]:
        """Lists each set of exams that makes a day crowded, with the most students first."""
        return self._by_people(BreachKind.THREE_IN_A_DAY)

    @cached_property
    def roster(self) -> Roster:
        return roster_invigilators(self.result)

    def _by_people(self, kind: BreachKind) -> list[ExamBreach]:
        found = (breach for breach in (*self.faults, *self.costs) if breach.kind is kind)
        return sorted(found, key=lambda breach: -breach.amount)
