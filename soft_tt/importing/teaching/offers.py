"""Works out the candidates of each class, from sheets of instructors against courses and `A or B`."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from soft_tt.formats.vocabulary.concepts import Concept, concepts_in
from soft_tt.importing.account import Account
from soft_tt.importing.choices import Choices
from soft_tt.importing.rows.entries import RowEntry
from soft_tt.importing.side_tables.spare_sheets import SpareSheets, column_of, name_key
from soft_tt.importing.teaching.cross_table import Edge
from soft_tt.importing.teaching.limits import LimitReader, Limits
from soft_tt.importing.teaching.sheets import TeachingSheet
from soft_tt.importing.teaching_marks import MarkReader, mark_key
from soft_tt.model.earlier.identity import person_key
from soft_tt.phrases import count, listing

Candidates = dict[str, int]  # each with a penalty


@dataclass
class TeachingSource:
    """Holds the sheets of instructors against courses."""

    sheets: list[TeachingSheet] = field(default_factory=list)
    # Where the classes were made of these sheets, the sheet and the course of each row.
    origins: Mapping[int, tuple[TeachingSheet, int]] = field(default_factory=dict)

    def spellings(self, entries: Sequence[RowEntry]) -> dict[str, str]:
        """Gives the name of each instructor by its key. The classes' spelling goes before that of a sheet."""
        labels = [name.replace(";", ",") for sheet in self.sheets for name in sheet.people.labels]
        return {person_key(name): name for name in [*reversed(labels), *_named_in(entries)]}

    def everybody(self, entries: Sequence[RowEntry]) -> set[str]:
        return {*self.spellings(entries).values(), *_named_in(entries)}


def _named_in(entries: Iterable[RowEntry]) -> list[str]:
    return [name for entry in entries for name in (*entry.candidates, *entry.instructors)]


class ImportedClass(NamedTuple):
    """Holds what the choice of instructors needs to know of a class."""

    id: str
    type: str
    entry: RowEntry  # its first row
    given: tuple[str, ...]
    is_taught: bool = True  # otherwise it stands for a further room or code of another class


@dataclass
class Offers:
    """Holds what the tables are to say of the choice of instructors."""

    classes: Sequence[ImportedClass] = ()
    candidates: dict[str, Candidates] = field(default_factory=dict)  # of the classes that have a choice
    limits: Limits = field(default_factory=dict)
    counts_classes: bool = False  # each class is a load of 1; otherwise its load is its hours

    @cached_property
    def class_by_id(self) -> dict[str, ImportedClass]:
        return {one.id: one for one in self.classes}


