"""Records how an import read the file, and what became of every row."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum

from soft_tt.errors import Findings, InputError
from soft_tt.formats.values.times import NotATimeError
from soft_tt.importing.questions import Question


class RowOutcome(Enum):
    """Says what a row that was taken gives. The values are the words that reports use."""

    MEETINGS = "with meetings"
    LESSONS = "with lessons"
    NO_TIME = "without days or hours"
    NO_DATE = "without a date"
    DAYS_OUTSIDE_DATES = "whose days fall on none of their dates"
    NO_WEEKLY_HOURS = "without hours"

    @property
    def is_taught(self) -> bool:
        return self in (RowOutcome.MEETINGS, RowOutcome.LESSONS)


@dataclass(frozen=True)
class LeftOut:
    """Says why a row was not imported."""

    row: int
    reason: str  # shared by many rows
    detail: str = ""
    is_fault: bool = False
    has_words_for_hours: bool = False  # such a row is a remark rather than a class


@dataclass(frozen=True)
class Sample:
    """Holds a class as it was understood, beside the row that it came from."""

    row: int
    cells: str
    understood: str


@dataclass
class Account:
    """Gathers the notes, questions and results of one reading of a file.

    Every row is left out or taken. Of those taken, some give no meeting.
    """

    findings: Findings = field(default_factory=Findings)
    rows: int = 0
    left_out: list[LeftOut] = field(default_factory=list)
    taken: dict[RowOutcome, list[int]] = field(default_factory=dict)  # the rows, by what they give
    result: str = ""
    notes: list[str] = field(default_factory=list)  # what was assumed or set
    # The export's own, in words, by what is booked twice: "room", "instructor" or "groups".
    double_bookings: dict[str, list[str]] = field(default_factory=dict)
    doubted_names: str = ""  # a cell whose commas could as well be read the other way
    questions: list[Question] = field(default_factory=list)
    assumed: list[str] = field(default_factory=list)  # the answers that --yes took
    samples: list[Sample] = field(default_factory=list)
    places: Mapping[int, str] = field(default_factory=dict)  # of rows that stand elsewhere in the file

    numbers: Mapping[int, int] = field(default_factory=dict)  # of the rows, by their identity

    @property
    def clashes(self) -> list[str]:
        """Returns the double bookings of rooms and instructors, which --accept-clashes is needed for."""
        return self.double_bookings.get("room", []) + self.double_bookings.get("instructor", [])

    @property
    def group_clashes(self) -> list[str]:
        return self.double_bookings.get("groups", [])

    def place(self, row: int) -> str:
        return self.places.get(row, f"row {row}")

    def named_place(self, row: int) -> str:
        """Returns where a row is, with a capital, to begin a sentence."""
        place = self.place(row)
        return place[0].upper() + place[1:]

    def ask(self, question: Question) -> None:
        """Notes a question for later. The reading goes on with the likeliest answer."""
        self.questions.append(question)

    def take(self, row: int, outcome: RowOutcome) -> None:
        self.taken.setdefault(outcome, []).append(row)

    def leave_out(self, row: int, reason: str, detail: str = "", is_fault: bool = False) -> None:
        self.left_out.append(LeftOut(row, reason, detail, is_fault))

    def leave_out_unreadable(self, row: int, error: InputError) -> None:
        """Leaves out a row because one of its cells raised this error."""
        has_words = isinstance(error, NotATimeError) and not re.search(r"\d", error.text)
        self.left_out.append(
            LeftOut(row, "a cell that cannot be read", error.findings[0].what, True, has_words)
        )

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)
