"""Links between classes, and the pairwise rules on them."""

from collections.abc import Callable
from typing import Any

import numpy as np

from soft_tt.model.kinds import Family, Kind, Trait
from soft_tt.model.problem import Problem
from soft_tt.solver.arrays.data import APART, BACKWARDS, HARD, NONE, QUALIFIED
from soft_tt.solver.arrays.matrix import given_pairs
from soft_tt.solver.arrays.parties import share_arrays
from soft_tt.solver.arrays.ranges import (
    Array,
    distinct,
    flatten,
    owners,
    pairs_within,
    spread,
    starts,
    starts_of,
)
from soft_tt.solver.arrays.terms import Terms

_NO_OVERLAP, _WALK = Kind.NO_OVERLAP.code, Kind.SAME_ATTENDEES.code


def _is_among(codes: Array, test: Callable[[Kind], bool]) -> Array:
    return np.array([test(kind) for kind in Kind])[codes % BACKWARDS]


def _is_waived(rows: Array, fields: dict[str, Any]) -> Array:
    """`Contents.is_waived` for rows that begin with two classes and a kind."""
    a, b, kinds = rows.T[:3]
    leads = fields["mate_lead"]
    permitted = owners(fields["partner_start"]) * len(leads) + fields["partner"]
    by_mates = (leads[a] == leads[b]) & _is_among(kinds, lambda kind: kind.has(Trait.KEEPS_APART))
    return by_mates | (np.isin(a * len(leads) + b, permitted) & (kinds % BACKWARDS == _WALK))


def _rule_pairs(problem: Problem, index: dict[str, int], fields: dict[str, Any], terms: Terms) -> Array:
    """Rows of (class, other, kind, minutes, cost), one for each direction, with repeats merged."""
    people = [[index[cls.id] for cls in classes] for classes in problem.teaching.values()]
    members, asked = [], []
    for rule in problem.rulebook.fixed:
        cost = HARD if rule.penalty is None else rule.penalty * problem.weights.rule
        if rule.kind == Kind.SAME_ATTENDEES and rule.keeps_apart and cost == HARD:
            people.append([index[name] for name in rule.classes])
        elif rule.kind.is_pairwise and cost:
            if rule.window or rule.excused:
                question = rule.kind.code + QUALIFIED, terms.number(rule), cost
            else:
                question = rule.kind.code, min(rule.args[0], APART - 1) if rule.args else 0, cost
            for names in rule.pairs() if rule.kind.has(Trait.CHAINED) else [rule.classes]:
                members.append([index[name] for name in names])
                asked.append(question)
    start, member = flatten(members)
    left, right = pairs_within(start, np.arange(len(member)))
    rows = np.column_stack(
        [member[left], member[right], np.array(asked, np.int64).reshape(-1, 3)[owners(start)[left]]]
    )
    # Subgroups repeat the pairs of their year many times over.
    a, b = pairs_within(*flatten(people))
    a, b = np.divmod(distinct(a * len(index) + b), len(index))
    rows = np.concatenate([rows, np.column_stack([a, b, np.tile([_WALK, 0, HARD], (len(a), 1))])])
    rows = rows[~_is_waived(rows, fields)]
    back = rows[:, [1, 0, 2, 3, 4]]
    back[_is_among(back[:, 2], lambda kind: kind.has(Trait.ORDERED)), 2] += BACKWARDS
    rows = np.concatenate([rows, back])
    overlaps = rows[rows[:, 2] % BACKWARDS == _WALK]
    overlaps[:, 2] += _NO_OVERLAP - _WALK
    rows = np.concatenate([rows, overlaps])
    rows = rows[np.lexsort(rows.T[3::-1])]
    if len(rows):
        firsts = np.flatnonzero(np.append(True, (rows[1:, :4] != rows[:-1, :4]).any(axis=1)))
        costs = np.minimum(np.add.reduceat(rows[:, 4], firsts), HARD)
        rows = np.column_stack([rows[firsts, :4], costs])
    return rows


def _student_pairs(fields: dict[str, Any], classes: int) -> tuple[Array, Array]:
    """Pairs of classes that some student could take together."""
    courses = len(fields["config_start"]) - 1
    request_start = starts_of(fields["request_student"], len(fields["student_slot_start"]) - 1)
    a, b = pairs_within(request_start, fields["request_course"])
    a, b = np.divmod(distinct(np.append(a * courses + b, fields["request_course"] * (courses + 1))), courses)
    start = fields["section_start"][fields["part_start"][fields["config_start"]]]
    pair, left = spread(start[a], np.diff(start)[a])
    again, right = spread(start[b[pair]], np.diff(start)[b[pair]])
    left, right = fields["section"][left[again]], fields["section"][right]
    # Sections of one part are linked too: a student is in two of them halfway through a swap of configs.
    return left[left != right], right[left != right]


