"""Writes the bookings of one or more grids as the rows of an export."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from soft_tt.formats.values.periods import SHIFT_CODE, parse_periods
from soft_tt.formats.vocabulary.concepts import Concept, concepts_in
from soft_tt.importing.account import Account
from soft_tt.importing.choices import Choices
from soft_tt.importing.columns import looks
from soft_tt.importing.flat_table import SHEET, FlatTable
from soft_tt.importing.questions import Question, answer, examples_of
from soft_tt.importing.shapes.grid import part_columns
from soft_tt.importing.shapes.grid.bookings import Booking
from soft_tt.importing.shapes.grid.cell_parts import (
    Part,
    classes_in_pattern,
    classes_with_fields,
    head_of,
    learn_pattern,
    parts_of,
    split_classes,
)
from soft_tt.importing.shapes.grid.day_finder import DayFinder
from soft_tt.importing.shapes.grid.finding import DrawnGrid, day_of
from soft_tt.importing.shapes.grid.legends import Legend
from soft_tt.model.times import clock

_EDGE, _SIDE, _TITLE, _SEATS = "grid heading", "side", "caption", "room capacity"
_SEATS_IN_LABEL = re.compile(r"\s*[(\[]([^\d()]*)(\d{1,4})([^\d()]*)[)\]]")
_ON_AN_EDGE = {"room": 3.5, "groups": 3.0, "instructor": 1.0, "course": -5.0, "title": -5.0, "class": -5.0}
_ROLE_OF = {
    Concept.ROOM: "room",
    Concept.GROUP: "groups",
    Concept.SECTION: "groups",
    Concept.TEACHER: "instructor",
}

Record = dict[str, str]


class _GridClass(NamedTuple):
    """Holds one class of a booking, on one of the days that the booking covers."""

    grid: DrawnGrid
    booking: Booking
    edges: Record
    parts: tuple[Part, ...]


def unfold(
    grids: list[DrawnGrid], file: str, days: DayFinder, choices: Choices, account: Account
) -> FlatTable:
    """Returns a table with a row for each class of each cell, and a column for each kind of part and edge."""
    has_weeks = _halves_are_weeks(grids, choices, account)
    classes = _classes_in(grids, days)
    records = _records_of(classes, grids, days, has_weeks)
    header = sorted(
        {heading for record in records for heading, text in record.items() if text},
        key=lambda text: (text not in ("days", "date", "time", "period"), text),
    )
    flat = FlatTable(file, header, [[record.get(heading, "") for heading in header] for record in records])
    flat.is_grid = True
    flat.hints = _hints(header, records, classes[0].booking.lanes[0].corners)
    flat.doubts = _doubts_about_layout(grids, len(classes))
    lanes = (lane for grid in grids for one in grid.bookings[:1] for lane in one.block.lanes if lane.labels)
    flat.edges = {_EDGE: [_without_seats(lane.labels[0], {}) for lane in lanes]}
    _note_cells(flat, classes, grids)
    return flat


def _classes_in(grids: list[DrawnGrid], days: DayFinder) -> list[_GridClass]:
    """Cuts each booking into classes: by its headed fields, by the grid's pattern, or by its parts' looks."""
    bookings = [(grid, one) for grid in grids for one in grid.bookings]
    pattern = learn_pattern([one.text for _, one in bookings])
    heads = {part for _, one in bookings if (part := head_of(parts_of(one.text)))}
    found = []
    for grid, one in bookings:
        for text, edges in _edges(grid, one, days):
            if one.fields:
                classes = classes_with_fields(text, one.fields)
            else:
                classes = classes_in_pattern(text, pattern) or split_classes(parts_of(text), heads)
            found += [_GridClass(grid, one, edges, parts) for parts in classes]
    return found


def _records_of(
    classes: list[_GridClass], grids: list[DrawnGrid], days: DayFinder, has_weeks: bool
) -> list[Record]:
    """Returns what its cell, the edges, the captions and the legend say of each class, by heading."""
    captions = _Captions(grids, days)
    records = part_columns.sort_parts([one.parts for one in classes])
    for record, (grid, booking, edges, _) in zip(records, classes):
        record |= edges | captions.of(grid, booking)
        if hours := record.pop(part_columns.HOURS, ""):
            record["time"] = hours if not record.get("period") else ""
        if has_weeks and booking.half:
            record.setdefault(part_columns.WEEKS, booking.half)
    for grid in grids:
        Legend(grid).complete(
            [(record, one.booking) for record, one in zip(records, classes) if one.grid is grid]
        )
    _settle_dates(records)
    _complete_names(records)
    return records


def _hints(header: list[str], records: list[Record], corners: tuple[str, ...]) -> dict[str, dict[str, float]]:
    """Returns the evidence for the roles of each column that its place in the grid gives."""
    on_edges = [heading for heading in header if heading.startswith((_EDGE, _SIDE, _TITLE, SHEET))]
    hints = part_columns.HINTS | dict.fromkeys(on_edges, _ON_AN_EDGE)
    cells_have_rooms = 2 * sum(part_columns.PLACE in record for record in records) > len(records)
    for tier, corner in enumerate(corners):
        named = {role: 6.0 for concept, role in _ROLE_OF.items() if concept in concepts_in(corner)}
        hints[_edge(tier)] = _ON_AN_EDGE | ({"room": 0.0} if cells_have_rooms else {}) | named
    return hints


def _doubts_about_layout(grids: list[DrawnGrid], classes: int) -> list[str]:
    bookings, doubts = [one for grid in grids for one in grid.bookings], []
    if any(one.details for one in bookings):
        doubts.append("some classes are put together from several cells")
    if classes > sum(len({lane.day for lane in one.lanes}) for one in bookings):
        doubts.append("some cells are read as several classes")
    for grid in grids:
        if outside := grid.unread():
            doubts.append(f"it has text outside its slots, such as {examples_of(outside[:1])!r}")
    return doubts


def _note_cells(flat: FlatTable, classes: list[_GridClass], grids: list[DrawnGrid]) -> None:
    """Notes the cell that each row came from. Breaks become skipped rows, so that they are accounted for."""
    breaks = [(grid, one) for grid in grids for one in grid.breaks]
    for index, (grid, one) in enumerate([(its.grid, its.booking) for its in classes] + breaks):
        place = grid.canvas.cell_name(*one.area[:2])
        flat.places[index] = f"{grid.name}, {place}" if len(grids) > 1 else place
        flat.raw[index], flat.sheets[index] = one.text, grid.name
        if index >= len(classes):
            flat.rows.append([one.text] + [""] * (len(flat.header) - 1))
            flat.skipped[index] = "a break, a mark or a title"


def _edges(grid: DrawnGrid, one: Booking, days: DayFinder) -> Iterator[tuple[str, Record]]:
    """Yields a booking's text and what its edges say, once for each day that it covers."""
    by_day = defaultdict(list)
    for lane in one.lanes:
        by_day[day_of(grid, one, lane, days)].append(lane)
    for named, lanes in by_day.items():
        text, record = one.text, {"days": days.day(named), "date": str(days.date(named) or "")}
        if not named and not SHIFT_CODE.match(one.slots[0].period):
            first, _, rest = text.replace("\n", " \n").partition(" ")
            record["days"], text = (days.day(first), rest) if days.day(first) else ("", text)
        if one.slots[0].period:
            record["period"] = _periods(one)
        elif one.end:
            record["time"] = f"{clock(one.start)}-{clock(one.end)}"
        for tier, labels in enumerate(zip(*(lane.labels for lane in lanes))):
            names = [_without_seats(label, record) for label in labels]
            record[_edge(tier)] = "; ".join(dict.fromkeys(filter(None, names)))
        sides = [slot.label for slot in one.slots if not days.day(slot.label)]
        record[_SIDE] = "; ".join(dict.fromkeys(filter(None, sides))) or " ".join(one.block.side.split())
        yield text, record


