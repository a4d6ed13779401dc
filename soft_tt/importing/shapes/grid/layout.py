"""Finds what the edges of a grid say of each of its cells: its hours, its day, and its room or group."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import groupby

from soft_tt.formats.vocabulary.concepts import Concept, concepts_in
from soft_tt.importing.shapes.grid.axes import Axis, Slot
from soft_tt.importing.shapes.grid.canvas import Area, Canvas
from soft_tt.importing.shapes.grid.day_finder import DayFinder

_FIELDS = {Concept.COURSE, Concept.TEACHER, Concept.ROOM, Concept.TYPE, Concept.CODE, Concept.NAME}
_MOST_HEADER_ROWS = 4


@dataclass(frozen=True)
class Lane:
    """Holds columns side by side under the same headings."""

    left: int
    right: int
    day: str  # the text that names it
    labels: tuple[str, ...]  # the nearest heading first
    corners: tuple[str, ...] = ()  # what the corner of the grid calls each of them


@dataclass
class GridBlock:
    """Holds one run of slots, against the lanes beside it."""

    slots: list[Slot]
    lanes: list[Lane]
    day: str = ""  # the text that names it, beside or above the run
    side: str = ""  # a room or a group beside the run
    titles: list[str] = field(default_factory=list)


class GridLayout:
    """Divides a canvas into blocks, and reads the headings around each."""

    def __init__(self, canvas: Canvas, days: DayFinder) -> None:
        self._canvas, self._days = canvas, days

    def blocks(self, axes: list[Axis]) -> Iterator[GridBlock]:
        edges = [axis.first_column for axis in axes[1:]] + [self._canvas.width]
        for axis, edge, before in zip(axes, edges, [None, *axes]):
            yield from self._blocks_of(
                axis, range(axis.last_column + 1, edge), before.last_column + 1 if before else 0
            )

    def _blocks_of(self, axis: Axis, body: range, leftmost: int) -> Iterator[GridBlock]:
        """Yields a block for each run of an axis, or for each day within a run."""
        inner = self._inner_edge(axis, body)
        body = body if inner is None else range(inner + 1, body.stop)
        stubs = range(max(leftmost, axis.first_column - 3), axis.first_column)
        lanes: list[Lane] = []
        titles: list[str] = []
        floor = 0
        if not body:
            return
        for run in axis.runs:
            gap = range(floor, run[0].top)
            header = self._header_rows(gap, axis, body, is_first=not lanes)
            if header or not lanes:
                lanes = self._lanes(header, body, axis.first_column)
            above = self._titles(axis, gap, header, leftmost, body)
            titles = above if header or above else titles
            slots = run if inner is None else self._split_by_inner_edge(run, inner)
            for part, day in self._by_day(slots, stubs, above):
                yield GridBlock(part, lanes, day, self._side(part, stubs), titles)
            floor = run[-1].bottom + 1

    def _inner_edge(self, axis: Axis, body: range) -> int | None:
        """Returns the column that repeats the same rooms, groups or days within every slot."""
        slots = [slot for run in axis.runs for slot in run]
        if not body or 2 * sum(slot.bottom > slot.top for slot in slots) < len(slots):
            return None
        column = self._canvas.columns[body.start]
        within = [tuple(dict.fromkeys(filter(None, column[slot.top : slot.bottom + 1]))) for slot in slots]
        usual = max(set(within), key=within.count)
        return body.start if len(usual) > 1 and within.count(usual) > 0.6 * len(slots) else None

    def _split_by_inner_edge(self, run: list[Slot], column: int) -> list[Slot]:
        """Cuts each slot into one for each room, group or day of the inner edge."""
        slots: list[Slot] = []
        for slot in run:
            tops = [
                (row, text) for row, text in self._canvas.texts_down(column) if slot.top <= row <= slot.bottom
            ]
            if _are_fields([text for _, text in tops]) or all(
                len(text) < 2 or text.count("I") == len(text) for _, text in tops
            ):
                slots.append(slot)
                continue
            for (top, text), bottom in zip(tops, [row - 1 for row, _ in tops[1:]] + [slot.bottom]):
                slots.append(replace(slot, top=top, bottom=bottom, label=text))
        return slots

    def _header_rows(self, gap: range, axis: Axis, body: range, is_first: bool) -> list[int]:
        """Returns the rows above a run that tell its columns apart. A title says one thing of them all."""
        is_turned = self._canvas.is_turned
        rows: list[int] = []
        for row in reversed(gap[-8:]):
            if len(rows) < _MOST_HEADER_ROWS and not self._is_a_title(
                row, body, is_above_headings=bool(rows)
            ):
                rows.append(row)
            elif rows and not (is_turned and len(rows) < 2):
                break
        with_days = [row for row in rows if self._has_days(row, body)]
        if with_days and not is_turned:  # What stands above the days is a title.
            top = min(with_days)
            rows = [row for row in rows if row >= top or self._spans_days(row, top, body)]
        return sorted(rows) if is_first or with_days or self._is_headed(rows, axis) else []

    def _has_days(self, row: int, body: range) -> bool:
        return any(map(self._days.day, self._canvas.rows[row][body.start : body.stop]))

    def _is_a_title(self, row: int, body: range, is_above_headings: bool) -> bool:
        """Tells whether a row has just one text or, above a tier of headings, mostly long ones."""
        texts = set(self._canvas.rows[row][body.start : body.stop]) - {""}
        if self._canvas.is_turned:
            return len(texts) < 2 and not self._has_days(row, body)
        are_long = 2 * sum(len(text) > 45 or ":" in text for text in texts) >= len(texts)
        return len(texts) < 2 or (is_above_headings and are_long and not self._has_days(row, body))

    def _spans_days(self, row: int, days: int, body: range) -> bool:
        """Tells whether the days come round again under each of the row's headings."""
        named = [
            day
            for day, _ in groupby(map(self._days.day, self._canvas.rows[days][body.start : body.stop]))
            if day
        ]
        return len(named) >= 2 * len(set(named)) and row == days - 1

    def _is_headed(self, rows: list[int], axis: Axis) -> bool:
        return any(self._canvas.rows[row][axis.first_column] for row in rows) or len(rows) == 1

    def _lanes(self, header: list[int], body: range, corner: int) -> list[Lane]:
        """Groups the columns of a block into lanes, by the headings above them."""
        rows = self._canvas.rows
        tiers = {
            row: self._spread(row, body)
            for row in header
            if not _are_fields(rows[row][body.start : body.stop])
        }
        of_days = [row for row, texts in tiers.items() if self._are_days(texts)]
        others = [row for row in reversed(tiers) if row not in of_days and any(tiers[row])]
        dated = [row for row in of_days if any(map(self._days.date, tiers[row]))]
        days = tiers[(dated or of_days)[0]] if of_days else [""] * len(body)
        labelled = [any(tiers[row][place] for row in others) for place in range(len(body))]
        days = _reaching_on(days, labelled) if self._canvas.is_turned else days
        keys = [(day, *(tiers[row][place] for row in others)) for place, day in enumerate(days)]
        corners = tuple(
            next(filter(None, reversed(rows[row][max(0, corner - 2) : corner + 1])), "") for row in others
        )
        lanes = []
        for (day, *labels), places in groupby(range(len(body)), keys.__getitem__):
            columns = [body[place] for place in places]
            if self._days.day(day) if of_days else any(labels) or not tiers:
                lanes.append(Lane(columns[0], columns[-1], day, tuple(labels), corners))
        return lanes

    def _are_days(self, texts: list[str]) -> bool:
        different = set(texts) - {""}
        days = [day for text in different if (day := self._days.day(text))]
        are_letters = all(len(text) < 2 and text.isascii() for text in different)
        return len(set(days)) > 2 or (2 * len(days) > len(different) and not are_letters)

    def _spread(self, row: int, body: range) -> list[str]:
        """Returns the heading of each column in one row.

        Without merged cells, as in CSV, a heading holds until the next, and the last is no wider.
        """
        canvas = self._canvas
        texts = canvas.rows[row][body.start : body.stop]
        if canvas.fields.by_column and not canvas.is_turned:  # A set of fields goes by its first heading.
            sets = [its.first if (its := canvas.field(row, column)) else -1 for column in body]
            named = {first: text for first, text in reversed(list(zip(sets, texts))) if text and first >= 0}
            if len(set(named.values())) > 0.7 * len(set(sets) - {-1}):
                return [named.get(first, "") for first in sets]
        texts = _with_room_columns_joined(texts)
        areas = [canvas.area(row, column) for column in body if canvas.rows[row][column]]
        if 2 * sum(area.right > area.left for area in areas) > len(areas):
            return texts
        headed = [place for place, text in enumerate(texts) if text]
        widths = [later - place for place, later in zip(headed, headed[1:])]
        for place, width in zip(headed, [*widths, max(widths, default=len(texts))]):
            for other in range(place + 1, min(place + width, len(texts))):
                if place == headed[-1] and not any(canvas.columns[body[other]]):
                    break
                texts[other] = texts[place]
        return texts

    def _titles(self, axis: Axis, gap: range, header: list[int], leftmost: int, body: range) -> list[str]:
        """Returns the texts that stand above the block in the sheet."""
        canvas = self._canvas
        if canvas.is_turned:
            columns = range(max(leftmost, axis.first_column - 6), axis.first_column)
            lines = [[text for text in canvas.columns[column] if text] for column in columns]
            if leftmost:  # A line with many texts, or a day and more, is a row of the block above.
                lines = [line for line in lines if len(set(line)) <= 4]
                lines = [line for line in lines if len(set(line)) < 2 or not self._days.day(line[0])]
        else:
            lines = [canvas.rows[row][leftmost : body.stop] for row in gap[-10:] if row not in header]
        corner = [canvas.rows[row][axis.first_column] for row in (gap if canvas.is_turned else header)]
        lines.append([text for text in corner if self._days.day(text)])
        return list(dict.fromkeys(text for line in lines for text in line if text))

    def _by_day(self, slots: list[Slot], stubs: range, above: list[str]) -> Iterator[tuple[list[Slot], str]]:
        """Yields the slots of a run by day, each with the text that names that day.

        A day beside a run may be written anywhere along it, even a letter to a row.
        """
        rows = self._canvas.rows
        for column in reversed(stubs):
            texts = [rows[row][column] for row in range(slots[0].top, slots[-1].bottom + 1)]
            letters = "".join(
                text
                for row, text in self._canvas.texts_down(column)
                if slots[0].top <= row <= slots[-1].bottom
            )
            if max(map(len, texts)) == 1 and len(letters) > 2 and self._days.day(letters):
                yield slots, letters
                return
            named = [text for text in dict.fromkeys(texts) if self._days.day(text)]
            if len({*map(self._days.day, named)}) > 1:
                current, days = named[0], []
                for slot in slots:
                    current = rows[slot.top][column] if self._days.day(rows[slot.top][column]) else current
                    days.append(current)
                for day, places in groupby(range(len(slots)), days.__getitem__):
                    yield [slots[place] for place in places], day
                return
            if named:
                yield slots, max(named, key=lambda text: bool(self._days.date(text)))
                return
        further = [] if self._canvas.is_turned else rows[slots[0].top][: stubs.start]
        yield slots, next(filter(self._days.day, [*reversed(above), *(t for t in further if len(t) > 4)]), "")

    def _side(self, slots: list[Slot], stubs: range) -> str:
        """Returns the one text beside a whole run that is not its day."""
        for column in reversed(stubs[-1:] if self._canvas.is_turned else stubs):
            texts = set(self._canvas.columns[column][slots[0].top : slots[-1].bottom + 1]) - {""}
            area = self._canvas.area(slots[0].top, column)
            if len(texts) == 1 and area.top >= slots[0].top and not self._canvas.is_turned:
                (text,) = texts
                if not self._days.day(text):
                    return text
        return ""

    def areas(self, slot: Slot, lane: Lane) -> list[Area]:
        """Returns the cells of a slot in a lane that hold text, in the order in which the sheet is read."""
        canvas = self._canvas
        places = [
            (row, column)
            for row in range(slot.top, slot.bottom + 1)
            for column in range(lane.left, lane.right + 1)
            if canvas.rows[row][column]
        ]
        return sorted({canvas.area(*place) for place in places}, key=lambda area: canvas.in_sheet(*area[:2]))


