"""Checks that hold for every shape of file."""

import re

from soft_tt.importing.account import Account
from soft_tt.importing.choices import Choices
from soft_tt.importing.questions import Question, answer, stop
from soft_tt.phrases import count


def check_rows_left_out(choices: Choices, account: Account) -> None:
    """A row that cannot be read may be a class, unless it has words where its hours would be."""
    faults = [
        item
        for item in account.left_out
        if item.is_fault and not re.fullmatch(r"'\D*' is not a time of day", item.detail)
    ]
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
