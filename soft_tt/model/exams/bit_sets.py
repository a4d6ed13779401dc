"""Works with sets that are held as the bits of an integer."""

from collections.abc import Iterable, Iterator
from functools import reduce
from operator import or_


def each_bit(mask: int) -> Iterator[int]:
    """Yields the members of a set in order. Its time depends on how many there are, not on the largest."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def union_of(masks: Iterable[int]) -> int:
    return reduce(or_, masks, 0)
