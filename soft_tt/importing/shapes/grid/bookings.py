"""Gathers the cells of a grid into bookings: one for each class that a slot holds."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace
from itertools import groupby

from soft_tt.formats.values import cells
from soft_tt.formats.values.class_words import is_a_break
from soft_tt.formats.values.periods import SHIFT_CODE
from soft_tt.importing.columns.looks import like_a_course_code
from soft_tt.importing.shapes.grid.axes import Slot
from soft_tt.importing.shapes.grid.canvas import Area, Canvas
from soft_tt.importing.shapes.grid.cell_parts import Part, PartKind, head_of, parts_of
from soft_tt.importing.shapes.grid.layout import GridBlock, GridLayout, Lane

_LONGEST_PAUSE = 30  # minutes between two slots of one meeting


@dataclass
class Booking:
    """Holds the text of a class in a grid, with the slots and lanes that it covers."""

    block: GridBlock
    area: Area
    text: str
    slots: list[Slot]
    lanes: list[Lane]
    start: int = 0
    end: int = 0
    half: str = ""  # odd or even, where it fills the upper or the lower half of its slot
    details: list[Area] = field(default_factory=list)
    fields: list[Part] = field(default_factory=list)  # the cells beside it that have headings of their own

    @property
    def offset(self) -> tuple[int, int]:
        return self.area.top - self.slots[0].top, self.area.left - self.lanes[0].left


class Bookings:
    """Gathers the cells inside the blocks of a grid."""

    def __init__(self, canvas: Canvas, layout: GridLayout, blocks: list[GridBlock]) -> None:
        self._canvas = canvas
        self.breaks: list[Booking] = []
        slots = (slot for block in blocks for slot in block.slots)
        self._slot_rows = {row for slot in slots for row in range(slot.top, slot.bottom + 1)}
        self.cells = [cell for block in blocks for cell in self._cells_of(layout, block)]
        self._is_fine = self._cuts_across_slots()
        for cell in self.cells:
            self._set_hours(cell)

    def _cells_of(self, layout: GridLayout, block: GridBlock) -> list[Booking]:
        """Returns the cells of a block that may be classes, and adds the others to `breaks`."""
        found: dict[Area, Booking] = {}
        for lane in block.lanes:
            for slot in block.slots:
                for area in layout.areas(slot, lane):
                    cell = found.setdefault(
                        area, Booking(block, area, self._canvas.rows[area.top][area.left], [], [])
                    )
                    if slot not in cell.slots:
                        cell.slots.append(slot)
                    if lane not in cell.lanes:
                        cell.lanes.append(lane)
        kept: list[Booking] = []
        for cell in found.values():
            is_blank = (
                cells.is_placeholder(cell.text)
                or not re.search(r"\w\w|[\u3040-\ud7af]", cell.text)
                or "%" in cell.text[-1:]
            )
            is_banner = cell.area.top not in self._slot_rows or cell.area.left < block.lanes[0].left - 1
            (self.breaks if is_blank or is_banner or is_a_break(cell.text) else kept).append(cell)
        return kept

    def _cuts_across_slots(self) -> bool:
        """Tells whether the rows within a slot are parts of its time, such as ten minutes each."""
        merged = [cell for cell in self.cells if cell.area.bottom > cell.area.top and cell.slots[0].start]
        across = [
            cell
            for cell in merged
            if cell.slots[1:] and (cell.offset[0] or cell.area.bottom < cell.slots[-1].bottom)
        ]
        return len(across) > 0.2 * len(merged)

    def _set_hours(self, cell: Booking) -> None:
        first, last = cell.slots[0], cell.slots[-1]
        cell.start, cell.end = first.start, last.end
        if self._is_fine:
            heights = sorted(slot.bottom - slot.top + 1 for slot in cell.block.slots)
            usual = heights[len(heights) // 2]
            cell.start = _minute_at(first, cell.area.top, usual)
            cell.end = max(_minute_at(last, cell.area.bottom + 1, usual), cell.start + 5)

    def gathered(self) -> list[Booking]:
        """Returns the bookings.

        Cells that only add details are joined to their class, and a repeated class is lengthened.
        """
        bookings = self._by_fields() if self._canvas.fields.by_column else self._by_looks()
        self._mark_halves(bookings)
        return _lengthened(bookings)

    def _by_fields(self) -> list[Booking]:
        """Returns the cells in the columns headed as the course, each with the headed cells beside it."""
        canvas, bookings = self._canvas, []
        for cell in self.cells:
            own = canvas.field(*cell.area[:2])
            if own and own.names_course and cell.text not in canvas.fields.headings:
                row = canvas.in_sheet(*cell.area[:2])[0]
                for column, other in canvas.fields.by_column.items():
                    if other.first == own.first and other.kind and not other.names_course:
                        down, across = canvas.in_sheet(row, column)
                        text = canvas.rows[down][across]
                        if text and text != cell.text:
                            cell.fields.append(Part(other.kind, text))
                bookings.append(cell)
        return bookings

    def _by_looks(self) -> list[Booking]:
        """Returns the cells that look like the start of a class, with the others joined to them."""
        firsts = [cell.text for cell in self._firsts().values()]
        needs_code = sum(_can_begin(text, True) for text in firsts) > 0.85 * len(firsts)
        details = set() if needs_code else self._detail_offsets()
        bookings: list[Booking] = []
        for _, of_block in groupby(self.cells, lambda cell: id(cell.block)):
            in_block = list(of_block)
            is_detail = [cell.offset in details or not _can_begin(cell.text, needs_code) for cell in in_block]
            heads = [replace(cell, details=[]) for cell, detail in zip(in_block, is_detail) if not detail]
            for cell in (cell for cell, detail in zip(in_block, is_detail) if detail):
                if not _attach(cell, heads) and re.search(r"[^\W\d]", cell.text):
                    heads.append(cell)
            bookings += heads
        return bookings

    def _detail_offsets(self) -> set[tuple[int, int]]:
        """Returns the places within a slot that hold details, such as instructors, and not classes."""
        words: dict[tuple[int, int], list[set[str]]] = defaultdict(list)
        if self._is_fine or not self.cells:
            return set()
        for cell in self.cells:
            head = head_of(parts_of(cell.text))
            words[cell.offset].append({head.text.casefold()} if head else set())
        main = min(
            offset
            for offset, found in words.items()
            if 3 * sum(map(bool, found)) >= max(sum(map(bool, its)) for its in words.values())
        )
        usual = set().union(*words[main])
        alone = self._share_alone()
        return {
            offset
            for offset, found in words.items()
            if offset != main
            and sum(bool(its & usual) for its in found) < 0.2 * len(found)
            and alone[offset] < 0.2
        }

    def _firsts(self) -> dict[object, Booking]:
        """Returns the first cell of each slot and lane."""
        firsts: dict[object, Booking] = {}
        for cell in sorted(self.cells, key=lambda cell: cell.offset):
            for slot in cell.slots:
                for lane in cell.lanes:
                    firsts.setdefault((slot, lane), cell)
        return firsts

    def _share_alone(self) -> dict[tuple[int, int], float]:
        """Returns, for each place within a slot, how often nothing stands before it in that slot."""
        firsts = self._firsts()
        counts: dict[tuple[int, int], list[bool]] = defaultdict(list)
        for cell in self.cells:
            counts[cell.offset].append(firsts[cell.slots[0], cell.lanes[0]] is cell)
        return {offset: sum(found) / len(found) for offset, found in counts.items()}

    def _mark_halves(self, bookings: list[Booking]) -> None:
        """Marks the classes that fill only the upper or the lower half of their slot.

        Where many others take both halves, the two are likely to be alternate weeks.
        """
        if self._is_fine:
            return
        halves = {id(one): half for one in bookings if (half := self._half_of(one)) is not None}
        marks = Counter(halves.values())
        are_slots_halved = 2 * marks.total() > len(bookings) and marks["even"] and marks["odd"]
        has_field_columns = self._canvas.fields.by_column and not self._canvas.is_turned
        if are_slots_halved and (marks[""] > 0.15 * marks.total() or has_field_columns):
            for one in bookings:
                one.half = halves.get(id(one), "")

    def _half_of(self, one: Booking) -> str | None:
        """Returns "odd" for the upper half, "even" for the lower, "" for both, or None without halves."""
        areas = (one.area, *one.details)
        if self._canvas.is_turned:
            first, last = one.lanes[0].left, one.lanes[-1].right
            own_first, own_last = one.area.left, max(area.right for area in areas)
        else:
            first, last = one.slots[0].top, one.slots[-1].bottom
            own_first, own_last = one.area.top, max(area.bottom for area in areas)
        if (last - first) % 2 == 0:
            return None
        middle = (first + last + 1) // 2
        if own_first >= middle:
            return "even"
        return "odd" if own_last < middle else ""


def _can_begin(text: str, needs_code: bool) -> bool:
    parts = parts_of(text)
    if needs_code:
        return any(part.kind is PartKind.CODE and like_a_course_code(part.text) > 0.6 for part in parts)
    return head_of(parts) is not None or len(re.findall(r"\S[/-]", text)) > 1


def _minute_at(slot: Slot, row: int, usual_height: int) -> int:
    steps = round(min(1, (row - slot.top) / (slot.bottom - slot.top + 1)) * usual_height)
    return slot.start + round(steps * (slot.end - slot.start) / usual_height)


def _attach(detail: Booking, heads: list[Booking]) -> bool:
    """Adds a cell to the classes that it stands beside or under, or to the one that it goes on from."""
    in_lane = [head for head in heads if not set(head.lanes).isdisjoint(detail.lanes)]
    in_slot = [head for head in in_lane if not set(head.slots).isdisjoint(detail.slots)]
    own = detail.area
    beside = [head for head in in_slot if head.area.top <= own.bottom and own.top <= head.area.bottom]
    above = [
        head
        for head in in_slot
        if head.area.left <= own.right and own.left <= head.area.right and head.area.top < own.top
    ]
    if above:
        chosen = [head for head in above if head.area.top == max(other.area.top for other in above)]
    elif beside:
        before = [head.area.left for head in beside if head.area.left < own.left] or [beside[0].area.left]
        chosen = [head for head in beside if head.area.left == max(before)]
    else:
        chosen = [head for head in in_slot if head.area.top <= own.top][-1:] or in_slot[:1]
    if not chosen:
        chosen = [
            head for head in in_lane if head.slots[-1].bottom + 1 == detail.slots[0].top and not head.details
        ][-1:]
        for head in chosen:
            head.slots, head.end = head.slots + detail.slots, detail.end
    for head in chosen:
        head.text += f"\n{detail.text}"
        head.details.append(own)
    return bool(chosen)


def _lengthened(bookings: list[Booking]) -> list[Booking]:
    """Joins bookings with the same text in slots that follow each other."""
    open_ones: dict[object, Booking] = {}
    kept = []
    for one in sorted(bookings, key=lambda one: one.area.top):
        key = (
            id(one.block),
            tuple(one.lanes),
            "".join(one.text.split()),
            *one.fields,
            one.half,
            one.slots[0].label,
        )
        earlier = open_ones.get(key)
        slots = [slot for slot in one.block.slots if slot.label == one.slots[0].label]
        follows = earlier and slots.index(one.slots[0]) - slots.index(earlier.slots[-1]) in (0, 1)
        if (
            earlier
            and follows
            and _is_one_stretch(earlier.slots[-1], one.slots[0])
            and one.start - earlier.end <= _LONGEST_PAUSE
        ):
            earlier.slots, earlier.end = list(dict.fromkeys(earlier.slots + one.slots)), one.end
        else:
            open_ones[key] = one
            kept.append(one)
    return kept


def _is_one_stretch(slot: Slot, later: Slot) -> bool:
    """Tells whether two slots are in the same day and part of the day, as `2M34` and `2T12` are not."""
    codes = [SHIFT_CODE.fullmatch(one.period) for one in (slot, later)]
    return slot.day == later.day and len({code.groups()[:2] for code in codes if code}) < 2
