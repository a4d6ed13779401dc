"""Makes the classes of a teaching list, and names them."""

from collections import Counter
from dataclasses import dataclass

from soft_tt.errors import InputError
from soft_tt.formats.sheets.columns import Columns
from soft_tt.formats.sheets.keys import match_key
from soft_tt.formats.values import cells
from soft_tt.formats.values.rooms import RoomLists
from soft_tt.importing.account import Account, RowOutcome
from soft_tt.importing.lists.lessons import LessonReader, Teaching
from soft_tt.importing.rows.entries import RowEntry


@dataclass
class ListedClass:
    """Holds one class of a teaching list."""

    entry: RowEntry
    teaching: Teaching  # without lessons, it is a class that does not meet
    instructors: tuple[str, ...]
    rooms: list[tuple[str, str]]  # the buildings and names of those that it may take; none for any
    needs_room: bool
    id: str = ""

    @property
    def minutes(self) -> int:
        return sum(self.teaching.lessons)


def listed_classes(
    table: Columns,
    entries: list[RowEntry],
    rows: dict[int, list[str]],
    reader: LessonReader,
    account: Account,
) -> list[ListedClass]:
    """Makes a class for each type of teaching in each row."""
    room, building, online = map(table.cell, ("room", "building", "online"))
    places = RoomLists(table.distinct("room")).places
    found: dict[object, ListedClass] = {}
    for entry in entries:
        row, entry = rows[entry.row], entry._replace(size=entry.size or None)  # Nobody has enrolled yet.
        try:
            teachings = reader.read(row, entry.type)
        except InputError as error:
            account.leave_out_unreadable(entry.row, error)
            continue
        account.take(entry.row, RowOutcome.LESSONS if teachings else RowOutcome.NO_WEEKLY_HOURS)
        needs_room = not cells.parse_mark(online(row)) and not cells.is_no_room(room(row))
        for teaching in teachings or [Teaching(entry.type, [])]:
            # Rows of one named section that differ only in their teacher are one class with both.
            key = entry.identity, entry.groups, teaching.type, tuple(teaching.lessons), needs_room
            earlier = found.get(key)
            is_further = earlier and not (
                entry.candidates or set(entry.instructors) & set(earlier.instructors)
            )
            if earlier and entry.identity.label and is_further:
                earlier.instructors += entry.instructors
            else:
                one = ListedClass(
                    entry, teaching, entry.instructors, list(places(building(row), room(row))), needs_room
                )
                found[(key, entry.row) if earlier else key] = one
    classes = list(found.values())
    _name(classes)
    return classes


def _name(classes: list[ListedClass]) -> None:
    """Names each class by its label or course, adding its type, group or a number if that is taken."""

    def plain(one: ListedClass) -> str:
        return one.entry.identity.label or one.entry.identity.course

    uses = Counter(match_key(plain(one)) for one in classes)
    groups = Counter(key for key, _ in {(match_key(plain(one)), one.entry.groups) for one in classes})
    taken: Counter[str] = Counter()
    for one in classes:
        name = plain(one).replace("#", "")
        if uses[key := match_key(plain(one))] > 1:
            group = one.entry.groups[0] if groups[key] > 1 and len(one.entry.groups) == 1 else ""
            name = "-".join(filter(None, [name, one.teaching.type, group]))
        taken[match_key(name)] += 1
        one.id = f"{name} ({taken[match_key(name)]})" if taken[match_key(name)] > 1 else name
