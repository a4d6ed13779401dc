"""Says why `softtt move` refuses a change."""

import sys
from collections.abc import Sequence
from typing import NoReturn

from soft_tt.cli import shell

MOST_REASONS = 8


def say_refused(change: str, reasons: Sequence[str]) -> None:
    shell.say(f"Refused: {change}.")
    for reason in reasons[:MOST_REASONS]:
        shell.say(f"- {reason}.")
    if rest := len(reasons[MOST_REASONS:]):
        shell.say(f"- and {rest:,} more.")


def stop_at_a_lock(noun: str) -> NoReturn:
    shell.say(f"Nothing was written. To lift a lock, give its {noun} --unlock.")
    sys.exit(shell.NO_TIMETABLE)
