"""Works out where and when invigilators are needed."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from soft_tt.model.exams.parts import Sitting
from soft_tt.model.exams.problem import ExamProblem
from soft_tt.reports.exams.handouts.seats import moment
from soft_tt.scoring.exams.assessment import ExamAssessment


class Post(NamedTuple):
    """Describes the work of one invigilator in one room and period."""

    room: str
    sitting: Sitting
    rank: int  # 0 for the room's first invigilator, who stays longest
    exams: tuple[str, ...]  # those that are being written in the room
    students: int  # in the room


class _Sitters(NamedTuple):
    """Holds how many students of one exam leave a room at the same moment."""

    exam: str
    students: int
    start: int
    usual_end: int  # that of the exam without extra time
    end: int


def invigilation_posts(result: ExamAssessment) -> list[Post]:
    """Lists the posts by period, and by room in the order of the rooms table.

    A post begins with its period. It ends with the room's longest exam, or later if it is needed for those
    with extra time. If other exams begin before then, it ends there, and the students who are still
    writing count toward that later period's posts. So posts of different periods never overlap.
    """
    problem = result.problem
    periods = sorted({place.period for place in result.timetable.placements.values() if place.rooms})
    starts = [moment(problem.periods[period].date, problem.periods[period].start) for period in periods]
    present: list[dict[str, list[_Sitters]]] = [defaultdict(list) for _ in periods]
    for room, sitters in _sitters(result):
        for index in range(bisect_right(starts, sitters.start) - 1, bisect_right(starts, sitters.end - 1)):
            present[index][room].append(sitters)
    position = {room.id: number for number, room in enumerate(problem.rooms)}
    posts = []
    for period, following, rooms in zip(periods, [*starts[1:], None], present):
        for room in sorted(rooms, key=position.__getitem__):
            exams = tuple(dict.fromkeys(sitters.exam for sitters in rooms[room]))
            students = sum(sitters.students for sitters in rooms[room])
            for rank, end in enumerate(_ends_of_posts(rooms[room], problem.students_per_invigilator)):
                sitting = _from_start_of(problem, period, min(end, following or end))
                posts.append(Post(room, sitting, rank, exams, students))
    return posts


def _sitters(result: ExamAssessment) -> Iterator[tuple[str, _Sitters]]:
    problem = result.problem
    for exam in problem.exams:
        if not (place := result.timetable.placements.get(exam.id)):
            continue
        usual = problem.sitting(exam, place.period)
        midnight = moment(usual.date, 0)
        for room, students in place.rooms:
            special = problem.needs.keys() & students if problem.needs else ()
            ends = Counter(problem.sitting(exam, place.period, problem.needs[who]).end for who in special)
            ends[usual.end] += len(students) - len(special)
            for end, number in (+ends).items():
                yield (
                    room,
                    _Sitters(exam.id, number, midnight + usual.start, midnight + usual.end, midnight + end),
                )


def _ends_of_posts(present: list[_Sitters], students_per_invigilator: int) -> list[int]:
    """Gives the moment until which each of a room's invigilators is needed, the latest first."""
    usual_end = max(sitters.usual_end for sitters in present)
    ends: list[int] = []
    still_writing = 0
    for sitters in sorted(present, key=lambda sitters: -sitters.end):
        still_writing += sitters.students
        needed = -(-still_writing // students_per_invigilator)
        ends += [max(sitters.end, usual_end)] * (needed - len(ends))
    return ends


def _from_start_of(problem: ExamProblem, period: int, end: int) -> Sitting:
    held = problem.periods[period]
    return Sitting(period, held.date, held.start, end - moment(held.date, 0))
