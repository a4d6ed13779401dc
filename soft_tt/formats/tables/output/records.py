"""Builds rows by their columns' names, so that a table has only the columns that it needs."""

from collections.abc import Iterable

from soft_tt.formats.sheets.headings import Schema
from soft_tt.formats.sheets.text import Grid
from soft_tt.model.times import MIDNIGHT, Time, clock, day_names, week_ranges, whole_term

Record = dict[str, object]
_ORDER = (
    "rule resource each course class classes lesson_id title type config department group student groups "
    "size seats capacity parent courses electives lessons pattern duration instructor needs load "
    "uses rooms room no_room_penalty features building days start end weeks min max cross_listed excused "
    "per_term min_load max_load max_courses penalty about"
).split()


def time_cells(time: Time, term_weeks: int) -> list[object]:
    weeks = "" if time.weeks == whole_term(term_weeks) else week_ranges(time.weeks)
    # A spreadsheet would turn a lone 1-7 into a date.
    if "-" in weeks and ";" not in weeks:
        weeks += ";"
    return [" ".join(day_names(time.days)), clock(time.start), clock(min(time.end, MIDNIGHT)), weeks]


def when(time: Time | None, term_weeks: int) -> Record:
    return dict(zip(("days", "start", "end", "weeks"), time_cells(time, term_weeks))) if time else {}


def grid_of(schema: Schema, records: Iterable[Record]) -> Grid:
    rows, first = list(records), next(iter(schema.columns))
    used = {column for row in rows for column, value in row.items() if value not in ("", None)}
    header = sorted(used.union(schema.required), key=lambda name: (name != first, _ORDER.index(name)))
    return [header, *([row.get(column) for column in header] for row in rows)]
