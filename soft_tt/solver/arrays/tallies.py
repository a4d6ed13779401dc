"""Builds the tallies: of rules on many classes, of idle time, and of the balance of sections."""

from collections import Counter
from collections.abc import Callable, Iterable
from functools import cache
from hashlib import blake2b
from itertools import chain

import numpy as np

from soft_tt.model.attending.people import Person, students_of
from soft_tt.model.kinds import Kind, Trait
from soft_tt.model.problem import Problem
from soft_tt.model.rules import Rule
from soft_tt.model.times import Time, alike_weeks
from soft_tt.scoring.balance import alternatives
from soft_tt.solver.arrays.data import (
    BALANCE,
    BLOCKS,
    BY_DAY_USED,
    DAYS,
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
    IdleArrays,
    PartyShares,
    RoomArrays,
    Seats,
    TallyArrays,
)
from soft_tt.solver.arrays.idle import Members, Memberships, hosts_of_rules, idle_arrays
from soft_tt.solver.arrays.ranges import Array, integers, owners, spread, starts, starts_of
from soft_tt.solver.arrays.specs import SpecBuilder

SeatFinder = Callable[[bool, str, str], int]  # from whether it is a party, its name, and a class
_MOST_LOOKAHEADS = 150  # tallies of a class


def _wanted(
    problem: Problem, index: dict[str, int], seat_of: SeatFinder, builder: SpecBuilder
) -> tuple[Counter[tuple[int, Members]], set[Members]]:
    """Count how often each tally is wanted, by its spec and members. People who are alike share one.

    Also returns the members of each enrolled student's week, if any rule is about students.
    """

    def members(names: Iterable[str], person: Person) -> Members:
        holders = ((name, person.classes[name]) for name in names)
        return tuple(
            (index[name], NONE if holder is None else seat_of(person.is_group, holder, name))
            for name, holder in holders
        )

    def weeks_of(people: Iterable[Person]) -> Counter[Members]:
        """Count the students who have each set of classes."""
        weeks: Counter[Members] = Counter()
        for person in people:
            if person.students:
                weeks[tuple(sorted(members(person.classes, person)))] += person.students
        return weeks

    def matters(rule: Rule) -> bool:
        return rule.penalty is None or rule.penalty * problem.weights.rule > 0

    tallies: Counter[tuple[int, Members]] = Counter()
    for rule in filter(matters, problem.rulebook.fixed):
        if not rule.kind.is_pairwise:
            listed = [(index[name], NONE) for name in rule.classes]
            tallies[
                builder.of_rule(rule), tuple(listed if rule.kind.has(Trait.ORDERED) else sorted(listed))
            ] += 1
    for rule, person in problem.rulebook.open:
        if matters(rule):
            tallies[builder.of_rule(rule), members(rule.classes, person)] += 1
    has_rules = any(rule.each == "student" for rule in problem.rules)
    enrolled = weeks_of(
        students_of(problem, problem.enrollments) if has_rules or problem.weights.idle else ()
    )
    if problem.weights.idle:
        idle = builder.of_idle_time()
        for week, students in chain(enrolled.items(), weeks_of(problem.members).items()):
            if len(week) > 1:
                tallies[idle, week] += students
    if problem.weights.balance:
        balance = builder.of_balance()
        tallies.update(
            (balance, tuple((index[cls.id], NONE) for cls in part)) for part in alternatives(problem)
        )
    return tallies, set(enrolled if has_rules else ())


def _week_rows(
    problem: Problem, builder: SpecBuilder, tallies: Iterable[tuple[int, Members]]
) -> list[list[tuple[int, ...]]]:
    """Give each tally its rows: a set of weeks, how many they count for, and the first key of each day."""
    patterns = [frozenset(time.weeks for time in cls.times) for cls in problem.classes]

    @cache
    def rows(number: int, masks: frozenset[int]) -> list[tuple[int, ...]]:
        row, excused = builder.rows[number], builder.excused[number]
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
        question = (row[KIND], row[LIMIT], row[OTHER_LIMIT], row[PENALTY] == NONE, window.start, window.end)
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
        if builder.rows[number][MODE] < WHOLE
        else []
        for number, members in tallies
    ]


def _add_guests_to_keys(
    keys: Array, row_start: Array, hosts: Array, number: Array, builder: SpecBuilder
) -> None:
    """Tell apart the dates of hosts that have different guests, since those are cached with them."""
    for spec in np.unique(number[hosts != NONE]).tolist():
        its_hosts = hosts[(number == spec) & (hosts != NONE)]
        _, rows = spread(row_start[its_hosts], np.diff(row_start)[its_hosts])
        np.add.at(keys, rows, [_code("guest", spec, builder.rows[spec][DAYS] >> day & 1) for day in range(7)])


