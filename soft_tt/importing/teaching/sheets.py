"""Tells which sheets set instructors against courses, and which way round."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from statistics import mean

from soft_tt.errors import refuse
from soft_tt.formats.sheets.keys import match_key
from soft_tt.formats.sheets.sheet import Sheet
from soft_tt.formats.values import cells
from soft_tt.formats.vocabulary.concepts import Concept, concepts_in
from soft_tt.importing.account import Account
from soft_tt.importing.choices import Choices
from soft_tt.importing.columns import looks
from soft_tt.importing.questions import Question, answer, examples_of
from soft_tt.importing.shapes.grid.day_finder import DayFinder
from soft_tt.importing.side_tables.spare_sheets import SpareSheets, name_key
from soft_tt.importing.teaching.cross_table import CrossTable, Edge, find_cross_table, is_heading
from soft_tt.phrases import listing

NO_SHEET = "none"
_NONE, _WEAK, _SURE = 0, 1, 2  # how much speaks for a reading
_ABOUT_TEACHING = re.compile(r"(?i)\bteach\b|prefer|qualif|competen|wish|staffing|eligib")
_NOT_STAFF = {Concept.STUDENTS, Concept.GROUP, Concept.ROOM, Concept.PROGRAMME}
_HOURS_ALONE = re.compile(r"\D*\d\d?[:h]\d\d")
_OF_TIMES = {Concept.DAY, Concept.WEEK, Concept.PERIOD, Concept.TIME}


@dataclass(frozen=True)
class TeachingSheet:
    """Holds a sheet of instructors against courses."""

    name: str  # as --sheet and --teaching know it
    file: str  # as messages give it
    people: Edge
    courses: Edge
    marks: list[list[str]]  # by course, and then by person
    remarks: list[str]


def find_teaching_sheets(
    sheets: Mapping[str, Sheet], file: str, choices: Choices, account: Account
) -> list[TeachingSheet]:
    """Returns the sheets that --teaching names, or else those that look like one. It asks when in doubt."""
    if choices.teaching == NO_SHEET:
        return []
    wanted = _wanted(sheets, file, choices.teaching) if choices.teaching else None
    found, doubted = [], []
    for name in wanted or [name for name, sheet in sheets.items() if not sheet.is_hidden]:
        if table := find_cross_table(sheets[name]):
            judge = _Judge(name, table, {other: its for other, its in sheets.items() if other != name})
            evidence, sheet = judge.best_reading(sheets[name].name)
            # Whoever says what the marks mean has such a sheet, and there is no other that it could be.
            if len(sheets) == 1 and (choices.ratings or choices.marks):
                evidence = _SURE if evidence else _WEAK
            if wanted or evidence:
                found.append(sheet)
            if not wanted and evidence == _WEAK:
                doubted.append(sheet)
        elif wanted:
            what = "has no marks with instructors along one edge and courses along the other"
            raise refuse(sheets[name].name, what, "Name another sheet with --teaching")
    if doubted:
        account.ask(_is_about_teaching(doubted[0], found))
    return found


def _wanted(sheets: Mapping[str, Sheet], file: str, text: str) -> list[str]:
    by_key = {match_key(key): name for name, sheet in sheets.items() for key in (sheet.name, name)}
    keys = [match_key(text)] if match_key(text) in by_key else [*map(match_key, text.split("+"))]
    if not by_key.keys() >= set(keys):
        raise refuse(
            file, f"has no sheet {text!r}", f"Give --teaching one of {listing(map(repr, sheets), 30)}"
        )
    return [by_key[key] for key in keys]


def _is_about_teaching(sheet: TeachingSheet, found: list[TeachingSheet]) -> Question:
    others = "+".join(other.name for other in found if other is not sheet)
    examples = [
        f"instructors: {examples_of(sheet.people.labels)}",
        f"courses: {examples_of(sheet.courses.labels)}",
    ]
    answers = [
        answer("yes", "teaching", "+".join(other.name for other in found)),
        answer("no", "teaching", others or NO_SHEET),
    ]
    return Question(f"Does {sheet.name!r} say who may teach what?", examples, answers)


class _Judge:
    """Weighs what the edges of a cross table name, by their headings, their looks and the other sheets."""

    def __init__(self, name: str, table: CrossTable, others: dict[str, Sheet]) -> None:
        self._name, self._table, self._others = name, table, others
        self._is_about_teaching = any(map(_ABOUT_TEACHING.search, [name, *table.remarks]))

    def best_reading(self, file: str) -> tuple[int, TeachingSheet]:
        table, remarks = self._table, [self._name, *self._table.remarks]
        turned = [list(column) for column in zip(*table.marks)]
        readings = [
            TeachingSheet(self._name, file, table.down, table.across, turned, remarks),
            TeachingSheet(self._name, file, table.across, table.down, table.marks, remarks),
        ]
        weights = [(self._as_people(one.people), self._as_courses(one.courses)) for one in readings]
        best = max((0, 1), key=lambda index: (min(weights[index]), sum(weights[index])))
        return (_NONE if self._is_something_else() else min(weights[best])), readings[best]

    def _is_something_else(self) -> bool:
        """Tells whether it is about times, or is a list or a timetable that has some columns of marks."""
        down, across = self._table.down, self._table.across.labels
        held = set[Concept]()
        for heading, texts in zip(down.headings, zip(*down.details)):
            if heading.casefold() != "timestamp" and cells.mostly(_HOURS_ALONE.match, texts):
                return True
            concepts = concepts_in(heading) & {Concept.TEACHER, Concept.COURSE}
            if len(concepts) == 1 and any(len(text) > 1 and not text.isdecimal() for text in texts):
                held |= concepts
        if len(held) == 2:
            return True
        first_words = [re.split(r"[\W\d_]", label)[0] for label in across]
        days = DayFinder(first_words, None, None)
        return (
            cells.mostly(is_heading, across)
            or (len(set(first_words)) > 2 and all(map(days.day, first_words)))
            or cells.mostly(lambda text: concepts_in(text) & _OF_TIMES or re.search(r"\d:\d\d", text), across)
        )

    def _concepts_of(self, edge: Edge) -> frozenset[Concept]:
        """Returns what an edge's heading is about. A corner such as `Teacher / Course` speaks of both."""
        concepts = concepts_in(edge.headings[edge.label])
        return frozenset() if concepts >= {Concept.TEACHER, Concept.COURSE} else concepts

    def _as_people(self, edge: Edge) -> int:
        concepts, labels = self._concepts_of(edge), edge.labels
        if 2 * len(set(labels)) <= len(labels):
            return _NONE
        if Concept.TEACHER in concepts or self._are_named(labels, {Concept.TEACHER}):
            return _SURE
        if concepts & {Concept.COURSE, *_NOT_STAFF} or self._are_named(labels, {Concept.COURSE, *_NOT_STAFF}):
            return _NONE
        if all(map(looks.HONORIFIC.match, labels)):
            return _SURE
        if _look(looks.like_a_group, labels) > 0.6 or _look(looks.like_a_course_code, labels) > 0.8:
            return _NONE
        corner = concepts_in(self._table.down.headings[self._table.down.label])
        if _look(looks.like_a_person, labels) > 0.9 or self._is_about_teaching or Concept.TEACHER in corner:
            return _SURE
        # Columns with unknown headings that are full of numbers are more likely a list's hours and sizes.
        are_full = all(text[:1].isdigit() for row in self._table.marks for text in row)
        are_ids = cells.mostly(re.compile(r"[^\W\d]{1,3}\d+").fullmatch, labels)
        has_concepts = 3 * sum(bool(concepts_in(label)) for label in labels) > len(labels)
        are_names = not has_concepts and _look(looks.like_a_person, labels) > (0.6 if are_full else 0.3)
        return _WEAK if are_ids or are_names else _NONE

    def _as_courses(self, edge: Edge) -> int:
        concepts, labels = self._concepts_of(edge), edge.labels
        if Concept.COURSE in concepts or self._are_named(labels, {Concept.COURSE}):
            return _SURE
        if concepts & {Concept.TEACHER, *_NOT_STAFF} or self._are_named(
            labels, {Concept.TEACHER, *_NOT_STAFF}
        ):
            return _NONE
        codes = _look(lambda text: looks.like_a_course_code(re.split(r":| - |(?<=\d) ", text)[0]), labels)
        titles = _look(looks.like_a_title, labels)
        if codes > 0.8 or titles > 0.8 or (self._is_about_teaching and max(codes, titles) > 0.39):
            return _SURE
        return _WEAK if max(codes, titles) > 0.39 else _NONE

    def _are_named(self, labels: list[str], concepts: set[Concept]) -> bool:
        """Tells whether another sheet has most of the labels, under a heading that is about one of these."""
        keys = {key for its, found in self._columns if its & concepts for key in found}
        return cells.mostly(lambda label: name_key(label) in keys, labels)

    @cached_property
    def _columns(self) -> list[tuple[frozenset[Concept], set[str]]]:
        return [
            (concepts_in(heading), set(map(name_key, set(flat.column(index)))))
            for _, flat in SpareSheets(self._others, Account())
            for index, heading in enumerate(flat.header)
        ]


def _look(score: Callable[[str], float], labels: list[str]) -> float:
    return mean(map(score, labels[:200]))
