"""Builds the conflict graph, and the rules between pairs of classes."""

from collections.abc import Callable

import numpy as np

from soft_tt.model.kinds import Family, Kind, Trait
from soft_tt.model.problem import Problem
from soft_tt.solver.arrays.data import (
    APART,
    BACKWARDS,
    HARD,
    NONE,
    QUALIFIED,
    ConflictGraph,
    CourseArrays,
    Requests,
    RoomArrays,
    RoomOptions,
    RoomRules,
    Seats,
    TimeArrays,
)
from soft_tt.solver.arrays.matrix import given_pairs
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
from soft_tt.solver.arrays.specs import SpecBuilder

_NO_OVERLAP, _WALK = Kind.NO_OVERLAP.code, Kind.SAME_ATTENDEES.code


def _is_among(codes: Array, test: Callable[[Kind], bool]) -> Array:
    """Test the kind of each code."""
    return np.array([test(kind) for kind in Kind])[codes % BACKWARDS]


def _is_waived(rows: Array, rooms: RoomArrays) -> Array:
    """Apply `Contents.is_waived` to rows that begin with two classes and a kind."""
    a, b, kinds = rows.T[:3]
    leads = rooms.mate_lead
    permitted = owners(rooms.partner_start) * len(leads) + rooms.partner
    by_mates = (leads[a] == leads[b]) & _is_among(kinds, lambda kind: kind.has(Trait.KEEPS_APART))
    return by_mates | (np.isin(a * len(leads) + b, permitted) & (kinds % BACKWARDS == _WALK))


def rule_pairs(problem: Problem, index: dict[str, int], rooms: RoomArrays, specs: SpecBuilder) -> Array:
    """List the rules between two classes as rows of (class, other, kind, minutes, cost).

    There is one row for each direction, and repeats are merged.
    """
    people = [[index[cls.id] for cls in classes] for classes in problem.teaching.values()]
    members, asked = [], []
    for rule in problem.rulebook.fixed:
        cost = HARD if rule.penalty is None else rule.penalty * problem.weights.rule
        if rule.kind == Kind.SAME_ATTENDEES and rule.keeps_apart and cost == HARD:
            people.append([index[name] for name in rule.classes])
        elif rule.kind.is_pairwise and cost:
            if rule.window or rule.excused:
                question = rule.kind.code + QUALIFIED, specs.of_rule(rule), cost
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
    rows = rows[~_is_waived(rows, rooms)]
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


def student_pairs(courses: CourseArrays, requests: Requests) -> Array:
    """List the pairs of classes that some student could take together."""
    count = len(courses.config_start) - 1
    request_start = starts_of(requests.student, len(requests.student_seat_start) - 1)
    a, b = pairs_within(request_start, requests.course)
    a, b = np.divmod(distinct(np.append(a * count + b, requests.course * (count + 1))), count)
    start = courses.section_start[courses.part_start[courses.config_start]]
    pair, left = spread(start[a], np.diff(start)[a])
    again, right = spread(start[b[pair]], np.diff(start)[b[pair]])
    left, right = courses.section[left[again]], courses.section[right]
    # Sections of one part are linked too: a student is in two of them halfway through a swap of configs.
    return np.column_stack([left, right])[left != right]


def _needs_rooms(rules: Array) -> Array:
    return _is_among(rules[:, 2], lambda kind: kind.family is Family.ROOM_PAIRS)


def link_arrays(
    problem: Problem, index: dict[str, int], rules: Array, shared: Array, requests: Requests, seats: Seats
) -> ConflictGraph:
    """Link the classes of `rules`, as `rule_pairs` gives them, and the pairs that may be `shared`."""
    classes, on_times = len(index), rules[~_needs_rooms(rules)]
    given = given_pairs(problem, index)
    joint_a, joint_b = given[:, 0], given[:, 1]
    a, b = np.concatenate([shared, given[:, :2], on_times[:, :2]]).T
    keys = distinct(np.concatenate([a * classes + b, b * classes + a]))
    owner, other = np.divmod(keys, classes)
    mirror = np.argsort(other, kind="stable")

    def total(a: Array, b: Array, amounts: Array | int) -> Array:
        sums = np.zeros(len(keys), np.int64)
        np.add.at(sums, np.searchsorted(keys, a * classes + b), amounts)
        return sums

    joint = total(joint_a, joint_b, given[:, 2])
    is_certain = seats.certain_class != NONE
    is_certain[seats.first_of_parties :] = False
    by_student = starts(is_certain)[requests.student_seat_start]
    fixed = joint + total(*pairs_within(by_student, seats.certain_class[is_certain]), 1)
    joint, fixed = joint + joint[mirror], fixed + fixed[mirror]
    overlaps, others = on_times[on_times[:, 2] == _NO_OVERLAP], on_times[on_times[:, 2] != _NO_OVERLAP]
    by_rules = total(overlaps[:, 0], overlaps[:, 1], overlaps[:, 4])
    hard = np.flatnonzero(total(on_times[:, 0], on_times[:, 1], on_times[:, 4] // HARD))

    drawn = rules[_is_among(rules[:, 2], lambda kind: kind.has(Trait.ATTRACTS))]
    return ConflictGraph(
        start=starts_of(owner, classes),
        other=other,
        mirror=mirror,
        index=_link_index(owner, other, classes),
        base_cost=by_rules + problem.weights.student * joint,
        least_cost=by_rules + problem.weights.student * fixed,
        joint=joint,
        fixed=fixed,
        hard_start=starts_of(owner[hard], classes),
        hard=hard,
        rule_start=starts_of(np.searchsorted(keys, others[:, 0] * classes + others[:, 1]), len(keys)),
        rule_kind=others[:, 2],
        rule_minutes=others[:, 3],
        rule_cost=others[:, 4],
        series_size=np.bincount(distinct(drawn[:, 0] * classes + drawn[:, 1]) // classes, minlength=classes),
    )


def room_rule_arrays(rules: Array, times: TimeArrays, rooms: RoomArrays, options: RoomOptions) -> RoomRules:
    """Keep the rules that depend on rooms, less the walks that can never be too long."""
    classes, on_rooms = len(options.start) - 1, rules[_needs_rooms(rules)]
    farthest = np.zeros(classes, np.int64)
    np.maximum.at(farthest, owners(options.start), rooms.travel.max(axis=1)[options.room])
    may_be_late = np.minimum(farthest[on_rooms[:, 0]], farthest[on_rooms[:, 1]]) > times.shortest_break
    on_rooms = on_rooms[(on_rooms[:, 2] != _WALK) | may_be_late]
    return RoomRules(
        start=starts_of(on_rooms[:, 0], classes),
        other=on_rooms[:, 1],
        kind=on_rooms[:, 2],
        minutes=on_rooms[:, 3],
        reach=np.where(
            _is_among(on_rooms[:, 2], lambda kind: kind.has(Trait.NEARBY)) & (on_rooms[:, 2] < QUALIFIED),
            on_rooms[:, 3] + 1,
            APART + 1,
        ),
        cost=on_rooms[:, 4],
    )


def _link_index(owner: Array, other: Array, classes: int) -> Array:
    bits = np.zeros((classes, classes // 32 + 1), np.int64)
    np.add.at(bits.ravel(), owner * bits.shape[1] + (other >> 5), 1 << (other & 31))
    counts = np.bitwise_count(bits)
    return (np.cumsum(counts, dtype=np.int64).reshape(bits.shape) - counts) << 32 | bits
