"""Limits a proof by counted steps rather than by the clock, so that a run can be repeated."""

from collections.abc import Callable

StopTest = Callable[[], bool]  # says whether a proof must end now, whatever steps are left


class EffortSpentError(Exception):
    """Ends a search that has used up its steps, or has been asked to stop."""


class Effort:
    """Counts the steps that are left. A step is about a microsecond of work."""

    def __init__(self, steps: int, must_stop: StopTest | None = None) -> None:
        self.left, self.must_stop = steps, must_stop
        self._whole: Effort | None = None

    @property
    def is_spent(self) -> bool:
        return self.left <= 0 or (self.must_stop is not None and self.must_stop())

    def part(self, steps: int) -> "Effort":
        """Sets aside at most so many steps for one task. Those that it uses count here too."""
        part = Effort(min(steps, self.left), self.must_stop)
        part._whole = self
        return part

    def count(self, steps: int) -> None:
        self.left -= steps
        if self._whole:
            self._whole.count(steps)

    def spend(self, steps: int) -> None:
        """Counts steps that are about to be taken, and raises `EffortSpentError` if there are too few."""
        self.count(steps)
        if self.is_spent:
            raise EffortSpentError
