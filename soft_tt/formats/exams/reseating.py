"""Seats the students of exams whose periods and rooms are given, as nearly as possible where they sat."""

from collections import defaultdict
from collections.abc import Mapping
from math import inf

from soft_tt.model.exams.parts import Exam
from soft_tt.model.exams.problem import ExamProblem
from soft_tt.model.exams.timetable import Allocation, ExamPlacement


def reseated(problem: ExamProblem, placements: Mapping[str, ExamPlacement]) -> dict[str, ExamPlacement]:
    """Gives each of an exam's students one seat in its rooms, and none to anybody else.

    A room is overfull only if no division of the students avoids it. One whose students have all gone is
    given up, unless it is the exam's last.
    """
    by_period: dict[int, dict[str, ExamPlacement]] = defaultdict(dict)
    for name, placement in placements.items():
        by_period[placement.period][name] = placement
    seated: dict[str, ExamPlacement] = {}
    for together in by_period.values():
        seated |= _PeriodSeating(problem, together).placements()
    return {name: seated[name] for name in placements}


class _PeriodSeating:
    """Seats the exams of one period, which may share rooms."""

    def __init__(self, problem: ExamProblem, given: Mapping[str, ExamPlacement]) -> None:
        self.problem, self.given = problem, given
        rooms = (problem.room_by_id[room] for placement in given.values() for room, _ in placement.rooms)
        self.free = {room.id: inf if room.seats is None else room.seats for room in rooms}
        self.seated: dict[str, dict[str, list[str]]] = {room: {} for room in self.free}  # by room and exam
        self.private: set[str] = set()  # the rooms of students who sit alone

    def placements(self) -> dict[str, ExamPlacement]:
        waiting = []
        for name, placement in self.given.items():
            exam = self.problem.exam_by_id[name]
            earlier = {student: room for room, students in placement.rooms for student in students}
            for student in exam.students if placement.rooms else ():
                if (
                    (room := earlier.get(student))
                    and self.free[room] > 0
                    and self._suits(exam, student, room)
                ):
                    self._seat(exam, student, room)
                else:
                    waiting.append((exam, student, room))
        waiting.sort(key=lambda entry: not self.problem.needs_of(entry[1]).has_own_room)
        for exam, student, earlier_room in waiting:
            rooms = [room for room, _ in self.given[exam.id].rooms]
            fallback = earlier_room or max(rooms, key=self.free.__getitem__)
            self._seat(exam, student, self._find_seat(exam, student) or fallback)
        return {name: self._placement(name) for name in self.given}

    def _suits(self, exam: Exam, student: str, room: str) -> bool:
        return self.problem.suits(self.problem.room_by_id[room], exam, self.problem.needs_of(student))

    def _seat(self, exam: Exam, student: str, room: str) -> None:
        self.seated[room].setdefault(exam.id, []).append(student)
        self.free[room] -= 1
        if self.problem.needs_of(student).alone and len(self.given[exam.id].rooms) > 1:
            self.private.add(room)

    def _rooms_for(self, exam: Exam, student: str) -> list[str]:
        rooms = (room for room, _ in self.given[exam.id].rooms if room not in self.private)
        return [room for room in rooms if self._suits(exam, student, room)]

    def _find_seat(self, exam: Exam, student: str) -> str | None:
        """Returns a room with a free seat. It may move other students between their rooms to free one."""
        rooms = self._rooms_for(exam, student)
        if self.problem.needs_of(student).alone:
            empty = [room for room in rooms if not any(self.seated[room].values())]
            return min(empty, key=self.free.__getitem__, default=None)
        came_by: dict[str, tuple[str, Exam, str] | None] = dict.fromkeys(rooms)
        for room in rooms:  # The list grows as rooms are reached.
            if self.free[room] > 0:
                while step := came_by[room]:
                    origin, moved_exam, moved = step
                    self.seated[origin][moved_exam.id].remove(moved)
                    self.free[origin] += 1
                    self._seat(moved_exam, moved, room)
                    room = origin
                return room
            for name, students in self.seated[room].items():
                other = self.problem.exam_by_id[name]
                movable = next((s for s in reversed(students) if s not in self.problem.needs), None)
                for target in self._rooms_for(other, movable) if movable else ():
                    if movable and target not in came_by:
                        came_by[target] = room, other, movable
                        rooms.append(target)
        return None

    def _placement(self, name: str) -> ExamPlacement:
        period, given = self.given[name]
        rooms = [Allocation(room, tuple(self.seated[room].get(name, ()))) for room, _ in given]
        kept = [now for now, before in zip(rooms, given) if now.students or not before.students]
        for place, (room, students) in enumerate(kept):
            fullest = max(range(len(kept)), key=lambda index: len(kept[index].students))
            if not students and len(kept[fullest].students) > 1 and self.free[room] > 0:
                # A room that was named without its students is surely meant to hold some.
                *staying, moved = kept[fullest].students
                if room not in self.private and self._suits(self.problem.exam_by_id[name], moved, room):
                    kept[place] = Allocation(room, (moved,))
                    kept[fullest] = kept[fullest]._replace(students=tuple(staying))
                    self.free[room] -= 1
        return ExamPlacement(period, tuple(kept or rooms[:1]))
