"""Puts into words what has moved in an earlier exam timetable."""

from soft_tt.model.exams.problem import ExamProblem
from soft_tt.model.exams.timetable import ExamPlacement, ExamTimetable
from soft_tt.phrases import count
from soft_tt.reports.exams.wording import describe_breach, place_label, rooms_label, time_label
from soft_tt.reports.wording.moves import tally_against_earlier
from soft_tt.scoring.exams.assessment import assess_exams
from soft_tt.scoring.exams.breach import BreachKind


def describe_exam_moves(problem: ExamProblem, old: ExamTimetable, new: ExamTimetable) -> list[str]:
    """Counts and lists the moves. Each names a hard constraint that the old place breaks, if there is one."""
    moves = [
        (name, was, now)
        for name in problem.exam_by_id
        if (was := old.placements.get(name)) and (now := new.placements.get(name)) and now.is_moved_from(was)
    ]
    heading = tally_against_earlier(old.placements, new.placements, problem.exam_by_id, len(moves), "exam")
    if rooms_only := sum(was.period == now.period for _, was, now in moves):
        heading += f" {count(rooms_only, 'exam')} only changed room."
    reasons = _why_they_could_not_stay(problem, old) if moves else {}
    lines = [f"{name}: {_move(problem, name, was, now)}{reasons.get(name, '')}." for name, was, now in moves]
    return [heading, *lines]


def _why_they_could_not_stay(problem: ExamProblem, old: ExamTimetable) -> dict[str, str]:
    """Words one fault or clash of each exam in the earlier timetable, as the end of a sentence.

    A changed list of students is no reason, since they can be seated again without a move.
    """
    reasons = {
        name: f"; room {min(gone)} is gone"
        for name, place in old.placements.items()
        if (gone := place.room_ids.difference(problem.room_by_id))
    }
    remaining = {name: place for name, place in old.placements.items() if name not in reasons}
    result = assess_exams(problem, ExamTimetable(remaining))
    clashes = (breach for breach in result.breaches if breach.kind is BreachKind.CLASH)
    for breach in (*result.faults, *clashes):
        if breach.kind is not BreachKind.WRONG_SEATING:
            for name in set(breach.exams).difference(reasons):
                reasons[name] = f"; otherwise {describe_breach(problem, breach)}"
    return reasons


def _move(problem: ExamProblem, name: str, was: ExamPlacement, now: ExamPlacement) -> str:
    if was.period == now.period:
        return f"from {rooms_label(was)} to {rooms_label(now)}, on {time_label(problem, name, now)}"
    return f"from {place_label(problem, name, was)} to {place_label(problem, name, now)}"
