"""Spells out FET's virtual rooms, each of which takes one real room from each of its sets at once."""

from collections.abc import Container, Sequence
from itertools import combinations, product
from math import prod
from typing import NamedTuple

from soft_tt.formats.fet.element_values import known, name_of
from soft_tt.formats.xml import Element

MOST_WAYS = 1_000


class Way(NamedTuple):
    """Holds one way of making a virtual room out of real ones."""

    virtual: str
    real: tuple[str, ...]  # one from each set, in the order of the sets

    @property
    def name(self) -> str:
        return f"{self.virtual} ({' + '.join(self.real)})"


def ways_of(node: Element, rooms: Container[str]) -> list[Way]:
    """Returns the ways of making a virtual room, or none if there are too many to list."""
    sets = [
        [known(room, rooms, "room") for room in one.all("Real_Room")] for one in node.all("Set_of_Real_Rooms")
    ]
    ways: dict[frozenset[str], Way] = {}
    if not sets or prod(map(len, sets)) > MOST_WAYS:
        return []
    for real in product(*sets):
        if len(set(real)) == len(real):
            ways.setdefault(frozenset(real), Way(name_of(node), real))
    return list(ways.values())


def holds_one_activity(ways: Sequence[Way]) -> bool:
    """Tells whether every two ways share a real room. Only real rooms exclude each other."""
    return not any(one.isdisjoint(other) for one, other in combinations((set(way.real) for way in ways), 2))
