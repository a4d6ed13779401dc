"""Keeps the sheets that do not hold the classes, so that each is taken at most once."""

from collections.abc import Collection, Iterator

from soft_tt.errors import Findings
from soft_tt.formats.sheets.keys import heading_key
from soft_tt.formats.sheets.sheet import Sheet
from soft_tt.formats.vocabulary.exports import EXPORT
from soft_tt.importing.account import Account
from soft_tt.importing.flat_table import FlatTable
from soft_tt.importing.header import OfficeHeadings
from soft_tt.importing.shapes.flattening import flatten
from soft_tt.phrases import listing


class SpareSheets:
    """Offers the sheets that have not been taken yet, as flat tables."""

    def __init__(self, sheets: dict[str, Sheet], account: Account) -> None:
        self.sheets, self._account = dict(sheets), account
        shown = {name: sheet for name, sheet in sheets.items() if not sheet.is_hidden}
        self._flats = {
            name: flatten(sheet, OfficeHeadings(EXPORT, {}), Findings()) for name, sheet in shown.items()
        }

    def __iter__(self) -> Iterator[tuple[str, FlatTable]]:
        return iter([(name, flat) for name, flat in self._flats.items() if name in self.sheets and flat.data])

    def take(self, name: str, meaning: str) -> None:
        self._account.note(f"{self.sheets.pop(name).name} gives {meaning}.")

    def warn_of_the_rest(self, file: str) -> None:
        if self.sheets:
            self._account.findings.warn(file, f"ignored sheet {listing(self.sheets)}")


def name_key(text: str) -> str:
    """Returns the form in which names are compared, so that `KL 100 A` and `KL100-A` are one."""
    return heading_key(f"{text} .")


def column_of(flat: FlatTable, names: Collection[str]) -> int | None:
    """Returns the column most of whose values are among these names."""
    keys = set(map(name_key, names))
    found = [{name_key(text) for text in flat.column(index) if text} for index in range(len(flat.header))]
    best = max(range(len(found)), key=lambda index: len(found[index] & keys))
    shared = found[best] & keys
    is_telling = 2 * len(shared) > min(len(found[best]), len(keys)) and not all(
        key.isdecimal() and len(key) < 3 for key in shared
    )
    return best if is_telling else None


def counts_in(flat: FlatTable) -> list[int]:
    """Returns the columns that could hold numbers of seats or students."""
    found = []
    for index in range(len(flat.header)):
        numbers = [int(text) for text in flat.column(index) if text.isdecimal() and len(text) < 5]
        counts_rows = len(numbers) > 1 and numbers == list(range(numbers[0], numbers[0] + len(numbers)))
        if 2 * sum(number > 4 for number in numbers) > len(flat.data) and not counts_rows:
            found.append(index)
    return found
