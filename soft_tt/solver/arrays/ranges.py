"""Lists of lists as flat arrays, in compressed sparse row form."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]


def starts(lengths: ArrayLike) -> Array:
    """Turn the lengths of ranges into their starts, followed by the end of the last."""
    return np.concatenate([[0], np.cumsum(lengths, dtype=np.int64)])


def starts_of(owners: Array, count: int) -> Array:
    """Return the starts of the ranges, for items that are sorted by their owners."""
    return starts(np.bincount(owners, minlength=count))


def owners(start: Array) -> Array:
    """Return, for each item, the number of the range that holds it."""
    return np.repeat(np.arange(len(start) - 1), np.diff(start))


def flatten(lists: Sequence[Sequence[int] | Array]) -> tuple[Array, Array]:
    """Join lists into one array. Returns the starts of the lists, and the array."""
    start = starts([len(items) for items in lists])
    if lists and isinstance(lists[0], np.ndarray):
        return start, np.concatenate(lists)
    return start, integers(chain.from_iterable(lists))


def integers(values: Iterable[int]) -> Array:
    return np.fromiter(values, np.int64)


def spread(first: Array, lengths: Array) -> tuple[Array, Array]:
    """Expand ranges, given by first index and length. Returns the range of each item, and its index."""
    start = starts(lengths)
    owner = owners(start)
    return owner, first[owner] + np.arange(start[-1]) - start[owner]


def pairs_within(start: Array, items: Array) -> tuple[Array, Array]:
    """List every pair of items that share a range, the earlier one first."""
    index = np.arange(len(items))
    left, right = spread(index + 1, start[owners(start) + 1] - index - 1)
    return items[left], items[right]


def distinct(values: Array) -> Array:
    """Return the distinct values, sorted. It is several times as fast as np.unique, which hashes first."""
    ordered = np.sort(values)
    return ordered[np.concatenate([[True], ordered[1:] != ordered[:-1]])] if len(ordered) else ordered


def zeros(length: int) -> Array:
    return np.zeros(length, np.int32)
