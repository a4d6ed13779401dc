"""Estimates the students that subgroups have in common, where they add up to more than their parent."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from fractions import Fraction
from math import ceil, floor

from soft_tt.model.groups import GroupTree


class Siblings:
    """Holds the subgroups of one parent, which have more students in all than the parent has."""

    def __init__(self, size: int, sizes: dict[str, int]) -> None:
        self.size, self.total = size, sum(sizes.values())
        self.sizes = {name: min(own, size) for name, own in sizes.items()}
        self.divisions = _divisions(size, self.sizes)
        self._division_of = {name: number for number, names in enumerate(self.divisions) for name in names}
        # The students are taken to be in equally many subgroups, give or take one.
        places = sum(self.sizes.values())
        each, rest = divmod(places, size)
        pairs = size * each * (each - 1) // 2 + each * rest
        products = (places**2 - sum(own**2 for own in self.sizes.values())) // 2
        self._rate = Fraction(pairs, max(1, products))

    def in_common(self, a: str, b: str) -> int:
        """Returns the students that two of the subgroups are expected to share."""
        n, m = self.sizes[a], self.sizes[b]
        if self.divisions:
            return 0 if self._division_of[a] == self._division_of[b] else ceil(Fraction(n * m, self.size))
        # Rounding up would let one student too many put a clash between every two subgroups.
        return min(n, m, max(n + m - self.size, floor(self._rate * n * m + Fraction(1, 2))))


def _divisions(size: int, sizes: Mapping[str, int]) -> list[list[str]]:
    """Cuts the subgroups, in their order, into runs that each hold the whole parent, if that can be done."""
    runs, run, filled = [], [], 0
    for name, own in sizes.items():
        run.append(name)
        if (filled := filled + own) == size:
            runs.append(run)
            run, filled = [], 0
    return [] if run else runs


def overfull_groups(tree: GroupTree) -> dict[str, Siblings]:
    """Returns the groups whose subgroups must share students that no common subgroup accounts for."""
    children: dict[str, dict[str, int]] = defaultdict(dict)
    for name, group in tree.by_id.items():
        if tree.is_guessed[name]:
            continue
        for parent in group.parents:
            # A row may name a grandparent too, of which the group is a part already.
            if not any(parent in tree.above[other] for other in group.parents if other != parent):
                children[parent][name] = tree.size(name)
    found = {}
    for parent, sizes in children.items():
        size, inside = tree.by_id[parent].size, sum(tree.atoms(sizes).values())
        if size and min(inside, sum(sizes.values())) > size:
            found[parent] = Siblings(size, {name: own for name, own in sizes.items() if own})
    return found


class Sharing:
    """Holds the estimates for the groups that ask for them with `shares_students`."""

    def __init__(self, tree: GroupTree) -> None:
        self.tree = tree
        is_asked = any(group.shares_students for group in tree.by_id.values())
        found = overfull_groups(tree) if is_asked else {}
        self.siblings = {name: family for name, family in found.items() if tree.by_id[name].shares_students}
        self._families: dict[str, list[Siblings]] = defaultdict(list)
        for family in self.siblings.values():
            for name in family.sizes:
                self._families[name].append(family)
        self._students = {name: sum(tree.atoms([name]).values()) for name in self._families}
        self._partners: dict[str, list[tuple[str, int]]] = {}

    def portions(self, students: Mapping[str, int]) -> dict[str, Fraction]:
        """Returns how much of each sharing subgroup these students are. They are given for each atom."""
        inside: Counter[str] = Counter()
        for atom, number in students.items():
            for name in filter(self._families.__contains__, self.tree.above[atom]):
                inside[name] += number
        return {name: Fraction(number, self._students[name]) for name, number in inside.items() if number}

    def partners(self, name: str) -> list[tuple[str, int]]:
        """Returns the subgroups that this one is expected to share students with, and how many."""
        if name not in self._partners:
            self._partners[name] = list(self._find_partners(name))
        return self._partners[name]

    def _find_partners(self, name: str) -> Iterator[tuple[str, int]]:
        below = set(self.tree.below[name])
        for family in self._families[name]:
            for other in family.sizes:
                if below.isdisjoint(self.tree.below[other]) and (students := family.in_common(name, other)):
                    yield other, students
