"""Adaptive penalties, which let the construction pass through timetables that break hard limits.

Hard limits on gaps, days and hours are often too dense to keep at every step. So each hard tally has a
price, which rises while the tally is broken and sinks afterwards.
"""

import numpy as np

from soft_tt.solver.annealing.moves.selector import MoveSelector
from soft_tt.solver.arrays.data import NEVER, NONE, PENALTY, SPEC, UNIT, Data
from soft_tt.solver.arrays.ranges import Array, owners
from soft_tt.solver.rules.tally_state import Tallies

# Time is counted in turns. In a turn, each class of a broken tally has about so many steps, within limits.
_STEPS_PER_CLASS, _SHORTEST_TURN, _LONGEST_TURN = 2, 200, 2000
_LEAST = 3.0  # times the temperature
_RISE = 1.0  # likewise, for each turn in which a tally is broken
_DECAY = 0.01  # of what a price has above the least, in each turn
_PATIENCE = 80  # turns; a tally that is still broken then has no move that mends it
# A class that is placed afresh ejects others, sooner than pay so many times the temperature for a limit.
_DEAREST_INSERTION = 18


class AdaptivePenalties:
    """The prices of one worker's hard tallies."""

    def __init__(self, data: Data, tallies: Tallies, selector: MoveSelector) -> None:
        specs = data.specs.table[data.tallies.table[:, SPEC]]
        self.data, self.tallies, self.selector = data, tallies, selector
        self.is_hard, self._unit = specs[:, PENALTY] == NONE, specs[:, UNIT]
        self._strict = tallies.price.copy()
        self._above = np.zeros(len(specs))  # what each price has above the least, in temperatures
        self._broken_for = np.zeros(len(specs))
        self._owner = owners(data.tallies.member_start)

    def adapt(self, temperature: float, may_break: bool, steps: int) -> Array:
        """Set the prices for the next steps, and return the classes of the tallies that are broken.

        With `may_break`, a class may break a limit where it would otherwise eject another class.
        """
        is_broken = self.is_hard & (self.tallies.excess > 0)
        self.tallies.may_break = may_break
        self.selector.dearest_insertion = int(_DEAREST_INSERTION * temperature)
        classes = self.data.tallies.member[is_broken[self._owner]]
        turns = steps / min(_LONGEST_TURN, max(_SHORTEST_TURN, _STEPS_PER_CLASS * len(classes)))
        self._above += turns * (_RISE * is_broken - _DECAY * self._above)
        self._broken_for = (self._broken_for + turns) * is_broken
        prices = np.ceil((_LEAST + self._above) * temperature / self._unit)
        self.tallies.price[:] = prices.clip(1, self._strict)
        return classes

    def give_up(self) -> Array:
        """Return the classes of the tallies that have long been broken, to be placed afresh."""
        is_stuck = self._broken_for > _PATIENCE
        self._broken_for[is_stuck] = 0
        return (
            self.data.tallies.member[is_stuck[self._owner]]
            if is_stuck.any()
            else self.data.tallies.member[:0]
        )

    def forbid(self) -> None:
        """Set the prices back to ones that no move can pay."""
        self.tallies.may_break, self.selector.dearest_insertion = 0, NEVER
        self.tallies.price[:] = self._strict
