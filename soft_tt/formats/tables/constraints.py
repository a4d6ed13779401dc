"""preferences.csv, rules.csv and resources.csv."""

from soft_tt.formats.tables import cells
from soft_tt.formats.tables.codes import find_sections, join_building, join_subject
from soft_tt.formats.tables.draft import Draft, Preference
from soft_tt.formats.tables.ignored import refuse_unread_selectors
from soft_tt.formats.tables.layouts import join_people
from soft_tt.formats.tables.names import Names
from soft_tt.formats.tables.table import Table
from soft_tt.model.rules import EVERY_CLASS, ResourceLimit, Rule
from soft_tt.model.times import Time, merge_times


def _find_selectors(draft: Draft, table: Table, class_column: str) -> None:
    join_subject(table, draft.course_names)
    find_sections(table, draft.class_names, class_column)
    join_people(table)
    if "room" in table.schema.columns:
        join_building(table, draft.rooms, whole_buildings=True)
    known = {
        "course": draft.course_names,
        class_column: draft.class_names,
        "instructor": draft.instructor_names,
        "room": draft.room_names,
        "type": Names("type", "", (cls.fields["type"] for cls in draft.classes.values())),
    }
    refuse_unread_selectors(table, known, ("course", class_column, "instructor"))


def read_preferences(draft: Draft, table: Table) -> None:
    _find_selectors(draft, table, "class")
    for row in table.rows():
        if row.required("penalty").casefold() == "required":
            row.error(
                "penalty", "a preference cannot be required", "Prohibit the other times, or pin the class"
            )
        penalty, window = row.get("penalty", cells.parse_penalty, 0), row.window(draft.weeks)
        rooms, classes = draft.room_names.listed(row, "room"), draft.selected(row, "class")
        names_classes = any(map(row.text, ("course", "class", "instructor")))
        if rooms and window and penalty is not None:
            row.error(
                "penalty", "a room with a window can only be closed", "Write prohibited, or clear the window"
            )
        elif rooms and window and names_classes:
            row.error(
                "room",
                "a room with a window is closed to every class",
                "Clear the course, class and instructor",
            )
        if row.failed:
            continue
        if rooms and window:
            for name in rooms:
                draft.rooms[name].closed.setdefault(window, row.where())
        else:
            preference = Preference(window, rooms, penalty, row.where())
            for cls in classes:
                cls.preferences.append(preference)


def read_rules(draft: Draft, table: Table) -> None:
    _find_selectors(draft, table, "classes")
    for row in table.rows():
        row.required("rule")
        rule, penalty = row.get("rule", cells.parse_rule, None), row.get("penalty", cells.parse_penalty, None)
        if row.text("penalty").casefold() in ("prohibited", "forbidden"):
            row.error("penalty", "a rule cannot be prohibited", "Use the opposite rule, and write required")
        if not any(map(row.text, ("classes", "instructor", "course"))):
            row.error("classes", "is blank", "List the classes, or name an instructor or a course")
        classes = tuple(cls.id for cls in draft.selected(row, "classes"))
        if rule and not row.failed:
            if rule[0].is_pairwise and len(classes) < 2:
                table.findings.warn(row.where(), f"{rule[0]} holds between classes, and the row has only one")
            draft.rules.append(
                Rule(kind=rule[0], args=rule[1], classes=classes, penalty=penalty, source=row.where())
            )


def read_resources(draft: Draft, table: Table) -> None:
    draft.resource_names.add(EVERY_CLASS, EVERY_CLASS)
    hours = merge_times(draft.offered, draft.weeks)
    for row in table.rows():
        name = row.required("resource")
        name = name and draft.resource_names.unify(name, row, "resource")
        least, most = row.get("min", cells.parse_number, 0), row.get("max", cells.parse_limit, None)
        window = row.window(draft.weeks)
        if most is not None and least > most:
            row.error("min", f"the minimum, {least}, is above the maximum, {most}", "Correct one of them")
        if row.failed:
            continue
        if window is None:
            windows = hours
        elif None not in row.span():
            windows = [window if row.text("days") else window._replace(days=_teaching_days(hours))]
        else:
            windows = [_common_part(window, time) for time in hours if window.overlaps(time)]
        draft.resources.append(
            ResourceLimit(resource=name, windows=tuple(windows), min=least, max=most, source=row.where())
        )


def _teaching_days(hours: list[Time]) -> int:
    days = 0
    for time in hours:
        days |= time.days
    return days or 1


def _common_part(a: Time, b: Time) -> Time:
    return Time(a.days & b.days, max(a.start, b.start), min(a.end, b.end), a.weeks & b.weeks)
