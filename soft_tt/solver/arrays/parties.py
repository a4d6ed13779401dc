"""What the parts of groups have in common with each other and with fixed crowds."""

from collections import defaultdict
from typing import Any

import numpy as np

from soft_tt.model.problem import Problem
from soft_tt.solver.arrays.ranges import Array, starts_of


def party_slots(problem: Problem, index: dict[str, int], fields: dict[str, Any]) -> dict[str, dict[str, int]]:
    """For each party, the slot that would hold each of its classes."""
    parties = problem.attendance.parties
    firsts = fields["slot_start"][-1 - len(parties) :].tolist()
    return {
        party.id: {name: first + int(fields["class_position"][index[name]]) for name in party.classes}
        for party, first in zip(parties.values(), firsts)
    }


def share_arrays(
    problem: Problem, index: dict[str, int], fields: dict[str, Any]
) -> tuple[dict[str, Any], Array]:
    """Also returns the pairs of classes that a party could bring together."""
    attendance, slots = problem.attendance, party_slots(problem, index, fields)
    party_of = {party.crowd: party for party in attendance.parties.values()}
    # Branch and bound may try a section that leads to no way through the course, so those need links too.
    in_course: dict[str, list[str]] = defaultdict(list)
    for cls in problem.classes:
        in_course[cls.course] += [cls.id] * (not cls.groups)
    reach = {party.crowd: tuple({*party.classes, *in_course[party.course]}) for party in party_of.values()}
    shares: list[tuple[int, int, int, bool]] = []
    pairs: set[tuple[tuple[str, ...], tuple[str, ...]]] = set()
    for party in attendance.parties.values():
        rows = []
        for crowd, students in attendance.neighbours(party.crowd).items():
            if crowd in party_of:
                names, others = reach[crowd], sorted(set(slots[party_of[crowd].id].values()))
            else:
                names = tuple(attendance.classes_of[crowd])
                others = [-1 - index[name] for name in names]
            is_strict = attendance.is_strict(party.crowd, crowd)
            rows += [(other, 0 if is_strict else students, is_strict) for other in others]
            pairs.add((reach[party.crowd], names))
        shares += [
            (slot, *row) for slot in sorted(set(slots[party.id].values())) for row in rows if row[0] != slot
        ]
    slot, other, common, strict = np.array(shares, np.int64).reshape(-1, 4).T
    first = fields["first_party_slot"]
    linked = {(index[a], index[b]) for mine, theirs in pairs for a in mine for b in theirs if a != b}
    return {
        "share_start": starts_of(slot - first, len(fields["slot_request"]) - first),
        "share_other": other,
        "share_students": common,
        "share_is_strict": strict,
    }, np.array(list(linked), np.int64).reshape(-1, 2)
