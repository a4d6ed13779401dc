"""Checks that the cells of a grid were read whole."""

from soft_tt.formats.sheets.columns import Columns
from soft_tt.importing.account import Account
from soft_tt.importing.flat_table import SHEET, FlatTable
from soft_tt.importing.questions import Question, answer, stop


def check_grid(table: Columns, flat: FlatTable, account: Account) -> None:
    """Asks about a grid unless all of it has found its use, since it has no headings to go by."""
    unread = [heading for _, heading, values in table.spare_columns() if len(values) > 1 and heading != SHEET]
    reasons = list(flat.doubts)
    if unread:
        reasons.append(
            f"part of it was not used ({unread[0]}: {table.distinct(table.header.index(unread[0]))[0]!r})"
        )
    if account.clashes or account.group_clashes:
        reasons.append("it has double bookings")
    if not any(map(table.has, ("room", "groups", "instructor"))):
        reasons.append("no room, group or instructor was found")
    if reasons:
        examples = [
            f"{account.place(one.row)}, {' '.join(one.cells.split())[:70]!r}, is {one.understood}"
            for one in account.samples
        ]
        text = f"The grid is in doubt, since {reasons[0]}. Are these cells read rightly?"
        account.ask(
            Question(
                text,
                examples,
                [
                    answer("yes", "shape", "grid"),
                    stop("name the parts with --column, or put each on a line of its own"),
                ],
            )
        )
