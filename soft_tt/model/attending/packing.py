"""Splits the groups that take a course into few parties that its sections hold, by greedy bin packing."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, islice
from math import prod
from typing import NamedTuple

from soft_tt.model.contents import Contents
from soft_tt.model.parts import Class

Way = tuple[str, ...]  # a class of each type, by its first lesson
MOST_WAYS = 5_000  # that are looked at in one config


class Taker(NamedTuple):
    """Describes a group that takes the course."""

    students: int
    ways: list[Way]  # of the classes in which it needs places
    subgroups: list[int]  # their sizes, in order; it splits between two if it can


def ways_through(problem: Contents, parts: list[list[Class]]) -> list[Way]:
    """Lists the choices of one class of each type that agree with the classes' parents."""

    def extend(chosen: tuple[Class, ...]) -> Iterator[Way]:
        taken = {cls.type: cls for cls in chosen}
        if any(
            taken.get(above.type, above) is not above for cls in chosen for above in problem.lineage(cls.id)
        ):
            return
        if len(chosen) == len(parts):
            yield tuple(cls.id for cls in chosen)
        else:
            for cls in parts[len(chosen)]:
                yield from extend((*chosen, cls))

    return list(islice(extend(()), MOST_WAYS))


def has_too_many_ways(problem: Contents, course: str) -> bool:
    """Tells whether groups are offered only some of the ways through a course."""
    configs = (list(config.values()) for config in problem.courses[course].values())
    return any(
        prod(map(len, parts)) > MOST_WAYS and len(ways_through(problem, parts)) == MOST_WAYS
        for parts in configs
    )


def pack(takers: Sequence[Taker], places: Mapping[str, int]) -> list[list[tuple[Way, int]]]:
    """Gives each taker's parties, each as its way and its students. The last is overfull if nothing fits.

    Spreading the students fills sections evenly, and packing them tightly may spare a group a split. Both are
    tried, and the one with fewer parties is kept.
    """
    attempts = [_pack(takers, dict(places), is_tight) for is_tight in (False, True)]
    return min(attempts, key=lambda parts: sum(map(len, parts)))


def _pack(takers: Sequence[Taker], left: dict[str, int], is_tight: bool) -> list[list[tuple[Way, int]]]:
    """Splits the takers in turn, the largest first. `left` holds how many more each section takes."""
    parts: list[list[tuple[Way, int]]] = [[] for _ in takers]
    for number in sorted(range(len(takers)), key=lambda number: -takers[number].students):
        taker = takers[number]
        ways, limits = zip(*_fewest_ways(taker, dict(left), is_tight))
        parts[number] = list(zip(ways, _shares(taker, limits, is_tight)))
        for way, students in parts[number]:
            for name in way:
                left[name] -= students
    return parts


def _fewest_ways(taker: Taker, left: dict[str, int], is_tight: bool) -> list[tuple[Way, int]]:
    """Picks ways until the taker's students fit, and gives each with the most students that it holds."""
    found: list[tuple[Way, int]] = []
    need, used = taker.students, set[str]()

    def room(way: Way) -> int:
        return min(left[name] for name in way)

    def merit(way: Way) -> tuple[int, int, int]:
        spare = sum(left[name] for name in way)
        return min(room(way), need), len(used.intersection(way)), -spare if is_tight else spare

    while not found or need > 0:
        way = max(taker.ways, key=merit)
        students = room(way)
        if found and students <= 0:
            break
        found.append((way, max(0, students)))
        need -= max(0, students)
        used.update(way)
        for name in way:
            left[name] -= max(0, students)
    return found


def _shares(taker: Taker, limits: Sequence[int], is_tight: bool) -> list[int]:
    """Divides the students over the ways, cutting between two subgroups where that is possible."""
    borders, shares = set(accumulate(taker.subgroups)), list[int]()
    for number, limit in enumerate(limits[:-1]):
        done = sum(shares)
        rest, ways = taker.students - done, len(limits) - number
        least = min(limit, max(1, rest - sum(limits[number + 1 :])))
        even = limit if is_tight else -(-rest // ways)
        sizes = range(least, limit + 1)
        shares.append(min(sizes, key=lambda size: (done + size not in borders, abs(size - even))))
    return [*shares, taker.students - sum(shares)]
