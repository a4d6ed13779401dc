"""Scores one exam in its own period and rooms, whatever the other exams do."""

from collections import Counter
from collections.abc import Iterator

from soft_tt.model.exams.parts import NO_NEEDS, Exam
from soft_tt.model.exams.problem import ExamProblem
from soft_tt.model.exams.timetable import Allocation, ExamPlacement
from soft_tt.scoring.exams.breach import BreachKind, ExamBreach
from soft_tt.scoring.exams.rules import main_rooms


def overrunning_students(
    problem: ExamProblem, exam: Exam, period: int, special: list[str]
) -> tuple[str, ...]:
    """Finds, among students with needs, those whose extra time runs past the end of the period."""
    end = max(problem.periods[period].end, problem.sitting(exam, period).end)
    return tuple(name for name in special if problem.sitting(exam, period, problem.needs[name]).end > end)


def period_breaches(problem: ExamProblem, exam: Exam, period: int) -> Iterator[ExamBreach]:
    """Scores an exam's period."""
    own, late = (exam.id,), problem.weights.late_large
    if not problem.is_long_enough(exam, period):
        yield ExamBreach(BreachKind.PERIOD_TOO_SHORT, own, period=period)
    elif period in exam.ruled_out:
        yield ExamBreach(BreachKind.PERIOD_RULED_OUT, own, period=period)
    if penalty := problem.periods[period].penalty + exam.period_penalties.get(period, 0):
        yield ExamBreach(BreachKind.PERIOD_PENALTY, own, 1, penalty, period)
    if exam.id in problem.largest and period >= len(problem.periods) - late.periods:
        yield ExamBreach(BreachKind.LATE_LARGE, own, 1, late.weight, period)
    special = [student for student in exam.students if student in problem.needs] if problem.needs else []
    overrunning = overrunning_students(problem, exam, period, special)
    if count := len(overrunning):
        cost = count * problem.weights.overrun
        yield ExamBreach(BreachKind.OVERRUN, own, count, cost, period, students=overrunning)


def seating_breaches(problem: ExamProblem, exam: Exam, placement: ExamPlacement) -> Iterator[ExamBreach]:
    """Scores an exam's rooms, and the way in which its students are divided among them."""
    own, period, weights = (exam.id,), placement.period, problem.weights
    if not placement.rooms:
        if problem.needs_room(exam):
            yield ExamBreach(BreachKind.NO_ROOM, own, period=period)
        return
    seats = Counter(student for allocation in placement.rooms for student in allocation.students)
    seats.subtract(exam.students)
    if wrong := tuple(student for student, surplus in seats.items() if surplus):
        yield ExamBreach(BreachKind.WRONG_SEATING, own, len(wrong), period=period, students=wrong)
    for allocation in placement.rooms:
        yield from _room_breaches(problem, exam, period, allocation)
    if further := len(placement.rooms) - 1:
        yield ExamBreach(BreachKind.SPLIT, own, further, further * weights.split, period)
        if further := len({problem.room_by_id[room].building for room in placement.room_ids}) - 1:
            cost = further * weights.split_buildings
            yield ExamBreach(BreachKind.SPLIT_BUILDINGS, own, further, cost, period)
        if exam.max_rooms and (excess := len(main_rooms(problem, placement)) - exam.max_rooms) > 0:
            yield ExamBreach(BreachKind.TOO_MANY_ROOMS, own, excess, period=period)


def _room_breaches(problem: ExamProblem, exam: Exam, period: int, held: Allocation) -> Iterator[ExamBreach]:
    room, own = problem.room_by_id[held.room], (exam.id,)
    special = {student: problem.needs[student] for student in held.students if student in problem.needs}
    all_needs = [*special.values(), *([NO_NEEDS] if len(special) < max(1, len(held.students)) else [])]
    if not all(problem.suits(room, exam, needs) for needs in all_needs):
        unsuited = [student for student, needs in special.items() if not problem.suits(room, exam, needs)]
        students = tuple(unsuited) if problem.suits(room, exam) else ()
        yield ExamBreach(BreachKind.UNSUITABLE_ROOM, own, period=period, room=room.id, students=students)
    longest = max(problem.sitting(exam, period, needs) for needs in all_needs)
    if any(closure.overlaps(longest) for closure in room.closed):
        yield ExamBreach(BreachKind.ROOM_CLOSED, own, period=period, room=room.id)
    if penalty := room.penalty + room.period_penalties.get(period, 0) + exam.room_penalties.get(room.id, 0):
        yield ExamBreach(BreachKind.ROOM_PENALTY, own, 1, penalty, period, room.id)