def link_arrays(
    problem: Problem, index: dict[str, int], fields: dict[str, Any], shortest_break: int, terms: Terms
) -> dict[str, Any]:
    classes = len(index)
    rules = _rule_pairs(problem, index, fields, terms)
    shares, by_parties = share_arrays(problem, index, fields)
    needs_rooms = _is_among(rules[:, 2], lambda kind: kind.family is Family.ROOM_PAIRS)
    on_rooms, on_times = rules[needs_rooms], rules[~needs_rooms]
    given = given_pairs(problem, index)
    joint_a, joint_b = given[:, 0], given[:, 1]
    ends = zip(_student_pairs(fields, classes), by_parties.T, (joint_a, joint_b), on_times.T[:2])
    a, b = (np.concatenate(parts) for parts in ends)
    keys = distinct(np.concatenate([a * classes + b, b * classes + a]))
    owner, other = np.divmod(keys, classes)
    mirror = np.argsort(other, kind="stable")

    def total(a: Array, b: Array, amounts: Array | int) -> Array:
        sums = np.zeros(len(keys), np.int64)
        np.add.at(sums, np.searchsorted(keys, a * classes + b), amounts)
        return sums

    joint = total(joint_a, joint_b, given[:, 2])
    is_certain = fields["certain_seat"] != NONE
    is_certain[fields["first_party_slot"] :] = False
    by_student = starts(is_certain)[fields["student_slot_start"]]
    fixed = joint + total(*pairs_within(by_student, fields["certain_seat"][is_certain]), 1)
    joint, fixed = joint + joint[mirror], fixed + fixed[mirror]
    overlaps, ties = on_times[on_times[:, 2] == _NO_OVERLAP], on_times[on_times[:, 2] != _NO_OVERLAP]
    by_rules = total(overlaps[:, 0], overlaps[:, 1], overlaps[:, 4])
    hard = np.flatnonzero(total(on_times[:, 0], on_times[:, 1], on_times[:, 4] // HARD))

    drawn = rules[_is_among(rules[:, 2], lambda kind: kind.has(Trait.ATTRACTS))]
    farthest = np.zeros(classes, np.int64)
    np.maximum.at(
        farthest, owners(fields["choice_start"]), fields["travel"].max(axis=1)[fields["choice_room"]]
    )
    may_be_late = np.minimum(farthest[on_rooms[:, 0]], farthest[on_rooms[:, 1]]) > shortest_break
    on_rooms = on_rooms[(on_rooms[:, 2] != _WALK) | may_be_late]
    return shares | {
        "link_start": starts_of(owner, classes),
        "link_other": other,
        "link_mirror": mirror,
        "link_index": _link_index(owner, other, classes),
        "link_base_cost": by_rules + problem.weights.student * joint,
        "link_least_cost": by_rules + problem.weights.student * fixed,
        "link_joint": joint,
        "link_fixed": fixed,
        "hard_start": starts_of(owner[hard], classes),
        "hard_link": hard,
        "tie_start": starts_of(np.searchsorted(keys, ties[:, 0] * classes + ties[:, 1]), len(keys)),
        "tie_kind": ties[:, 2],
        "tie_minutes": ties[:, 3],
        "tie_cost": ties[:, 4],
        "flock": np.bincount(distinct(drawn[:, 0] * classes + drawn[:, 1]) // classes, minlength=classes),
        "room_tie_start": starts_of(on_rooms[:, 0], classes),
        "room_tie_other": on_rooms[:, 1],
        "room_tie_kind": on_rooms[:, 2],
        "room_tie_minutes": on_rooms[:, 3],
        "room_tie_reach": np.where(
            _is_among(on_rooms[:, 2], lambda kind: kind.has(Trait.NEARBY)) & (on_rooms[:, 2] < QUALIFIED),
            on_rooms[:, 3] + 1,
            APART + 1,
        ),
        "room_tie_cost": on_rooms[:, 4],
    }


def _link_index(owner: Array, other: Array, classes: int) -> Array:
    bits = np.zeros((classes, classes // 32 + 1), np.int64)
    np.add.at(bits.ravel(), owner * bits.shape[1] + (other >> 5), 1 << (other & 31))
    counts = np.bitwise_count(bits)
    return (np.cumsum(counts, dtype=np.int64).reshape(bits.shape) - counts) << 32 | bits
