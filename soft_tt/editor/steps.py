"""The steps of an editing history, as plain data that a journal can hold."""

from typing import Literal, Self

from pydantic import Field, ValidationError

from soft_tt.editor.records import ProposalKind
from soft_tt.errors import refuse
from soft_tt.model.base import Frozen
from soft_tt.model.exams.timetable import ExamPlacement
from soft_tt.model.times import StoredTime
from soft_tt.model.timetable import Lock

Place = tuple[StoredTime, str | None]
Roster = tuple[str, ...]
ExamMove = tuple[ExamPlacement | None, ExamPlacement | None]
_TABLES = ("places", "locks", "students", "parties", "instructors", "exam_places")


class Step(Frozen):
    """One thing that can be undone. Each table gives a class's value before and after."""

    kind: ProposalKind | Literal["lock", "mend", "reassign"]
    text: str
    difference: int = 0
    by_hand: tuple[str, ...] = ()  # the user chose their places; any other class had to make way
    places: dict[str, tuple[Place | None, Place | None]] = Field(default_factory=dict)
    locks: dict[str, tuple[Lock | None, Lock | None]] = Field(default_factory=dict)
    students: dict[str, tuple[Roster, Roster]] = Field(default_factory=dict, repr=False)
    parties: dict[str, tuple[Roster, Roster]] = Field(default_factory=dict)
    instructors: dict[str, tuple[Roster, Roster]] = Field(default_factory=dict)  # those who are chosen
    exam_places: dict[str, ExamMove] = Field(default_factory=dict, repr=False)

    @property
    def classes(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(name for table in _TABLES for name in getattr(self, table)))

    def reversed(self) -> "Step":
        """Gives the step that takes this one back."""
        tables = {
            table: {name: (after, before) for name, (before, after) in getattr(self, table).items()}
            for table in _TABLES
        }
        return self.model_copy(update={**tables, "difference": -self.difference})


class Event(Frozen):
    """One line of a journal. `history` restores the steps that led to a saved file, and moves nothing."""

    action: Literal["do", "undo", "redo", "history"]
    step: Step | None = None  # with `do`
    history: tuple[Step, ...] = ()
    position: int = 0  # in `history`

    def to_line(self) -> bytes:
        return self.model_dump_json(exclude_defaults=True).encode() + b"\n"

    @classmethod
    def from_line(cls, line: bytes) -> Self:
        try:
            return cls.model_validate_json(line)
        except ValidationError:
            raise refuse("the journal", "has a line that is cut short or damaged") from None
