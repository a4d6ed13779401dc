"""Declares the fields of a problem and their look-ups. `Problem` adds the checks across them."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import combinations
from typing import Literal

from pydantic import Field

from soft_tt.model.assumed import Assumed
from soft_tt.model.base import Amount, Frozen, Name
from soft_tt.model.calendar import Calendar
from soft_tt.model.groups import GroupTree, lineages
from soft_tt.model.instructors import Instructor
from soft_tt.model.kinds import Kind, Trait
from soft_tt.model.parts import (
    Class,
    Course,
    Group,
    Origin,
    OwnColumns,
    Room,
    Slot,
    Term,
    Unscheduled,
    Weights,
)
from soft_tt.model.rules import ResourceLimit, Rule
from soft_tt.model.times import StoredTime, Time, merge_times

_ONLY_FOR_OUTPUT = frozenset({"calendar_name", "hours", "ignored_columns", "own_columns"})


class Contents(Frozen):
    """Holds all that the input states, and indexes it on first use."""

    name: str = ""
    calendar_name: str = ""  # keeps its events apart from other problems'; it outlasts a change of `name`
    term: Term = Term()
    hours: tuple[StoredTime, ...] = ()  # those that the input offers for teaching, before any pin or wish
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
    groups: tuple[Group, ...] = ()
    group_clashes: Literal["hard", "soft"] = "hard"
    pause: Amount = 30  # the minutes of each pause that are not idle time
    unscheduled: tuple[Unscheduled, ...] = ()
    instructors: tuple[Instructor, ...] = ()
    warnings: tuple[str, ...] = ()
    ignored_columns: tuple[tuple[str, str], ...] = ()  # the file and name of those that may matter
    assumed: Assumed = Assumed()
    origin: Origin | None = None
    own_columns: OwnColumns | None = None

    def __eq__(self, other: object) -> bool:
        """Leaves out what an older file of the same problem lacks, or words otherwise."""
        if type(other) is not type(self):
            return NotImplemented
        names = type(self).model_fields.keys() - _ONLY_FOR_OUTPUT - {"assumed", "classes", "warnings"}
        wording = {"ruled_out": {}, "dead_end": "", "remedy": ""}
        mine, theirs = ([cls.model_copy(update=wording) for cls in side.classes] for side in (self, other))
        return mine == theirs and all(getattr(self, name) == getattr(other, name) for name in names)

    @cached_property
    def class_by_id(self) -> dict[str, Class]:
        return {cls.id: cls for cls in self.classes}

    @cached_property
    def room_by_id(self) -> dict[str, Room]:
        return {room.id: room for room in self.rooms}

    @cached_property
    def courses(self) -> dict[str, Course]:
        """Gives the sections of each course, by config and type. Each goes by its first lesson."""
        courses: dict[str, Course] = {}
        for cls in self.classes:
            if self.lessons[cls.id][0] is cls:
                courses.setdefault(cls.course, {}).setdefault(cls.config, {}).setdefault(cls.type, []).append(
                    cls
                )
        return courses

    @cached_property
    def lessons(self) -> dict[str, list[Class]]:
        """Gives for each lesson all the lessons of its class, itself included."""
        alike: dict[object, list[Class]] = {}
        lessons = {}
        for cls in self.classes:
            key = (cls.course, cls.config, cls.type, cls.lesson_of, frozenset(cls.groups))
            lessons[cls.id] = alike.setdefault(key, []) if cls.lesson_of or cls.groups else []
            lessons[cls.id].append(cls)
        return lessons

    @cached_property
    def group_tree(self) -> GroupTree:
        return GroupTree(self.groups)

    @cached_property
    def kin(self) -> dict[str, list[str]]:
        """Gives for each room those that cannot be in use with it: itself, its parts and its wholes."""
        kin = {room.id: {room.id: None} for room in self.rooms}
        for wholes in lineages({room.id: room.parents for room in self.rooms}).values():
            for name in wholes:
                kin[name] |= wholes
        return {name: list(others) for name, others in kin.items()}

    def building_of(self, room: str | None) -> str:
        return self.room_by_id[room].building if room in self.room_by_id else ""

    def closures(self, room: str) -> dict[Time, str]:
        """Gives the times at which a room, a part of it or a whole of it is closed, with their sources."""
        return {time: why for name in self.kin[room] for time, why in self.room_by_id[name].closed.items()}

    @cached_property
    def mates(self) -> dict[str, list[Class]]:
        """Gives for each class under `meet_together` all that meet with it, itself included.

        The one that meets for longest comes first, and stands for them all in their room.
        """
        sets: dict[str, dict[str, None]] = {}
        for rule in self.rules:
            if rule.kind == Kind.MEET_TOGETHER:
                joined = {other: None for name in rule.classes for other in sets.get(name, [name])}
                sets |= dict.fromkeys(joined, joined)

        def most_first(cls: Class) -> int:
            return -max((time.minutes_in_term for time in cls.times), default=0)

        return {
            name: sorted(map(self.class_by_id.__getitem__, names), key=most_first)
            for name, names in sets.items()
        }

    def are_mates(self, a: str, b: str) -> bool:
        return a in self.mates and b in self.mates and self.mates[a][0] is self.mates[b][0]

    def rides_along(self, name: str) -> bool:
        """Tells whether another class, which this one meets together with, stands for both."""
        return name in self.mates and self.mates[name][0].id != name

    @cached_property
    def partners(self) -> dict[str, set[str]]:
        """Gives for each class those that a `may_overlap` rule lists with it. Two rules do not merge."""
        partners: dict[str, set[str]] = defaultdict(set)
        for rule in self.rules:
            if rule.kind == Kind.MAY_OVERLAP:
                for a, b in rule.pairs():
                    partners[a].add(b)
                    partners[b].add(a)
        return dict(partners)

    def may_overlap(self, a: str, b: str) -> bool:
        return b in self.partners.get(a, ())

    def may_share(self, a: str, b: str) -> bool:
        """Tells whether two classes may have the same room, instructor or group at one time."""
        return self.are_mates(a, b) or self.may_overlap(a, b)

    def is_waived(self, kind: Kind, a: str, b: str) -> bool:
        """Tells whether a rule of this kind is lifted between two of its classes.

        `may_overlap` lets people be double-booked, but does not undo a `no_overlap` that somebody wrote.
        """
        if kind == Kind.SAME_ATTENDEES:
            return self.may_share(a, b)
        return kind.has(Trait.KEEPS_APART) and self.are_mates(a, b)

    def exclusive(self, names: Iterable[str]) -> list[str]:
        """Picks many of these classes, greedily and in order, of which no two may overlap.

        An argument that counts one class at a time is true of these, and may be false of them all.
        """
        names, left_out = list(names), set[str]()
        for name in sorted(filter(self.partners.__contains__, names), key=lambda n: len(self.partners[n])):
            if name not in left_out:
                left_out |= self.partners[name]
        return [name for name in names if name not in left_out]

    def without_overlaps(self, names: Sequence[str]) -> Iterator[tuple[str, ...]]:
        """Yields lists that hold each pair of these classes once, but for pairs that may overlap."""
        core = dict.fromkeys(self.exclusive(names))
        if len(core) == len(names):
            yield tuple(core)
            return
        if len(core) > 1:
            yield tuple(core)
        for a, b in combinations(names, 2):
            if not (a in core and b in core) and not self.may_overlap(a, b):
                yield a, b

    def missing_seats(self, cls: Class, room: str | None) -> int:
        """Counts the seats that a class lacks in a room, if `over_capacity` allows it to lack any."""
        capacity = self.room_by_id[room].capacity if room in self.room_by_id else None
        if not self.weights.over_capacity or capacity is None or self.rides_along(cls.id):
            return 0
        return max(0, sum(mate.seats for mate in self.mates.get(cls.id, [cls])) - capacity)

    @cached_property
    def calendar(self) -> Calendar:
        days = 0
        for time in self.times:
            days |= time.days
        return Calendar(self.term, days)

    @property
    def measures_conflicts(self) -> bool:
        """Tells whether the input says who attends what, without which no conflict is known."""
        has_groups = any(group.courses or group.electives for group in self.groups)
        return bool(
            self.demand or self.joint_enrollments or has_groups or any(cls.groups for cls in self.classes)
        )

    @cached_property
    def teaching(self) -> dict[str, list[Class]]:
        """Gives the classes that each instructor is given. `Staffing` knows of those that they may get."""
        taught = defaultdict(list)
        for cls in self.classes:
            for instructor in cls.instructors:
                taught[instructor].append(cls)
        return dict(taught)

    @cached_property
    def demand(self) -> Counter[str]:
        """Counts the students who enrolled in each course."""
        return Counter(course for courses in self.enrollments.values() for course in courses)

    @cached_property
    def times(self) -> list[Time]:
        """Lists every time that some class may take."""
        return sorted({time for cls in self.classes for time in cls.times})

    @cached_property
    def teaching_hours(self) -> list[Time]:
        """Gives the hours on offer, and any others that classes may take, as times that do not overlap."""
        offered = self.hours or {time for cls in self.classes for time in cls.ruled_out}
        return merge_times([*offered, *self.times], self.term.weeks)

    @cached_property
    def unnamed_students(self) -> dict[str, int]:
        """Estimates the students of each class that is known through joint enrollments.

        That is its size, or the most that it shares with one other class.
        """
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
        """Lists the class and its parents, which its students must take too, each by its first lesson."""
        line = [self.lessons[name][0]]
        while line[-1].parent is not None:
            line.append(self.lessons[line[-1].parent][0])
        return line
