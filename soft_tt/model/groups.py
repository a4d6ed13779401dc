"""Works out which groups lie within which, and how many students they hold."""

from collections.abc import Iterable, Mapping, Sequence
from graphlib import TopologicalSorter

from soft_tt import limits
from soft_tt.errors import refuse
from soft_tt.model.parts import Group


def lineages(parents: Mapping[str, Sequence[str]]) -> dict[str, dict[str, None]]:
    """Gives for each name itself and then all that it is part of. Parents come before their children."""
    found: dict[str, dict[str, None]] = {}
    pairs = 0
    parents_first = TopologicalSorter(parents).static_order() if any(parents.values()) else parents
    for name in parents_first:
        found[name] = {name: None}
        for parent in parents[name]:
            found[name] |= found[parent]
        if (pairs := pairs + len(found[name]) - 1) > limits.NESTED_PAIRS:
            what = (
                f"the parents make more than the limit of {limits.NESTED_PAIRS:,} pairs of a part and a whole"
            )
            raise refuse("", what, "Give each fewer parents")
    return found


class GroupTree:
    """Holds the groups with their parents, their subgroups and their sizes.

    An atom is the students of a group who are in none of its subgroups. It goes by the group's name.
    """

    def __init__(self, groups: Iterable[Group]) -> None:
        """Works out the sizes from the smallest groups upwards. One of unknown size has one student."""
        self.by_id = {group.id: group for group in groups}
        self.above = lineages({name: group.parents for name, group in self.by_id.items()})
        self.below: dict[str, list[str]] = {name: [] for name in self.by_id}  # itself included
        for name in self.by_id:
            for whole in self.above[name]:
                self.below[whole].append(name)
        self.atom_size: dict[str, int] = {}
        self.is_guessed: dict[str, bool] = {}  # whether its size rests on a group of unknown size
        for name in reversed(self.above):
            stated, parts = self.by_id[name].size, [part for part in self.below[name] if part != name]
            inside = sum(self.atom_size[part] for part in parts)
            self.atom_size[name] = int(not parts) if stated is None else max(0, stated - inside)
            self.is_guessed[name] = stated is None and (
                not parts or any(map(self.is_guessed.__getitem__, parts))
            )

    def is_leaf(self, name: str) -> bool:
        return len(self.below[name]) == 1

    def has_own_week(self, name: str) -> bool:
        """Tells whether some of a group's students are known to be in no subgroup."""
        is_sure = not any(self.is_guessed[part] for part in self.below[name])
        return self.is_leaf(name) or (is_sure and self.atom_size[name] > 0)

    def atoms(self, groups: Iterable[str]) -> dict[str, int]:
        """Gives the atoms that these groups are made of, each with its students."""
        return {atom: self.atom_size[atom] for name in groups for atom in self.below[name]}

    def size(self, name: str) -> int:
        stated = self.by_id[name].size
        return sum(self.atoms([name]).values()) if stated is None else stated

    def headcount(self, groups: Iterable[str]) -> int:
        """Counts the students in any of these groups.

        Subgroups that add up to more than their parent are taken to share students.
        """
        names = set(groups)
        outermost = [name for name in names if len(self.above[name].keys() & names) == 1]
        return min(sum(map(self.size, outermost)), sum(self.atoms(names).values()))

    def are_related(self, a: str, b: str) -> bool:
        return a in self.above[b] or b in self.above[a]
