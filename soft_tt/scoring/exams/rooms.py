"""Scores how exams share rooms. Students whose extra time runs into a later period keep their seats in it."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from soft_tt.model.exams.parts import Exam
from soft_tt.model.exams.problem import ExamProblem
from soft_tt.model.exams.timetable import ExamPlacement
from soft_tt.scoring.exams.breach import BreachKind, ExamBreach

RoomPeriod = tuple[str, int]


class Occupant(NamedTuple):
    """Holds the students of one exam who are in a room during a period."""

    exam: str
    students: tuple[str, ...]
    is_overrun: bool  # their exam belongs to an earlier period


Occupancy = Mapping[RoomPeriod, Sequence[Occupant]]


def occupants_of(
    problem: ExamProblem, exam: Exam, place: ExamPlacement
) -> Iterator[tuple[RoomPeriod, Occupant]]:
    """Lists each room and period in which an exam has students."""
    for room, students in place.rooms:
        yield (room, place.period), Occupant(exam.id, students, False)
        staying = defaultdict(list)
        for student in students if problem.needs else ():
            if needs := problem.needs.get(student):
                for period in problem.periods_touched(exam, place.period, needs)[1:]:
                    staying[period].append(student)
        for period, names in staying.items():
            yield (room, period), Occupant(exam.id, tuple(names), True)


def exam_occupancy(problem: ExamProblem, placements: Mapping[str, ExamPlacement]) -> Occupancy:
    """Gives who is in each room and period that is in use, in the order of the exams table."""
    found = defaultdict(list)
    for exam in problem.exams:
        if placement := placements.get(exam.id):
            for key, occupant in occupants_of(problem, exam, placement):
                found[key].append(occupant)
    return dict(found)


def sharing_breaches(problem: ExamProblem, key: RoomPeriod, occupancy: Occupancy) -> Iterator[ExamBreach]:
    """Scores one room in one period. Of two nested rooms in use, the first by id has the breach."""
    (name, period), occupants = key, occupancy.get(key, ())
    if not occupants:
        return
    room, exams = problem.room_by_id[name], tuple(occupant.exam for occupant in occupants)
    present = sum(len(occupant.students) for occupant in occupants)
    if room.seats is not None and present > room.seats:
        yield ExamBreach(BreachKind.ROOM_OVERFULL, exams, present - room.seats, period=period, room=name)
    starting = tuple(occupant.exam for occupant in occupants if not occupant.is_overrun)
    ends = {problem.sitting(problem.exam_by_id[exam], period).end for exam in starting}
    if (further := len(ends) - 1) > 0:
        cost = further * problem.weights.mixed_durations
        yield ExamBreach(BreachKind.MIXED_DURATIONS, starting, further, cost, period, name)
    if len(occupants) > 1 or (present > 1 and problem.needs):
        yield from _intrusions(problem, key, occupants)
    for nested in sorted(problem.nested_rooms[name]):
        if name < nested and (others := occupancy.get((nested, period))):
            involved = tuple(dict.fromkeys((*exams, *(occupant.exam for occupant in others))))
            yield ExamBreach(BreachKind.NESTED_ROOMS, involved, period=period, room=name, other_room=nested)


def _intrusions(problem: ExamProblem, key: RoomPeriod, occupants: Sequence[Occupant]) -> Iterator[ExamBreach]:
    """Finds the exams and the students that should have this shared room to themselves."""
    (room, period), exams = key, [occupant.exam for occupant in occupants]
    for exam, students, _ in occupants:
        if problem.exam_by_id[exam].exclusive and (
            strangers := [other for other in exams if problem.company[other] != problem.company[exam]]
        ):
            yield ExamBreach(BreachKind.NOT_EXCLUSIVE, (exam, *strangers), period=period, room=room)
        if problem.needs and (lone := tuple(name for name in students if problem.needs_of(name).alone)):
            involved = (exam, *(other for other in exams if other != exam))
            yield ExamBreach(BreachKind.NOT_ALONE, involved, len(lone), None, period, room, students=lone)
