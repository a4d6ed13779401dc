"""Compares whole readings of a table: which column has which role."""

from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

from soft_tt.importing.columns import looks
from soft_tt.importing.columns.profiles import ROLES, Profile
from soft_tt.importing.columns.row_statistics import dependence

_BEAM = 400
_MOST_CANDIDATES = 5
_WITHOUT_COURSE = -8

Scores = Mapping[str, Mapping[int, float]]  # for each role, the evidence on each column by itself


class Reading(NamedTuple):
    """Holds a column for each of some roles, and the evidence for that choice."""

    score: float
    columns: dict[str, int]

    def role_of(self, index: int) -> str | None:
        return next((role for role, its in self.columns.items() if its == index), None)


def best_readings(profiles: Mapping[int, Profile], scores: Scores, fixed: Mapping[str, int]) -> list[Reading]:
    """Returns the best readings, best first, by a beam search that settles one role after another."""

    @cache
    def together(role: str, index: int, other: int) -> float:
        return _RELATED[role](profiles[other], profiles[index])

    @cache
    def as_id_of_teachers(index: int, teachers: int) -> float:
        return 3 * _not_of(profiles[teachers], profiles[index])

    beam = [Reading(0, dict(fixed))]
    for role in [role for role in ROLES if role not in fixed]:
        ranked = sorted(scores[role], key=lambda index: -scores[role][index])[:_MOST_CANDIDATES]
        candidates = [index for index in ranked if scores[role][index] > -4]
        longer = []
        for score, columns in beam:
            owner = columns.get("room") if role == "capacity" else columns.get("course", columns.get("title"))
            lacks_course = role == "title" and owner is None
            longer.append(Reading(score + (_WITHOUT_COURSE if lacks_course else 0), columns))
            for index in [index for index in candidates if index not in columns.values()]:
                gain = scores[role][index]
                if role in _RELATED and owner is not None:
                    gain += together(role, index, owner)
                elif role == "capacity":
                    continue
                if role in ("room", "groups") and "instructor" in columns:
                    gain += as_id_of_teachers(index, columns["instructor"])
                longer.append(Reading(score + gain, columns | {role: index}))
        beam = sorted(longer, key=lambda reading: -reading.score)[:_BEAM]
    return beam


def _title_of(course: Profile, title: Profile) -> float:
    """Scores a column as the titles of these courses. A course has one title, and few courses share one."""
    settled = dependence(course.values, title.values)
    if settled.share < 0.75 and settled.repeats > 1:
        return -6
    if len(title.distinct) < 0.3 * len(course.distinct):
        return -3
    if looks.like_a_course_code(course.distinct[0] if course.distinct else "") == 0 and (
        course.look(looks.like_a_title) > 0.45
    ):
        return -3  # The course is given by its name already.
    closeness = min(1, len(title.distinct) / len(course.distinct or "?"))
    return (2.5 if settled.repeats > 2 else 1) * closeness


def _class_of(course: Profile, label: Profile) -> float:
    """Scores a column as the sections of these courses.

    A section's label tells some rows of a course apart. An id belongs to one course.
    """
    pairs = {pair for pair in zip(course.values, label.values) if all(pair)}
    courses = {name for name, _ in pairs}
    if len(pairs) <= len(courses):
        return -1.5
    if label.labels < 0.5:
        return 3 if len(pairs) < 1.02 * len(label.distinct) else -2
    if label.look(str.isdecimal) < 0.8:
        return 3.5 if label.look(lambda text: len(text) == 1) > 0.8 else 1
    firsts = {name for name, text in pairs if text.lstrip("0") == "1"}
    is_padded = any(text.startswith("0") and len(text) > 1 for text in label.distinct)
    return (3.5 if is_padded else 2) if len(firsts) > 0.7 * len(courses) else -1


def _groups_of(course: Profile, groups: Profile) -> float:
    """Scores a column as the groups that take these courses.

    A group takes several courses, and is not named like a section unless they never coincide.
    """
    pairs = {pair for pair in zip(course.values, groups.values) if all(pair)}
    if len(pairs) < 1.3 * len(groups.distinct):
        return -2 if len(pairs) < 20 else -6
    return -2 if groups.look(looks.is_label) > 0.7 and groups.exclusiveness < 1 else 0.5


def _not_of(named: Profile, other: Profile) -> float:
    """Penalises a column that goes one to one with another, as a further name of its values would."""
    pairs = {pair for pair in zip(named.values, other.values) if all(pair)}
    is_twin = 8 < len(pairs) < 1.05 * min(len(other.distinct), len({name for name, _ in pairs}))
    return -2 if is_twin else 0


def _capacity_of(room: Profile, seats: Profile) -> float:
    settled = dependence(room.values, seats.values)
    if settled.share < 0.95:
        return -5
    return 3.5 if settled.repeats > 8 and len(seats.distinct) > 2 else 0


_RELATED = {
    "title": _title_of,
    "class": _class_of,
    "groups": _groups_of,
    "instructor": _not_of,
    "room": _not_of,
    "capacity": _capacity_of,
}
