"""Refuses cells that hold an error, or a formula without its result.

Read as blank, they would mean the default.
"""

from soft_tt.errors import Finding, InputError
from soft_tt.formats.sheets.sheet import NO_VALUE, Sheet
from soft_tt.phrases import listing


def refuse_faults(
    sheet: Sheet, header_row: int, footer: list[str] | None, used: set[int], titles: list[int]
) -> None:
    """Raises one error for each kind of fault in each column in use.

    Other columns may hold what they like.
    """
    header, found = sheet.rows[header_row], dict[tuple[int, str], list[int]]()
    for (row, column), fault in sorted(sheet.faults.items()):
        is_read = row > header_row and column in used and sheet.rows[row] is not footer
        is_text_title = column in titles and sheet.rows[row][column]  # in a CSV file, where it does no harm
        if row == header_row or (is_read and not is_text_title):
            found.setdefault((column, fault), []).append(row + 1)
    errors = []
    for (column, fault), (first, *others) in found.items():
        heading = header[column] if column < len(header) else ""
        what, remedy = f"holds the error {fault}", "Correct the formula, or type the value"
        if fault == NO_VALUE:
            what = "holds a formula with no stored value"
            remedy = "Open the workbook in a spreadsheet, recalculate it and save it, or type the value"
        if others:
            what += f", as {'do rows' if others[1:] else 'does row'} {listing(map(str, others), 5)}"
        errors.append(Finding(f"{sheet.name}, row {first}, column {heading or column + 1}", what, remedy))
    if errors:
        raise InputError(*errors)
