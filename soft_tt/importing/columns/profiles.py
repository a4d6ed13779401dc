"""Weighs the evidence on one column: its heading, the look of its values, and which rows share them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import log, sqrt
from statistics import fmean

from soft_tt.formats.values import cells
from soft_tt.formats.values.class_words import is_a_type
from soft_tt.formats.values.people import People
from soft_tt.formats.vocabulary.concepts import Concept, concepts_in
from soft_tt.importing.columns import looks
from soft_tt.importing.columns.row_statistics import Overlaps

# The roles that are judged by evidence, with the words that questions use for them.
ROLES = {
    "course": "the course",
    "title": "the course's name",
    "class": "the section",
    "instructor": "the instructor",
    "room": "the room",
    "groups": "the group of students",
    "type": "the kind of class",
    "weeks": "the weeks",
    "size": "the number of students",
    "capacity": "the room's seats",
}
_SAMPLE = 300
_MOST_OF_ONE_GROUP = 40  # rows; a value that fills more of them names the term or the faculty
_NUMERIC = {Concept.HOURS, Concept.CREDITS, Concept.DURATION, Concept.SESSIONS, Concept.TOTAL}
_OWNERS = {
    Concept.TEACHER,
    Concept.ROOM,
    Concept.GROUP,
    Concept.PROGRAMME,
    Concept.STUDENTS,
    Concept.YEAR,
    Concept.DEPARTMENT,
}
_is_nobody = People().is_nobody


@dataclass
class Profile:
    """Holds a sample of one column, and measures it."""

    index: int
    heading: str
    values: list[str]  # one for each row of the sample
    overlaps: Overlaps | None  # a teaching list has none

    @cached_property
    def concepts(self) -> frozenset[Concept]:
        return concepts_in(self.heading)

    @cached_property
    def distinct(self) -> list[str]:
        return [text for text in dict.fromkeys(self.values) if text and not _says_nothing(text)]

    @cached_property
    def filled(self) -> int:
        return sum(map(bool, self.values))

    @cached_property
    def exclusiveness(self) -> float:
        real = set(self.distinct)
        values = [text if text in real else "" for text in self.values]
        return self.overlaps.exclusiveness(values) if self.overlaps else 0

    @cached_property
    def counts_rows(self) -> bool:
        """Tells whether it only numbers the rows, perhaps afresh under each subheading."""
        numbers = [int(text) for text in self.values if text.isdecimal() and len(text) < 5]
        steps = sum(later == earlier + 1 for earlier, later in zip(numbers, numbers[1:]))
        if len(self.values) == len(numbers) > 200 and numbers == sorted(set(numbers)) and numbers[0] < 3:
            return True  # The sample of a long table skips rows.
        is_long = len(self.distinct) > 8 or len(self.distinct) == self.filled
        return len(numbers) > 2 and min(numbers) < 3 and steps > 0.7 * (self.filled - 1) and is_long

    def look(self, likeness: Callable[[str], float]) -> float:
        texts = self.distinct[:: len(self.distinct) // _SAMPLE + 1]
        return fmean(map(likeness, texts)) if texts else 0

    @cached_property
    def labels(self) -> float:
        """Returns the share of labels such as `A` among the values, or among the rows if that is more."""
        rows = [text for text in self.values[:_SAMPLE] if text]
        is_headed = Concept.SECTION in self.concepts and rows
        return max(self.look(looks.is_label), fmean(map(looks.is_label, rows)) if is_headed else 0)

    def evidence(self, role: str) -> float:
        """Scores the values for a role. Above 0, they speak for it more than for ignoring the column."""
        if not self.distinct or self.counts_rows:
            return -9
        is_sparse = self.filled < (0.5 if role in ("course", "title") else 0.15) * len(self.values)
        return _BY_VALUES[role](self) - (3 if is_sparse else 0)

    def variety(self) -> float:
        """Returns a penalty for far fewer values than so many rows have courses, rooms or people."""
        return min(0, 3 * log(len(self.distinct) / (0.7 * sqrt(self.filled))))


def _says_nothing(text: str) -> bool:
    return len(text) < 40 and (cells.is_nowhere(text) or _is_nobody(text))


def _as_course(column: Profile) -> float:
    return 6 * column.look(looks.like_a_course_code) - 3 + column.variety()


def _as_title(column: Profile) -> float:
    look = column.look(looks.like_a_title) - column.look(is_a_type)
    return 6 * look - 2 + column.variety() + len(column.distinct) / column.filled / 2


def _as_class(column: Profile) -> float:
    are_ids = column.look(lambda text: len(text) > 3 and looks.like_a_course_code(text) > 0)
    return 3 * max(column.labels, are_ids) - 4


def _as_instructor(column: Profile) -> float:
    look = column.look(looks.like_a_person) - column.look(is_a_type)
    return max(-3.5, 8 * (look - 0.4)) + 0.7 * column.exclusiveness + column.variety()


def _as_room(column: Profile) -> float:
    look = 7 * (column.look(looks.like_a_room) - 0.42)
    is_numbered = not column.overlaps and column.look(str.isdecimal) > 0.9  # a list numbers many things
    return (
        look
        - (2 if is_numbered else 0)
        + 0.7 * column.exclusiveness
        + column.variety() / 3
        - (0 if column.overlaps else 2)
    )


def _as_groups(column: Profile) -> float:
    if len(column.distinct) == 1 and column.filled > _MOST_OF_ONE_GROUP:
        return -9
    return 7 * (column.look(looks.like_a_group) - 0.55) + 0.7 * column.exclusiveness


def _as_type(column: Profile) -> float:
    return 7 * column.look(is_a_type) - 2.5 if len(column.distinct) < 20 else -6


def _as_weeks(column: Profile) -> float:
    return 9 * column.look(looks.like_weeks) - 4.5 if column.overlaps else -9


def _as_count(column: Profile) -> float:
    are_numbers = column.look(lambda text: cells.reads(cells.parse_number, text) and len(text) < 5) > 0.8
    is_large = column.look(lambda text: text.isdecimal() and 8 <= int(text[:9]) <= 900) > 0.5
    return -9 if not are_numbers else -1.5 if is_large else -4


_BY_VALUES: dict[str, Callable[[Profile], float]] = {
    "course": _as_course,
    "title": _as_title,
    "class": _as_class,
    "instructor": _as_instructor,
    "room": _as_room,
    "groups": _as_groups,
    "type": _as_type,
    "weeks": _as_weeks,
    "size": _as_count,
    "capacity": _as_count,
}


def heading_evidence(concepts: frozenset[Concept], role: str) -> float:
    """Scores the words of a heading for a role. It is below 0 if they are about something else."""

    def about(*wanted: Concept, but: Sequence[Concept] = ()) -> bool:
        return not concepts.isdisjoint(wanted) and concepts.isdisjoint(but)

    others = (*_OWNERS, *_NUMERIC, Concept.TYPE, Concept.ASIDE)
    counts = (Concept.CAPACITY, Concept.STUDENTS)
    if role == "course" and about(Concept.COURSE, Concept.CODE, but=(*others, Concept.NAME)):
        is_of_section = Concept.SECTION in concepts and Concept.COURSE not in concepts
        return -1 if is_of_section else 4.5 if concepts >= {Concept.COURSE, Concept.CODE} else 2
    if role == "title" and about(Concept.COURSE, Concept.NAME, but=(*others, Concept.CODE)):
        return 4.5 if concepts >= {Concept.COURSE, Concept.NAME} else 3 if Concept.COURSE in concepts else 1
    speaks_for = {
        "class": about(Concept.SECTION, Concept.GROUP, but=(*counts, *_NUMERIC, Concept.TYPE, Concept.ROOM)),
        "instructor": about(
            Concept.TEACHER, but=(Concept.ASIDE, Concept.DEPARTMENT, Concept.TYPE, *_NUMERIC)
        ),
        "room": about(Concept.ROOM, but=(*counts, Concept.ASIDE, Concept.TYPE, Concept.HOURS, Concept.WEEK)),
        "groups": about(Concept.GROUP, Concept.SECTION, but=(Concept.CAPACITY, Concept.TYPE, *_NUMERIC)),
        "type": about(Concept.TYPE, but=(Concept.ROOM, Concept.TEACHER, Concept.ASIDE)),
        "weeks": about(Concept.WEEK, but=(Concept.DAY, Concept.TIME, *_NUMERIC)),
        "size": about(*counts, but=(Concept.ROOM, Concept.ASIDE, Concept.HOURS, Concept.CREDITS)),
        "capacity": about(*counts) and about(Concept.ROOM, but=(Concept.ASIDE,)),
    }
    if speaks_for.get(role):
        return {"groups": 2.5, "class": 3, "type": 3, "weeks": 3}.get(role, 4.5)
    if role == "groups" and about(Concept.YEAR, Concept.PROGRAMME, but=(Concept.ASIDE,)):
        return 0
    if not concepts - {Concept.NAME, Concept.CODE, Concept.LECTURE, Concept.TUTORIAL, Concept.PRACTICAL}:
        return 0
    return -3
