"""Builds the error for a needed column that could not be found."""

from soft_tt.errors import InputError, refuse
from soft_tt.formats.sheets.columns import Columns
from soft_tt.phrases import listing


def unclear_column(table: Columns, column: str, candidates: list[int], what: str = "") -> InputError:
    """Returns an error that lists the candidates for a column, and shows how to name one."""
    shown = [f"{table.heading_at(i)!r} ({''.join(table.distinct(i)[:1])[:20]})" for i in candidates]
    what = what or f"it is not clear which column gives the {column.replace('_', ' ')}"
    heading = table.heading_at(candidates[0]) if candidates else "Your heading"
    remedy = f'Name it, like --column {column}="{heading}"'
    if shown:
        what += f". It could be {alternatives(shown, 12)}"
    elif column == "course":
        remedy += " (an export needs a row for each class)"
    return refuse(table.where(), what, remedy)


def alternatives(names: list[str], most: int) -> str:
    """Returns `a, b or c`, cut short after `most` names."""
    if len(names) > most or len(names) < 2:
        return listing(names, most)
    return f"{', '.join(names[:-1])} or {names[-1]}"
