"""Turns a teaching list into tables that are ready to be solved."""

from collections.abc import Mapping

from soft_tt.errors import refuse
from soft_tt.importing.account import Account
from soft_tt.importing.checks.lists import check_has_no_times, check_most_have_hours
from soft_tt.importing.checks.rows import check_names
from soft_tt.importing.choices import Choices
from soft_tt.importing.columns.group_columns import parents_of
from soft_tt.importing.flat_table import FlatTable
from soft_tt.importing.interpreting import InterpretedTable
from soft_tt.importing.lists.classes import ListedClass, listed_classes
from soft_tt.importing.lists.hour_columns import HourColumns
from soft_tt.importing.lists.lessons import LessonReader
from soft_tt.importing.lists.week import choose_week
from soft_tt.importing.planning.group_sizes import estimate_group_sizes
from soft_tt.importing.planning.room_inventory import RoomInventory
from soft_tt.importing.rows.entries import EntryReader
from soft_tt.importing.side_tables.periods import OfferedPeriod
from soft_tt.importing.side_tables.reading import read_side_tables
from soft_tt.importing.side_tables.spare_sheets import SpareSheets
from soft_tt.importing.summary import ClassSummary, sum_up
from soft_tt.importing.teaching.offers import ImportedClass, OfferReader, TeachingSource
from soft_tt.importing.writing.list_tables import list_files
from soft_tt.model.times import day_names
from soft_tt.phrases import hours, listing


def teaching_list_files(
    read: InterpretedTable,
    flat: FlatTable,
    spare: SpareSheets,
    teaching: TeachingSource,
    slots: Mapping[str, list[OfferedPeriod]],
    choices: Choices,
    account: Account,
) -> dict[str, bytes]:
    """Finds the weekly hours, makes the classes, chooses a week for them, and returns the files to write."""
    table = read.table
    HourColumns(table, read.evidence, choices, account, has_lengths=bool(slots) and table.has("days"))
    if not choices.shape:
        check_has_no_times(table, read.evidence, account)
    entries = EntryReader(table, None, choices, account).read(read.lines)
    check_names(entries, table, account)
    classes = listed_classes(
        table, entries, dict(read.lines), LessonReader(table, read.days, choices, account), account
    )
    check_most_have_hours(classes, table, account)
    if not any(one.minutes for one in classes):
        raise refuse(
            table.name,
            "no row has hours of teaching",
            'Name them, like --column hours="Load", or give --hours 3',
        )
    taught = [ImportedClass(one.id, one.teaching.type, one.entry, one.instructors) for one in classes]
    offers = OfferReader(taught, teaching.spellings(entries), choices, account).read(teaching, spare)
    rooms = {name for one in classes for _, name in one.rooms}
    side = read_side_tables(spare, entries, rooms, teaching.everybody(entries), choices, account)
    for one in classes:
        for place in one.rooms:
            side.inventory.state_capacity(
                side.inventory.room(*place), None if one.rooms[1:] else one.entry.capacity
            )
    side.inventory.settle_capacities()
    attended = [(one.entry.groups, one.entry.size, one.entry.identity) for one in classes]
    groups = estimate_group_sizes(attended, side.group_sizes, account)
    parents = {
        name: parent for name, parent in parents_of(table).items() if name in groups and parent in groups
    }
    # A parent group's size is the sum of its parts.
    groups |= dict.fromkeys(set(parents.values()) - side.group_sizes.keys())
    sizes = {one.id: _size(one, groups, parents) for one in classes}
    week = choose_week(classes, parents, sizes, side, slots, account)
    may_overfill = _outgrow_rooms(classes, sizes, side.inventory, account)
    shown = [
        ClassSummary(
            one.entry,
            one.id,
            _lessons(one),
            len(one.teaching.lessons),
            one.instructors,
            one.entry.groups,
            tuple(offers.candidates.get(one.id, ())),
        )
        for one in classes
    ]
    ending = f", with {hours(sum(one.minutes for one in classes))} of teaching"
    sum_up(shown, len(side.inventory.rooms), ending, flat, account)
    return list_files(classes, groups, parents, week, side, offers, may_overfill)


def _size(one: ListedClass, groups: Mapping[str, int | None], parents: Mapping[str, str]) -> int:
    inside = [name for name, parent in parents.items() if parent in one.entry.groups]
    return one.entry.size or sum(groups[name] or 1 for name in (*one.entry.groups, *inside))


def _lessons(one: ListedClass) -> list[str]:
    kind, lessons, days, _ = one.teaching
    text = f"{kind} {'+'.join(map(str, lessons))} minutes {' '.join(day_names(days))}".strip()
    return [text] if lessons else []


def _outgrow_rooms(
    classes: list[ListedClass], sizes: Mapping[str, int], inventory: RoomInventory, account: Account
) -> bool:
    def largest(one: ListedClass) -> int:
        names = [inventory.room(*place) for place in one.rooms] or inventory.rooms
        return max((inventory.rooms[name].capacity or sizes[one.id] for name in names), default=sizes[one.id])

    too_large = [one.id for one in classes if one.minutes and one.needs_room and sizes[one.id] > largest(one)]
    if too_large:
        account.note(f"No room holds {listing(too_large, 3)}, so over_capacity = 1 is set.")
    return bool(too_large)
