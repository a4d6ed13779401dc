"""Tallies: the rules on many classes, each person's idle time, and the balance of sections."""

from collections import Counter
from collections.abc import Callable, Iterable
from functools import cache
from hashlib import blake2b
from itertools import chain
from typing import Any

import numpy as np

from soft_tt.model.attending.people import Person, students_of
from soft_tt.model.kinds import Kind, Trait
from soft_tt.model.problem import Problem
from soft_tt.model.rules import Rule
from soft_tt.model.times import Time, alike_weeks, whole_term
from soft_tt.scoring.balance import alternatives
from soft_tt.solver.arrays.data import (
    BALANCE,
    BLOCKS,
    BY_DAY_USED,
    FLAGS,
    IDLE,
    KIND,
    LIMIT,
    MODE,
    NONE,
    OTHER_LIMIT,
    PENALTY,
    WEEKLY,
    WEEKS,
    WHOLE,
)
from soft_tt.solver.arrays.ranges import Array, integers, owners, spread, starts, starts_of
from soft_tt.solver.arrays.terms import Terms

Members = tuple[tuple[int, int], ...]  # a class, and the slot that must hold it or NONE
SlotFinder = Callable[[bool, str, str], int]  # from whether it is a party, its name, and a class
_MOST_HINTS = 150  # tallies of a class


def _wanted(
    problem: Problem, index: dict[str, int], slot_of: SlotFinder, terms: Terms
) -> Counter[tuple[int, Members]]:
    """Each tally's terms and members, with how many times it counts. People who are alike share one."""

    def members(names: Iterable[str], person: Person) -> Members:
        holders = ((name, person.classes[name]) for name in names)
        return tuple(
            (index[name], NONE if holder is None else slot_of(person.is_group, holder, name))
            for name, holder in holders
        )

    def matters(rule: Rule) -> bool:
        return rule.penalty is None or rule.penalty * problem.weights.rule > 0

    tallies: Counter[tuple[int, Members]] = Counter()
    for rule in filter(matters, problem.rulebook.fixed):
        if not rule.kind.is_pairwise:
            listed = [(index[name], NONE) for name in rule.classes]
            tallies[
                terms.number(rule), tuple(listed if rule.kind.has(Trait.ORDERED) else sorted(listed))
            ] += 1
    for rule, person in problem.rulebook.open:
        if matters(rule):
            tallies[terms.number(rule), members(rule.classes, person)] += 1
    if problem.weights.idle:
        idle = terms.number(Rule(kind=Kind.MAX_WEEKLY_IDLE, args=(0,), classes=(), penalty=1), IDLE)
        for person in chain(students_of(problem, problem.enrollments), problem.members):
            if len(person.classes) > 1 and person.students:
                tallies[idle, tuple(sorted(members(person.classes, person)))] += person.students
    if problem.weights.balance:
        balance = terms.number(
            Rule(kind=Kind.MAX_ROOMS, args=(0,), classes=(), penalty=1), BALANCE, problem.weights.balance
        )
        tallies.update(
            (balance, tuple((index[cls.id], NONE) for cls in part)) for part in alternatives(problem)
        )
    return tallies


def _week_rows(
    problem: Problem, terms: Terms, tallies: Iterable[tuple[int, Members]]
) -> list[list[tuple[int, ...]]]:
    """For each tally, rows of a set of weeks, how many they count for, and the first key of each day."""
    patterns = [frozenset(time.weeks for time in cls.times) for cls in problem.classes]

    @cache
    def rows(number: int, masks: frozenset[int]) -> list[tuple[int, ...]]:
        row, excused = terms.rows[number], terms.excused[number]
        window = Time(*row[: WEEKS + 1])
        if row[MODE] == WEEKLY and row[FLAGS] & BY_DAY_USED:
            sets = {window.weeks: 1}
        else:
            times = [window, *excused, *(Time(1, 0, 0, mask) for mask in masks)]
            sets = {
                weeks: weeks.bit_count()
                for weeks in alike_weeks(times, problem.term.weeks)
                if weeks & window.weeks
            }
        question = (row[KIND], row[LIMIT], row[OTHER_LIMIT], window.start, window.end)
        return [
            (
                weeks,
                count,
                *(
                    _code(
                        question,
                        [time[1:3] for time in excused if time.shares_a_date(Time(1 << day, 0, 0, weeks))],
                    )
                    for day in range(7)
                ),
                0,
            )
            for weeks, count in sets.items()
        ]

    return [
        rows(number, frozenset().union(*(patterns[cls] for cls, _ in members)))
        if terms.rows[number][MODE] < WHOLE
        else []
        for number, members in tallies
    ]


