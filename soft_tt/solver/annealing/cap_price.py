"""Steers annealing towards the caps on each class's conflicts, by a price that adapts."""

from fractions import Fraction

from soft_tt.solver.arrays.data import Data
from soft_tt.solver.arrays.record import Record
from soft_tt.solver.timetable.fairness import recount_caps
from soft_tt.solver.timetable.state import WORST, WORST_RATIO, SearchState

HIGHEST_PRICE = 1 << 30
_JUST_BELOW = 1 << 17  # more than the students of any class


class CapPrice:
    """The price of a conflict above a cap. It rises while a cap is broken, and sinks afterwards."""

    def __init__(self, data: Data, state: SearchState, best: Record) -> None:
        self.data, self.state, self.best = data, state, best
        self._price = float(max(1, data.student_weight))

    def adapt(self, temperature: float, lowers_worst: bool) -> None:
        """Aim at the worst class of the best timetable so far, or with `lowers_worst` just below it."""
        caps, best = self.state.caps, self.best
        if not caps.are_on:
            return
        is_lowering = lowers_worst and best.unfairness > 0 and best.faults == 0
        margin = 1 if is_lowering else 0
        if best.faults == 0 and caps.objective == WORST:
            caps.aim.conflicts = int(best.unfairness) - margin
        elif best.faults == 0 and caps.objective == WORST_RATIO:
            ratio = Fraction(best.unfairness).limit_denominator(_JUST_BELOW)
            caps.aim.numerator = ratio.numerator * _JUST_BELOW - margin
            caps.aim.denominator = ratio.denominator * _JUST_BELOW
        recount_caps(self.data, self.state)
        weight = max(1, self.data.student_weight)
        # A cap that may be out of reach must not freeze the search; one that must hold outweighs all.
        highest = 4 * max(weight, temperature) if is_lowering else HIGHEST_PRICE
        self._price = nudged(self._price, caps.excess > 0, weight, highest)
        caps.price = round(self._price)

    def forbid(self) -> None:
        """Let no move make the worst class worse than in the best timetable so far."""
        if self.state.caps.are_on:
            self.adapt(0.0, lowers_worst=False)
            self.state.caps.price = HIGHEST_PRICE


def nudged(price: float, is_too_low: bool, lowest: float, highest: float) -> float:
    """Return the price a tenth higher or lower, within its limits."""
    return min(highest, max(lowest, price * 1.1 if is_too_low else price / 1.1))
