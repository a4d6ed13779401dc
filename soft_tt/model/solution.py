"""Defines a solution: a scored timetable with its problem. The fields are the keys of solution.json."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from soft_tt import limits
from soft_tt.model.base import Frozen, Name
from soft_tt.model.goal import Goal
from soft_tt.model.parts import Class, Unscheduled
from soft_tt.model.problem import Problem
from soft_tt.model.staffing.filling import with_instructors
from soft_tt.model.staffing.staffing import by_lesson
from soft_tt.model.times import DAY_NAMES, Time, clock, day_names, mask_of, minutes_of, week_numbers
from soft_tt.model.timetable import Lock, Placement, Timetable

VERSION = 3
Status = Literal["optimal", "feasible", "incomplete", "infeasible"]
Clock = Annotated[str, Field(pattern=r"^[0-9]{2}:[0-5][0-9]$")]


class Score(Frozen):
    """Holds the total and its parts. `total` and `lower_bound` are weighted, and the parts are not."""

    total: int
    student_conflicts: int
    time_penalty: int
    room_penalty: int
    rule_penalty: int
    lower_bound: int
    worst_class_conflicts: int
    idle_hours: int = 0
    capacity_penalty: int = 0
    balance_penalty: int = 0
    teaching_penalty: int = 0
    unstaffed: int = 0  # the instructors that classes still need


class Before(Frozen):
    """Holds the score of the timetable that a run started from, against the same problem."""

    score: Score
    unplaced: int
    faults: int  # the other hard constraints that it breaks
    borrows_sections: bool  # some students had no section in it, and were given their new one


def instructors_of(problem: Problem, part: Class | Unscheduled, timetable: Timetable) -> tuple[str, ...]:
    """Names the given instructors of a class of this problem, and then those that the timetable chose."""
    if not part.needs:
        return part.instructors
    return (*part.instructors, *problem.staffing.chosen(problem.staffing.post_of[part.id], timetable))


class ScheduledClass(Frozen):
    """Holds where a class is. `start` is None if it is unplaced, and `room` if it needs none."""

    id: Name = Field(alias="class")
    course: Name
    lesson_of: Name | None = None
    days: tuple[str, ...] = ()
    start: Clock | None = None
    end: Clock | None = None
    weeks: tuple[Annotated[int, Field(ge=1, le=limits.WEEKS)], ...] = ()
    room: Name | None = None
    instructors: tuple[Name, ...] = ()  # given and chosen
    students: tuple[Name, ...] = ()
    groups: tuple[Name, ...] = ()  # all or some of each attend
    parties: tuple[Name, ...] = ()  # those that the search seated here
    locked: Literal[True, False, "time", "room"] = False  # True stands for both

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.start is not None and not (self.end and self.start <= self.end and self.days and self.weeks):
            raise ValueError(f"class {self.id} has a start, so it needs days, weeks and an end after it")
        if not set(self.days) <= set(DAY_NAMES):
            raise ValueError(f"class {self.id} has a day that is not one of {', '.join(DAY_NAMES)}")
        return self

    @classmethod
    def of(cls, problem: Problem, source: Class, timetable: Timetable) -> "ScheduledClass":
        fields: dict[str, Any] = {"id": source.id, "course": source.course, "lesson_of": source.lesson_of}
        fields["instructors"] = instructors_of(problem, source, timetable)
        fields["parties"] = timetable.parties.get(source.id, ())
        fields["groups"] = problem.attendance.groups_in(source.id, timetable)
        if placement := timetable.placements.get(source.id):
            time = placement.time
            fields |= {
                "days": tuple(day_names(time.days)),
                "start": clock(time.start),
                "end": clock(time.end),
            }
            fields |= {"weeks": tuple(week_numbers(time.weeks)), "room": placement.room}
            if lock := timetable.locks.get(source.id):
                fields["locked"] = True if lock == "both" else lock
        return cls.model_construct(**fields, students=timetable.students.get(source.id, ()))

    def placement(self) -> Placement | None:
        if self.start is None or self.end is None:
            return None
        days, weeks = mask_of(map(DAY_NAMES.index, self.days)), mask_of(week - 1 for week in self.weeks)
        return Placement(Time(days, minutes_of(self.start), minutes_of(self.end), weeks), self.room)


class Run(Frozen):
    """Records how the search went. Times are seconds since it began."""

    method: str = "auto"
    seed: int = 0
    workers: int = 1
    time_limit: float | None = None
    seconds: float = 0
    setup_seconds: float = 0
    bound_seconds: float = 0
    first_complete: float | None = None
    moves: int = 0
    interrupted: bool = False
    # The limit that cut short the search for a timetable or for a cause.
    ran_out: Literal["time", "iterations"] | None = None
    history: tuple[tuple[float, int], ...] = ()  # (seconds, total) of each better timetable


class Solution(Frozen):
    """Holds a timetable, its status and score, and the problem that it solves."""

    format: Literal["softtt-solution"] = "softtt-solution"
    version: Literal[1, 2, 3] = 3
    status: Status
    score: Score
    reasons: tuple[str, ...] = ()  # why there is no complete timetable
    assumptions: tuple[str, ...] = ()  # what the status or the bound rests on that the input does not state
    moved: tuple[str, ...] = ()  # what changed against an earlier timetable, and why
    before: Before | None = None
    goal: Goal = Goal()
    run: Run = Run()
    classes: tuple[ScheduledClass, ...]
    # The instructors of the classes with no meeting. The file has them in the entries of `unscheduled`.
    unscheduled_instructors: dict[Name, tuple[Name, ...]] = Field(default_factory=dict)
    problem: Problem = Field(repr=False)

    @property
    def unscheduled(self) -> tuple[Unscheduled, ...]:
        """Lists the classes that have no meeting, each with its given and its chosen instructors."""
        chosen = self.timetable.instructors
        return tuple(with_instructors(item, chosen.get(item.id, ())) for item in self.problem.unscheduled)

    @property
    def is_complete(self) -> bool:
        return self.status in ("optimal", "feasible")

    @cached_property
    def timetable(self) -> Timetable:
        stored = timetable_of(self.classes, self.unscheduled_instructors)
        return replace(stored, instructors=by_lesson(self.problem.staffing.choices(stored)))


def stored_fields(problem: Problem, timetable: Timetable) -> dict[str, Any]:
    """Gives the fields of a `Solution` that hold the timetable and its problem."""
    problem = problem.stated
    return {
        "classes": tuple(ScheduledClass.of(problem, cls, timetable) for cls in problem.classes),
        "unscheduled_instructors": {
            item.id: names
            for item in problem.unscheduled
            if (names := instructors_of(problem, item, timetable))
        },
        "problem": problem,
    }


def timetable_of(
    classes: Sequence[ScheduledClass], unscheduled_instructors: Mapping[str, tuple[str, ...]] | None = None
) -> Timetable:
    placements = {cls.id: placement for cls in classes if (placement := cls.placement())}
    parties = {cls.id: cls.parties for cls in classes if cls.parties}
    locks: dict[str, Lock] = {
        cls.id: "both" if cls.locked is True else cls.locked
        for cls in classes
        if cls.locked and cls.id in placements
    }
    instructors = {cls.id: cls.instructors for cls in classes if cls.instructors}
    instructors.update(unscheduled_instructors or {})
    return Timetable(placements, {cls.id: cls.students for cls in classes}, parties, locks, instructors)
