"""Builds the tallies of idle time, and lets them count the soft rules on students' days as well.

A class may have a thousand students. To price a rule such as lunch for each of them apart takes longer than
all the rest of a move. So the rule's tally becomes a *guest* of the student's tally of idle time, its *host*,
and one look-up of a date serves both.
"""

from collections import Counter
from typing import NamedTuple

import numpy as np

from soft_tt.model.problem import Problem
from soft_tt.model.times import Time, alike_weeks, whole_term
from soft_tt.solver.arrays.data import (
    DAYS,
    DIVISOR,
    FLAGS,
    IDLE,
    MODE,
    NONE,
    ON_ROOMS,
    PENALTY,
    SUMMED,
    WEEKS,
    WEIGHT,
    Data,
    IdleArrays,
)
from soft_tt.solver.arrays.ranges import Array, integers, spread, starts_of
from soft_tt.solver.arrays.specs import SpecBuilder

Members = tuple[tuple[int, int], ...]  # a class, and the seat that must hold it or NONE
CROWD = 10  # tallies for each class; fewer are priced exactly at each place, which guides the search better
_HEAVIEST = 1 << 20  # a rule's penalty times its weight, so that sums stay within 64 bits


class Memberships(NamedTuple):
    """One entry for each class of each tally."""

    tally: Array
    cls: Array
    seat: Array  # that must hold the class for it to count, or NONE
    mode: Array


def hosts_of_rules(
    problem: Problem, builder: SpecBuilder, wanted: Counter[tuple[int, Members]], students: set[Members]
) -> Array:
    """Give each tally the number of its host, or NONE. Hosts that are missing are added to `wanted`."""
    suits = [
        bool(students) and not excused and _is_a_sum_over_dates(problem, row)
        for row, excused in zip(builder.rows, builder.excused)
    ]
    weeks = {tally: tuple(sorted(tally[1])) for tally in wanted if suits[tally[0]]}
    weeks = {tally: week for tally, week in weeks.items() if week in students}
    if not weeks or sum(map(len, weeks.values())) < CROWD * len(problem.classes):
        return np.full(len(wanted), NONE)
    idle, host_of = builder.of_idle_time(), {}
    for tally, week in weeks.items():
        if wanted.setdefault((idle, week), wanted[tally]) == wanted[tally]:  # they count the same people
            host_of[tally] = idle, week
    number = {tally: number for number, tally in enumerate(wanted)}
    return integers(number[host_of[tally]] if tally in host_of else NONE for tally in wanted)


def _is_a_sum_over_dates(problem: Problem, spec: list[int]) -> bool:
    """Say whether each date of a soft rule has a cost of its own, which no rounding ties to the others."""
    term = whole_term(problem.term.weeks)
    if spec[MODE] != SUMMED or spec[FLAGS] & ON_ROOMS or spec[WEEKS] & term != term:
        return False
    return 0 < spec[PENALTY] * spec[WEIGHT] <= _HEAVIEST and all(
        spec[PENALTY] * weeks.bit_count() % spec[DIVISOR] == 0
        for weeks in alike_weeks(problem.times, problem.term.weeks)
    )


def idle_arrays(
    problem: Problem,
    times: list[Time],
    members: Memberships,
    row_start: Array,
    copies: Array,
    seats: int,
    hosts: Array,
    specs: Array,
) -> IdleArrays:
    """Index the tallies of idle time. `copies` holds, for each row of a tally, its people times its weeks.

    `hosts` and `specs` have a row for each tally.
    """
    idlers = np.flatnonzero(members.mode == IDLE)
    idlers = idlers[np.argsort(members.cls[idlers], kind="stable")]
    which, row = spread(row_start[members.tally[idlers]], np.diff(row_start)[members.tally[idlers]])
    tally, cls, seat, _ = (column[idlers[which]] for column in members)
    by_seat = np.flatnonzero(seat != NONE)
    by_seat = by_seat[np.argsort(seat[by_seat], kind="stable")]
    guests = np.flatnonzero(hosts != NONE)
    guests = guests[np.argsort(hosts[guests], kind="stable")]
    patterns = {time.days for time in times} | set(specs[guests, DAYS].tolist())
    like_days = alike_weeks((Time(days, 0, 0, days) for days in sorted(patterns)), 7)
    has_like_weeks = len({time.weeks for time in times[1:]}) <= 1
    return IdleArrays(
        exists=len(idlers) > 0,
        weeks=problem.term.weeks,
        guest_start=starts_of(hosts[guests], len(hosts)),
        guest=guests,
        weight=problem.weights.idle,
        divisor=60 * problem.term.weeks,
        pause=problem.pause,
        start=starts_of(cls, len(problem.classes)),
        rows=np.column_stack([row, seat, tally]),
        copies=copies[row],
        seat_start=starts_of(seat[by_seat], seats),
        seat_row=by_seat,
        seat_class=cls[by_seat],
        has_odd_weeks=not has_like_weeks or times[-1].weeks != whole_term(problem.term.weeks),
        unlike_days=sum(days & -days for days in like_days),
        like_days=[next(days.bit_count() for days in like_days if days >> day & 1) for day in range(7)],
    )


def has_students_weeks(data: Data) -> bool:
    """Say whether idle time is counted for a crowd in each class, as it is for enrolled students."""
    return len(data.idle.rows) >= CROWD * data.classes
