"""Reads the legend under a grid, which gives the teachers of the courses that its cells name."""

from collections import defaultdict

from soft_tt.formats.sheets.keys import heading_key
from soft_tt.importing.columns import looks
from soft_tt.importing.shapes.grid import part_columns
from soft_tt.importing.shapes.grid.bookings import Booking
from soft_tt.importing.shapes.grid.finding import DrawnGrid

_NAMING = (part_columns.CODE, part_columns.TEXT)
_REACH = 8  # how many cells a teacher may stand from their course


class Legend:
    """Holds the instructors that stand beside the names of courses outside a grid's slots."""

    def __init__(self, grid: DrawnGrid) -> None:
        self._canvas = canvas = grid.canvas
        lines: dict[int, dict[str, None]] = defaultdict(dict)
        for place in sorted(grid.outside(), key=lambda place: canvas.in_sheet(*place)):
            lines[canvas.in_sheet(*place)[0]][canvas.rows[place[0]][place[1]]] = None
        self._teachers: dict[str, list[tuple[int, str]]] = defaultdict(list)
        for row, line in lines.items():
            texts = list(line)
            for index, text in enumerate(texts):
                people = [
                    other for other in texts[index + 1 : index + _REACH] if looks.like_a_person(other) > 0.65
                ]
                if people:
                    self._teachers[heading_key(text)].append((row, max(people[:2], key=looks.like_a_person)))

    def complete(self, records: list[tuple[dict[str, str], Booking]]) -> None:
        """Adds instructors to the records, if the cells name few.

        Of several legends, the next one below a cell counts.
        """
        if 5 * sum(part_columns.PERSON in record for record, _ in records) > len(records):
            return
        for record, one in records:
            row = self._canvas.in_sheet(*one.area[:2])[0]
            keys = [heading_key(text) for text in (one.text, *map(record.get, _NAMING)) if text]
            below = [entry for key in keys for entry in self._teachers.get(key, ()) if entry[0] >= row]
            anywhere = [entry for key in keys for entry in self._teachers.get(key, ())]
            if anywhere:
                record[part_columns.PERSON] = min(below or anywhere)[1]
