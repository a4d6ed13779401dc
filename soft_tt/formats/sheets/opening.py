"""Opens a file as its sheets."""

import re
from collections.abc import Callable
from pathlib import Path

from soft_tt.errors import Findings, refuse
from soft_tt.formats.files import name_of, read_bytes
from soft_tt.formats.sheets.csv_files import csv_sheet
from soft_tt.formats.sheets.sheet import Sheet, is_workbook
from soft_tt.formats.sheets.text import decode
from soft_tt.formats.sheets.workbooks.reading import workbook_sheets


def refuse_disguised(data: bytes, file: str) -> None:
    """Refuses HTML or XML under a workbook's name, which many systems' "export to Excel" gives."""
    if re.search(rb"(?i)<(?:html|table|workbook)\b", data[:5000].replace(b"\0", b"")):
        raise refuse(
            file,
            "is a web page or XML, not a table or a workbook",
            "Open it in a spreadsheet, and save it as .xlsx",
        )


def open_sheets(
    path: Path, encoding: str | None, recognised: Callable[[list[str]], int], findings: Findings
) -> dict[str, Sheet]:
    """Returns a workbook's sheets by their names, or the one sheet of a CSV file under a blank name."""
    data, file = read_bytes(path), name_of(path)
    if is_workbook(data):
        sheets = workbook_sheets(data, file)
    else:
        refuse_disguised(data, file)
        sheets = {"": csv_sheet(decode(data, file, encoding, findings), file, recognised)}
    if not any(any(map(any, sheet.rows)) for sheet in sheets.values()):
        raise refuse(file, "is empty", "Check that it is the right file")
    return sheets
