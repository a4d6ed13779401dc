"""Writes a plan as tables that people can edit, and the export's own timetable beside them."""

from collections.abc import Iterator
from itertools import combinations

from soft_tt.formats.solution_tables import TIMETABLE_FILE
from soft_tt.formats.tables.settings import FILE_NAME
from soft_tt.formats.values.cells import write_list
from soft_tt.formats.values.people import write_people
from soft_tt.importing.planning.plan import Plan
from soft_tt.importing.planning.series import Series
from soft_tt.importing.side_tables.reading import SideTables
from soft_tt.importing.teaching.offers import Offers
from soft_tt.importing.writing.records import Cells, csv_file, side_tables, when_cells
from soft_tt.importing.writing.teaching_tables import staffing_cells, teaching_tables
from soft_tt.model.times import DAY_NAMES, Time, clock, members


def plan_files(plan: Plan, side: SideTables, offers: Offers) -> dict[str, bytes]:
    """Returns the tables, the timetable and softtt.toml, by their file names."""
    tables: dict[str, list[Cells]] = {
        "courses.csv": [
            _course(plan, one, lessons) | staffing_cells(offers, one.whole)
            for lessons in plan.classes
            for one in lessons
        ],
        **teaching_tables(offers),
        **side_tables(side),
        "times.csv": [
            {"pattern": name} | when_cells(Time(*hours, 1), 1)
            for name, offered in plan.times.patterns.items()
            for hours in offered
        ],
        "groups.csv": [{"group": name, "size": size} for name, size in plan.group_sizes.items()],
        "rules.csv": [{"rule": rule, "classes": write_list(names)} for rule, names in _rules(plan)],
        TIMETABLE_FILE: [
            _naming(one, one.id) | when_cells(one.time, plan.term.weeks) | {"room": one.room} | _people(one)
            for lessons in plan.classes
            for one in lessons
            if one.time
        ],
    }
    return {name: csv_file(rows) for name, rows in tables.items() if rows} | {
        FILE_NAME: _settings(plan).encode()
    }


def _naming(one: Series, name: str) -> Cells:
    return {
        "class": name,
        "course": one.entry.identity.course,
        "title": one.entry.title,
        "type": one.entry.type,
    }


def _people(one: Series) -> Cells:
    return {"instructor": write_people(one.instructors), "groups": write_list(one.groups)}


def _course(plan: Plan, one: Series, lessons: list[Series]) -> Cells:
    """Returns the row of the courses table for one lesson."""
    needs_room = bool(one.time and (one.room or not plan.gives_rooms) and plan.inventory.rooms)
    features, rooms = plan.rooms.needs(one) if needs_room else ((), [])
    cells = {"course": ""} | _naming(one, one.whole) | {"department": one.entry.department} | _people(one)
    if not one.instructors and any(other.instructors for other in lessons):
        cells["instructor"] = "TBA"  # A blank would take those of the other lessons.
    return cells | {
        "size": one.size,
        "seats": one.seats,
        "pattern": plan.times.pattern_of(one),
        "weeks": when_cells(one.time, plan.term.weeks)["weeks"] if one.time else "",
        "days": "" if one.time else "TBA",
        "room": "none" if one.time and plan.inventory.rooms and not needs_room else "",
        "features": write_list(features),
        "rooms": write_list(rooms),
    }


def _rules(plan: Plan) -> Iterator[tuple[str, list[str]]]:
    """Yields each rule that the export needs in order to be a valid timetable, with its classes."""
    for mates in plan.together:
        yield "meet_together", [mate.id for mate in mates]
    if plan.accepts_clashes:
        pairs = (
            sorted((booking.first.id, booking.second.id))
            for found in plan.double_bookings.values()
            for booking in found
        )
        yield from (("may_overlap", list(pair)) for pair in dict.fromkeys(map(tuple, pairs)))
    for lessons in plan.classes:
        for one in lessons:
            if one.further_rooms:
                for rule in ("same_start", "same_days"):
                    yield rule, [one.id, *(other.id for other in one.further_rooms)]
            if one.rest_of:
                for rule in ("same_start", "same_days", *(["same_room"] if one.room else [])):
                    yield rule, [one.rest_of.id, one.id]
        if _shares_a_day(lessons):
            days = {day for one in lessons if one.time for day in members(one.time.days)}
            yield f"min_days({len(days)})", [lessons[0].whole]


def _settings(plan: Plan) -> str:
    """Returns the text of softtt.toml."""
    term = plan.term
    lines = ["[term]", f"weeks = {term.weeks}"]
    if term.start:
        lines.append(f"start = {term.start}")
    if term.first_day or (term.start and term.start.weekday() > 4):
        lines.append(f'first_day = "{DAY_NAMES[term.first_day]}"')
    if term.hour_labels:
        labels = ", ".join(
            f'"{clock(start)}" = "{label}"' for start, label in sorted(term.hour_labels.items())
        )
        lines.append(f"hour_labels = {{{labels}}}")
    if plan.weights:
        lines += ["", "[weights]", *(f"{name} = {weight}" for name, weight in plan.weights.items())]
    if plan.has_soft_clashes:
        lines += ["", "[groups]", 'clashes = "soft"']
    return "\n".join([*lines, ""])


def _shares_a_day(lessons: list[Series]) -> bool:
    """Tells whether two lessons of the same weeks do, which they may only under a `min_days` rule."""
    times = [one.time for one in lessons if one.time]
    return any(a.weeks == b.weeks and a.days & b.days for a, b in combinations(times, 2))
