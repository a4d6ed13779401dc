"""Defines the solution of an exam session. The fields are the keys of its solution.json."""

import datetime
from functools import cached_property
from typing import Any, Literal, Self

from pydantic import Field, model_validator

from soft_tt.model.base import Frozen, Name
from soft_tt.model.exams.parts import Exam
from soft_tt.model.exams.problem import ExamProblem
from soft_tt.model.exams.timetable import Allocation, ExamPlacement, ExamTimetable
from soft_tt.model.solution import Clock, Run, Status
from soft_tt.model.times import clock, minutes_of
from soft_tt.model.timetable import Lock


class ExamScore(Frozen):
    """Holds the total and its parts. `spread` and the penalties are costs, and the other parts are counts."""

    total: int
    lower_bound: int = 0
    student_conflicts: int = 0
    two_in_a_row: int = 0
    two_in_a_day: int = 0
    overnight: int = 0
    three_in_a_day: int = 0
    spread: int = 0
    split: int = 0
    split_buildings: int = 0
    mixed_durations: int = 0
    late_large: int = 0
    overrun: int = 0
    time_penalty: int = 0
    room_penalty: int = 0
    rule_penalty: int = 0


class ExamsBefore(Frozen):
    """Holds the score of the timetable that a run started from, against the same problem."""

    score: ExamScore
    unplaced: int
    faults: int  # the other hard constraints that it breaks


class RoomEntry(Frozen):
    """Holds one of an exam's rooms, and who sits there."""

    room: Name
    students: tuple[Name, ...] = ()


class ScheduledExam(Frozen):
    """Holds when and where an exam is. `date` is None if it is unplaced."""

    id: Name = Field(alias="class")
    date: datetime.date | None = None
    start: Clock | None = None
    end: Clock | None = None
    students: tuple[Name, ...] = ()
    rooms: tuple[RoomEntry, ...] = ()
    locked: Literal[True, False, "time", "room"] = False  # True stands for both

    @classmethod
    def of(cls, problem: ExamProblem, exam: Exam, timetable: ExamTimetable) -> "ScheduledExam":
        fields: dict[str, Any] = {"id": exam.id, "students": exam.students}
        if placement := timetable.placements.get(exam.id):
            sitting = problem.sitting(exam, placement.period)
            fields |= {"date": sitting.date, "start": clock(sitting.start), "end": clock(sitting.end)}
            fields["rooms"] = tuple(RoomEntry.model_construct(**room._asdict()) for room in placement.rooms)
            if lock := timetable.locks.get(exam.id):
                fields["locked"] = True if lock == "both" else lock
        return cls.model_construct(**fields)

    def placement(self, problem: ExamProblem) -> ExamPlacement | None:
        """Returns its place, or None if it has none or the problem has no such period."""
        period = problem.period_at(self.date, minutes_of(self.start)) if self.date and self.start else None
        if period is None:
            return None
        return ExamPlacement(period, tuple(Allocation(entry.room, entry.students) for entry in self.rooms))

    @property
    def lock(self) -> Lock | None:
        return "both" if self.locked is True else self.locked or None


class ExamSolution(Frozen):
    """Holds an exam timetable, its status and score, and the problem that it solves."""

    format: Literal["softtt-solution"] = "softtt-solution"
    version: Literal[3] = 3
    kind: Literal["exams"] = "exams"
    status: Status
    score: ExamScore
    reasons: tuple[str, ...] = ()  # why there is no complete timetable, or none without a clash
    moved: tuple[str, ...] = ()  # what changed against an earlier timetable
    before: ExamsBefore | None = None
    run: Run = Run()
    classes: tuple[ScheduledExam, ...]
    problem: ExamProblem = Field(repr=False)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if sorted(entry.id for entry in self.classes) != sorted(self.problem.exam_by_id):
            raise ValueError("`classes` must list each exam of the problem once")
        for entry in self.classes:
            rooms = [room.room for room in entry.rooms]
            if (entry.date or entry.start) and entry.placement(self.problem) is None:
                raise ValueError(f"exam {entry.id} starts when no period does")
            if len(set(rooms)) < len(rooms) or not self.problem.room_by_id.keys() >= set(rooms):
                raise ValueError(f"exam {entry.id} has an unknown room, or lists one twice")
        return self

    @property
    def is_complete(self) -> bool:
        return self.status in ("optimal", "feasible")

    @cached_property
    def timetable(self) -> ExamTimetable:
        placements = {entry.id: place for entry in self.classes if (place := entry.placement(self.problem))}
        locks = {entry.id: entry.lock for entry in self.classes if entry.lock and entry.id in placements}
        return ExamTimetable(placements, locks)
