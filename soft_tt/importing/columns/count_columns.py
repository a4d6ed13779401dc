"""Finds the columns of head counts, seats and weeks, by whether their values fit their headings."""

import re
from collections.abc import Callable

from soft_tt.formats.sheets.columns import Columns, joined
from soft_tt.formats.sheets.keys import heading_key
from soft_tt.formats.tables.rows.layouts import spell_out_weeks
from soft_tt.formats.values import cells
from soft_tt.formats.values.weeks import bare_weeks, parse_weeks
from soft_tt.importing.columns.timing.candidates import TIMING
from soft_tt.importing.columns.value_tests import determines, has_digit, is_number

_FITS: dict[str, Callable[[str], object]] = {
    "enrolled": is_number,
    "size": is_number,
    "capacity": is_number,
    "duration": has_digit,
    "weeks": lambda text: cells.reads(lambda weeks: parse_weeks(weeks, 60), bare_weeks(text)),
    "features": lambda text: not is_number(text) and cells.parse_mark(text) is None,
    "groups": lambda text: cells.parse_mark(text) is None or text.isdecimal(),
    "cross_listed": lambda text: cells.parse_mark(text) is None,
}


def drop_unfitting_columns(table: Columns) -> None:
    """Takes, of the columns headed alike, the first that holds the right kind of values, or else none."""
    for column, places in table.rivals.items():
        if column not in TIMING and not table.is_mapped(column):
            fits = _FITS.get(column, bool)
            found = next((i for _, i in places if cells.mostly(fits, table.distinct(i)[:500])), None)
            table.index.pop(column, None)
            if found is not None:
                table.index[column] = found
    if table.has("weeks") and not table.is_mapped("weeks"):
        # Beside dates, a bare number is how many weeks, or the week of the year.
        has_dates = any(column in table.rivals for column in ("date", "start_date", "dates"))
        if has_dates and all(text.isdecimal() and len(text) < 3 for text in table.distinct("weeks")):
            del table.index["weeks"]
    spell_out_weeks(table)


def split_counts(table: Columns) -> None:
    """Splits cells such as `28/30` under `Enrolled/Capacity` into a head count and a size."""
    for index, heading, values in table.spare_columns():
        pairs = {text: re.fullmatch(r"(-?\d+) ?/ ?(\d+)", text) for text in values}
        if heading.count("/") == 1 and cells.mostly(pairs.get, pairs):
            for part, name in enumerate(heading.lower().split("/"), 1):
                if re.search("enr|taken|regist", name):
                    column = "enrolled"
                elif re.search("cap|max|lim", name):
                    column = "size"
                else:
                    continue
                if not table.has(column):
                    table.index[column] = index
                    table.rewrite(
                        column, {text: m[part] if m else "" for text, m in pairs.items()}.__getitem__
                    )


def tell_seats_from_limits(table: Columns) -> None:
    """Takes a bare `Capacity` beside a head count for the room's, if each room has just one."""
    heading = heading_key(table.heading("size"))
    if table.has("size", "enrolled", "room") and not table.has("capacity") and not table.is_mapped("size"):
        room = joined([table.cell("building"), table.cell("room")])
        is_shared = not determines(table, room, table.cell("course")) and len(table.distinct("size")) > 1
        if (
            re.fullmatch("[ck]apa[csz]it\\w*|capacidade?", heading)
            and is_shared
            and determines(table, room, table.cell("size"))
        ):
            table.index["capacity"] = table.index.pop("size")
