"""Writes the rows of timetable.csv and sectioning.csv."""

from collections.abc import Iterable

from soft_tt.formats.sheets.text import Grid
from soft_tt.formats.tables.output.records import time_cells
from soft_tt.formats.values import cells
from soft_tt.formats.values.people import write_people
from soft_tt.model.attending.seated_groups import groups_seated_in, subgroups_of
from soft_tt.model.parts import Class
from soft_tt.model.problem import Problem
from soft_tt.model.timetable import Timetable


def timetable_grid(problem: Problem, timetable: Timetable, classes: Iterable[Class] | None = None) -> Grid:
    """Returns a row for each class. Groups, lessons and named times get a column if the problem has any.

    Where instructors are chosen, the whole table ends with the classes that have no meeting.
    """
    problem = problem.staffed(timetable)
    header = "class course title type days start end weeks room instructor students cross_listed".split()
    has_lessons = any(cls.lesson_of for cls in problem.classes)
    optional = {
        "groups": bool(problem.groups),
        "lesson_of": has_lessons,
        "named_time": problem.term.has_labels,
    }
    grid: Grid = [header + [column for column, is_wanted in optional.items() if is_wanted]]
    for cls in problem.classes if classes is None else classes:
        place = timetable.placements.get(cls.id)
        where = [*time_cells(place.time, problem.term.weeks), place.room or ""] if place else [""] * 5
        who = [write_people(cls.instructors), problem.attendance.headcount(cls, timetable)]
        more = [cells.write_list(cls.cross_listed)]
        if problem.groups:
            more.append(cells.write_list(groups_seated_in(problem.attendance, cls.id, timetable)))
        if has_lessons:
            more.append(cls.lesson_of or "")
        if problem.term.has_labels:
            more.append(problem.term.label(place.time) if place else "")
        grid.append([cls.id, cls.course, cls.title, cls.type, *where, *who, *more])
    if classes is None and problem.stated.staffing.has_choice:
        for item in problem.unscheduled:
            row = [
                item.id,
                item.course,
                item.title,
                item.type,
                "TBA",
                *[""] * 4,
                write_people(item.instructors),
            ]
            grid.append(row + [""] * (len(grid[0]) - len(row)))
    return grid


def sectioning_grid(problem: Problem, timetable: Timetable) -> Grid:
    """Gives a row to each seat of a student, of a group that has a choice, or of a split one's subgroup."""
    parties = problem.attendance.parties
    of_parties = ("group", "party", "students") if parties else ()
    blanks = [""] * len(of_parties)
    grid: Grid = [("student", "course", "class", *of_parties)]
    grid += [
        (student, problem.class_by_id[name].course, name, *blanks)
        for student in problem.enrollments
        for name in timetable.classes_of.get(student, ())
    ]
    return grid + [
        ("", party.course, name, group, party.id, students)
        for party in parties.values()
        for name in timetable.classes_of_party.get(party.id, ())
        for group, students in subgroups_of(problem.group_tree, party).items()
    ]
