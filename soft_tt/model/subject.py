"""Says whom a rule or a week is about. Files store it as a role and a name, such as `instructor T1`."""

from enum import StrEnum
from typing import NamedTuple

_MEMBERS = " (members "


class Role(StrEnum):
    """Lists the words that may begin the `about` column of a rule, and its `subject` in JSON."""

    STUDENT = "student"
    GROUP = "group"
    INSTRUCTOR = "instructor"
    COURSE = "course"
    CLASS = "class"


class Subject(NamedTuple):
    """Names a person, a group, a course or a class. `str` gives the stored form."""

    role: Role
    name: str
    members: str = ""  # such as `1-20`, where sections divide a group

    def __str__(self) -> str:
        return (
            f"{self.role} {self.name}{_MEMBERS}{self.members})"
            if self.members
            else f"{self.role} {self.name}"
        )

    @property
    def whole(self) -> "Subject":
        """Returns the whole group, if this is only some of its members."""
        return Subject(self.role, self.name)


def read_subject(stored: str) -> Subject | None:
    """Reads the stored form. Returns None for free text, which names no role."""
    whole, _, members = stored.partition(_MEMBERS)
    role, _, name = whole.partition(" ")
    return Subject(Role(role), name, members.removesuffix(")")) if name and role in list(Role) else None
