"""Finds and reads a list of rooms."""

from collections.abc import Collection
from pathlib import Path
from statistics import fmean

from soft_tt.errors import refuse
from soft_tt.formats.sheets.columns import Columns
from soft_tt.formats.sheets.opening import open_sheets
from soft_tt.formats.sheets.sheet import Sheet
from soft_tt.formats.vocabulary.concepts import Concept, concepts_in
from soft_tt.formats.vocabulary.exports import ROOM_LIST
from soft_tt.importing.account import Account
from soft_tt.importing.choices import Choices
from soft_tt.importing.columns import looks
from soft_tt.importing.columns.count_columns import drop_unfitting_columns
from soft_tt.importing.columns.unclear import unclear_column
from soft_tt.importing.columns.value_tests import unknown_columns
from soft_tt.importing.flat_table import FlatTable
from soft_tt.importing.header import OfficeHeadings
from soft_tt.importing.planning.room_inventory import RoomInventory
from soft_tt.importing.questions import Answer, Question, column_flag, examples_of
from soft_tt.importing.shapes.flattening import flatten
from soft_tt.importing.side_tables.spare_sheets import SpareSheets, column_of, counts_in


def read_room_inventory(
    spare: SpareSheets, named: Collection[str], choices: Choices, account: Account
) -> RoomInventory:
    """Returns the rooms of the list that --rooms names, or of a spare sheet that looks like one.

    `named` are the rooms that the classes name.
    """
    inventory, headings = RoomInventory(account), OfficeHeadings(ROOM_LIST, choices.mapping("rooms"))
    sheet = _given(Path(choices.rooms), headings, choices, account) if choices.rooms else _found(spare, named)
    if sheet is None:
        if choices.mapping("rooms"):
            raise refuse(
                "--column", "names a column of the rooms, and there is no room list", "Add --rooms FILE"
            )
        return inventory
    flat = flatten(sheet, headings, account.findings)
    table = flat.columns(ROOM_LIST, choices.mapping("rooms"), account.findings)
    try:
        _find_columns(table, flat, named, account)
        inventory.read_list(table)
    finally:
        account.findings.readings.append(table.reading())
    return inventory


def _given(path: Path, headings: OfficeHeadings, choices: Choices, account: Account) -> Sheet:
    sheets = open_sheets(path, choices.encoding, headings.recognised, account.findings)
    return sheets[next(filter(ROOM_LIST.is_called, sheets), next(iter(sheets)))]


def _found(spare: SpareSheets, named: Collection[str]) -> Sheet | None:
    """Takes the first spare sheet that is a list of rooms."""
    for name, flat in spare:
        concepts = {concept for heading in flat.header for concept in concepts_in(heading)}
        column = _room_column(flat, named)
        is_called_so = ROOM_LIST.is_called(name) or Concept.ROOM in concepts_in(name)
        is_headed = bool(OfficeHeadings(ROOM_LIST, {}).candidates(flat.header).get("room"))
        is_a_list = (
            column is not None and len({*flat.column(column)}) > 0.7 * len(flat.data) and counts_in(flat)
        )
        is_of_classes = not concepts.isdisjoint({Concept.TEACHER, Concept.DAY, Concept.CREDITS})
        if (is_called_so and is_headed and flat.has_header) or (is_a_list and not is_of_classes):
            sheet = spare.sheets[name]
            spare.take(name, "the rooms")
            return sheet
    return None


def _room_column(flat: FlatTable, named: Collection[str]) -> int | None:
    if named and (column := column_of(flat, named)) is not None:
        return column
    for index, heading in enumerate(flat.header):
        texts, concepts = [text for text in flat.column(index) if text], concepts_in(heading)
        is_headed = Concept.ROOM in concepts and concepts.isdisjoint(
            {Concept.CAPACITY, Concept.TYPE, Concept.STUDENTS}
        )
        if texts and ((is_headed and flat.has_header) or fmean(map(looks.like_a_room, texts)) > 0.7):
            return index
    return None


def _find_columns(table: Columns, flat: FlatTable, named: Collection[str], account: Account) -> None:
    """Finds the columns of a room list.

    A room list is given for its capacities, so they are asked about if they cannot be told.
    """
    drop_unfitting_columns(table)
    if named and not table.is_mapped("room") and (column := column_of(flat, named)) is not None:
        is_by_name = len({*flat.column(column)} & {*named}) > 2 * len({*table.distinct("room")} & {*named})
        if is_by_name and column not in table.sources("building"):
            table.index["room"] = column
    if not table.has("room"):
        if (column := _room_column(flat, named)) is None:
            raise unclear_column(table, "rooms.room", unknown_columns(table))
        table.index["room"] = column
    numeric = [index for index in counts_in(flat) if index in unknown_columns(table)]
    if not table.has("capacity") and numeric:
        headed = [index for index in numeric if Concept.CAPACITY in concepts_in(table.header[index])]
        numeric = headed or numeric
        table.index["capacity"] = numeric[0]
        if numeric[1:]:
            headings = [table.header[index] for index in numeric]
            answers = [Answer(repr(text), (column_flag("rooms.capacity", text),)) for text in headings]
            examples = [f"{table.header[index]}: {examples_of(table.distinct(index))}" for index in numeric]
            account.ask(Question("Which column gives the seats of a room?", examples, answers))