def _edge(tier: int) -> str:
    return f"{_EDGE} {tier + 1}" if tier else _EDGE


def _periods(one: Booking) -> str:
    texts = list(dict.fromkeys(slot.period for slot in one.slots))
    if SHIFT_CODE.fullmatch(texts[0]):
        return " ".join(texts)
    return ",".join(str(period) for text in texts for period in parse_periods(text))


def _without_seats(label: str, record: Record) -> str:
    """Takes the capacity out of `Elm 1 (40 seats)`."""
    for match in _SEATS_IN_LABEL.finditer(label):
        is_bare = not match[1] + match[3] and int(match[2]) >= 10 and looks.NUMBERED_PLACE.match(label)
        if is_bare or Concept.CAPACITY in concepts_in(match[1] + " " + match[3]):
            record[_SEATS], label = match[2], label.replace(match[0], "")
    return " ".join(label.replace(";", ",").split())


class _Captions:
    """Finds what tells a file's grids apart: their sheets' names, or the parts of titles that differ."""

    def __init__(self, grids: list[DrawnGrid], days: DayFinder) -> None:
        titles = {tuple(one.block.titles) for grid in grids for one in grid.bookings}
        self._uses = Counter(line for texts in titles for line in set(_lines(texts)))
        self._titles, self._days = len(titles), days
        self._are_sheets_named = len(grids) > 1 and not all(grid.day for grid in grids)
        self._is_one_for_each_sheet = all(
            len({tuple(one.block.titles) for one in grid.bookings}) == 1 for grid in grids
        )

    def of(self, grid: DrawnGrid, one: Booking) -> Record:
        """Returns what the sheet's name and the titles above a booking say of it."""
        record = {SHEET: grid.name} if self._are_sheets_named else {}
        own = []
        for line in _lines(tuple(one.block.titles)):
            label, colon, value = line.partition(":")
            roles = [role for concept, role in _ROLE_OF.items() if concept in concepts_in(label)]
            if (seats := re.search(r"\d+", value)) and Concept.CAPACITY in concepts_in(label):
                record[_SEATS] = seats[0]
            elif colon and value.strip() and roles and roles[0] != "instructor" and len(label.split()) < 3:
                record.setdefault(f"{_TITLE}, {roles[0].removesuffix('s')}", value.strip(" -"))
            elif self._uses[line] < self._titles and not self._days.day(line):
                own.append(value.strip() or line)
        if own and not (self._are_sheets_named and self._is_one_for_each_sheet):
            record[_TITLE] = max(
                own, key=lambda text: max(looks.like_a_group(text), looks.like_a_room(text))
            ).replace(",", "")
        return record


