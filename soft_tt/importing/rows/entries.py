"""Reads each chosen row into what it says of a class and its meetings."""

import re
from collections.abc import Callable, Container
from functools import cache, partial
from typing import NamedTuple

from soft_tt.errors import Finding, InputError, folded
from soft_tt.formats.sheets.columns import Columns
from soft_tt.formats.sheets.keys import heading_key, match_key
from soft_tt.formats.values import cells
from soft_tt.formats.values.people import People
from soft_tt.importing.account import Account
from soft_tt.importing.choices import Choices
from soft_tt.importing.columns.value_tests import determines
from soft_tt.importing.rows.alternatives import split_choice, without_choice
from soft_tt.importing.rows.meetings import Meeting, MeetingReader
from soft_tt.importing.rows.selection import NumberedRow

_SHARED_PREFIX = re.compile(r"([\w-]+ ?)\((\w{1,3}(?: ?[+,&] ?\w{1,3})+)\)")  # `Y1(A+B)`
_SHORTEST_ID = 4  # a shorter label is a section's number, which needs its course beside it
# This matches `[Primary]`, `(50%)` or an id in brackets.
_NOTE_AFTER_A_NAME = re.compile(r" *(?:\[[^]]*\]|\((?:\d+%?|[A-Z]\d{4,}|Secondary)\))")


class ClassKey(NamedTuple):
    """Identifies a class. Rows that agree in it belong to one, unless other groups attend them."""

    course: str
    label: str
    type: str
    term: str


class RowEntry(NamedTuple):
    """Holds what one row says of a class and its meetings."""

    row: int
    identity: ClassKey
    type: str
    title: str
    department: str
    instructors: tuple[str, ...]
    groups: tuple[str, ...]
    size: int | None
    features: tuple[str, ...]
    cross_listed: tuple[str, ...]
    capacity: int | None  # of its room
    meetings: list[Meeting]
    candidates: tuple[str, ...] = ()  # one of them is to be chosen, beside `instructors`


def _speller() -> Callable[[str], str]:
    """Gives every name its first spelling, as the readers of our tables would."""
    first: dict[str, str] = {}
    return cache(lambda text: first.setdefault(match_key(text), " ".join(text.replace(";", ",").split())))


def _lists(split: Callable[[str], list[str]]) -> Callable[[str], tuple[str, ...]]:
    spell = _speller()
    return cache(
        lambda text: tuple({spell(name): None for name in split(text) if not cells.is_placeholder(name)})
    )


def _names_only(text: str) -> str:
    """Leaves only the names in `Lee, Ann (123) [Primary, 50%]`, `Lee+Ray` and a numbered list."""
    if re.match(r"1[.)] ?[^\W\d]", text):
        return "".join(f"{name.strip()};" for name in re.split(r"(?:^|\n)\d[.)]", text) if name.strip())
    text = _NOTE_AFTER_A_NAME.sub("", text) or text
    return re.sub(r"(?<=\w)\+(?=[^\W\d][^@+]*(?:\+|$))", ";", text)


def _groups(text: str, alone: Container[str]) -> list[str]:
    """Splits a cell into groups.

    `Y1(A+B)` stands for Y1A and Y1B. A slash or an ampersand parts groups if one is known `alone`.
    """
    text = _SHARED_PREFIX.sub(
        lambda match: "+".join(match[1] + end for end in re.split(r" ?[+,&] ?", match[2])), text
    )
    groups = []
    for item in (name for its in cells.parse_list(text) for name in re.split(r"(?<=\w) ?\+ ?(?=\w)", its)):
        parts = re.split(r" ?[/&] ?| (?:and|dan|et|und|y|e) ", item)
        groups += parts if any(part in alone and len(part) > 2 for part in parts) else [item]
    return groups


def _features(text: str) -> list[str]:
    return [name for name in cells.parse_list(text) if heading_key(name) not in ("", "none", "any")]


