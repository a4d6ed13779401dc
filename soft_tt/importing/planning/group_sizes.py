"""Estimates the sizes of groups that no table states."""

from collections.abc import Mapping, Sequence
from math import ceil
from statistics import median_low

from soft_tt.importing.account import Account

Attended = tuple[Sequence[str], int | None, object]  # a class's groups, its size, and what identifies it


def estimate_group_sizes(
    classes: Sequence[Attended], stated: Mapping[str, int], account: Account
) -> dict[str, int | None]:
    """Returns each group's size: as stated, or from the classes that it attends alone, or from its shares."""
    shares: dict[str, dict[object, tuple[bool, int]]] = {
        name: {} for groups, _, _ in classes for name in groups
    }
    for groups, size, identity in classes:
        if size:
            for name in groups:
                shares[name][identity] = len(groups) == 1, ceil(size / len(groups))
    sizes: dict[str, int | None] = {}
    for name, found in shares.items():
        numbers = [size for is_alone, size in found.values() if is_alone] or [n for _, n in found.values()]
        sizes[name] = stated.get(name, median_low(numbers) if numbers else None)
    if any(size and name not in stated for name, size in sizes.items()):
        account.note("The sizes in groups.csv are estimates from the groups' classes.")
    return sizes
