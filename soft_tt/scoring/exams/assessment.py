"""Scores a whole exam timetable. Its figures are the ones that are written."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from soft_tt.garbage import collected_seldom
from soft_tt.model.exams.problem import ExamProblem
from soft_tt.model.exams.solution import ExamScore
from soft_tt.model.exams.timetable import ExamTimetable
from soft_tt.scoring.exams.breach import BreachKind, ExamBreach
from soft_tt.scoring.exams.places import period_breaches, seating_breaches
from soft_tt.scoring.exams.rooms import Occupancy, exam_occupancy, sharing_breaches
from soft_tt.scoring.exams.rules import rule_breach
from soft_tt.scoring.exams.students import StudentCosts

# The key of `ExamScore` under which each kind of breach is counted, or under which its cost is added up.
_COUNTED = {
    BreachKind.CLASH: "student_conflicts",
    BreachKind.TWO_IN_A_ROW: "two_in_a_row",
    BreachKind.TWO_IN_A_DAY: "two_in_a_day",
    BreachKind.OVERNIGHT: "overnight",
    BreachKind.THREE_IN_A_DAY: "three_in_a_day",
    BreachKind.SPLIT: "split",
    BreachKind.SPLIT_BUILDINGS: "split_buildings",
    BreachKind.MIXED_DURATIONS: "mixed_durations",
    BreachKind.LATE_LARGE: "late_large",
    BreachKind.OVERRUN: "overrun",
}
_PRICED = {
    BreachKind.SPREAD: "spread",
    BreachKind.PERIOD_PENALTY: "time_penalty",
    BreachKind.ROOM_PENALTY: "room_penalty",
    BreachKind.RULE: "rule_penalty",
    BreachKind.MAX_EXAMS: "rule_penalty",
}
SCORE_KEYS = _COUNTED | _PRICED


@dataclass(frozen=True)
class ExamAssessment:
    """Holds everything that an exam timetable costs, and every hard constraint that it breaks."""

    problem: ExamProblem
    timetable: ExamTimetable
    occupancy: Occupancy
    breaches: list[ExamBreach]

    @cached_property
    def faults(self) -> list[ExamBreach]:
        return [breach for breach in self.breaches if breach.cost is None]

    @cached_property
    def unplaced(self) -> list[str]:
        return [fault.exams[0] for fault in self.faults if fault.kind is BreachKind.UNPLACED]

    @property
    def is_valid(self) -> bool:
        return not self.faults

    def score(self, lower_bound: int = 0) -> ExamScore:
        return ExamScore(lower_bound=lower_bound, **self._figures)

    @cached_property
    def _figures(self) -> dict[str, int]:
        return score_figures(self.breaches)


def score_figures(breaches: Iterable[ExamBreach]) -> dict[str, int]:
    """Adds breaches up into the total and its parts, by the keys of `ExamScore`."""
    figures = Counter({"total": 0})
    for breach in breaches:
        figures["total"] += breach.cost or 0
        if breach.kind in _COUNTED:
            figures[_COUNTED[breach.kind]] += breach.amount
        elif breach.kind in _PRICED:
            figures[_PRICED[breach.kind]] += breach.cost or 0
    return dict(figures)


@collected_seldom()
def assess_exams(problem: ExamProblem, timetable: ExamTimetable) -> ExamAssessment:
    """Scores a timetable whose exams, periods and rooms are all the problem's."""
    occupancy = exam_occupancy(problem, timetable.placements)
    return ExamAssessment(problem, timetable, occupancy, list(_breaches(problem, timetable, occupancy)))


def _breaches(problem: ExamProblem, timetable: ExamTimetable, occupancy: Occupancy) -> Iterator[ExamBreach]:
    placements, costs = timetable.placements, StudentCosts(problem)
    for exam in problem.exams:
        if placement := placements.get(exam.id):
            yield from period_breaches(problem, exam, placement.period)
            yield from seating_breaches(problem, exam, placement)
        else:
            yield ExamBreach(BreachKind.UNPLACED, (exam.id,))
    for key in occupancy:
        yield from sharing_breaches(problem, key, occupancy)
    for pair in problem.clashing:
        yield from costs.of_pair(pair, placements)
    for student in problem.exams_of:
        yield from costs.of_student(student, placements)
    yield from filter(None, (rule_breach(problem, pair, placements) for pair in problem.rule_pairs))
