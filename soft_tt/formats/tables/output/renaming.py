"""Replaces the names that other formats allow, and that a table would split, merge or take for nobody."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable

from soft_tt.formats.sheets.keys import match_key
from soft_tt.formats.sheets.text import clean, defuse_apostrophe
from soft_tt.formats.values.people import People
from soft_tt.model.instructors import Instructor
from soft_tt.model.parts import Class, Unscheduled
from soft_tt.model.problem import Problem


def _as_read(name: str) -> str:
    return clean(defuse_apostrophe(name))


class Renamer:
    """Renames one kind of thing. Two names are the same to a reader if they have one `key`."""

    def __init__(self, key: Callable[[str], str] = match_key, separators: str = ";") -> None:
        self.new: dict[str, str] = {"": ""}
        self._key, self._separators, self._taken = key, separators, {key("")}

    def reserve(self, name: str) -> "Renamer":
        self._taken.add(self._key(name))
        return self

    def __call__(self, name: str) -> str:
        if name not in self.new:
            stem = _as_read(re.sub(r"[\n\r]+", " ", re.sub(f"[{self._separators}]", ",", name)))
            free, number = stem, 1
            while self._key(free) in self._taken:
                number += 1
                free = f"{stem} ({number})".strip()
            self.reserve(free).new[name] = free
        return self.new[name]

    def each(self, names: Iterable[str]) -> tuple[str, ...]:
        return tuple(map(self, names))

    def keys(self, amounts: dict[str, int]) -> dict[str, int]:
        return {self(name): amount for name, amount in amounts.items()}


class Renaming:
    """Makes a copy of a problem in which every name is safe to write in a table."""

    def __init__(self, problem: Problem) -> None:
        nobody = People()
        self.classes, self.rooms = Renamer(str), Renamer(str).reserve("none")
        self.courses, self.groups, self.students, self.buildings = (Renamer() for _ in range(4))
        self.resources = Renamer(separators=";:")
        self.people = Renamer(
            lambda name: "" if nobody.is_nobody(name) else match_key("".join(reversed(name.split(","))))
        )
        self._labels: dict[tuple[str, str], Renamer] = defaultdict(Renamer)  # types and configs, by course
        self.problem = self._renamed(problem)

    @property
    def changes(self) -> dict[str, str]:
        """Returns the new names by the old, where they differ by more than spaces at the ends."""
        kinds = [value for value in vars(self).values() if isinstance(value, Renamer)]
        pairs = (pair for kind in (*kinds, *self._labels.values()) for pair in kind.new.items())
        return {old: new for old, new in pairs if _as_read(old) != new}

    def _renamed(self, problem: Problem) -> Problem:
        classes, rooms, courses, groups = self.classes, self.rooms, self.courses, self.groups
        classes.each(problem.class_by_id)
        return problem.replace(
            classes=tuple(map(self._class, problem.classes)),
            unscheduled=tuple(item.model_copy(update=self._common(item)) for item in problem.unscheduled),
            rooms=tuple(
                room.model_copy(
                    update={"id": rooms(room.id), "parents": rooms.each(room.parents)}
                    | {"building": self.buildings(room.building)}
                )
                for room in problem.rooms
            ),
            travel=tuple((rooms(a), rooms(b), minutes) for a, b, minutes in problem.travel),
            groups=tuple(
                group.model_copy(
                    update={"id": groups(group.id), "parents": groups.each(group.parents)}
                    | {"courses": courses.each(group.courses), "electives": courses.keys(group.electives)}
                    | {"baskets": tuple(map(courses.each, group.baskets))}
                )
                for group in problem.groups
            ),
            enrollments={self.students(name): courses.each(c) for name, c in problem.enrollments.items()},
            section_pins={self.students(name): classes.each(c) for name, c in problem.section_pins.items()},
            joint_enrollments=tuple((classes(a), classes(b), n) for a, b, n in problem.joint_enrollments),
            rules=tuple(
                rule.model_copy(
                    update={
                        "classes": classes.each(rule.classes),
                        "stages": tuple(map(classes.each, rule.stages)),
                        "taught_by": self.people.each(rule.taught_by),
                    }
                    | {"people": (groups if rule.each == "group" else self.students).each(rule.people)}
                )
                for rule in problem.rules
            ),
            instructors=tuple(map(self._instructor, problem.instructors)),
            resources=tuple(
                limit.model_copy(update={"resource": self.resources(limit.resource)})
                for limit in problem.resources
            ),
        )

    def _common(self, item: Class | Unscheduled) -> dict[str, object]:
        return {
            "id": self.classes(item.id),
            "course": self.courses(item.course),
            "type": self._labels[item.course, "type"](item.type),
            "instructors": self.people.each(item.instructors),
            "candidates": self.people.keys(item.candidates),
        }

    def _instructor(self, one: Instructor) -> Instructor:
        wishes = tuple(
            wish.model_copy(
                update={"rooms": self.rooms.each(wish.rooms), "classes": self.classes.each(wish.classes)}
            )
            for wish in one.wishes
        )
        return one.model_copy(update={"id": self.people(one.id), "wishes": wishes})

    def _class(self, cls: Class) -> Class:
        return cls.model_copy(
            update=self._common(cls)
            | {
                "config": self._labels[cls.course, "config"](cls.config),
                "cross_listed": self.courses.each(cls.cross_listed),
                "parent": cls.parent and self.classes(cls.parent),
                "lesson_of": cls.lesson_of and self.classes(cls.lesson_of),
                "groups": self.groups.each(cls.groups),
                "uses": self.resources.keys(cls.uses),
                "rooms": cls.rooms and self.rooms.keys(cls.rooms),
            }
        )
