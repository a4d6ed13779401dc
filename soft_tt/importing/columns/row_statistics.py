"""Measures what rows show in any language, such as whether a column's values are ever in two places."""

import random
from collections import Counter, defaultdict
from collections.abc import Sequence
from math import log
from typing import NamedTuple

import numpy as np

from soft_tt.model.times import Time

_MOST_ROWS = 1200  # every two of them are compared


class Dependence(NamedTuple):
    """Says how far one column settles another."""

    share: float  # of the repeats of a value that agree in the other column
    repeats: int


def dependence(keys: Sequence[object], values: Sequence[str]) -> Dependence:
    """Measures how often rows with the same key have the same value."""
    found: dict[object, Counter[str]] = defaultdict(Counter)
    for key, value in zip(keys, values):
        if key and value:
            found[key][value] += 1
    repeats = sum(counts.total() - 1 for counts in found.values())
    agreeing = sum(max(counts.values()) - 1 for counts in found.values())
    return Dependence(agreeing / repeats if repeats else 1, repeats)


def sample_of(rows: list[list[str]]) -> list[list[str]]:
    """Returns a sample of the rows, in their order. It is the same every time."""
    if len(rows) <= _MOST_ROWS:
        return rows
    return [rows[index] for index in sorted(random.Random(0).sample(range(len(rows)), _MOST_ROWS))]


def _equal_pairs(values: Sequence[str]) -> np.ndarray:
    numbers: dict[str, int] = {}
    codes = np.array([numbers.setdefault(text, len(numbers)) if text else -1 for text in values], np.int16)
    return (codes[:, None] == codes[None, :]) & (codes >= 0)[:, None]


class Overlaps:
    """Compares how often rows that share a value meet at once with how often any two rows do."""

    def __init__(self, times: Sequence[Time | None], columns: Sequence[Sequence[str]]) -> None:
        """Finds which pairs of rows meet at once. `times` has a meeting of each row.

        Rows that agree in most `columns` are one class, and are not compared.
        """
        days, starts, ends, weeks = (
            np.array([time or (0, 0, 0, 0) for time in times], np.int64).reshape(-1, 4).T
        )
        self._at_once = (starts[:, None] < ends[None, :]) & (starts[None, :] < ends[:, None])
        self._at_once &= (days[:, None] & days[None, :] > 0) & (weeks[:, None] & weeks[None, :] > 0)
        self._compared = np.triu((days > 0)[:, None] & (days > 0)[None, :], 1)
        likeness, most = np.zeros(self._compared.shape, np.float32), 0.0
        for values in columns:
            equal = _equal_pairs(values)
            rarity = sum(map(bool, values)) / len(values) * (1 - equal.mean()) ** 4
            likeness += equal * np.float32(rarity)
            most += rarity
        self._compared &= likeness < max(0.6 * most, 1.2)
        self._rate = (self._at_once & self._compared).sum() / max(1, self._compared.sum())

    def exclusiveness(self, values: Sequence[str]) -> float:
        """Scores how seldom rows with the same value meet at once.

        It gives up to 3 for a room, a person or a group, down to -4 for anything else, and 0 for too few
        rows.
        """
        pairs = _equal_pairs(values) & self._compared
        ratio = ((pairs & self._at_once).sum() + 1.35) / (self._rate * pairs.sum() + 3)
        evidence = -log(ratio / 0.45)
        return min(3, 2 * evidence) if evidence > 0 else max(-4, 4 * evidence)
