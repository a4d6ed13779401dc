"""Defines a timetable: where each class is, and who attends it."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from soft_tt.model.times import Time

Lock = Literal["time", "room", "both"]  # what no search and no edit may change of a class


class Placement(NamedTuple):
    """Holds a class's place, which is a time and perhaps a room."""

    time: Time
    room: str | None

    def label(self, term_weeks: int = 1) -> str:
        return self.time.label(term_weeks) + (f" in {self.room}" if self.room else "")


@dataclass(frozen=True)
class Timetable:
    """Holds the place of each class, the sectioning, and the instructors that were chosen."""

    placements: dict[str, Placement] = field(default_factory=dict)  # an unplaced class is absent
    students: dict[str, tuple[str, ...]] = field(default_factory=dict)  # class -> its students
    parties: dict[str, tuple[str, ...]] = field(default_factory=dict)  # class -> its parties' ids
    locks: dict[str, Lock] = field(default_factory=dict)  # only placed classes have one
    # Each lesson, and each class with no meeting, that has chosen instructors. One that is read without its
    # problem names the given ones too, which `Staffing.chosen` leaves out.
    instructors: dict[str, tuple[str, ...]] = field(default_factory=dict)

    @cached_property
    def classes_of(self) -> dict[str, list[str]]:
        """Gives the classes of each student."""
        return _inverted(self.students)

    @cached_property
    def classes_of_party(self) -> dict[str, list[str]]:
        return _inverted(self.parties)


def _inverted(rosters: dict[str, tuple[str, ...]]) -> dict[str, list[str]]:
    attends = defaultdict(list)
    for name, roster in rosters.items():
        for holder in roster:
            attends[holder].append(name)
    return dict(attends)
