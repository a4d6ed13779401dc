"""Checks that hold for every shape of file."""

from soft_tt.formats.sheets.columns import Columns
from soft_tt.importing.account import Account
from soft_tt.importing.choices import Choices
from soft_tt.importing.questions import Answer, Question, answer, column_flag, examples_of, stop
from soft_tt.importing.rows.entries import RowEntry
from soft_tt.phrases import count


def check_rows_left_out(choices: Choices, account: Account) -> None:
    """Asks before going on without rows that cannot be read.

    Those with words for their hours are no classes.
    """
    faults = [item for item in account.left_out if item.is_fault and not item.has_words_for_hours]
    if faults and not choices.skip_unreadable:
        examples = [f"{account.named_place(item.row)}: {item.detail or item.reason}" for item in faults[:3]]
        text = f"{count(len(faults), 'row')} cannot be read. Go on without {'them' if faults[1:] else 'it'}?"
        account.ask(
            Question(
                text,
                examples,
                [
                    answer("yes", "skip-unreadable"),
                    stop("correct the file, or name the right column with --column"),
                ],
            )
        )


def check_names(entries: list[RowEntry], table: Columns, account: Account) -> None:
    """Asks about names with half a pair of brackets, which were probably cut out of longer ones."""
    names = {
        "groups": {name for entry in entries for name in entry.groups},
        "instructor": {name for entry in entries for name in entry.instructors},
        "room": {name for entry in entries for meeting in entry.meetings for _, name in meeting.rooms},
    }
    for role, found in names.items():
        cut = sorted(name for name in found - set(table.distinct(role)) if name.count("(") != name.count(")"))
        if cut and len(table.sources(role)) == 1 and not table.is_mapped(role):
            heading = table.heading_at(table.sources(role)[0])
            answers = [
                Answer("yes", (column_flag(role, heading),)),
                stop("put a semicolon after each whole name"),
            ]
            account.ask(
                Question(
                    f"Names in {heading!r} were split inside brackets. Is that right?",
                    [examples_of(cut)],
                    answers,
                )
            )
