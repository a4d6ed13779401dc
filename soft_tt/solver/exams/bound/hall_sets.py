"""Finds places that are asked for more than they hold, by augmenting paths (Hall's theorem)."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from soft_tt.model.exams.bit_sets import each_bit


def overfull_places(demands: Iterable[tuple[int, int]], capacity: Sequence[int]) -> int | None:
    """Returns a set of places that cannot hold the demands that are confined to it, or None if all fit.

    Each demand is a set of places and an amount, which may be divided among them.
    """
    wanted: dict[int, int] = defaultdict(int)
    for places, amount in demands:
        wanted[places] += amount
    free = list(capacity)
    held: dict[int, dict[int, int]] = defaultdict(lambda: defaultdict(int))  # by place, then by demand
    for places in sorted(wanted, key=int.bit_count):
        left = wanted[places]
        while left:
            path, reached = _path_to_free_place(places, free, held)
            if not path:
                return reached
            moves = list(zip(path, path[1:]))
            amount = min(left, free[path[0][0]], *(held[place][demand] for (_, demand), (place, _) in moves))
            for place, demand in path:
                held[place][demand] += amount
            for (_, demand), (place, _) in moves:
                held[place][demand] -= amount
            free[path[0][0]] -= amount
            left -= amount
    return None


def _path_to_free_place(
    start: int, free: Sequence[int], held: dict[int, dict[int, int]]
) -> tuple[list[tuple[int, int]], int]:
    """Gives places with the demands that move into them, the free place first, and all places reached."""
    came_from: dict[int, tuple[int, int | None]] = {}
    waiting: list[tuple[int, int | None]] = [(start, None)]
    reached, seen = 0, {start}
    for demand, left_place in waiting:
        for place in each_bit(demand & ~reached):
            came_from[place] = demand, left_place
            if free[place]:
                path, step = [], place
                while True:
                    mover, earlier = came_from[step]
                    path.append((step, mover))
                    if earlier is None:
                        return path, reached
                    step = earlier
            others = [other for other, amount in held[place].items() if amount and other not in seen]
            seen.update(others)
            waiting += [(other, place) for other in others]
        reached |= demand
    return [], reached
