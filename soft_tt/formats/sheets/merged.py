"""Turns a sheet that is laid out for the eye into a plain table."""

from soft_tt.errors import Findings
from soft_tt.formats.sheets.headings import Headings
from soft_tt.formats.sheets.sheet import HEADER_ROWS, Sheet
from soft_tt.phrases import count, listing


def as_table(sheet: Sheet, headings: Headings, findings: Findings) -> Sheet:
    """Says what is read though hidden, and fills merged ranges. Those above the header are titles."""
    if sheet.is_hidden:
        findings.warn(sheet.name, "is hidden, and is read all the same", "Delete it if it should not apply")
    if hidden := [
        str(row + 1) for row in sheet.hidden_rows if row < len(sheet.rows) and any(sheet.rows[row])
    ]:
        findings.warn(
            sheet.name,
            f"has {count(len(hidden), 'hidden or filtered row')} ({listing(hidden, 5)}), read all the same",
            "Delete rows that should not apply",
        )
    if not (sheet.merged and any(map(any, sheet.rows[:HEADER_ROWS]))):
        return sheet
    table = Sheet(sheet.name, [row.copy() for row in sheet.rows], sheet.faults.copy(), sheet.merged)
    header = _join_header(table, headings)
    _fill_body(table, header, findings)
    return Sheet(table.name, table.rows, table.faults)


def _join_header(sheet: Sheet, headings: Headings) -> int:
    """Makes one row of a header with tiers, such as Time over Start and End, and gives its index."""
    rows, recognised = sheet.rows, headings.recognised
    first = last = likeliest = headings.likeliest_row(rows[:HEADER_ROWS])
    for (top, left), (bottom, _) in sheet.merged:
        if top <= likeliest <= bottom and headings.is_heading(rows[top][left]):
            first, last = min(first, top), max(last, bottom)
    spanning: dict[int, list[str]] = {}
    for (top, left), (_, right) in sheet.merged:
        if first <= top <= last:
            # A heading that is merged only to be wide does not name the empty columns under it.
            for column in range(left + 1, right + 1):
                if any(row[column] for row in rows[top + 1 :]):
                    spanning.setdefault(column, []).append(rows[top][left])
    header = []
    for column in range(len(rows[last])):
        own = [row[column] for row in rows[first : last + 1]]
        tiers = [text for text in (*spanning.get(column, ()), *own) if text] or [""]
        readings = [" ".join(tiers), *reversed(tiers)]
        header.append(next((text for text in readings if recognised([text])), tiers[-1]))
    rows[first : last + 1] = [*([""] * len(header) for _ in range(first, last)), header]
    return last


def _fill_body(sheet: Sheet, header: int, findings: Findings) -> None:
    """Copies the text of each merged range to the cells that it covers, and blanks subheadings."""
    rows = sheet.rows
    headed = {column for column, heading in enumerate(rows[header]) if heading}
    # A row with nothing of its own only makes the one above it taller.
    own_cells = [sum(map(bool, row)) for row in rows]
    for (top, left), (bottom, right) in sheet.merged:
        if top <= header:
            continue
        text, fault = rows[top][left], sheet.faults.get((top, left))
        columns = [column for column in range(left, right + 1) if column in headed]
        if text and own_cells[top] == 1 and len(columns) > max(1, len(headed) / 2):
            what = f"{text[:40]!r} is merged across the table, and is skipped as a subheading"
            findings.warn(f"{sheet.name}, row {top + 1}", what)
            rows[top][left] = ""
            continue
        if columns:
            rows[top][left] = ""
        for number in range(top, bottom + 1):
            if not own_cells[number]:
                continue
            for column in columns or [left]:
                rows[number][column] = text
                if fault:
                    sheet.faults[number, column] = fault