class EntryReader:
    """Reads rows into entries, and gives each name one spelling throughout."""

    def __init__(
        self, table: Columns, meetings: MeetingReader | None, choices: Choices, account: Account
    ) -> None:
        self._table, self._meetings, self._account = table, meetings, account
        comma_in_names = None if choices.comma_in_names is None else choices.comma_in_names == "yes"
        names = (_names_only(without_choice(text)) for text in table.distinct("instructor"))
        self._people = People(names, comma_in_names=comma_in_names)
        self._instructors = _lists(self._named)
        self._groups = _lists(partial(_groups, alone=set(table.distinct("groups"))))
        self._features, self._codes = _lists(_features), _lists(cells.parse_list)
        self._course, self._type, self._number = _speller(), _speller(), cache(self._read_number)
        course, label = table.cell("course"), table.cell("class")
        self._are_ids = determines(table, label, course) and all(
            len(text) >= _SHORTEST_ID for text in table.distinct("class")
        )
        # A term that nobody has enrolled in yet has only its limits.
        is_early = not any(text.strip("0.,") for text in table.distinct("enrolled"))
        if table.has("size") and not table.is_mapped("enrolled") and (is_early or table.is_mapped("size")):
            table.index.pop("enrolled", None)
        if table.has("enrolled") and all(map(table.cell("enrolled"), table.body)):
            table.index.pop("size", None)
        self._naming = [table.cell(column) for column in ("course", "title", "class")]
        columns = "course class type term title department instructor groups enrolled size features"
        self._cells = [table.cell(column) for column in (*columns.split(), "cross_listed", "capacity")]

    def _named(self, text: str) -> list[str]:
        text = _names_only(text)
        names = self._people.named(text) if text else []
        if self._people.is_guess(text) and not self._account.doubted_names:
            self._account.doubted_names = text
            who = "one instructor" if len(names) == 1 else f"{len(names)} instructors"
            self._account.note(
                f"{text!r} is read as {who}, and cells like it likewise. --comma-in-names settles it."
            )
        return names

    def _read_number(self, text: str, column: str) -> int | None:
        if cells.reads(cells.parse_number, text):
            return cells.parse_number(text)
        if text and not cells.is_placeholder(text):
            where = f"{self._table.name}, column {self._table.heading(column)}"
            self._account.findings.warn(where, f"{text[:30]!r} is not a number, and is read as blank")
        return None

    def read(self, lines: list[NumberedRow]) -> list[RowEntry]:
        """Returns an entry for each row.

        A row that cannot be read is left out. If most cannot, a column is more likely misread.
        """
        entries, faults = [], []
        for line in lines:
            if not any(cell(line.values) for cell in self._naming):
                self._account.leave_out(line.number, "no course", is_fault=self._has_meeting(line))
                continue
            try:
                entries.append(self._entry(line))
            except InputError as error:
                what = error.findings[0].what
                self._account.leave_out_unreadable(line.number, error)
                remedy = "Correct it, or name the right column with --column"
                faults.append(
                    Finding(f"{self._table.name}, {self._account.place(line.number)}", what, remedy)
                )
        if len(faults) > sum(any(meeting.days for meeting in entry.meetings) for entry in entries):
            raise InputError(*folded(faults)[:10])
        return entries

    def _has_meeting(self, line: NumberedRow) -> bool:
        return bool(self._meetings and self._meetings.first_time(line.values))

    def _entry(self, line: NumberedRow) -> RowEntry:
        texts = [cell(line.values) for cell in self._cells]
        course, label, kind, term, title, department, people, groups, enrolled, limit, *rest = texts
        features, cross_listed, capacity = rest
        course = self._course(course or title or label)
        kind, label = self._type(kind), label.replace(";", ",").replace("\n", " ")
        if label and not self._are_ids:
            label = label if label.startswith(course) else f"{course}-{label}"
        given, alternatives = split_choice(people)
        size = self._number(enrolled, "enrolled")
        return RowEntry(
            line.number,
            ClassKey(course, label, "" if label and self._are_ids else kind, term),
            kind,
            "" if " ".join(title.split()) == course else title,
            department,
            self._instructors(given),
            self._groups(groups),
            self._number(limit, "size") if size is None else size,
            self._features(features),
            self._codes(cross_listed),
            self._number(capacity if "\n" not in capacity else "", "capacity"),
            self._meetings.read(line.values) if self._meetings else [],
            tuple({name: None for text in alternatives for name in self._instructors(text)}),
        )
