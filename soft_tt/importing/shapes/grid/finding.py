"""Tells whether a sheet is a grid, and which way round."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import product
from typing import get_args

from soft_tt.formats.sheets.headings import Headings
from soft_tt.formats.sheets.sheet import Place, Sheet
from soft_tt.formats.values.cells import reads
from soft_tt.formats.values.days import parse_days
from soft_tt.formats.values.patterns import spans_in
from soft_tt.formats.values.periods import SHIFT_CODE
from soft_tt.formats.vocabulary.exports import EXPORT
from soft_tt.importing.header import signature
from soft_tt.importing.shapes.grid.axes import AxisKind, find_axes
from soft_tt.importing.shapes.grid.bookings import Booking, Bookings
from soft_tt.importing.shapes.grid.canvas import Canvas
from soft_tt.importing.shapes.grid.day_finder import DayFinder
from soft_tt.importing.shapes.grid.layout import GridBlock, GridLayout, Lane

_MOST_CELLS = 400_000
_MOST_ROWS = 5_000


@dataclass
class DrawnGrid:
    """Holds a sheet that was read as a grid."""

    name: str
    canvas: Canvas
    bookings: list[Booking]
    breaks: list[Booking]
    day: str  # that the sheet's name gives
    blocks: list[GridBlock]

    def outside(self) -> list[Place]:
        """Returns the cells with text that are in no slot of any lane, and no heading of one."""
        inside: set[Place] = set()
        edges = set(self.canvas.fields.headings)
        for block in self.blocks:
            edges |= {block.day, block.side, *(slot.label for slot in block.slots)}
            edges |= {text for lane in block.lanes for text in (lane.day, *lane.labels, *lane.corners)}
            columns = [column for lane in block.lanes for column in range(lane.left, lane.right + 1)]
            rows = [row for slot in block.slots for row in range(slot.top, slot.bottom + 1)]
            inside.update(product(rows, columns))
        return [
            (row, column)
            for row, texts in enumerate(self.canvas.rows)
            for column, text in enumerate(texts)
            if text and text not in edges and (row, column) not in inside
        ]

    def unread(self) -> list[str]:
        """Returns the words beside or below the slots, which may be classes that were missed."""
        top, left = self.blocks[0].slots[0].top, self.blocks[0].lanes[0].left
        titles = {text for block in self.blocks for text in block.titles}
        texts = (
            self.canvas.rows[row][column] for row, column in self.outside() if row >= top and column >= left
        )
        return [
            text for text in dict.fromkeys(texts) if re.search(r"[^\W\d]{3}", text) and text not in titles
        ]


def could_be_grid(sheet: Sheet) -> bool:
    """Rules out a sheet that is too large for a grid, or that is plainly an export."""
    used = [row for row in sheet.rows if any(row)]
    is_small = len(used) <= _MOST_ROWS and len(sheet.rows) * max(map(len, used), default=0) <= _MOST_CELLS
    return (
        bool(used) and is_small and not any(map(_heads_an_export, used[:10])) and not _is_long_and_full(used)
    )


def _is_long_and_full(rows: list[list[str]]) -> bool:
    """Tells whether there are hundreds of rows that all have several cells filled, as in a table."""
    filled = Counter(index for row in rows for index, text in enumerate(row) if text)
    return len(rows) > 500 and sum(number > 0.95 * len(rows) for number in filled.values()) > 4


def _heads_an_export(row: list[str]) -> bool:
    """Tells whether a row is the header of an export.

    A grid that has headings for its courses has them once for each lane.
    """
    found = Headings(EXPORT, {}).candidates(row)
    named = [index for column in ("course", "title", "subject") for _, index in found.get(column, [])]
    is_once = len({row[index] for index in named}) == len(named) > 0
    days = sum(len(text) > 2 and reads(parse_days, text) for text in row)
    return is_once and bool(found.keys() & {"start", "when"}) and (days < 2 or len(found) > 4)


def find_grid(name: str, sheet: Sheet, days: DayFinder) -> DrawnGrid | None:
    """Reads a sheet as a grid, either way round, along hours, periods or days. Returns None if it is none."""
    short = {text for row in sheet.rows for text in row if len(text) < 200}
    if not days.day(name) and not any(
        days.day(text) or SHIFT_CODE.fullmatch(text) or _begins_with_day(text, days) for text in short
    ):
        return None
    canvases = [Canvas(sheet, is_turned) for is_turned in (False, True)]
    for kind in get_args(AxisKind):
        grids = [grid for canvas in canvases if (grid := _read_as(name, canvas, kind, days))]
        if grids:
            return max(grids, key=lambda grid: len(grid.bookings))
    return None


def day_of(grid: DrawnGrid, one: Booking, lane: Lane, days: DayFinder) -> str:
    """Returns the text that names a booking's day. The nearest edge counts."""
    slot = one.slots[0]
    return next(
        filter(days.day, (slot.day, slot.label, lane.day, one.block.day, *one.block.titles[::-1], grid.day)),
        "",
    )


