"""Shows what an import made of a file, and its questions."""

from textwrap import shorten

from rich.console import Console

from soft_tt.importing.account import Account
from soft_tt.importing.questions import Question
from soft_tt.phrases import count, listing
from soft_tt.reports.terminal import bullets, plain, table

_MOST_LINES = 5
_LONGEST_ROW = 180


def print_account(console: Console, account: Account) -> None:
    """Prints what became of the rows, what was assumed, and a few rows beside how they were read."""
    console.print(plain(f"Of {count(account.rows, 'row')}", "bold"))
    console.print(table([">", ""], _fates(account)))
    faults = [item for item in account.left_out if item.is_fault]
    lines = [f"{account.named_place(item.row)} is left out: {item.detail or item.reason}." for item in faults]
    bullets(console, lines, _MOST_LINES, "yellow")
    for title, texts, most in (
        ("Assumed, with --yes", account.assumed, None),
        ("Notes", account.notes, None),
        (f"Double bookings in the export: {len(account.clashes):,}", account.clashes, _MOST_LINES),
        (
            f"Groups' clashes in the export: {len(account.group_clashes):,}",
            account.group_clashes,
            _MOST_LINES,
        ),
    ):
        if texts:
            console.print()
            console.print(plain(title, "bold"))
            bullets(console, texts, most)
    console.print()
    console.print(plain("For example", "bold"))
    rows = []
    for sample in account.samples:
        cells = shorten(sample.cells.replace("\n", " / "), _LONGEST_ROW, placeholder=" ...")
        rows += [(account.place(sample.row), plain(cells, "dim")), ("  is read as", plain(sample.understood))]
    console.print(table(["", ""], rows))
    console.print()
    console.print(plain(account.result, "bold"))


def print_question(console: Console, question: Question, with_flags: bool) -> None:
    console.print(plain(question.text, "bold"))
    bullets(console, question.examples)
    rows = [
        (f"  {number}.", f"{one.text}  ({one.command_line})" if with_flags and one.flags else one.text)
        for number, one in enumerate(question.answers, 1)
    ]
    console.print(table(["", ""], rows))
    console.print()


def _fates(account: Account) -> list[tuple[int, str]]:
    """Counts the rows by what became of them. The rows are named where there are only a few."""
    taught = [(len(rows), outcome.value) for outcome, rows in account.taken.items() if outcome.is_taught]
    others = {outcome.value: rows for outcome, rows in account.taken.items() if not outcome.is_taught}
    for item in account.left_out:
        others.setdefault(f"left out: {item.reason}", []).append(item.row)
    return taught + [
        (len(rows), f"{fate} ({listing(map(account.place, rows))})" if len(rows) <= 3 else fate)
        for fate, rows in others.items()
    ]