def _code(*what: object) -> int:
    """Sums of these tell days apart. Two of a search's days collide with a chance of about one in 10^9."""
    return int.from_bytes(blake2b(repr(what).encode(), digest_size=8).digest(), signed=True) | 1


def tally_arrays(
    problem: Problem,
    index: dict[str, int],
    times: list[Time],
    fields: dict[str, Any],
    slot_of: SlotFinder,
    terms: Terms,
) -> dict[str, Any]:
    wanted, classes = _wanted(problem, index, slot_of, terms), len(index)
    weeks = _week_rows(problem, terms, wanted)
    row_start = starts([len(rows) for rows in weeks])
    rows = np.array([row for rows in weeks for row in rows], np.int64).reshape(-1, 10)
    member_start = starts([len(members) for _, members in wanted])
    member, slot = (
        integers(chain.from_iterable(chain.from_iterable(members for _, members in wanted))).reshape(-1, 2).T
    )
    number, owner = integers(number for number, _ in wanted), owners(member_start)
    asked = terms.arrays()["terms"][number]
    mode, is_hard = asked[owner, MODE], asked[owner, PENALTY] == NONE

    def tally_of_each_class(is_such: Array) -> Array:
        found = np.full(classes + 1, NONE)
        found[member[is_such]] = owner[is_such]
        return found

    is_entry = (mode != BALANCE) & (mode != IDLE)
    is_hint = is_entry & (is_hard | (np.bincount(member, is_entry, classes) <= _MOST_HINTS)[member])
    entries = np.lexsort((~is_hard, member))
    entries, entry_start = entries[is_entry[entries]], starts_of(member[is_entry], classes)
    seated = np.flatnonzero(is_entry & (slot != NONE))
    seated = seated[np.argsort(slot[seated], kind="stable")]
    copies, idlers = integers(wanted.values()), np.flatnonzero(mode == IDLE)
    idlers = idlers[np.argsort(member[idlers], kind="stable")]
    which, row = spread(row_start[owner[idlers]], np.diff(row_start)[owner[idlers]])
    idlers, slots = idlers[which], len(fields["slot_request"]) if wanted else 0
    by_seat = np.flatnonzero(slot[idlers] != NONE)
    by_seat = by_seat[np.argsort(slot[idlers][by_seat], kind="stable")]
    like_days = alike_weeks((time._replace(weeks=time.days) for time in times), 7)
    return {
        "idle_start": starts_of(member[idlers], classes),
        "idle": np.column_stack([row, slot[idlers], owner[idlers], copies[owner[idlers]] * rows[row, 1]]),
        "seat_idle_start": starts_of(slot[idlers][by_seat], slots),
        "seat_idle": by_seat,
        "seat_idle_class": member[idlers][by_seat],
        "has_odd_weeks": len({time.weeks for time in times[1:]}) > 1
        or times[-1].weeks != whole_term(problem.term.weeks),
        "unlike_days": sum(days & -days for days in like_days),
        "like_days": [next(days.bit_count() for days in like_days if days >> day & 1) for day in range(7)],
        "has_tallies": len(wanted) > 0,
        "seats_count": ((slot != NONE) | (mode == BALANCE)).any(),
        "seats_bind": is_hard[seated].any() or fields["share_is_strict"].any(),
        "pause": problem.pause,
        "idle_weight": problem.weights.idle,
        "idle_divisor": 60 * problem.term.weeks,
        "time_code": [_code(time.start, time.end) for time in times] if wanted else [],
        "building_code": [_code(building) for building in fields["building"]] if wanted else [],
        "tally": np.column_stack([number, row_start[:-1], row_start[1:], copies]),
        "week_set": rows[:, 0],
        "week_count": rows[:, 1],
        "member_start": member_start,
        "member": member,
        "member_slot": slot,
        "entry_start": entry_start,
        "hint_end": entry_start[:-1] + np.bincount(member[is_hint], minlength=classes),
        "has_blockers": tally_of_each_class(asked[owner, FLAGS] & BLOCKS != 0) != NONE,
        "entry_tally": owner[entries],
        "entry_slot": slot[entries],
        "seat_entry_start": starts_of(slot[seated], slots),
        "seat_entry_tally": owner[seated],
        "seat_entry_class": member[seated],
        "room_tally": tally_of_each_class(
            (mode == WHOLE) & (asked[owner, KIND] == Kind.MAX_ROOMS.code) & (slot == NONE)
        ),
        "balance_tally": tally_of_each_class(mode == BALANCE),
        "first_keys": rows[:, 2:].T,
    }