def _read_as(name: str, canvas: Canvas, kind: AxisKind, days: DayFinder) -> DrawnGrid | None:
    """Reads a canvas as a grid with one kind of edge, or returns None if the result is not believable."""
    layout = GridLayout(canvas, days)
    blocks = [block for block in layout.blocks(find_axes(canvas, kind, days)) if block.lanes]
    found = Bookings(canvas, layout, blocks)
    wordy = [cell for cell in found.cells if _names_something(cell.text)]
    if len(wordy) < max(2, 0.3 * len(found.cells)):
        return None
    if kind == "days" and 2 * sum(bool(re.search(r"\d[:.h]\d\d", cell.text)) for cell in wordy) < len(
        found.cells
    ):
        return None
    grid = DrawnGrid(name, canvas, found.cells, found.breaks, name if days.day(name) else "", blocks)
    has_day_in_codes = SHIFT_CODE.fullmatch(blocks[0].slots[0].period)
    dated = [
        cell
        for cell in wordy
        if day_of(grid, cell, cell.lanes[0], days)
        or has_day_in_codes
        or (kind == "hours" and _begins_with_day(cell.text, days))
    ]
    if (
        2 * len(dated) < len(wordy)
        or _repeats_its_hours(blocks)
        or not (canvas.fields.by_column or _are_lanes_alike(wordy, days))
    ):
        return None
    grid.bookings = found.gathered()
    return grid if grid.bookings else None


def _repeats_its_hours(blocks: list[GridBlock]) -> bool:
    """Tells whether the same hours come many times.

    Under one header, a grid has each hour of a day once, and an export has it for each class.
    """
    keys = [
        (id(block.lanes), block.side, *block.titles, block.day, slot.start, slot.period, slot.day, slot.label)
        for block in blocks
        for slot in block.slots
    ]
    return len(set(keys)) < 0.6 * len(keys)


def _begins_with_day(text: str, days: DayFinder) -> bool:
    words = text.split()
    return len(words) > 1 and len(words[0]) > 1 and bool(days.day(words[0]))


def _names_something(text: str) -> bool:
    bare = text
    for span in spans_in(text):
        bare = bare.replace(span[0], "").replace(span[1], "") if re.search(r"\d[:.h]\d\d", span[0]) else bare
    return bool(
        re.search(
            r"[^\W\d]{2}|[^\x00-\x7f]|[^\W\d]\d{3}", re.sub(r"(?i)\b(?:[ap]m|yes|no|true|false)\b", "", bare)
        )
    )


def _are_lanes_alike(cells: list[Booking], days: DayFinder) -> bool:
    """Tells whether all lanes hold the same kind of thing, as in a grid.

    A sorted export has courses in one column, and rooms in the next.
    """
    lanes: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for cell in cells:
        lanes[days.day(cell.lanes[0].day), *cell.lanes[0].labels].append(cell.text)
    if len({key[0] for key in lanes}) > 1 or len({days.date(cell.lanes[0].day) for cell in cells}) > 2:
        return True
    if len(lanes) < 2:
        return False
    words = {
        key: {word for text in texts for word in re.findall(r"[^\W\d]{2,}", text)}
        for key, texts in lanes.items()
    }
    uses = Counter(word for found in words.values() for word in found)
    sharing = sum(sum(uses[word] > 1 for word in found) > 0.3 * len(found) for found in words.values())
    shapes = Counter(Counter(map(signature, texts)).most_common(1)[0][0] for texts in lanes.values())
    heads = Counter(signature(key[-1]) for key in lanes)
    are_headed_alike = "0" in heads.most_common(1)[0][0] and heads.most_common(1)[0][1] > 0.6 * len(lanes)
    slots = {(id(cell.block), cell.slots[0]) for cell in cells}
    has_gaps = len(cells) < 0.85 * len(slots) * len(lanes)
    return (
        are_headed_alike
        or sharing > 0.7 * len(lanes)
        or (has_gaps and shapes.most_common(1)[0][1] > 0.8 * len(lanes))
    )
