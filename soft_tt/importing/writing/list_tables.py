"""Writes a teaching list as tables that `solve` takes as they are."""

from collections import Counter
from collections.abc import Iterator, Mapping

from soft_tt.formats.tables.settings import FILE_NAME
from soft_tt.formats.values.cells import write_list
from soft_tt.formats.values.people import write_people
from soft_tt.importing.lists.classes import ListedClass
from soft_tt.importing.lists.week import TeachingWeek
from soft_tt.importing.side_tables.reading import SideTables
from soft_tt.importing.teaching.offers import Offers
from soft_tt.importing.writing.records import Cells, csv_file, side_tables, when_cells
from soft_tt.importing.writing.teaching_tables import staffing_cells, teaching_tables
from soft_tt.model.times import clock, day_names

# Compact days alone would leave nobody time to eat. The penalty outweighs a large group's wait over lunch.
_LUNCH: Cells = {"rule": "lunch(30)", "each": "group", "start": "11:30", "end": "14:00", "penalty": 100}


def list_files(
    classes: list[ListedClass],
    groups: Mapping[str, int | None],
    parents: Mapping[str, str],
    week: TeachingWeek,
    side: SideTables,
    offers: Offers,
    may_overfill: bool,
) -> dict[str, bytes]:
    """Returns the tables and softtt.toml, by their file names."""
    tables: dict[str, list[Cells]] = {
        "courses.csv": [
            cells | staffing_cells(offers, one.id) for one in classes for cells in _rows(one, week, side)
        ],
        **teaching_tables(offers),
        **side_tables(side),
        "groups.csv": [
            {"group": name, "size": size, "parent": parents.get(name, "")} for name, size in groups.items()
        ],
        "times.csv": [
            {"pattern": name} | when_cells(time, 1) for name, times in week.patterns.items() for time in times
        ],
    }
    # Without other costs, nothing would tell one valid timetable from another. With them, comfort could be
    # bought with a clash or a missing seat.
    seeks_comfort = bool(groups) and not may_overfill and not week.has_soft_clashes
    if seeks_comfort:
        tables["rules.csv"] = [_LUNCH]
    files = {name: csv_file(rows) for name, rows in tables.items() if rows}
    return files | {FILE_NAME: _settings(week, may_overfill, seeks_comfort).encode()}


def lessons_cell(lessons: list[int]) -> str:
    return "+".join(f"{number}x{minutes}" for minutes, number in Counter(lessons).items())


def _rows(one: ListedClass, week: TeachingWeek, side: SideTables) -> Iterator[Cells]:
    """Yields the rows of the courses table for one class."""
    entry, (kind, lessons, days, _) = one.entry, one.teaching
    rooms = list(dict.fromkeys(side.inventory.room(*place) for place in one.rooms))
    cells: Cells = {
        "course": entry.identity.course,
        "class": one.id,
        "title": entry.title,
        "type": kind,
        "department": entry.department,
        "instructor": write_people(one.instructors),
        "groups": write_list(entry.groups),
        "size": entry.size,
        **dict.fromkeys(("lessons", "pattern", "duration"), ""),
        "days": "" if lessons else "TBA",
        "room": "none" if side.inventory.rooms and lessons and not one.needs_room else "",
        "rooms": write_list(rooms),
    }
    if one.id in week.patterns_of:
        yield from (cells | {"pattern": name} for name in week.patterns_of[one.id])
    elif days:
        yield cells | {"days": " ".join(day_names(days)), "duration": lessons[0]}
    else:
        yield cells | {"lessons": lessons_cell(lessons)}


def _settings(week: TeachingWeek, may_overfill: bool, seeks_comfort: bool) -> str:
    """Returns the text of softtt.toml."""
    days, start, end = week.hours
    grid = [
        f'days = "{" ".join(day_names(days))}"',
        f'start = "{clock(start)}"',
        f'end = "{clock(end)}"',
        f"step = {week.step}",
    ]
    sections = [] if week.patterns else [["[grid]", *grid]]
    if may_overfill:
        sections.append(["[weights]", "over_capacity = 1"])
    if seeks_comfort:
        sections.append(["[weights]", "idle = 1"])
    if week.has_soft_clashes:
        sections.append(["[groups]", 'clashes = "soft"'])
    return "\n".join("\n".join([*lines, ""]) for lines in sections)
