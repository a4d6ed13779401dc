"""Sums up what an import made, and picks a few classes to show beside their rows."""

from typing import NamedTuple

from soft_tt import limits
from soft_tt.importing.account import Account, Sample
from soft_tt.importing.flat_table import FlatTable
from soft_tt.importing.rows.entries import RowEntry
from soft_tt.model.consistency import too_many
from soft_tt.phrases import count, listing

_SAMPLES = 3


class ClassSummary(NamedTuple):
    """Holds what the summary needs to know of one class."""

    entry: RowEntry  # its first row
    id: str
    lessons: list[str]  # in words
    meetings: int  # in a week
    instructors: tuple[str, ...]
    groups: tuple[str, ...]
    candidates: tuple[str, ...]


def sum_up(classes: list[ClassSummary], rooms: int, ending: str, flat: FlatTable, account: Account) -> None:
    """Gives the account its result and its examples, and warns if the problem is too large to be solved."""
    meeting = [one for one in classes if one.meetings]
    idle = f" ({len(classes) - len(meeting):,} without a meeting)" if len(meeting) < len(classes) else ""
    parts = [
        count(len(classes), "class") + idle,
        count(sum(one.meetings for one in classes), "weekly meeting"),
        count(rooms, "room"),
        count(len({name for one in classes for name in (*one.instructors, *one.candidates)}), "instructor"),
        count(len({name for one in classes for name in one.groups}), "group"),
    ]
    account.result = f"Made {listing(parts)}{ending}."
    if chosen_for := sum(bool(one.candidates) for one in classes):
        account.result += f" An instructor is to be chosen for {count(chosen_for, 'class')}."
    chosen = {(len(meeting) - 1) * number // (_SAMPLES - 1) for number in range(_SAMPLES)}
    for one in (meeting[index] for index in sorted(chosen)):
        account.samples.append(Sample(one.entry.row, flat.typed(one.entry.row), _in_words(one)))
    lessons = sum(len(one.lessons) for one in classes)
    for what, number, limit in (("lessons", lessons, limits.CLASSES), ("rooms", rooms, limits.ROOMS)):
        for finding in too_many(what, number, limit):
            account.findings.warn(
                flat.name, f"{finding.what} that can be solved", "Import a part, with --where"
            )


def _in_words(one: ClassSummary) -> str:
    name = f"{one.id} ({' '.join(one.entry.title.split())})" if one.entry.title else one.id
    teachers = f"taught by {listing(one.instructors, 3)}" if one.instructors else ""
    choice = f"open to {listing(one.candidates, 3)}" if one.candidates else ""
    groups = f"for {listing(one.groups, 3)}" if one.groups else ""
    return f"{name}: {'; '.join(filter(None, [listing(one.lessons, 3), teachers, choice, groups]))}"
