"""Reads resources.csv."""

from soft_tt.formats.tables.readers.draft import Draft
from soft_tt.formats.tables.rows.table import Table
from soft_tt.formats.values import cells
from soft_tt.model.rules import EVERY_CLASS, ResourceLimit
from soft_tt.model.times import EVERY_DAY, Time, merge_times


def read_resources(draft: Draft, table: Table) -> None:
    """Adds a limit for each row. Where a row leaves its days or hours open, they are the teaching hours."""
    draft.resource_names.add(EVERY_CLASS, EVERY_CLASS)
    hours = merge_times(draft.offered, draft.weeks)
    for row in table.rows():
        name = row.required("resource")
        name = name and draft.resource_names.unify(name, row, "resource")
        least, most = row.get("min", cells.parse_number, 0), row.get("max", cells.parse_limit, None)
        stated = draft.dating.windows(row)
        if most is not None and least > most:
            row.error("min", f"the minimum, {least}, is above the maximum, {most}", "Correct one of them")
        if row.failed:
            continue
        if not stated:
            windows = hours
        elif None not in row.span():
            days = EVERY_DAY if row.text("days") else _teaching_days(hours)
            windows = [window._replace(days=window.days & days) for window in stated if window.days & days]
        else:
            windows = [
                window.common_part(time) for window in stated for time in hours if window.overlaps(time)
            ]
        draft.resources.append(
            ResourceLimit(resource=name, windows=tuple(windows), min=least, max=most, source=row.where())
        )


def _teaching_days(hours: list[Time]) -> int:
    days = 0
    for time in hours:
        days |= time.days
    return days or 1
