"""Narrows an exam session so that exams keep the periods or the rooms of an earlier timetable."""

from collections.abc import Collection, Mapping

from soft_tt.model.exams.parts import Exam
from soft_tt.model.exams.problem import ExamProblem
from soft_tt.model.exams.timetable import ExamPlacement, ExamTimetable
from soft_tt.model.timetable import Lock


def holding(problem: ExamProblem, earlier: ExamTimetable, held: Mapping[str, Lock], why: str) -> ExamProblem:
    """Leaves each of these exams only its earlier period, its earlier rooms, or both.

    `why` goes into `Exam.ruled_out`. An exam that had no place stays free.
    """
    exams = (
        _held(problem, exam, earlier.placements[exam.id], held[exam.id], why)
        if exam.id in held and exam.id in earlier.placements
        else exam
        for exam in problem.exams
    )
    return problem.replace(exams=tuple(exams))


def kept_parts(earlier: ExamTimetable, keep: Collection[str]) -> dict[str, Lock]:
    """Gives the lock that `--keep` stands for, to each exam that has a place."""
    if "times" in keep:
        return dict.fromkeys(earlier.placements, "both" if "rooms" in keep else "time")
    return dict.fromkeys(earlier.placements, "room") if "rooms" in keep else {}


def _held(problem: ExamProblem, exam: Exam, place: ExamPlacement, lock: Lock, why: str) -> Exam:
    changes: dict[str, object] = {}
    if lock != "room":
        others = (period for period in range(len(problem.periods)) if period != place.period)
        changes["ruled_out"] = dict.fromkeys(others, why) | exam.ruled_out
    if lock != "time" and place.rooms:
        changes["kept_rooms"] = tuple(room for room, _ in place.rooms)
    return exam.model_copy(update=changes)