class OfferReader:
    """Matches the names of the sheets with those of the classes."""

    def __init__(
        self, classes: Sequence[ImportedClass], spellings: dict[str, str], choices: Choices, account: Account
    ) -> None:
        self._classes, self._choices, self._account = classes, choices, account
        self._limits = LimitReader(choices, account)
        self._spellings = dict(spellings)
        self._rated: dict[str, Candidates] = defaultdict(dict)  # by class

    def read(self, source: TeachingSource, spare: SpareSheets) -> Offers:
        for sheet in source.sheets:
            self._read_sheet(sheet, source)
        candidates = {}
        for one in self._classes:
            rated = self._rated.get(one.id, {})
            if one.is_taught and one.entry.candidates:
                named = [name for name in one.entry.candidates if name not in one.given]
                candidates[one.id] = {name: rated.get(name, 0) for name in named}
            elif one.is_taught and not one.given:
                candidates[one.id] = rated
        if source.sheets:
            self._note_classes_left(candidates)
            self._note_people_left(source)
        candidates = {name: its for name, its in candidates.items() if its}
        if source.sheets or candidates:
            self._read_spare_limits(spare)
        return Offers(self._classes, candidates, self._limits.limits, self._limits.unit == "classes")

    def _spelled(self, labels: Iterable[str]) -> list[str]:
        return [self._spellings.setdefault(person_key(name), name.replace(";", ",")) for name in labels]

    def _read_sheet(self, sheet: TeachingSheet, source: TeachingSource) -> None:
        account, people = self._account, self._spelled(sheet.people.labels)
        account.note(
            f"{sheet.file} gives who may teach what: {count(len(set(people)), 'instructor')} "
            f"against {count(len(sheet.marks), 'course')}."
        )
        if twice := [name for name in dict.fromkeys(people) if people.count(name) > 1]:
            account.findings.warn(sheet.file, f"names {listing(twice, 3)} twice, and the later marks count")
        texts = [text for marks in sheet.marks for text in marks]
        reader = MarkReader(sheet.name, texts, sheet.remarks, account)
        penalties = reader.penalties(self._choices.ratings, self._choices.marks)
        for number, classes in self._matches(sheet, source):
            marked = {name: penalties[mark_key(text)] for name, text in zip(people, sheet.marks[number])}
            for one in classes:
                self._rated[one.id] |= {name: cost for name, cost in marked.items() if cost is not None}
        self._limits.read(sheet.file, sheet.people, people)

    def _matches(
        self, sheet: TeachingSheet, source: TeachingSource
    ) -> Iterator[tuple[int, list[ImportedClass]]]:
        """Yields the number of each course of the sheet, with the classes that it stands for."""
        if source.origins:
            for one in self._classes:
                origin, number = source.origins[one.entry.row]
                if origin is sheet:
                    yield number, [one]
            return
        by_key, unknown = _classes_by_name(self._classes), []
        for number, label in enumerate(sheet.courses.labels):
            names = _names_of(sheet.courses, number)
            if classes := next((by_key[key] for key in map(name_key, names) if key in by_key), None):
                yield number, classes
            else:
                unknown.append(label)
        if unknown:
            what = f"no class is of {listing(unknown, 5)}, whose marks are left out"
            self._account.findings.warn(sheet.file, what, "Check the spelling")

    def _note_classes_left(self, candidates: Mapping[str, Candidates]) -> None:
        if nobody := [name for name, its in candidates.items() if not its]:
            self._account.note(f"Nobody is marked for {listing(nobody, 5)}, which will have no instructor.")
        if kept := sum(bool(one.given) and not one.entry.candidates for one in self._classes):
            self._account.note(
                f"The instructors that the file gives to {count(kept, 'class')} stay. To have them all "
                "chosen afresh, leave their column out with --column ignore=HEADING."
            )

    def _note_people_left(self, source: TeachingSource) -> None:
        listed = {person_key(name) for sheet in source.sheets for name in sheet.people.labels}
        if others := [name for key, name in self._spellings.items() if key not in listed]:
            self._account.note(
                f"No marks are given for {listing(others, 3)}. Check the spelling, if some should be."
            )

    def _read_spare_limits(self, spare: SpareSheets) -> None:
        for name, flat in spare:
            column = column_of(flat, list(self._spellings.values()))
            if column is None:
                continue
            rows = [n for n, row in enumerate(flat.rows) if row[column] and n not in flat.skipped]
            people = Edge(flat.header, [flat.rows[n] for n in rows], list(map(flat.place, rows)), column)
            is_one_each = len(set(people.labels)) == len(rows)
            if is_one_each and self._limits.read(flat.name, people, self._spelled(people.labels)):
                spare.take(name, "the instructors' limits")


def _classes_by_name(classes: Sequence[ImportedClass]) -> dict[str, list[ImportedClass]]:
    """Gives the classes that a name may stand for. Courses outrank classes, and those outrank titles."""
    found: dict[str, list[ImportedClass]] = {}
    ways: list[list[tuple[str, ImportedClass]]] = [
        [(one.entry.title, one) for one in classes],
        [(f"{one.entry.identity.course} {one.type}", one) for one in classes],
        [(one.id, one) for one in classes],
        [(one.entry.identity.course, one) for one in classes],
    ]
    for way in ways:
        named = defaultdict(list)
        for name, one in way:
            named[name_key(name)].append(one)
        found |= named
    found.pop("", None)
    return found


def _names_of(courses: Edge, number: int) -> list[str]:
    """Lists what one course of a sheet may be called among the classes, the most exact first."""
    label, details = courses.labels[number], list(zip(courses.headings, courses.details[number]))
    are_repeated = len(set(courses.labels)) < len(courses.labels)
    narrower = [
        f"{label} {text}"
        for heading, text in details
        if are_repeated and text and concepts_in(heading) & {Concept.SECTION, Concept.TYPE}
    ]
    code = re.split(r":| [-–] |(?<=\d) |(?<=\d\w) ", label)[0]  # that of `CS101 Programming`
    titles = [text for heading, text in details if not heading or Concept.NAME in concepts_in(heading)]
    return [*narrower, label, code, *titles]
