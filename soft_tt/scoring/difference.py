"""What differs between two timetables, and who is affected."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from soft_tt.model.earlier.identity import Identity, identities, loose, person_key
from soft_tt.model.earlier.matching import Matching, match_classes
from soft_tt.model.problem import Problem
from soft_tt.model.timetable import Placement, Timetable

_Rosters = Mapping[str, Sequence[str]]  # the classes of each student


@dataclass(frozen=True)
class Move:
    name: str
    old: Placement | None
    new: Placement | None


class Handover(NamedTuple):
    name: str
    old: tuple[str, ...]
    new: tuple[str, ...]


@dataclass(frozen=True)
class Difference:
    """A removed class goes by its old id, and every other by its new one."""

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
    return compare(identities(old_problem, old), old.classes_of, identities(new_problem, new), new.classes_of)


def compare(old: Sequence[Identity], had: _Rosters, new: Sequence[Identity], has: _Rosters) -> Difference:
    matching = match_classes(old, new)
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
    added = [name for name in after if name not in earlier]
    removed = [name for name in before if name not in matching.new_id]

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

    changed = [
        *(item for a, b in pairs if b.id in moved for item in (b, a)),
        *(before[name] for name in removed),
        *(after[name] for name in added),
    ]
    affected = [name for item in changed for name in item.instructors or ()]
    for _, gave, took in handovers:
        both = set(map(person_key, gave)) & set(map(person_key, took))
        affected += [name for name in (*gave, *took) if person_key(name) not in both]
    instructors = sorted({person_key(name): name for name in affected}.values())
    return Difference(
        before, after, matching, moves, handovers, added, removed, students, resectioned, instructors
    )


def groups_affected(found: Difference, had: _Rosters | None, has: _Rosters) -> list[str]:
    """Those whose week changes. `had` is None where it is not known what they attended before."""
    new_id = found.matching.new_id
    changed = {*(move.name for move in found.moves), *found.added}
    return [
        group
        for group in {**(had or {}), **has}
        if changed.intersection(has.get(group, ()))
        or (had is not None and {new_id.get(name) for name in had.get(group, ())} != set(has.get(group, ())))
    ]
