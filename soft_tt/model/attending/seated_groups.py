"""Names the subgroups that sit in a section, where their group is split over several."""

from collections.abc import Mapping

from soft_tt.model.attending.attendance import Attendance, Party
from soft_tt.model.groups import GroupTree
from soft_tt.model.timetable import Timetable


def subgroups_of(tree: GroupTree, party: Party) -> dict[str, int]:
    """Returns the groups that a party is made of, each with its students there.

    That is the party's own group where it is not known which subgroups they come from.
    """
    crowd = party.crowd
    atoms = {atom: end - first for atom, (first, end) in crowd.spans.items() if end > first}
    if crowd.elective or not sum(atoms.values()) == crowd.students < tree.size(party.group):
        return {party.group: crowd.students}
    return _by_largest_groups(tree, atoms, party.group)


def _by_largest_groups(tree: GroupTree, atoms: Mapping[str, int], within: str) -> dict[str, int]:
    """Names a subgroup in place of its own subgroups, where they are all present in full."""
    left, found = dict(atoms), {}
    for name in sorted(tree.below[within], key=lambda name: -len(tree.below[name])):
        own = {atom: size for atom, size in tree.atoms([name]).items() if size}
        if own and all(left.get(atom) == size for atom, size in own.items()):
            found[name] = sum(map(left.pop, own))
    found |= left
    return {name: found[name] for name in tree.below[within] if name in found}


def groups_seated_in(attendance: Attendance, name: str, timetable: Timetable) -> list[str]:
    """Returns the groups of which all or some attend a class, with a split group told by its subgroups."""
    groups = list(attendance.groups_in(name, Timetable()))
    for party in filter(None, map(attendance.parties.get, timetable.parties.get(name, ()))):
        groups += subgroups_of(attendance.tree, party)
    return list(dict.fromkeys(groups))
