"""Reads a column for each day, whose cells hold ticks, that day's hours, or that day's room."""

import re
from collections.abc import Callable, Sequence

from soft_tt.formats.sheets.columns import Columns, cell_at
from soft_tt.formats.tables.rows.layouts import arrange, day_columns
from soft_tt.formats.values import cells
from soft_tt.formats.values.days import fitting_languages
from soft_tt.formats.values.meeting_days import MeetingDays
from soft_tt.formats.values.patterns import spans_in
from soft_tt.importing.columns import looks
from soft_tt.model.times import DAY_NAMES

_BEFORE_A_ROOM = re.compile(r"\n(?!\d\d?[:.]?\d*\s*-)")


def language_of_day_headings(header: list[str], names: MeetingDays) -> str | None:
    """Returns the language of headings that are days, or None if no other language is needed."""
    headings = [text for text in header if 1 < len(text) < 16][:100]
    if names.language or sum(map(names.reads, headings)) > 3:
        return None
    fitting = fitting_languages(headings, 5)
    return fitting[0] if fitting else None


def join_day_columns(table: Columns, names: MeetingDays) -> None:
    """Joins a column for each day into one of days, or into one of days and hours."""
    columns = {index: DAY_NAMES[day] for index, day in day_columns(table, names).items()}
    texts = [
        text for index in columns for text in table.distinct(index)[:50] if not cells.is_placeholder(text)
    ]
    if not table.has("start") and cells.mostly(_has_hours, texts):
        _as_patterns(table, columns, lambda row, text: text)
    elif table.has("start") and cells.mostly(
        lambda text: len(text) > 1 and looks.like_a_room(text) > 0.3, texts
    ):
        start, end = table.cell("start"), table.cell("end")
        sources = table.sources("start", "end")
        _as_patterns(
            table,
            columns,
            lambda row, room: f"{'-'.join(filter(None, [start(row), end(row)]))} {room}",
            sources,
        )
    else:
        hidden = {column: table.index.pop(column) for column in ("weeks", "duration") if table.has(column)}
        arrange(table, names)
        table.index |= hidden


def _has_hours(text: str) -> bool:
    return any(re.search(r"\d[:.h]?\d\d|^(?:0?[7-9]|1\d|20)\b", start) for start, _ in spans_in(text))


def _as_patterns(
    table: Columns,
    columns: dict[int, str],
    pattern: Callable[[list[str], str], str],
    more: Sequence[int] = (),
) -> None:
    """Derives `when`, with a line for each day whose cell is filled. `pattern` gives what follows the day."""

    def when(row: list[str]) -> str:
        filled = ((day, cell_at(index)(row)) for index, day in columns.items())
        return "\n".join(
            f"{day} {pattern(row, line)}"
            for day, text in filled
            if not cells.is_placeholder(text)
            for line in cells.lines(_BEFORE_A_ROOM.sub(" ", text))
        )

    table.derive("when", when, [*columns, *more])
