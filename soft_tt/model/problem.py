"""Defines the problem: what is to be placed, where it may go, and who attends."""

from functools import cached_property
from typing import Any, Self

from pydantic import model_validator

from soft_tt.model.attending.attendance import Attendance
from soft_tt.model.attending.people import Person, members_of
from soft_tt.model.consistency import check_problem
from soft_tt.model.contents import Contents
from soft_tt.model.rulebook import Rulebook
from soft_tt.model.staffing.filling import with_instructors, with_wishes
from soft_tt.model.staffing.staffing import Staffing, by_lesson
from soft_tt.model.timetable import Timetable


class Problem(Contents):
    """Holds the whole input for one term. It is checked when it is made, and cannot be changed."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_problem(self)
        return self

    def replace(self, **changes: object) -> "Problem":
        """Returns a changed copy, which is not checked again. `model_copy` would keep stale look-ups."""
        fields: dict[str, Any] = {name: getattr(self, name) for name in Problem.model_fields} | changes
        return Problem.model_construct(**fields)

    @cached_property
    def attendance(self) -> Attendance:
        return Attendance(self)

    @cached_property
    def members(self) -> list[Person]:
        """Lists the members of the groups, gathered into those who attend the same classes."""
        return members_of(self.attendance)

    @cached_property
    def rulebook(self) -> Rulebook:
        return Rulebook(self, self.attendance, self.members, self.staffing, self.stated)

    @cached_property
    def staffing(self) -> Staffing:
        return Staffing(self)

    @property
    def stated(self) -> "Problem":
        """Returns the problem that files store: the one that `staffed` made this from, or else this one."""
        stated: Problem = vars(self).get("_stated", self)
        return stated

    def staffed(self, timetable: Timetable) -> "Problem":
        """Returns the ordinary problem in which the timetable's chosen instructors are given.

        Their wishes are in the classes' times and rooms, and nothing is left to choose. Their penalties and
        loads are known only to `stated`, from which this starts again if it is called on its own result.
        """
        stated = self.stated
        if not stated.staffing.has_choice:
            return stated
        chosen = by_lesson(stated.staffing.choices(timetable))
        if chosen == vars(self).get("_chosen"):
            return self
        filled = stated.replace(
            classes=tuple(
                with_wishes(stated.staffing, with_instructors(cls, names), names)
                for cls in stated.classes
                for names in [chosen.get(cls.id, ())]
            ),
            unscheduled=tuple(with_instructors(item, chosen.get(item.id, ())) for item in stated.unscheduled),
        )
        # Who teaches changes neither who attends nor the dates of the term.
        kept = {name: getattr(stated, name) for name in ("attendance", "members", "calendar", "mates")}
        vars(filled).update(kept, _stated=stated, _chosen=chosen)
        return filled

    @cached_property
    def has_sections(self) -> bool:
        """Tells whether some student's or group's course can be taken in more than one way."""
        courses = (self.courses[name] for name in self.demand)
        return bool(self.attendance.parties) or any(
            len(course) > 1 or len(part) > 1
            for course in courses
            for config in course.values()
            for part in config.values()
        )
