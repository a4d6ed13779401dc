"""Finds what differs between two timetables, and who is affected."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from soft_tt.model.earlier.identity import Identity, identities, loose, person_key
from soft_tt.model.earlier.matching import Matching, match_classes
from soft_tt.model.problem import Problem
from soft_tt.model.timetable import Placement, Timetable

_Rosters = Mapping[str, Sequence[str]]  # the classes of each student
_Staff = Mapping[str, tuple[str, ...]]  # the instructors of each class


@dataclass(frozen=True)
class Move:
    """Records that a class has another place."""

    name: str
    old: Placement | None
    new: Placement | None


class Handover(NamedTuple):
    """Records that a class has other instructors."""

    name: str
    old: tuple[str, ...]
    new: tuple[str, ...]


@dataclass(frozen=True)
class Difference:
    """Holds all that differs. A removed class goes by its old id, and every other by its new one."""

    old: dict[str, Identity]
    new: dict[str, Identity]
    matching: Matching
    moves: list[Move]
    handovers: list[Handover]  # from some instructors to others
    added: list[str]
    removed: list[str]
    students: list[str]  # whose week changes
    resectioned: list[str]  # who changed section within a course
    instructors: list[str]


def difference(old_problem: Problem, old: Timetable, new_problem: Problem, new: Timetable) -> Difference:
    before, after = identities(old_problem, old), identities(new_problem, new)
    return compare(before, old.classes_of, after, new.classes_of, (old.instructors, new.instructors))


def compare(
    old: Sequence[Identity],
    had: _Rosters,
    new: Sequence[Identity],
    has: _Rosters,
    chosen: tuple[_Staff, _Staff],
) -> Difference:
    """Matches the classes of two timetables and compares them. `had` and `has` are the students' classes.

    The `chosen` instructors of each side are no part of what a class is, so the matching ignores them.
    """
    matching = match_classes(old, new)
    old, new = _with_chosen(old, chosen[0]), _with_chosen(new, chosen[1])
    before, after = ({item.id: item for item in side} for side in (old, new))
    earlier = {new_id: before[old_id] for old_id, new_id in matching.new_id.items()}
    pairs = [(earlier[item.id], item) for item in new if item.id in earlier]
    moves = [Move(b.id, a.placement, b.placement) for a, b in pairs if a.placement != b.placement]
    moved = {move.name for move in moves}
    handovers = [
        Handover(b.id, a.instructors, b.instructors)
        for a, b in pairs
        if a.instructors is not None and b.instructors is not None and a.teachers != b.teachers
    ]
    handovers += _without_a_meeting(chosen, {*before, *after})
    added = [name for name in after if name not in earlier]
    removed = [name for name in before if name not in matching.new_id]

    students, resectioned = _students_affected(had, has, before, after, matching, moved)
    changed = [
        *(item for a, b in pairs if b.id in moved for item in (b, a)),
        *(before[name] for name in removed),
        *(after[name] for name in added),
    ]
    instructors = _instructors_affected(changed, handovers)
    return Difference(
        before, after, matching, moves, handovers, added, removed, students, resectioned, instructors
    )


def _with_chosen(classes: Sequence[Identity], chosen: _Staff) -> list[Identity]:
    return [
        replace(item, instructors=tuple(dict.fromkeys([*(item.instructors or ()), *chosen[item.id]])))
        if item.id in chosen
        else item
        for item in classes
    ]


def _without_a_meeting(chosen: tuple[_Staff, _Staff], meeting: set[str]) -> list[Handover]:
    """Lists the handovers of classes that have no meeting, which are known by their ids alone."""
    was, now = chosen
    found = (Handover(name, was.get(name, ()), now.get(name, ())) for name in {**was, **now})
    return [one for one in found if one.name not in meeting and set(one.old) != set(one.new)]


def _students_affected(
    had: _Rosters,
    has: _Rosters,
    before: dict[str, Identity],
    after: dict[str, Identity],
    matching: Matching,
    moved: set[str],
) -> tuple[list[str], list[str]]:
    """Lists the students whose week changes, and those of them who change section within a course."""
    students, resectioned = [], []
    for student in {**had, **has}:
        was, now = had.get(student, ()), has.get(student, ())
        kept = {matching.new_id.get(name) for name in was}
        left = {loose(before[name].course) for name in was if matching.new_id.get(name) not in now}
        joined = {loose(after[name].course) for name in now if name not in kept}
        if left or joined or moved.intersection(now):
            students.append(student)
        if left & joined:
            resectioned.append(student)
    return students, resectioned


def _instructors_affected(changed: list[Identity], handovers: list[Handover]) -> list[str]:
    """Lists those who teach a changed class, or who give up or take over a class."""
    affected = [name for item in changed for name in item.instructors or ()]
    for _, gave, took in handovers:
        both = set(map(person_key, gave)) & set(map(person_key, took))
        affected += [name for name in (*gave, *took) if person_key(name) not in both]
    return sorted({person_key(name): name for name in affected}.values())


def groups_affected(found: Difference, had: _Rosters | None, has: _Rosters) -> list[str]:
    """Lists the groups whose week changes. `had` is None if their earlier classes are not known."""
    new_id = found.matching.new_id
    changed = {*(move.name for move in found.moves), *found.added}
    return [
        group
        for group in {**(had or {}), **has}
        if changed.intersection(has.get(group, ()))
        or (had is not None and {new_id.get(name) for name in had.get(group, ())} != set(has.get(group, ())))
    ]
