"""Prices of hard tallies that adapt, so that a search can work its way through breaking them."""

import numpy as np

from soft_tt.solver.arrays.data import NONE, PENALTY, TERMS, UNIT, Data
from soft_tt.solver.arrays.ranges import Array, owners
from soft_tt.solver.rules.memo import Tallies

_LEAST = 6.0  # times the temperature
_RISE = 1.5  # likewise, for each look at which a tally is broken
_DECAY = 0.01  # of what a price has above the least, at each look
_PATIENCE = 200  # looks, by which a broken tally's price has nearly stopped rising


class HardPrices:
    def __init__(self, data: Data, tallies: Tallies) -> None:
        asked = data.terms[data.tally[:, TERMS]]
        self.data, self.tallies = data, tallies
        self.is_hard, self._unit = asked[:, PENALTY] == NONE, asked[:, UNIT]
        self.is_bold = False  # whether a class may break a limit, where it would else push another class out
        self._strict = tallies.price.copy()
        self._above = np.zeros(len(asked))  # what each price has above the least, in temperatures
        self._broken_for = np.zeros(len(asked), int)
        self._owner = owners(data.member_start)

    def adapt(self, temperature: float) -> Array:
        """A tally grows dearer for as long as it is broken. Returns the classes of those that are."""
        is_broken = self.is_hard & (self.tallies.excess > 0)
        self.tallies.may_break = self.is_bold
        self._above += _RISE * is_broken - _DECAY * self._above
        self._broken_for = (self._broken_for + 1) * is_broken
        prices = np.ceil((_LEAST + self._above) * temperature / self._unit)
        self.tallies.price[:] = prices.clip(1, self._strict)
        return self.data.member[is_broken[self._owner]]

    def give_up(self) -> Array:
        """The classes of the tallies that no price has mended, which are better placed afresh."""
        is_stuck = self._broken_for > _PATIENCE
        self._broken_for[is_stuck] = 0
        return self.data.member[is_stuck[self._owner]] if is_stuck.any() else self.data.member[:0]

    def forbid(self) -> None:
        """Back to prices that no move pays."""
        self.tallies.may_break = 0
        self.tallies.price[:] = self._strict
