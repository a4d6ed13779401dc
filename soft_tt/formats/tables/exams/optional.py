"""Clears the cells of a session's tables that only say that they do not apply."""

from soft_tt.formats.sheets.columns import Columns

_NOT_APPLICABLE = ("-", "\u2013", "\u2014", "n/a", "n.a.", "none")


def clear_inapplicable(table: Columns, *columns: str) -> None:
    """Makes `-`, `n/a` and `none` blank. `TBC` stays, since it stands for a value that is missing."""
    for column in columns:
        if any(text.casefold() in _NOT_APPLICABLE for text in table.distinct(column)):
            table.rewrite(column, lambda text: "" if text.casefold() in _NOT_APPLICABLE else text)
