"""Looks up the ids that one table defines and others refer to."""

from collections.abc import Callable, Iterable

from soft_tt.formats.sheets.keys import match_key
from soft_tt.formats.tables.rows.row import Row
from soft_tt.formats.values import cells
from soft_tt.phrases import suggest

_MOST_SUGGESTIONS = 50  # finding near matches is slow, and nobody reads more


class Names:
    """Holds ids, and finds them again however they are cased or spaced, where that is unambiguous."""

    def __init__(self, kind: str, home: str, names: Iterable[str] = ()) -> None:
        self.kind, self.home = kind, home
        self.exact: dict[str, str] = {}
        self._loose: dict[str, dict[str, None]] = {}
        self._suggestions = 0
        self.is_unreadable = False  # then that one error stands for every name not found
        for name in names:
            self.add(name, name)

    def add(self, spelling: str, name: str) -> None:
        self.exact[spelling] = name
        self._loose.setdefault(match_key(spelling), {})[name] = None

    def alias(self, spelling: str, name: str) -> None:
        """Adds a further spelling of a name, unless it names something already."""
        if spelling not in self:
            self.add(spelling, name)

    def __contains__(self, text: str) -> bool:
        return text in self.exact or match_key(text) in self._loose

    def lookup(self, text: str, row: Row, column: str) -> str | None:
        """Returns the id that a text stands for, or None. It warns if the spelling differs."""
        if text in self.exact:
            return self.exact[text]
        matches = self._loose.get(match_key(text), {})
        # A spreadsheet made a number of the id.
        if not matches and (number := text.removesuffix(".0")).isdigit():
            matches = {self.exact[number]: None} if number in self.exact else {}
        if len(matches) != 1:
            return None
        (name,) = matches
        row.warn(column, f"{self.kind} {text!r} is taken to be {name!r}")
        self.exact[text] = name
        return name

    def find(self, text: str, row: Row, column: str) -> str | None:
        """Looks an id up, and reports an error where there is no match."""
        name = self.lookup(text, row, column)
        if name is None and self.is_unreadable:
            row.failed = True
        elif name is None:
            row.error(column, f"{self.kind} {text!r} is not in {self.home}", self.remedy(text))
        return name

    def listed(self, row: Row, column: str, split: Callable[[str], list[str]] | None = None) -> list[str]:
        """Returns the names in a cell that may hold a list."""
        if not (text := row.text(column)):
            return []
        if name := self.exact.get(text):
            return [name]
        items = (split or self.split)(text)
        found = (self.exact.get(item) or self.find(item, row, column) for item in items)
        return list(dict.fromkeys(filter(None, found)))

    def split(self, text: str) -> list[str]:
        """Splits a list of names. Known names decide whether commas separate, or belong to a name."""
        return [
            part
            for item in cells.parse_list(text)
            for part in ([item] if item in self.exact else cells.parse_list(item))
        ]

    def unify(self, text: str, row: Row, column: str) -> str:
        """Returns the first spelling of a name that needs no definition."""
        # The name is plainly new.
        if (key := match_key(text)) not in self._loose and not text.endswith(".0"):
            self.exact[text], self._loose[key] = text, {text: None}
            return text
        name = self.lookup(text, row, column)
        if name is None:
            self.add(text, text)
        return name or text

    def remedy(self, text: str, otherwise: str = "") -> str:
        otherwise = otherwise or f"Correct it, or add it to {self.home}"
        if text.isdigit() and (
            padded := [name for name in self.exact if name.lstrip("0") == text.lstrip("0")]
        ):
            return f"Did you mean {padded[0]}? Format the column as text, so that leading zeros are kept"
        self._suggestions += 1
        return suggest(text, self.exact, otherwise) if self._suggestions <= _MOST_SUGGESTIONS else otherwise