def _code(*what: object) -> int:
    """Return a random-looking 64-bit Zobrist code, which is the same in every run.

    Two of a search's dates get the same sum of codes with a chance of about one in 10^9.
    """
    return int.from_bytes(blake2b(repr(what).encode(), digest_size=8).digest(), signed=True) | 1


def tally_arrays(
    problem: Problem,
    index: dict[str, int],
    times: list[Time],
    rooms: RoomArrays,
    seats: Seats,
    shares: PartyShares,
    seat_of: SeatFinder,
    builder: SpecBuilder,
    of_instructors: Counter[tuple[int, Members]],
) -> tuple[TallyArrays, IdleArrays]:
    """Build the tallies, with those that depend on who teaches, and index them by class and by seat."""
    (wanted, students), classes = _wanted(problem, index, seat_of, builder), len(index)
    hosts = hosts_of_rules(problem, builder, wanted, students)
    wanted += of_instructors
    hosts = np.pad(hosts, (0, len(wanted) - len(hosts)), constant_values=NONE)
    number, weeks = integers(number for number, _ in wanted), _week_rows(problem, builder, wanted)
    row_start = starts([len(rows) for rows in weeks])
    rows = np.array([row for rows in weeks for row in rows], np.int64).reshape(-1, 10)
    _add_guests_to_keys(rows[:, 2:-1], row_start, hosts, number, builder)
    member_start = starts([len(members) for _, members in wanted])
    member, seat = (
        integers(chain.from_iterable(chain.from_iterable(members for _, members in wanted))).reshape(-1, 2).T
    )
    owner = owners(member_start)
    specs = builder.build().table[number]
    mode, is_hard = specs[owner, MODE], specs[owner, PENALTY] == NONE

    def tally_of_each_class(is_such: Array) -> Array:
        found = np.full(classes + 1, NONE)
        found[member[is_such]] = owner[is_such]
        return found

    is_entry = (mode != BALANCE) & (mode != IDLE) & (hosts[owner] == NONE)
    is_gated = seat >= len(seats.request)  # few of a class's gates are open at once
    has_few_entries = np.bincount(member, is_entry & ~is_gated, classes) <= _MOST_LOOKAHEADS
    is_lookahead = is_entry & (is_hard | has_few_entries[member])
    entries = np.lexsort((~is_hard, member))
    entries, entry_start = entries[is_entry[entries]], starts_of(member[is_entry], classes)
    seated = np.flatnonzero(is_entry & (seat != NONE))
    seated = seated[np.argsort(seat[seated], kind="stable")]
    seat_count = len(seats.heads) if wanted else 0
    is_students = (seat != NONE) & ~is_gated
    tallies = TallyArrays(
        exist=len(wanted) > 0,
        depend_on_seats=(is_students | (mode == BALANCE)).any(),
        constrain_seats=(is_hard & is_entry & is_students).any() or shares.is_strict.any(),
        table=np.column_stack([number, row_start[:-1], row_start[1:], integers(wanted.values())]),
        time_code=[_code(time.start, time.end) for time in times] if wanted else [],
        building_code=[_code(building) for building in rooms.building.tolist()] if wanted else [],
        week_set=rows[:, 0],
        week_count=rows[:, 1],
        first_keys=rows[:, 2:].T,
        member_start=member_start,
        member=member,
        member_seat=seat,
        entry_start=entry_start,
        lookahead_end=entry_start[:-1] + np.bincount(member[is_lookahead], minlength=classes),
        has_blockers=tally_of_each_class(specs[owner, FLAGS] & BLOCKS != 0) != NONE,
        entry_tally=owner[entries],
        entry_seat=seat[entries],
        seat_entry_start=starts_of(seat[seated], seat_count),
        seat_entry_tally=owner[seated],
        seat_entry_class=member[seated],
        room_tally=tally_of_each_class((specs[owner, KIND] == Kind.MAX_ROOMS.code) & (seat == NONE)),
        balance_tally=tally_of_each_class(mode == BALANCE),
    )
    memberships = Memberships(owner, member, seat, mode)
    copies = rows[:, 1] * integers(wanted.values())[owners(row_start)]
    return tallies, idle_arrays(problem, times, memberships, row_start, copies, seat_count, hosts, specs)