def _are_fields(texts: list[str]) -> bool:
    """Tells whether headings name the parts of a class, such as its teacher and its room."""
    different = set(texts) - {""}
    named = [text for text in different if concepts_in(text) & _FIELDS and not re.search(r"\d", text)]
    kinds = {concept for text in named for concept in concepts_in(text) & _FIELDS}
    return len(kinds) > 1 and 2 * len(named) >= len(different) and len(different) < 12


def _with_room_columns_joined(texts: list[str]) -> list[str]:
    """Gives a column that is headed Room, after each group's column, the heading of that group."""
    for_rooms = {text for text in texts if concepts_in(text) == {Concept.ROOM} and not re.search(r"\d", text)}
    if len(for_rooms) != 1 or texts.count(min(for_rooms)) < 2:
        return texts
    joined, before = [], ""
    for text in texts:
        before = before if text in for_rooms or not text else text
        joined.append(before if text in for_rooms else text)
    return joined


def _reaching_on(days: list[str], are_labelled: list[bool]) -> list[str]:
    """Extends each day over the rooms or groups that were added between its merged cell and the next."""
    last = max((place for place, day in enumerate(days) if day), default=0)
    reached, current = [], ""
    for place, (day, is_labelled) in enumerate(zip(days, are_labelled)):
        current = day or current
        reached.append(current if is_labelled and place < last else day)
    return reached
