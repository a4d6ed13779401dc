"""What an import tells of itself: how it read the export, and what became of every row."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from soft_tt.errors import Findings
from soft_tt.importing.questions import Question


@dataclass(frozen=True)
class LeftOut:
    row: int
    reason: str  # shared by many rows
    detail: str = ""
    is_fault: bool = False


@dataclass(frozen=True)
class Sample:
    """A class as it was understood, beside the row that it came from."""

    row: int
    cells: str
    understood: str


@dataclass
class Account:
    """Every row is left out or taken. Of those taken, some give no meeting."""

    findings: Findings = field(default_factory=Findings)
    rows: int = 0
    left_out: list[LeftOut] = field(default_factory=list)
    taken: dict[str, list[int]] = field(default_factory=dict)  # the rows, by what they give
    result: str = ""
    notes: list[str] = field(default_factory=list)  # what was assumed or set
    clashes: list[str] = field(default_factory=list)  # the export's own
    group_clashes: list[str] = field(default_factory=list)
    doubted_names: str = ""  # a cell whose commas could as well be read the other way
    questions: list[Question] = field(default_factory=list)
    assumed: list[str] = field(default_factory=list)  # the answers that --yes took
    samples: list[Sample] = field(default_factory=list)
    places: Mapping[int, str] = field(default_factory=dict)  # of rows that stand elsewhere in the file

    numbers: Mapping[int, int] = field(default_factory=dict)  # of the rows, by their identity

    def place(self, row: int) -> str:
        return self.places.get(row, f"row {row}")

    def named_place(self, row: int) -> str:
        """As it begins a sentence."""
        place = self.place(row)
        return place[0].upper() + place[1:]

    def ask(self, question: Question) -> None:
        """The reading goes on with the likeliest answer."""
        self.questions.append(question)

    def take(self, row: int, outcome: str) -> None:
        self.taken.setdefault(outcome, []).append(row)

    def leave_out(self, row: int, reason: str, detail: str = "", is_fault: bool = False) -> None:
        self.left_out.append(LeftOut(row, reason, detail, is_fault))

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)
