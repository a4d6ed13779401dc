"""What a caller asks of a search, and how it hears back."""

import threading
from dataclasses import dataclass, field
from typing import Literal, get_args

from soft_tt.errors import Findings, refuse
from soft_tt.machine import usable_cores
from soft_tt.model.goal import Goal
from soft_tt.model.timetable import Timetable

Method = Literal["auto", "bnb", "anneal"]
DEFAULT_TIME_LIMIT = 60.0
_MOST_DEFAULT_WORKERS = 32  # each holds its own tables, and more add little


def all_cores() -> int:
    """Return the number of workers that the processor has room for."""
    return min(usable_cores(), _MOST_DEFAULT_WORKERS)


def check_start(has_previous: bool, has_resume: bool, max_moves: int | None) -> None:
    """Refuse ways to start from an earlier timetable that do not go together."""
    if max_moves is not None and not has_previous:
        raise refuse("", "a limit on moves needs an earlier timetable", "Name one with --from")
    if has_previous and has_resume:
        raise refuse("", "--from and --resume cannot be used together", "Drop one of them")


@dataclass(frozen=True)
class Options:
    """The settings of one search. Wrong ones raise `InputError`."""

    time_limit: float | None = None
    seed: int = 0
    workers: int | None = None  # None: as many as the machine has room for
    iterations: int | None = None
    method: Method = "auto"
    goal: Goal = field(default_factory=Goal)
    previous: Timetable | None = None  # to stay near
    max_moves: int | None = None
    resume: Timetable | None = None  # to start from
    save_every: float | None = None
    frozen: frozenset[str] = frozenset()  # where not all classes fit, these are the last to be left out
    extra_seconds: float = 0  # beyond the time limit; negative where compiling has used a part of it

    def __post_init__(self) -> None:
        findings = Findings()
        least = {"seed": 0, "workers": 1, "iterations": 1, "max_moves": 0}
        for name, lowest in least.items():
            value = getattr(self, name)
            if value is not None and not (isinstance(value, int) and value >= lowest):
                findings.error(name, f"{value!r} is not a whole number, {lowest} or more", "Correct it")
        if self.time_limit is not None and not 0 < self.time_limit < 1e9:
            findings.error(
                "time limit", f"{self.time_limit!r} is not a number of seconds above 0", "Correct it"
            )
        if self.method not in get_args(Method):
            findings.error(
                "method", f"{self.method!r} is not one of {', '.join(get_args(Method))}", "Correct it"
            )
        findings.raise_errors()
        check_start(self.previous is not None, self.resume is not None, self.max_moves)

    @property
    def seconds(self) -> float:
        """The time limit in force. A number of iterations lifts the default one."""
        if self.time_limit is not None:
            return self.time_limit
        return DEFAULT_TIME_LIMIT if self.iterations is None else float("inf")

    @property
    def seconds_granted(self) -> float:
        """The time that the search may take."""
        return self.seconds + self.extra_seconds


class Watcher:
    """Hears how a search is going, and stops it by setting `stop`. This one does nothing."""

    def __init__(self) -> None:
        self.stop = threading.Event()

    def say(self, message: str) -> None:
        """Receive news that should not wait for the end."""

    def update(self, phase: str, seconds_left: float, best: str) -> None:
        """Receive the progress, about ten times a second once there is a timetable to keep."""
