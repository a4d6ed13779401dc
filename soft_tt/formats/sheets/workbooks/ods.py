"""Reads .ods, which stores beside each value the text that shows it."""

import datetime as dt
import io
import re
from xml.etree.ElementTree import Element, iterparse

from soft_tt import limits
from soft_tt.formats.sheets.sheet import ERROR_VALUE, NO_VALUE, Sheet, too_many
from soft_tt.formats.sheets.text import clean
from soft_tt.formats.sheets.workbooks import numbers

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "style", "table", "text")
)
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
# This matches a duration such as `PT09H30M00S`.
_SPAN = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:[,. '’]\d{3})+")


def read_ods(content: bytes, file: str) -> dict[str, Sheet]:
    """Returns the sheets of an .ods file's content.xml, by name."""
    sheets, hidden_styles, grid, room = {}, set(), _SheetBuilder(file, limits.CELLS), limits.CELLS
    for _, node in iterparse(io.BytesIO(content)):
        if node.tag == _TABLE + "table-row":
            grid.add_row(node)
            node.clear()
        elif node.tag == _STYLE + "style":
            if any(child.get(_TABLE + "display") == "false" for child in node):
                hidden_styles.add(node.get(_STYLE + "name"))
        elif node.tag == _TABLE + "table":
            name, found = node.get(_TABLE + "name", ""), grid.sheet
            is_hidden = node.get(_TABLE + "style-name") in hidden_styles
            sheets[name] = Sheet(
                f"{file}, sheet {name}", found.rows, found.faults, found.merged, found.hidden_rows, is_hidden
            )
            room -= len(found.rows) * grid.width
            grid = _SheetBuilder(file, room)
    return sheets


class _SheetBuilder:
    """Builds a sheet row by row.

    The file stores a run of equal rows or cells once, and an empty run can reach the sheet's far edge.
    """

    def __init__(self, file: str, room: int) -> None:
        self.sheet, self.room = Sheet(file, []), room
        self.height = self.width = 0

    def add_row(self, node: Element) -> None:
        """Adds a row as often as it is repeated, unless it is empty."""
        top, column, row = self.height, 0, list[str]()
        self.height += _count(node, "rows-repeated")
        for cell in node:
            text, fault, first = _value(cell), _fault(cell), column
            column += _count(cell, "columns-repeated")
            if text or fault:
                self.width = max(self.width, column)
                if self.height * self.width > self.room:
                    raise too_many(self.sheet.name, "cells", limits.CELLS)
                if self.height > limits.ROWS:
                    raise too_many(self.sheet.name, "rows", limits.ROWS)
                row += [""] * (first - len(row)) + [text] * (column - first)
            if fault:
                for number in range(top, self.height):
                    self.sheet.faults.update({(number, index): fault for index in range(first, column)})
            down, across = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
            if down * across > 1:
                for number in range(top, self.height if text else top + 1):
                    self.sheet.merged.append(((number, first), (number + down - 1, first + across - 1)))
        if row:
            rows = self.sheet.rows
            rows += [[] if number < top else row.copy() for number in range(len(rows), self.height)]
            if node.get(_TABLE + "visibility", "visible") != "visible":
                self.sheet.hidden_rows.extend(range(top, self.height))


def _count(node: Element, what: str) -> int:
    return max(1, int(node.get(f"{_TABLE}number-{what}", 1)))


def _fault(cell: Element) -> str:
    if _TABLE + "formula" not in cell.attrib and cell.get(_CALC_TYPE) != "error":
        return ""
    text = _shown(cell)
    if cell.get(_CALC_TYPE) == "error" or ERROR_VALUE.fullmatch(text):
        return text or NO_VALUE
    has_value = any(key.startswith(_OFFICE) and key.endswith("value") for key in cell.attrib)
    return "" if has_value or cell.find(_TEXT + "p") is not None else NO_VALUE


def _value(cell: Element) -> str:
    """Returns the text of a cell, with dates and times in one form whatever their format."""
    text = _shown(cell)
    if stored := cell.get(_OFFICE + "value"):
        number = float(stored)
        is_grouped = _GROUPED.fullmatch(text) and re.sub(r"\D", "", text) == numbers.plain(number)
        return numbers.shown_as("" if is_grouped or "E+" in text else text, number)
    if stored := cell.get(_OFFICE + "date-value"):
        is_label = text.isalpha() or re.fullmatch(r"\d\d?:\d\d(?::00)?(?: [AP]M)?", text)  # Monday, or 9:30
        return text if is_label else numbers.moment(dt.datetime.fromisoformat(stored).replace(tzinfo=None))
    if span := _SPAN.fullmatch(cell.get(_OFFICE + "time-value", "")):
        seconds = sum(float(part or 0) * unit for part, unit in zip(span.groups()[1:], (86400, 3600, 60, 1)))
        return span[1] + numbers.clock(seconds)
    if stored := cell.get(_OFFICE + "boolean-value"):
        return stored.title()
    return text or clean(cell.get(_OFFICE + "string-value", ""))


def _shown(cell: Element) -> str:
    return clean("\n".join(map(_words, cell.findall(_TEXT + "p"))))


def _words(node: Element) -> str:
    if node.tag == _TEXT + "s":
        return " " * min(int(node.get(_TEXT + "c", 1)), 100)
    if node.tag in (_TEXT + "tab", _TEXT + "line-break"):
        return "\t" if node.tag.endswith("tab") else "\n"
    text = node.text or ""
    for child in node:
        if child.tag.startswith(_TEXT):
            text += _words(child)
        text += child.tail or ""
    return text
