"""Writes the log of an import."""

from soft_tt.importing.account import Account

LOG_FILE = "import-log.txt"


def log_file(account: Account, file: str) -> bytes:
    """Returns the log, which has in full all that the summary cuts short."""
    sections = {
        "Answers taken with --yes": account.assumed,
        "Assumed or set": account.notes,
        "Double bookings in the export": account.clashes + account.group_clashes,
        "Rows left out": [
            ": ".join(filter(None, [account.named_place(item.row), item.reason, item.detail]))
            for item in sorted(account.left_out, key=lambda item: item.row)
        ],
        "Rows that give no meeting": [
            f"Rows {outcome.value}: {', '.join(account.places.get(row, str(row)) for row in rows)}"
            for outcome, rows in account.taken.items()
            if not outcome.is_taught
        ],
    }
    lines = [f"The import of {file}: {account.rows:,} rows.", account.result]
    for title, texts in sections.items():
        if texts:
            lines += ["", title, *(f"- {text}" for text in texts)]
    return "\n".join([*lines, ""]).encode(errors="replace")
