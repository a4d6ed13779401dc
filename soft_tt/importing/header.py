"""Finds the header of an office's table by how it differs from the rows, even if no heading is known."""

import re
from collections import Counter

from soft_tt.formats.sheets.headings import Headings
from soft_tt.formats.vocabulary.concepts import concepts_in


def signature(text: str) -> str:
    """Returns the shape of a cell: `CS 101` and `MATH 20` are both `a 0`."""
    return re.sub(r"\d+", "0", re.sub(r"[^\W\d_]+(?: [^\W\d_]+)*", "a", text[:60]))


def _width(row: list[str]) -> int:
    return sum(map(bool, row))


def is_like_data(row: list[str], below: list[list[str]]) -> bool:
    """Tells whether a row's cells have digits, or are repeated, where those of the rows below it are."""
    alike = unlike = 0
    for index, cell in enumerate(row):
        column = [other[index] for other in below if index < len(other) and other[index] and other != row]
        # These may be hours under a day that no other row has.
        if not column and re.search(r"\d:\d\d", cell):
            alike += any(signature(cell) in map(signature, other) for other in below)
        if not cell or not column:
            continue
        if 2 * sum(bool(re.search(r"\d", text)) for text in column) > len(column):
            is_alike = signature(cell) in map(signature, column) and re.search(r"\d", cell)
            alike, unlike = alike + bool(is_alike), unlike + (not is_alike)
        elif Counter(column)[cell] > 0:
            alike += 1
    return alike > unlike


class OfficeHeadings(Headings):
    """Finds the header of an office's table. Setting `row` fixes it, once it has been found."""

    row: int | None = None

    def is_heading(self, cell: str) -> bool:
        return bool(cell) and len(cell) < 80

    def likeliest_row(self, top: list[list[str]]) -> int:
        return self.header_row(top)

    def header_row(self, top: list[list[str]]) -> int:
        """Returns the index of the header. Titles are narrow, and rows of data hold digits."""
        if self.row is not None:
            return self.row
        widths = [*map(_width, top)]
        usual = sorted(filter(None, widths), reverse=True)[sum(map(bool, widths)) // 4] if any(widths) else 0
        wide = [number for number, width in enumerate(widths) if 2 * width > usual] or [0]
        wordy = [n for n in wide if 4 * sum(cell[:1].isdecimal() for cell in top[n]) < widths[n]]
        best = max(wordy or wide, key=lambda number: self.meaningful(top[number]))
        is_early = best in wide[:4] or self.recognised(top[best]) > 2
        return best if is_early and self.meaningful(top[best]) > max(2, widths[best] / 3) else wide[0]

    def meaningful(self, row: list[str]) -> int:
        """Returns how many different headings of a row are known, or have a word that is."""
        texts = {cell for cell in row[:200] if cell and len(cell) < 60 and not re.search(r"\d\d|: *\S", cell)}
        return sum(bool(concepts_in(cell) or self.recognised([cell])) for cell in texts)

    def lacks_header(self, top: list[list[str]]) -> bool:
        number = self.header_row(top)
        return self.recognised(top[number]) < 2 and is_like_data(top[number], top[number + 1 :])
