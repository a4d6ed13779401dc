"""A problem's fields and its look-ups, before anything is checked across them."""

from collections import Counter, defaultdict
from functools import cached_property

from pydantic import Field

from soft_tt.model.base import Amount, Frozen, Name
from soft_tt.model.parts import Class, Course, Room, Slot, Term, Weights
from soft_tt.model.rules import ResourceLimit, Rule
from soft_tt.model.times import Time


class Contents(Frozen):
    name: str = ""
    term: Term = Term()
    slot: Slot = 5
    weights: Weights = Weights()
    rooms: tuple[Room, ...] = ()
    travel: tuple[tuple[Name, Name, Amount], ...] = ()  # two rooms and the minutes between them
    classes: tuple[Class, ...]
    rules: tuple[Rule, ...] = ()
    resources: tuple[ResourceLimit, ...] = ()
    enrollments: dict[Name, tuple[Name, ...]] = Field(default_factory=dict)  # student -> courses
    section_pins: dict[Name, tuple[Name, ...]] = Field(default_factory=dict)  # student -> classes
    joint_enrollments: tuple[tuple[Name, Name, Amount], ...] = ()  # two classes and their students
    warnings: tuple[str, ...] = ()

    @cached_property
    def class_by_id(self) -> dict[str, Class]:
        return {cls.id: cls for cls in self.classes}

    @cached_property
    def room_by_id(self) -> dict[str, Room]:
        return {room.id: room for room in self.rooms}

    @cached_property
    def courses(self) -> dict[str, Course]:
        courses: dict[str, Course] = {}
        for cls in self.classes:
            courses.setdefault(cls.course, {}).setdefault(cls.config, {}).setdefault(cls.type, []).append(cls)
        return courses

    @cached_property
    def has_sections(self) -> bool:
        """Whether some student's course can be taken in more than one way."""
        courses = (self.courses[name] for name in self.demand)
        return any(
            len(course) > 1 or len(part) > 1
            for course in courses
            for config in course.values()
            for part in config.values()
        )

    @property
    def measures_conflicts(self) -> bool:
        return bool(self.demand or self.joint_enrollments)

    @cached_property
    def teaching(self) -> dict[str, list[Class]]:
        """The classes of each instructor."""
        taught = defaultdict(list)
        for cls in self.classes:
            for instructor in cls.instructors:
                taught[instructor].append(cls)
        return dict(taught)

    @cached_property
    def demand(self) -> Counter[str]:
        """The number of students who enrolled in each course."""
        return Counter(course for courses in self.enrollments.values() for course in courses)

    @cached_property
    def times(self) -> list[Time]:
        """Every time that some class may take."""
        return sorted({time for cls in self.classes for time in cls.times})

    @cached_property
    def unnamed_students(self) -> dict[str, int]:
        """The students of classes known only through joint enrollments: their size, or what they share."""
        least: dict[str, int] = {}
        for a, b, students in self.joint_enrollments:
            for name in (a, b):
                least[name] = max(least.get(name, 0), students, self.class_by_id[name].size)
        return least

    @cached_property
    def _walks(self) -> dict[tuple[str | None, str | None], int]:
        return {pair: minutes for a, b, minutes in self.travel for pair in ((a, b), (b, a))}

    def walk(self, a: str | None, b: str | None) -> int:
        return self._walks.get((a, b), 0)

    def lineage(self, name: str) -> list[Class]:
        """The class and every class that its students must take too."""
        line = [self.class_by_id[name]]
        while line[-1].parent is not None:
            line.append(self.class_by_id[line[-1].parent])
        return line
