"""Defines the problem: what is to be placed, where it may go, and who attends."""

from functools import cached_property
from typing import Any, Self

from pydantic import model_validator

from soft_tt.model.attending.attendance import Attendance
from soft_tt.model.attending.people import Person, members_of
from soft_tt.model.consistency import check_problem
from soft_tt.model.contents import Contents
from soft_tt.model.rulebook import Rulebook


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
        return Rulebook(self, self.attendance, self.members)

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
