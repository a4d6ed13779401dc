"""Shortens a text that is too long for a workbook's cell, and says in the cell that it did."""

LONGEST = 32_767  # Excel's limit, in units of UTF-16
_ROOM_FOR_A_NOTE = 40
# What parts the items of a cell, from the coarsest: meetings, lines, and the names of a list.
_SEPARATORS = ("\n\n", "\n", ";", ", ")


def fitted(text: str) -> str:
    """Returns the text if it fits. Otherwise it ends at a whole item, and says how many more there are."""
    if 2 * len(text) <= LONGEST:
        return text
    units = text.encode("utf-16-le", "surrogatepass")
    if len(units) <= 2 * LONGEST:
        return text
    head = units[: 2 * (LONGEST - _ROOM_FOR_A_NOTE)].decode("utf-16-le", "ignore")
    for separator in _SEPARATORS:
        if (end := head.rfind(separator)) > len(head) // 2:
            more = sum(map(bool, text[end:].split(separator)))
            return f"{text[:end]}{separator}... and {more:,} more"
    return f"{head}... and {len(text) - len(head):,} more characters"
