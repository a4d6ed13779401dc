"""A problem while its tables are being read."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from soft_tt.formats.tables.names import Names
from soft_tt.formats.tables.people import People
from soft_tt.formats.tables.row import Row
from soft_tt.formats.tables.settings import Settings
from soft_tt.model.parts import Room
from soft_tt.model.rules import ResourceLimit, Rule
from soft_tt.model.times import Time


@dataclass(frozen=True)
class Preference:
    window: Time | None
    rooms: list[str]
    penalty: int | None  # None: prohibited
    source: str


@dataclass
class ClassDraft:
    row: Row
    id: str
    course: str
    instructors: list[str]
    fields: dict[str, Any]  # those of Class that need no more work
    size: int | None
    seats: int | None
    features: list[str]
    rooms: list[str]  # empty: every room that fits
    needs_room: bool
    times: dict[Time, int]
    ruled_out: dict[Time, str]
    dead_end: str
    preferences: list[Preference] = field(default_factory=list)


@dataclass
class Draft:
    settings: Settings
    skip_unknown: bool
    has_rooms: bool
    has_enrollments: bool
    instructors_elsewhere: Callable[[], list[str]]  # the cells of the tables that are read later
    people: People = field(default_factory=People)
    rooms: dict[str, Room] = field(default_factory=dict)
    travel: dict[tuple[str, str], int] = field(default_factory=dict)
    patterns: dict[str, dict[Time, int]] = field(default_factory=dict)
    offered: set[Time] = field(default_factory=set)  # their moments are the teaching hours
    classes: dict[str, ClassDraft] = field(default_factory=dict)
    sections: dict[str, list[ClassDraft]] = field(default_factory=dict)  # by course
    enrollments: dict[str, dict[str, None]] = field(default_factory=dict)
    pins: dict[str, dict[str, None]] = field(default_factory=dict)
    joint: list[tuple[str, str, int]] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)
    resources: list[ResourceLimit] = field(default_factory=list)

    room_names: Names = field(default_factory=lambda: Names("room", "the rooms table"))
    building_names: Names = field(default_factory=lambda: Names("building", "the rooms table"))
    feature_names: Names = field(default_factory=lambda: Names("feature", "the rooms table"))
    pattern_names: Names = field(default_factory=lambda: Names("pattern", "the times table"))
    course_names: Names = field(default_factory=lambda: Names("course", "the courses table"))
    class_names: Names = field(default_factory=lambda: Names("class", "the courses table"))
    instructor_names: Names = field(default_factory=lambda: Names("instructor", "the courses table"))
    resource_names: Names = field(default_factory=lambda: Names("resource", "the resources table"))

    @property
    def weeks(self) -> int:
        return self.settings.term.weeks

    def selected(self, row: Row, class_column: str) -> list[ClassDraft]:
        """The classes that match all of a row's course, class and instructor cells."""
        courses, teachers = (
            self.course_names.listed(row, "course"),
            self.instructor_names.listed(row, "instructor", self.people.split),
        )
        if row.text(class_column):
            chosen = [self.classes[name] for name in self.class_names.listed(row, class_column)]
        elif courses:
            chosen = [cls for course in courses for cls in self.sections[course]]
        else:
            chosen = list(self.classes.values())
        chosen = [cls for cls in chosen if not courses or cls.course in courses]
        chosen = [cls for cls in chosen if not teachers or any(name in teachers for name in cls.instructors)]
        if not chosen and not row.failed:
            row.error(
                "", "no class matches all of its course, class and instructor", "Correct or clear one of them"
            )
        return chosen
