"""Writes the same small workbook in each kind of file."""

import zipfile
from dataclasses import dataclass
from pathlib import Path
from xml.sax.saxutils import escape

import xlsxwriter
import xlwt


@dataclass
class Number:
    value: float
    code: str
    shown: str


@dataclass
class Merged:
    text: str
    down: int = 1
    across: int = 1


NOT_AVAILABLE = object()


def write_book(name, hidden=(), hidden_row=None, **sheets):
    {".xlsx": _xlsx, ".xls": _xls, ".ods": _ods}[Path(name).suffix](name, sheets, hidden, hidden_row)
    return name


def _cells(rows):
    return [(r, c, cell) for r, row in enumerate(rows) for c, cell in enumerate(row) if cell != ""]


def _xlsx(name, sheets, hidden, hidden_row):
    with xlsxwriter.Workbook(name) as book:
        for title, rows in sheets.items():
            sheet = book.add_worksheet(title)
            if title in hidden:
                sheet.hide()
            if hidden_row:
                sheet.set_row(hidden_row, options={"hidden": True})
            for r, c, cell in _cells(rows):
                if cell is NOT_AVAILABLE:
                    sheet.write_formula(r, c, "=NA()", None, "#N/A")
                elif isinstance(cell, Merged):
                    sheet.merge_range(
                        r, c, r + cell.down - 1, c + cell.across - 1, cell.text, book.add_format()
                    )
                elif isinstance(cell, Number):
                    sheet.write(r, c, cell.value, book.add_format({"num_format": cell.code}))
                else:
                    sheet.write(r, c, cell)


def _xls(name, sheets, hidden, hidden_row):
    book = xlwt.Workbook()
    for title, rows in sheets.items():
        sheet = book.add_sheet(title)
        sheet.visibility = int(title in hidden)
        if hidden_row:
            sheet.row(hidden_row).hidden = True
        for r, c, cell in _cells(rows):
            if cell is NOT_AVAILABLE:
                sheet.row(r).set_cell_error(c, 0x2A)
            elif isinstance(cell, Merged):
                sheet.write_merge(r, r + cell.down - 1, c, c + cell.across - 1, cell.text)
            elif isinstance(cell, Number):
                sheet.write(r, c, cell.value, xlwt.easyxf(num_format_str=cell.code))
            else:
                sheet.write(r, c, cell)
    book.save(str(name))


def _ods_cell(cell):
    if cell is NOT_AVAILABLE:
        attributes, text = (
            'table:formula="of:=NA()" office:value-type="string" office:string-value=""',
            "#N/A",
        )
    elif isinstance(cell, Merged):
        attributes = f'table:number-rows-spanned="{cell.down}" table:number-columns-spanned="{cell.across}"'
        text = cell.text
    elif isinstance(cell, Number) and "h:" in cell.code:
        attributes, text = f'office:time-value="PT{round(cell.value * 1440)}M00S"', cell.shown
    elif isinstance(cell, Number):
        attributes, text = f'office:value="{cell.value}"', cell.shown
    else:
        attributes, text = "" if isinstance(cell, str) else f'office:value="{cell}"', str(cell)
    return f"<table:table-cell {attributes}><text:p>{escape(text)}</text:p></table:table-cell>"


def _ods(name, sheets, hidden, hidden_row):
    rest = '<table:table-cell table:number-columns-repeated="16000"/></table:table-row>'
    tables = [
        f'<table:table table:name="{title}" table:style-name="{title in hidden}">'
        + "".join(
            f'<table:table-row table:visibility="{"collapse" if number == hidden_row else "visible"}">'
            + "".join(map(_ods_cell, row))
            + rest
            for number, row in enumerate(rows)
        )
        + f'<table:table-row table:number-rows-repeated="1048000">{rest}</table:table>'
        for title, rows in sheets.items()
    ]
    write_ods(name, "".join(tables))


def write_ods(name, tables):
    spaces = " ".join(
        f'xmlns:{space}="urn:oasis:names:tc:opendocument:xmlns:{space}:1.0"'
        for space in ("office", "style", "table", "text")
    )
    style = '<style:style style:name="True"><style:table-properties table:display="false"/></style:style>'
    with zipfile.ZipFile(name, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:automatic-styles>{style}</office:automatic-styles>"
            f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
            "</office:document-content>",
        )
    return name


def rewrite(name, change):
    """Edits the XML of a workbook, to get what other programs write."""
    with zipfile.ZipFile(name) as archive:
        parts = {part: archive.read(part).decode() for part in archive.namelist()}
    with zipfile.ZipFile(name, "w") as archive:
        for part, text in parts.items():
            archive.writestr(part, change(text))
    return name
