"""Reads one edition of a timetable, with all that its file says of what each class is."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from soft_tt.errors import Findings, InputError
from soft_tt.formats import json_files, timetable_tables
from soft_tt.formats.fet.output import reading_locks as fet
from soft_tt.formats.files import first_sign, name_of
from soft_tt.formats.itc2007 import solutions as itc2007
from soft_tt.formats.itc2019 import reading as itc2019
from soft_tt.formats.tables.rows.row import Row
from soft_tt.formats.xml import root_tag
from soft_tt.model.earlier.identity import Identity, identities, person_key, without_lesson
from soft_tt.model.group_weeks import classes_of_groups
from soft_tt.model.parts import Class, Term
from soft_tt.model.problem import Problem
from soft_tt.model.solution import Solution
from soft_tt.model.timetable import Timetable


@dataclass(frozen=True)
class Edition:
    """Holds a timetable and what identifies its classes, so that it can be matched with another."""

    timetable: Timetable
    classes: list[Identity]
    term: Term  # today's, where the file does not hold its own
    lacks: frozenset[str] = frozenset()  # `end` and `room`, where a table has no such column
    groups: dict[str, list[str]] | None = None  # the classes of each, where the file holds its problem
    calendar_name: str | None = None  # likewise

    @classmethod
    def of(cls, solution: Solution) -> "Edition":
        problem, timetable = solution.problem, solution.timetable
        groups = classes_of_groups(problem, timetable)
        classes = identities(problem, timetable)
        return cls(timetable, classes, problem.term, groups=groups, calendar_name=problem.calendar_name)

    def beside(self, other: "Edition") -> "Edition":
        """Returns this edition with the courses and types that the other one knows.

        A file of bare ids cannot tell that `A-lab-2` is a lab of the course A, but the other may.
        """
        stems = {f"{item.course}-{item.type}": item for item in other.classes if item.type}
        classes = [
            replace(item, course=like.course, type=like.type)
            if not (item.details or item.type) and (like := stems.get(item.course))
            else item
            for item in self.classes
        ]
        return replace(self, classes=classes)


def read_edition(
    data: bytes, path: Path, problem: Problem, findings: Findings, home: Path | None = None
) -> Edition:
    """Reads a timetable of any format.

    `problem` fills in what the file leaves out, and need not have the file's classes.
    """
    file = name_of(path)
    if first_sign(data) == b"<":
        timetable = (fet if root_tag(data) == "fet" else itc2019).read_timetable(data, file, problem)
        return Edition(timetable, _described(timetable, problem, problem), problem.term)
    if first_sign(data) == b"{":
        timetable, own = json_files.read_timetable(data, file), None
        with suppress(InputError):  # A file made elsewhere need not hold its problem.
            own = json_files.read_problem(data, file)
        classes, term = _described(timetable, own, problem), (own or problem).term
        return Edition(timetable, classes, term, calendar_name=own.calendar_name if own else None)
    if itc2007.is_solution(data):
        timetable = itc2007.read_timetable(data, file, problem, is_old=True)
        return Edition(timetable, _described(timetable, problem, problem), Term())
    return _read_table(data, path, problem, findings, home)


def _described(timetable: Timetable, own: Problem | None, problem: Problem) -> list[Identity]:
    known = {item.id: item for item in identities(own, timetable)} if own else {}
    return [
        known.get(name)
        or Identity(name, *_course_and_type(name, problem), None, timetable.placements.get(name))
        for name in timetable.students | timetable.placements
    ]


def _course_and_type(name: str, problem: Problem) -> tuple[str, str]:
    """Returns what an id alone tells."""
    if cls := problem.class_by_id.get(name):
        return cls.course, cls.type
    name = name if name in problem.courses else without_lesson(name)
    stem = name if name in problem.courses else re.sub(r"-[0-9]+$", "", name)
    course = stem
    while course and course not in problem.courses:
        course = course.rpartition("-")[0]
    return (course, stem[len(course) + 1 :]) if course else (stem, "")


def _given_among(names: tuple[str, ...], cls: Class | None, candidates: set[str]) -> tuple[str, ...]:
    """Drops the instructors of a row who seem to have been chosen, as they do not tell which class it is."""
    given = set(map(person_key, cls.instructors if cls else ()))
    if cls and cls.needs:
        return tuple(name for name in names if person_key(name) in given)
    return tuple(name for name in names if person_key(name) not in candidates - given)


def _read_table(
    data: bytes, path: Path, problem: Problem, findings: Findings, home: Path | None = None
) -> Edition:
    """Reads an edition from a table, whose columns may tell each class's course, type and people."""
    timetable = timetable_tables.read_timetable(data, path, problem, findings, is_old=True, home=home)
    table, people = timetable_tables.timetable_table(data, path, problem, home)
    rows: dict[str, Row] = {}
    for row in table.rows():
        rows.setdefault(row.text("class" if "class" in table.index else "course"), row)
    unplaced = [name for name, row in rows.items() if name and not row.text("days") and not row.text("start")]
    # In these courses the column tells who was seated in a section, which is no part of what the section is.
    ungrouped = problem.courses.keys() - {cls.course for cls in problem.classes if cls.groups}
    choosing: dict[str, set[str]] = {}
    for post in problem.staffing.open_posts:
        choosing.setdefault(post.course, set()).update(map(person_key, post.candidates))
    classes = []
    for name in dict.fromkeys([*timetable.placements, *unplaced]):
        course, kind = _course_and_type(name, problem)
        instructors, groups = None, list[str]()
        if found := rows.get(name):
            if (stated := found.text("course")) and (
                name.startswith(stated) or name not in problem.class_by_id
            ):
                is_numbered = name.startswith(f"{stated}-")
                course, kind = stated, name[len(stated) + 1 :].rpartition("-")[0] if is_numbered else ""
            kind = found.text("type") or kind
            groups = found.items("groups") if "groups" in table.index and course not in ungrouped else []
            instructors = (
                tuple(people.named(found.text("instructor"))) if "instructor" in table.index else None
            )
            if instructors and course in choosing:
                instructors = _given_among(instructors, problem.class_by_id.get(name), choosing[course])
        place = timetable.placements.get(name)
        classes.append(Identity(name, course, kind, instructors, place, groups=tuple(groups)))
    has_end = "end" in table.index or any(row.span()[1] is not None for row in rows.values())
    lacks = [part for part, has in (("end", has_end), ("room", "room" in table.index)) if not has]
    return Edition(timetable, classes, problem.term, frozenset(lacks))