def _lines(texts: tuple[str, ...]) -> list[str]:
    return [line.strip() for text in texts for line in re.split(r"\n|\s{3,}", text) if line.strip()]


def _halves_are_weeks(grids: list[DrawnGrid], choices: Choices, account: Account) -> bool:
    """Tells whether half slots are alternate weeks, and asks if no option has said."""
    halves = [(grid, one) for grid in grids for one in grid.bookings if one.half == "even"]
    if halves and not choices.half_cells:
        answers = [
            answer("the upper is in odd weeks, and the lower in even ones", "half-cells", "weeks"),
            answer("both meet every week", "half-cells", "together"),
        ]
        examples = [
            f"{grid.canvas.cell_name(*one.area[:2])}: {examples_of([one.text])}" for grid, one in halves[:3]
        ]
        account.ask(
            Question("Some classes fill only half of their slot. What does that mean?", examples, answers)
        )
    return choices.half_cells != "together"


def _settle_dates(records: list[Record]) -> None:
    """Keeps the dates only if the grid covers more than one week.

    A grid of one week stands for every week. In one of many dates, a day without a date is a fault.
    """
    dated = [record for record in records if record["date"]]
    dates, days = ({record[heading] for record in dated} for heading in ("date", "days"))
    for record in records:
        if len(dates) <= len(days) or 2 * len(dated) < len(records):
            del record["date"]
        elif not record["date"]:
            record["date"] = f"{record['days']} without a date"


def _complete_names(records: list[Record]) -> None:
    """Lets a code stand in for a name or a name for a code, where only some cells have the one."""
    coded = sum(part_columns.CODE in record for record in records)
    for record in records:
        if 2 * coded < len(records) and part_columns.CODE in record:
            record.setdefault(part_columns.TEXT, record.pop(part_columns.CODE))
        elif 2 * coded >= len(records):
            record.setdefault(part_columns.CODE, record.get(part_columns.TEXT, ""))
