"""What a stage of the search has shown."""

from enum import Enum, auto


class Outcome(Enum):
    """How far a search has got, and what it has proved."""

    IMPOSSIBLE = auto()  # proved
    UNSEATED = auto()  # no way was found to seat every student, so placing classes cannot complete it
    INCOMPLETE = auto()
    COMPLETE = auto()
    OPTIMAL = auto()  # proved

    @property
    def is_complete(self) -> bool:
        return self in (Outcome.COMPLETE, Outcome.OPTIMAL)
