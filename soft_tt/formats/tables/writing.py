"""Writes a problem as tables that read back to the same choices and costs."""

import json
from collections.abc import Iterable, Iterator

from soft_tt.errors import Findings
from soft_tt.formats.sheets.headings import Schema
from soft_tt.formats.sheets.text import Grid, csv_bytes
from soft_tt.formats.tables.output.classes import ClassWriter
from soft_tt.formats.tables.output.records import Record, grid_of, when
from soft_tt.formats.tables.output.renaming import Renaming
from soft_tt.formats.tables.output.rules import rule_records
from soft_tt.formats.tables.output.staffing import instructor_records, teaching_records, wishes_paid_twice
from soft_tt.formats.values.cells import write_list
from soft_tt.formats.vocabulary import schema
from soft_tt.model.attending.sharing import overfull_groups
from soft_tt.model.parts import Group, Room
from soft_tt.model.problem import Problem
from soft_tt.model.times import DAY_NAMES, clock
from soft_tt.phrases import listing


def problem_files(problem: Problem, findings: Findings | None = None) -> dict[str, bytes]:
    """Returns the tables and softtt.toml, by their file names.

    `findings` is told of names that had to change.
    """
    renaming = Renaming(problem)
    if findings is not None and (changes := renaming.changes):
        renamed = listing(f"{old!r} is now {new!r}" for old, new in changes.items())
        findings.warn("", f"Tables would misread some names, so {renamed}")
    if findings is not None and (wishes := wishes_paid_twice(problem)):
        sources = listing(dict.fromkeys(wish.source for wish in wishes))
        findings.warn(sources, "is written as several rows, so a class that meets in two of them pays twice")
    tables = _problem_tables(renaming.problem)
    files = {f"{name}.csv": csv_bytes(grid) for name, grid in tables.items() if len(grid) > 1}
    return files | {"softtt.toml": _settings(problem).encode()}


def _problem_tables(problem: Problem) -> dict[str, Grid]:
    classes = ClassWriter(problem)
    records: list[tuple[Schema, Iterable[Record]]] = [
        (schema.COURSES, list(classes.courses())),  # This settles the times and the preferences.
        (schema.GROUPS, map(_group, problem.groups)),
        (schema.ROOMS, map(_room, problem.rooms)),
        (schema.TIMES, classes.offers.records()),
        (schema.PREFERENCES, classes.preferences()),
        (schema.RULES, rule_records(classes)),
        (schema.RESOURCES, _resources(problem)),
        (schema.TEACHING, teaching_records(problem)),
        (schema.INSTRUCTORS, instructor_records(problem)),
    ]
    return {table.name: grid_of(table, rows) for table, rows in records} | {
        "enrollments": [["student", "course", "class"], *_enrollments(problem)],
        "joint_enrollments": [["class_a", "class_b", "students"], *problem.joint_enrollments],
        "travel": [["from", "to", "minutes"], *problem.travel],
    }


def _group(group: Group) -> Record:
    return {
        "group": group.id,
        "size": group.size,
        "parent": write_list(group.parents),
        "courses": write_list(group.courses),
        "electives": write_list(_electives(group)),
    }


def _electives(group: Group) -> list[str]:
    """Returns an item for each basket and for each elective in none, in the order of their first courses."""
    in_baskets = {course for basket in group.baskets for course in basket}
    items = [*group.baskets, *((course,) for course in group.electives if course not in in_baskets)]
    items.sort(key=lambda item: list(group.electives).index(item[0]))
    return ["|".join(f"{course}:{group.electives[course]}" for course in item) for item in items]


def _room(room: Room) -> Record:
    lists: Record = {"features": write_list(room.features), "parent": write_list(room.parents)}
    return lists | {"room": room.id, "capacity": room.capacity, "building": room.building}


def _resources(problem: Problem) -> Iterator[Record]:
    for limit in problem.resources:
        for window in limit.windows:
            amounts: Record = {"resource": limit.resource, "min": limit.min, "max": limit.max}
            yield amounts | when(window, problem.term.weeks)
    limited = {limit.resource for limit in problem.resources if limit.windows}
    for name in sorted({name for cls in problem.classes for name in cls.uses} - limited):
        yield {"resource": name, "min": 0}


def _enrollments(problem: Problem) -> Iterator[list[object]]:
    named = {name for rule in problem.rules if rule.each == "student" for name in rule.people}
    for student, courses in problem.enrollments.items():
        pins = problem.section_pins.get(student, ())
        if not courses and student in named:  # A rule may name a student who takes nothing.
            yield [student, "", ""]
        for course in courses:
            own = [name for name in pins if problem.class_by_id[name].course == course]
            yield [student, course, write_list(own)]


def quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "")


def _settings(problem: Problem) -> str:
    """Returns the text of softtt.toml."""
    term = problem.term
    hours = ", ".join(f'"{clock(start)}" = {quoted(label)}' for start, label in term.hour_labels.items())
    follows = ", ".join(
        f'"{day}" = "{DAY_NAMES[other] if isinstance(other, int) else other}"'
        for day, other in term.follows.items()
    )
    has_first_day = term.first_day or (term.start and term.start.weekday() >= 5)
    tree = problem.group_tree
    ignores_sharing = any(not tree.by_id[name].shares_students for name in overfull_groups(tree))
    sections: dict[str, dict[str, object]] = {
        "term": {
            "weeks": term.weeks,
            "start": term.start,
            "timezone": term.timezone and quoted(term.timezone),
            "first_day": quoted(DAY_NAMES[term.first_day]) if has_first_day else None,
            "holidays": f"[{', '.join(map(str, term.holidays))}]" if term.holidays and term.start else None,
            "follows": f"{{{follows}}}" if follows and term.start else None,
            "count_weeks": None if term.count_weeks == "all" else quoted(term.count_weeks),
            "day_labels": f"[{', '.join(map(quoted, term.day_labels))}]" if term.day_labels else None,
            "hour_labels": f"{{{hours}}}" if hours else None,
        },
        "weights": dict(problem.weights),
        "groups": {
            "clashes": quoted(problem.group_clashes) if problem.groups else None,
            "shared_students": quoted("ignored") if ignores_sharing else None,
        },
        "people": {
            "pause": None if problem.pause == Problem.model_fields["pause"].default else problem.pause
        },
    }
    lines = [f"name = {quoted(problem.name)}", f"slot = {problem.slot}"]
    for name, values in sections.items():
        stated = [f"{key} = {value}" for key, value in values.items() if value is not None]
        if stated:
            lines += ["", f"[{name}]", *stated]
    return "\n".join(lines) + "\n"
