"""Recognises a class apart from its id. A default id is only a row's number, and shifts with the rows."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from unicodedata import normalize

from soft_tt.model.parts import Class
from soft_tt.model.problem import Problem
from soft_tt.model.timetable import Placement, Timetable


def loose(text: str) -> str:
    """Strips a name of its case, spacing and punctuation."""
    return "".join(filter(str.isalnum, normalize("NFKC", text).casefold())) or text


def person_key(name: str) -> str:
    """Gives a key that is the same for `Lee, Ann` and `Ann Lee`."""
    return loose("".join(reversed(name.split(","))) if name.count(",") == 1 else name)


def looks_default(name: str, course: str, kind: str) -> bool:
    """Tells whether the id is one that a row without an id could have been given."""
    stem, _, number = name.rpartition("-")
    return name == course or (
        stem == "-".join(filter(None, [course, kind])) and number.isdigit() and number[0] != "0"
    )


def without_lesson(name: str) -> str:
    """Drops the number of a lesson, so that `A1#2` becomes `A1`."""
    return re.sub(r"(?<=.)#[0-9]+$", "", name) if "#" in name else name


@dataclass(frozen=True)
class Identity:
    """Describes a class as one file knows it. None stands for what the file does not say."""

    id: str
    course: str
    type: str = ""
    instructors: tuple[str, ...] | None = None
    placement: Placement | None = None
    details: Class | None = None
    groups: tuple[str, ...] = ()  # that its row names

    @property
    def whole(self) -> str:
        """Gives the id of its class if it is a numbered lesson, and otherwise its own id."""
        stem = without_lesson(self.id)
        return self.id if self.details and self.details.lesson_of != stem else stem

    @property
    def has_default_id(self) -> bool:
        is_given = self.details and self.details.id_is_given
        return not is_given and looks_default(self.whole, self.course, self.type)

    @property
    def teachers(self) -> frozenset[str] | None:
        return None if self.instructors is None else frozenset(map(person_key, self.instructors))


def identities(problem: Problem, timetable: Timetable | None = None) -> list[Identity]:
    """Describes each class. Chosen instructors are left out, since a class stays itself when they change."""
    placements = timetable.placements if timetable else {}
    return [
        Identity(cls.id, cls.course, cls.type, cls.instructors, placements.get(cls.id), cls, cls.groups)
        for cls in problem.stated.classes
    ]


def lasting_keys(classes: Iterable[Identity], inherited: Mapping[str, str] | None = None) -> dict[str, str]:
    """Gives each id a key that stays when other sections come and go. Calendars know events by it."""
    listed = list(classes)
    if inherited is None:
        inherited = {item.id: item.details.key for item in listed if item.details and item.details.key}
    keys, taken, last = {}, set(inherited.values()), dict[str, int]()
    for item in listed:
        people = sorted(map(loose, item.groups)) or sorted(item.teachers or ())
        lesson = filter(None, [item.id.removeprefix(item.whole)])
        what = [item.type, *people, *lesson] if item.has_default_id else [item.id]
        stem, key = "/".join([item.course, *what]), inherited.get(item.id)
        while key is None or (item.id not in inherited and key in taken):
            last[stem] = last.get(stem, 0) + 1
            key = f"{stem}#{last[stem]}"
        keys[item.id] = key
    return keys
