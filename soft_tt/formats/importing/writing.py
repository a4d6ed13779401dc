"""Writes a plan as tables that people can edit, and the export's own timetable beside them."""

from collections.abc import Iterator

from soft_tt.formats.importing.account import Account
from soft_tt.formats.importing.clashes import shares_a_day
from soft_tt.formats.importing.folding import WITH_A_MEETING, Series
from soft_tt.formats.importing.plan import Plan
from soft_tt.formats.tables.cells import write_list
from soft_tt.formats.tables.output.records import time_cells
from soft_tt.formats.tables.people import write_people
from soft_tt.formats.tables.settings import FILE_NAME
from soft_tt.formats.tables.text import csv_bytes
from soft_tt.formats.timetable_tables import TIMETABLE_FILE
from soft_tt.model.times import DAY_NAMES, Time, members

LOG_FILE = "import-log.txt"
Cells = dict[str, object]


def plan_files(plan: Plan) -> dict[str, bytes]:
    rooms = plan.premises.rooms.values()
    tables: dict[str, list[Cells]] = {
        "courses.csv": [_course(plan, one, lessons) for lessons in plan.classes for one in lessons],
        "rooms.csv": [
            {"room": room.id, "capacity": room.capacity, "features": write_list(list(room.features))}
            | {"building": room.building, "parent": write_list([room.parent] * bool(room.parent))}
            for room in rooms
        ],
        "times.csv": [
            {"pattern": name} | _when(Time(*hours, 1), 1)
            for name, offered in plan.times.patterns.items()
            for hours in offered
        ],
        "groups.csv": [{"group": name, "size": size} for name, size in plan.group_sizes.items()],
        "rules.csv": [{"rule": rule, "classes": write_list(names)} for rule, names in _rules(plan)],
        TIMETABLE_FILE: [
            _naming(one, one.id) | _when(one.time, plan.term.weeks) | {"room": one.room} | _people(one)
            for lessons in plan.classes
            for one in lessons
            if one.time
        ],
    }
    return {name: _csv(rows) for name, rows in tables.items() if rows} | {FILE_NAME: _settings(plan).encode()}


def _csv(rows: list[Cells]) -> bytes:
    """Without the columns that are blank throughout."""
    header = [name for name in rows[0] if any(row[name] not in ("", None) for row in rows)]
    return csv_bytes([header, *([row[name] for name in header] for row in rows)])


def _when(time: Time, weeks: int) -> Cells:
    return dict(zip(("days", "start", "end", "weeks"), time_cells(time, weeks)))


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
    needs_room = bool(one.time and (one.room or not plan.gives_rooms) and plan.premises.rooms)
    features, rooms = plan.rooms.needs(one) if needs_room else ((), [])
    cells = {"course": ""} | _naming(one, one.whole) | {"department": one.entry.department} | _people(one)
    if not one.instructors and any(other.instructors for other in lessons):
        cells["instructor"] = "TBA"  # a blank would take those of the other lessons
    return cells | {
        "size": one.size,
        "pattern": plan.times.pattern(one.time) if one.time else "",
        "weeks": _when(one.time, plan.term.weeks)["weeks"] if one.time else "",
        "days": "" if one.time else "TBA",
        "room": "none" if one.time and plan.premises.rooms and not needs_room else "",
        "features": write_list(features),
        "rooms": write_list(rooms),
    }


def _rules(plan: Plan) -> Iterator[tuple[str, list[str]]]:
    for mates in plan.together:
        yield "meet_together", [mate.id for mate in mates]
    for lessons in plan.classes:
        for one in lessons:
            for rule in ("same_start", "same_days") if one.further_rooms else ():
                yield rule, [one.id, *(other.id for other in one.further_rooms)]
        if shares_a_day(lessons):
            days = {day for one in lessons if one.time for day in members(one.time.days)}
            yield f"min_days({len(days)})", [lessons[0].whole]


def _settings(plan: Plan) -> str:
    term = plan.term
    lines = ["[term]", f"weeks = {term.weeks}"]
    lines += [f"start = {term.start}"] if term.start else []
    if term.first_day or (term.start and term.start.weekday() > 4):
        lines.append(f'first_day = "{DAY_NAMES[term.first_day]}"')
    if plan.weights:
        lines += ["", "[weights]", *(f"{name} = {weight}" for name, weight in plan.weights.items())]
    if plan.has_soft_clashes:
        lines += ["", "[groups]", 'clashes = "soft"']
    return "\n".join([*lines, ""])


def log_file(account: Account, file: str) -> bytes:
    """All that the summary cuts short."""
    sections = {
        "Assumed or set": account.notes,
        "Clashes in the export": account.clashes + account.group_clashes,
        "Rows left out": [
            f"Row {item.row}: {item.reason}{f': {item.detail}' * bool(item.detail)}"
            for item in sorted(account.left_out, key=lambda item: item.row)
        ],
        "Rows that give no meeting": [
            f"Rows {outcome}: {', '.join(map(str, rows))}"
            for outcome, rows in account.taken.items()
            if outcome != WITH_A_MEETING
        ],
    }
    lines = [f"The import of {file}: {account.rows:,} rows.", account.result]
    for title, texts in sections.items():
        lines += ["", title, *(f"- {text}" for text in texts)] if texts else []
    return "\n".join([*lines, ""]).encode(errors="replace")
