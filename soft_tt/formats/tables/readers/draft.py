"""Holds a problem while its tables are being read."""

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from soft_tt import limits
from soft_tt.formats.tables.rows.dating import Dating
from soft_tt.formats.tables.rows.names import Names
from soft_tt.formats.tables.rows.row import Row
from soft_tt.formats.tables.settings import Settings
from soft_tt.formats.values.days import DayNames
from soft_tt.formats.values.people import People
from soft_tt.model.attending.attendance import Attendance
from soft_tt.model.consistency import parent_fault
from soft_tt.model.contents import Contents
from soft_tt.model.instructors import Instructor, Wish
from soft_tt.model.parts import Class, Group, OwnColumns, Room
from soft_tt.model.rules import ResourceLimit, Rule
from soft_tt.model.times import Time


@dataclass(frozen=True, eq=False)
class Preference:
    """Holds a penalty on some times or rooms, or their prohibition."""

    windows: tuple[Time, ...]  # none: always
    rooms: tuple[str, ...]
    penalty: int | None  # None: prohibited
    source: str
    instructors: tuple[str, ...] = ()  # whom it is about
    attendees: tuple[str, ...] = ()  # likewise, in words such as "group Y2"
    availability: tuple[tuple[Row, int], ...] = ()  # the rows of that table behind it, each with its days


class Offer(NamedTuple):
    """Holds what a row of the teaching table says of one instructor and one class."""

    penalty: int | None  # None: they may not teach it
    precision: int  # a row about a class overrides one about its course
    row: Row


@dataclass
class ClassDraft:
    """Holds a class or a lesson whose size, times and rooms are not yet settled."""

    row: Row
    id: str
    whole: str  # the id of the class, which differs where this is one of its lessons
    course: str
    type: str  # of its row; lessons share the one in `fields`
    instructors: list[str]
    fields: dict[str, Any]  # those of Class that need no more work
    size: int | None
    seats: int | None
    features: list[str]
    rooms: list[str]  # empty: every room that fits
    needs_room: bool
    meets: bool
    times: dict[Time, int] = field(default_factory=dict)  # classes share these two, so neither is changed
    ruled_out: dict[Time, str] = field(default_factory=dict)
    dead_end: str = ""
    preferences: list[Preference] = field(default_factory=list)
    listed: list[str] = field(default_factory=list)  # the candidates that its row names, as in `A or B`
    needs: int = 0  # these three are settled once the teaching table is read
    candidates: dict[str, int] = field(default_factory=dict)
    load: Fraction | None = None

    @property
    def possible_instructors(self) -> list[str]:
        return [*self.instructors, *self.candidates]


@dataclass
class GroupDraft:
    """Holds a group while the tables that name it are being read."""

    id: str
    row: Row  # that gives its size, or else first names it
    column: str  # that first names it
    size: int | None = None
    rows: list[Row] = field(default_factory=list)  # of the groups table
    courses: dict[str, None] = field(default_factory=dict)


@dataclass
class Draft:
    """Holds all that the tables read so far have said, and the names that they define."""

    settings: Settings
    skip_unknown: bool
    has_rooms: bool
    has_enrollments: bool
    instructors_elsewhere: Callable[[], list[str]]  # the cells of the tables that are read later
    days: DayNames
    dating: Dating
    is_staffed: bool = False  # the input offers a choice of instructors, or limits their teaching
    people: People = field(default_factory=People)
    rooms: dict[str, Room] = field(default_factory=dict)
    travel: dict[tuple[str, str], int] = field(default_factory=dict)
    patterns: dict[str, dict[Time, int]] = field(default_factory=dict)
    offered: set[Time] = field(default_factory=set)  # their moments are the teaching hours
    classes: dict[str, ClassDraft] = field(default_factory=dict)
    lessons: dict[str, list[ClassDraft]] = field(default_factory=dict)  # by the id of a class or a lesson
    sections: dict[str, list[ClassDraft]] = field(default_factory=dict)  # by course
    known_times: dict[object, dict[Time, int]] = field(default_factory=dict)  # by what a row asks for
    named_groups: dict[str, GroupDraft] = field(default_factory=dict)
    group_spellings: dict[tuple[str, ...], list[str]] = field(default_factory=dict)  # without punctuation
    has_joined_groups: bool = False  # whether the groups table names them by several columns
    groups: dict[str, Group] = field(default_factory=dict)
    enrollments: dict[str, dict[str, None]] = field(default_factory=dict)
    pins: dict[str, dict[str, None]] = field(default_factory=dict)
    joint: list[tuple[str, str, int]] = field(default_factory=list)
    widened: list[str] = field(default_factory=list)  # the rows whose dates were widened to whole weeks
    rules: list[Rule] = field(default_factory=list)
    resources: list[ResourceLimit] = field(default_factory=list)
    offers: dict[str, dict[str, Offer]] = field(default_factory=dict)  # by class, and then by instructor
    candidates: set[str] = field(default_factory=set)  # of any class
    limits: dict[str, Instructor] = field(default_factory=dict)
    wishes: dict[str, list[Wish]] = field(default_factory=dict)  # of candidates
    default_loads: list[str] = field(default_factory=list)  # the classes whose load is their weekly hours
    own_columns: OwnColumns | None = None

    room_names: Names = field(default_factory=lambda: Names("room", "the rooms table"))
    building_names: Names = field(default_factory=lambda: Names("building", "the rooms table"))
    feature_names: Names = field(default_factory=lambda: Names("feature", "the rooms table"))
    pattern_names: Names = field(default_factory=lambda: Names("pattern", "the times table"))
    course_names: Names = field(default_factory=lambda: Names("course", "the courses table"))
    class_names: Names = field(default_factory=lambda: Names("class", "the courses table"))
    instructor_names: Names = field(default_factory=lambda: Names("instructor", "the courses table"))
    group_names: Names = field(default_factory=lambda: Names("group", "the groups or courses table"))
    resource_names: Names = field(default_factory=lambda: Names("resource", "the resources table"))

    @property
    def weeks(self) -> int:
        return self.settings.term.weeks

    def meets(self, course: str) -> bool:
        return any(cls.meets for cls in self.sections[course])

    def meeting(self, name: str) -> list[ClassDraft]:
        """Returns the lessons of a class that meet, or that one lesson."""
        return [cls for cls in self.lessons[name] if cls.meets]

    def course_codes(self, text: str) -> list[str]:
        """Returns the codes in a cell, which may be set apart by spaces alone."""
        known = self.course_names
        items, words = [text] if text in known.exact else known.split(text), text.split()
        return words if len(items) == 1 and all(word in known.exact for word in words) else items

    @cached_property
    def outline(self) -> Contents:
        """Returns who takes what, before sizes, times and rooms are known.

        The groups must be settled first.
        """
        blank = Class(id="?", course="?", size=limits.NUMBER, times={}).model_copy
        classes = {
            cls.id: blank(update=cls.fields | {"id": cls.id, "course": cls.course})
            for cls in self.classes.values()
            if cls.meets
        }
        for name in [name for name, cls in classes.items() if parent_fault(cls, classes)]:
            classes[name] = classes[name].model_copy(update={"parent": None})  # It is reported later.
        fields: dict[str, Any] = {"enrollments": self.enrollments, "groups": tuple(self.groups.values())}
        return Contents.model_construct(classes=tuple(classes.values()), **fields)

    @cached_property
    def attendance(self) -> Attendance:
        return Attendance(self.outline)
