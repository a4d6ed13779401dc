"""Finds the classes that a user's filters pick."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from typing import TypeVar

from soft_tt.errors import refuse
from soft_tt.formats.sheets.keys import match_key
from soft_tt.model.group_weeks import classes_of_groups
from soft_tt.model.parts import Class
from soft_tt.model.problem import Problem
from soft_tt.phrases import listing, plural, suggest
from soft_tt.scoring.assessment import Assessment

KINDS = ("room", "group", "instructor", "course", "student")
Item = TypeVar("Item")


def classes_by(result: Assessment, kind: str) -> dict[str, list[Class]]:
    """Gives the classes of each room, group, instructor, course, department or student."""
    problem, timetable = result.problem, result.timetable
    if kind == "instructor":
        # Somebody who could have been chosen has a week too, though it is empty.
        return {name: [] for name in result.staffing.workloads} | problem.teaching
    if kind == "department":
        return _departments(problem)
    if kind == "group":
        weeks = classes_of_groups(problem, timetable)
        return {group: [problem.class_by_id[name] for name in names] for group, names in weeks.items()}
    if kind == "student":
        return {
            student: [problem.class_by_id[name] for name in timetable.classes_of.get(student, ())]
            for student in problem.enrollments
        }
    groups: dict[str, list[Class]] = {room.id: [] for room in problem.rooms} if kind == "room" else {}
    for cls in problem.classes:
        placement = timetable.placements.get(cls.id)
        if kind == "course":
            for code in cls.codes:
                groups.setdefault(code, []).append(cls)
        elif placement and placement.room:
            groups.setdefault(placement.room, []).append(cls)
    return groups


def _unscheduled_by(problem: Problem, kind: str) -> dict[str, list[str]]:
    """Gives the unscheduled classes by course or by instructor. The input says no more of them."""
    found: dict[str, list[str]] = {}
    for item in problem.unscheduled:
        for name in {"course": (item.course,), "instructor": item.instructors}.get(kind, ()):
            found.setdefault(name, []).append(item.id)
    return found


def _departments(problem: Problem) -> dict[str, list[Class]]:
    """Gives the classes of each department. A blank cell takes its course's department."""
    of_course = {cls.course: cls.department for cls in reversed(problem.classes) if cls.department}
    return by_department(
        [(cls, cls.department or of_course.get(cls.course, ""), cls.codes) for cls in problem.classes]
    )


def by_department(entries: Sequence[tuple[Item, str, Sequence[str]]]) -> dict[str, list[Item]]:
    """Groups classes or exams, each given with its departments and its course codes.

    If none has a department, the letters that begin a code stand for one.
    """
    is_stated = any(departments for _, departments, _ in entries)
    groups: dict[str, list[Item]] = {}
    spellings: dict[str, str] = {}
    for item, departments, codes in entries:
        names = departments.split(";") if is_stated else [re.split(r"[\d_.-]", code)[0] for code in codes]
        for name in {spellings.setdefault(match_key(name), name.strip()) for name in names} - {""}:
            groups.setdefault(name, []).append(item)
    return groups


def _same_names(text: str, known: Collection[str]) -> list[str]:
    return [text] if text in known else [name for name in known if match_key(name) == match_key(text)]


def find_name(kind: str, text: str, known: Iterable[str]) -> str:
    names = list(known)
    if len(matches := _same_names(text, names)) != 1:
        raise refuse("", f"there is no {kind} {text!r}", suggest(text, names, "Check its spelling"))
    return matches[0]


def find_names(kind: str, text: str, known: Collection[str]) -> list[str]:
    """Finds what a name, a list or a pattern with * and ? stands for. An exact name always comes first."""
    if not _same_names(text, known):
        items = [item.strip() for item in text.split(";" if ";" in text else ",") if item.strip()]
        is_a_list = ";" in text or all(_same_names(item, known) or "*" in item for item in items)
        if items and items != [text] and is_a_list:
            return [name for item in items for name in find_names(kind, item, known)]
        if "*" in text or "?" in text:
            pattern = match_key(text).replace("[", "[[]")
            if found := [name for name in known if fnmatchcase(match_key(name), pattern)]:
                return found
            raise refuse("", f"no {kind} matches {text!r}", "Check the pattern")
    return [find_name(kind, text, known)]


@dataclass(frozen=True)
class Selection:
    """Holds the classes that the filters pick, and the names that they were picked by."""

    title: str
    classes: list[Class]
    students: Sequence[str] = ()
    groups: Sequence[str] = ()
    unscheduled: Sequence[str] = ()
    rooms: Sequence[str] = ()
    is_by_rooms_alone: bool = True  # or by no filter at all; then a view may name the classes of other rooms
    instructors: Sequence[str] = ()


def select(result: Assessment, filters: Mapping[str, Sequence[str]]) -> Selection:
    """Picks the classes that match at least one value of each kind of filter that is given."""
    classes, names = list(result.problem.classes), {}
    unscheduled = [item.id for item in result.problem.unscheduled]
    for kind, texts in filters.items():
        if texts:
            groups, timeless = classes_by(result, kind), _unscheduled_by(result.problem, kind)
            known = dict.fromkeys([*groups, *timeless])
            names[kind] = list(
                dict.fromkeys(name for text in texts for name in find_names(kind, text, known))
            )
            wanted = {cls.id for name in names[kind] for cls in groups.get(name, ())}
            wanted |= {other for name in names[kind] for other in timeless.get(name, ())}
            classes = [cls for cls in classes if cls.id in wanted]
            unscheduled = [name for name in unscheduled if name in wanted]
    return Selection(
        title_of(names),
        classes,
        names.get("student", ()),
        names.get("group", ()),
        unscheduled,
        names.get("room", ()),
        names.keys() <= {"room"},
        names.get("instructor", ()),
    )


def title_of(names: Mapping[str, Sequence[str]]) -> str:
    """Words the names that filters have picked, as in `Rooms A and B, Group Y2`."""
    return ", ".join(
        f"{(plural(kind) if len(found) > 1 else kind).capitalize()} {listing(found)}"
        for kind, found in names.items()
    )


def find_unscheduled(result: Assessment, name: str) -> str | None:
    """Finds a class with no meeting whose instructor is chosen, unless one that meets has that id."""
    problem = result.problem.stated
    found = _same_names(name, [item.id for item in problem.unscheduled if item.needs])
    return found[0] if len(found) == 1 and name not in problem.class_by_id else None


def find_class(result: Assessment, name: str, groups: Sequence[str], everything: bool) -> str:
    """Finds a class by its id, or by its course if the groups attend only one class of that."""
    problem = result.problem
    if any(item.id == name for item in problem.unscheduled):
        raise refuse(
            "", f"class {name} is unscheduled", "Leave its days and start blank to have a time chosen"
        )
    lessons = [cls for cls in problem.classes if cls.lesson_of == name]
    course = classes_by(result, "course").get(name)
    if name in problem.class_by_id or not (course or lessons):
        found = [problem.class_by_id[find_name("class", name, problem.class_by_id)]]
    else:
        found = course or lessons
    selection = select(result, {"group": groups})
    theirs = {cls.id for cls in selection.classes}
    if not (ids := [cls.id for cls in found if cls.id in theirs]):
        raise refuse("", f"{name} is not in the week of {listing(selection.groups)}", "Drop --group")
    if len(ids) > 1:
        what = f"course {name} has several classes" if course else f"class {name} has several lessons"
        raise refuse("", what, f"Name one of {listing(ids, len(ids) if everything else 20)}")
    return ids[0]
