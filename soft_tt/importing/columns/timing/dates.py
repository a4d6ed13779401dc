"""Finds the columns that give the date of a meeting, or the first and last dates of a class."""

from soft_tt.formats.sheets.columns import Columns
from soft_tt.formats.values import cells
from soft_tt.formats.values.dates_in_text import DATE, is_yearless_range
from soft_tt.formats.values.patterns import spans_in
from soft_tt.importing.columns.timing.candidates import SAMPLE_SIZE, Candidates
from soft_tt.importing.columns.timing.time_cells import has_one_date, is_dated_time


def find_dates(columns: Candidates) -> None:
    """Tries the dates in the column of starts, then known headings, and then any column."""
    table = columns.table
    if table.has("start") and cells.mostly(is_dated_time, table.distinct("start")[:SAMPLE_SIZE]):
        if not table.has("start_date"):
            table.index.setdefault("date", table.index["start"])
        return
    if table.has("date") or table.has("dates") or table.has("start_date", "end_date"):
        return
    columns.excluded |= {i for i in columns.free() if _are_dates_of_exams(table, columns.sample(i))}
    _find_by_headings(columns)
    if not (table.has("date") or table.has("start_date", "end_date")):
        _find_by_values(columns)


def _find_by_headings(columns: Candidates) -> None:
    table = columns.table
    columns.take("date", columns.fitting(has_one_date, "date"))
    if not table.has("date"):
        for column in ("start_date", "end_date"):
            # A term's own dates say least about a class, so they come last.
            found = columns.fitting(has_one_date, column)
            columns.take(column, sorted(found, key=lambda index: "term" in table.header[index].lower()))
    elif (last := _last_dates(columns, table.index["date"])) is not None:
        table.index |= {"start_date": table.index.pop("date"), "end_date": last}


def _find_by_values(columns: Candidates) -> None:
    """Takes a column of ranges, or two columns as first and last dates, or one as each meeting's."""
    table = columns.table
    single = [table.index.pop(column) for column in ("start_date", "end_date") if table.has(column)]
    single = sorted({*single, *columns.fitting(lambda text: len(DATE.findall(text)) == 1)})
    ranges = (
        columns.fitting(_is_range, "dates")
        or columns.fitting(_is_range, "date")
        or columns.fitting(_is_range)
    )
    if ranges:
        columns.take_and_ask("dates", ranges)
    elif len(single) == 2:  # Which is which is settled row by row.
        table.index.update(zip(("start_date", "end_date"), single))
    else:
        columns.take_and_ask("date", single)


def _last_dates(columns: Candidates, first: int) -> int | None:
    """Finds the other dates, under a like heading, that end a range.

    They stand right beside the first dates, unless the table also says on which days the classes meet.
    """
    table = columns.table
    for _, last in table.rivals.get("date", []):
        if last not in columns.free() or not (last == first + 1 or (_is_weekly(table) and last > first)):
            continue
        pairs = [(row[first], row[last]) for row in table.body if row[first]]
        differ = any(since != until for since, until in pairs)
        is_range = last == first + 1 or len({since for since, _ in pairs}) < 15
        if differ and is_range and cells.mostly(has_one_date, columns.sample(last)):
            return last
    return None


def _is_range(text: str) -> bool:
    return len(DATE.findall(text)) > 1 or is_yearless_range(text)


def _is_weekly(table: Columns) -> bool:
    return table.has("when") or table.has("days")


def _are_dates_of_exams(table: Columns, texts: list[str]) -> bool:
    """Tells whether the dates have hours of their own, though the table gives weekly meetings."""
    return _is_weekly(table) and cells.mostly(
        lambda text: DATE.search(text) and spans_in(DATE.sub("", text)), texts
    )
