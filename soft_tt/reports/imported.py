"""Shows what an import made of an export."""

from collections import defaultdict

from rich.console import Console

from soft_tt.formats.importing.account import Account
from soft_tt.formats.importing.folding import WITH_A_MEETING
from soft_tt.phrases import count, listing
from soft_tt.reports.terminal import bullets, plain, table

_MOST_LINES = 5


def print_account(console: Console, account: Account) -> None:
    console.print(plain(f"Of {count(account.rows, 'row')}", "bold"))
    console.print(table([">", ""], _fates(account)))
    faults = [item for item in account.left_out if item.is_fault]
    lines = [f"Row {item.row} is left out: {item.detail or item.reason}." for item in faults]
    bullets(console, lines, _MOST_LINES, "yellow")
    console.print()
    console.print(plain(account.result))
    bullets(console, account.notes)
    for clashes, title in (
        (account.clashes, "Double bookings in the export"),
        (account.group_clashes, "Groups' clashes in the export"),
    ):
        if clashes:
            console.print()
            console.print(plain(f"{title}: {len(clashes):,}", "bold"))
            bullets(console, clashes, _MOST_LINES)
    console.print()


def _fates(account: Account) -> list[tuple[int, str]]:
    rows: dict[str, list[int]] = defaultdict(list)
    for item in account.left_out:
        rows[f"left out: {item.reason}"].append(item.row)
    fates = [(len(account.taken.get(WITH_A_MEETING, ())), WITH_A_MEETING)]
    for fate, numbers in (account.taken | rows).items():
        if fate != WITH_A_MEETING:
            which = f"row{'s' * (len(numbers) > 1)} {listing(map(str, numbers[:3]))}"
            fates.append((len(numbers), f"{fate} ({which})" if len(numbers) <= 3 else fate))
    return fates
