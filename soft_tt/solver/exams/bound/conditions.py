"""Says which pairs of periods two exams may take, and what it costs them to break a rule."""

from collections.abc import Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

from soft_tt.model.exams.bit_sets import each_bit
from soft_tt.model.exams.parts import Sitting
from soft_tt.model.exams.problem import ExamProblem
from soft_tt.model.exams.rules import ExamRule, LoadLimit
from soft_tt.model.kinds import Kind
from soft_tt.model.times import mask_of
from soft_tt.scoring.exams.breach import BreachKind
from soft_tt.scoring.exams.rules import times_satisfy
from soft_tt.scoring.exams.students import closeness

# What a proof may rest on. `BreachKind.NO_ROOM` stands for everything about rooms and seats.
Requirement = ExamRule | LoadLimit | BreachKind


class PeriodCondition(NamedTuple):
    """Describes a test of two exams' periods. Many pairs of exams have the same, and share its results."""

    kind: Kind | BreachKind
    # For `EXTRA_TIME_CLASH`, these give for each period the last one that the extra time runs into.
    args: tuple[int, ...] = ()
    # The durations that the two exams may have. It holds if it does for any. None is a whole period.
    lengths: tuple[tuple[int | None, ...], tuple[int | None, ...]] = ((None,), (None,))
    is_reversed: bool = False

    def reversed(self) -> "PeriodCondition":
        return PeriodCondition(self.kind, self.args, self.lengths, not self.is_reversed)


class ExamLink(NamedTuple):
    """Holds one requirement on the periods of two exams."""

    requirement: Requirement
    condition: PeriodCondition
    cost: int | None = None  # None: it is hard


Conditions = tuple[PeriodCondition, ...]


def hard_conditions(links: Sequence[ExamLink]) -> Conditions:
    return tuple(link.condition for link in links if link.cost is None)


class PeriodTests:
    """Applies conditions to the periods of one session, and remembers the results."""

    def __init__(self, problem: ExamProblem) -> None:
        self.problem = problem
        self.every_period = (1 << len(problem.periods)) - 1
        self._sitting = cache(self._sitting_of)
        self.supported = cache(self._supported)
        self.shareable = cache(self._shareable)
        self.most_apart = cache(self._most_apart)

    def holds(self, condition: PeriodCondition, first: int, second: int) -> bool:
        kind, args, lengths, is_reversed = condition
        if is_reversed:
            first, second = second, first
        if isinstance(kind, Kind):
            return any(
                times_satisfy(kind, args, self._sitting(first, one), self._sitting(second, other))
                for one, other in product(*lengths)
            )
        if kind is BreachKind.EXTRA_TIME_CLASH:
            return not first < second <= args[first]
        if first == second:
            return kind is not BreachKind.CLASH
        return all(found is not kind for found, _ in closeness(self.problem, first, second))

    def all_hold(self, conditions: Conditions, first: int, second: int) -> bool:
        return all(self.holds(condition, first, second) for condition in conditions)

    def _supported(self, conditions: Conditions, others: int) -> int:
        """Finds the periods that the first exam can take while the second has one of `others`."""
        seconds, found = list(each_bit(others)), 0
        for first in range(len(self.problem.periods)):
            for position, second in enumerate(seconds):
                if self.all_hold(conditions, first, second):
                    # The next period most likely finds its partner here, or just after.
                    seconds = seconds[position:] + seconds[:position]
                    found |= 1 << first
                    break
        return found

    def _shareable(self, conditions: Conditions) -> int:
        """Finds the periods that both exams can take at once."""
        return mask_of(n for n in range(len(self.problem.periods)) if self.all_hold(conditions, n, n))

    def _most_apart(self, conditions: Conditions, periods: int) -> int:
        """Counts the exams that can take different ones of these periods, if each two meet the conditions."""
        longest: list[tuple[int, int]] = []  # for each period, the most exams of which it has the last
        for period in each_bit(periods):
            before = (
                length
                for length, earlier in sorted(longest, reverse=True)
                if all(self.holds(c, earlier, period) or self.holds(c, period, earlier) for c in conditions)
            )
            longest.append((next(before, 0) + 1, period))
        return max(longest, default=(0, 0))[0]

    def _sitting_of(self, period: int, minutes: int | None) -> Sitting:
        held = self.problem.periods[period]
        return Sitting(period, held.date, held.start, held.start + (minutes or held.minutes))
