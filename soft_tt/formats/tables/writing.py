"""Writes a problem as tables that read back to the same choices and costs."""

import json
from collections import defaultdict
from collections.abc import Iterator

from soft_tt.formats.tables.cells import write_list
from soft_tt.formats.tables.people import write_people
from soft_tt.formats.tables.text import Grid, csv_bytes
from soft_tt.model.parts import Class
from soft_tt.model.problem import Problem
from soft_tt.model.times import MIDNIGHT, Time, clock, day_names, week_ranges, whole_term

_WHEN = ["days", "start", "end", "weeks"]


def time_cells(time: Time, term_weeks: int) -> list[object]:
    weeks = "" if time.weeks == whole_term(term_weeks) else week_ranges(time.weeks)
    # A spreadsheet would turn a lone 1-7 into a date.
    weeks += ";" if "-" in weeks and ";" not in weeks else ""
    return [" ".join(day_names(time.days)), clock(time.start), clock(min(time.end, MIDNIGHT)), weeks]


def problem_files(problem: Problem) -> dict[str, bytes]:
    files = {
        f"{name}.csv": csv_bytes(grid) for name, grid in _problem_tables(problem).items() if len(grid) > 1
    }
    return files | {"softtt.toml": _settings(problem).encode()}


def _problem_tables(problem: Problem) -> dict[str, Grid]:
    weeks = problem.term.weeks
    patterns: dict[tuple[tuple[Time, int], ...], str] = {}
    pattern_of = {
        cls.id: patterns.setdefault(
            tuple(cls.times.items()) or ((Time(1, 0, 5, 1), 0),), f"P{len(patterns) + 1}"
        )
        for cls in problem.classes
    }
    courses = (
        "course class title type config parent size seats pattern instructor uses rooms room cross_listed"
        " department"
    )
    return {
        "courses": [courses.split(), *(_class_cells(cls, pattern_of[cls.id]) for cls in problem.classes)],
        "rooms": [
            ["room", "capacity", "features", "building"],
            *([room.id, room.capacity, write_list(room.features), room.building] for room in problem.rooms),
        ],
        "times": [
            ["pattern", *_WHEN, "penalty"],
            *(
                [name, *time_cells(time, weeks), cost]
                for times, name in patterns.items()
                for time, cost in times
            ),
        ],
        "enrollments": [["student", "course", "class"], *_enrollments(problem)],
        "joint_enrollments": [["class_a", "class_b", "students"], *problem.joint_enrollments],
        "preferences": [["class", "room", *_WHEN, "penalty"], *_preferences(problem)],
        "rules": [
            ["rule", "classes", "penalty"],
            *(
                [rule.label, write_list(rule.classes), "required" if rule.penalty is None else rule.penalty]
                for rule in problem.rules
                if rule.classes
            ),
        ],
        "resources": [
            ["resource", *_WHEN, "min", "max"],
            *(
                [limit.resource, *time_cells(window, weeks), limit.min, limit.max]
                for limit in problem.resources
                for window in limit.windows
            ),
            *([name, "", "", "", "", 0, None] for name in _unlimited_resources(problem)),
        ],
        "travel": [["from", "to", "minutes"], *problem.travel],
    }


def _class_cells(cls: Class, pattern: str) -> list[object]:
    uses = write_list([f"{name}:{amount}" for name, amount in cls.uses.items()])
    rooms = [write_list(list(cls.rooms or ())), "none" if cls.rooms is None else ""]
    named = [cls.course, cls.id, cls.title, cls.type, cls.config, cls.parent, cls.size, cls.seats, pattern]
    return [*named, write_people(cls.instructors), uses, *rooms, write_list(cls.cross_listed), cls.department]


def _unlimited_resources(problem: Problem) -> list[str]:
    limited = {limit.resource for limit in problem.resources if limit.windows}
    return sorted({name for cls in problem.classes for name in cls.uses} - limited)


def _enrollments(problem: Problem) -> Iterator[list[object]]:
    for student, courses in problem.enrollments.items():
        pins = problem.section_pins.get(student, ())
        for course in courses:
            yield [
                student,
                course,
                write_list([name for name in pins if problem.class_by_id[name].course == course]),
            ]


def _preferences(problem: Problem) -> Iterator[list[object]]:
    for room in problem.rooms:
        for time in room.closed:
            yield ["", room.id, *time_cells(time, problem.term.weeks), "prohibited"]
    for cls in problem.classes:
        rooms_at = defaultdict(list)
        for name, penalty in (cls.rooms or {}).items():
            rooms_at[penalty].append(name)
        for penalty, names in rooms_at.items():
            if penalty:
                yield [cls.id, write_list(names), "", "", "", "", penalty]
        if not cls.times or cls.rooms == {}:
            yield [cls.id, "", "", "", "", "", "prohibited"]


def _settings(problem: Problem) -> str:
    def quoted(text: str) -> str:
        return json.dumps(text, ensure_ascii=False).replace("\x7f", "")

    term = problem.term
    lines = [
        f"name = {quoted(problem.name)}",
        f"slot = {problem.slot}",
        "",
        "[term]",
        f"weeks = {term.weeks}",
    ]
    lines += [f"start = {term.start}"] if term.start else []
    lines += [f"timezone = {quoted(term.timezone)}"] if term.timezone else []
    lines += ["", "[weights]", *(f"{name} = {weight}" for name, weight in problem.weights)]
    return "\n".join(lines) + "\n"
