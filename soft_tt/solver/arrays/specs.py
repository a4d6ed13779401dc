"""Builds the specs, which say what rules ask without naming their classes."""

from math import gcd

import numpy as np

from soft_tt.model.kinds import Family, Kind, Trait
from soft_tt.model.problem import Problem
from soft_tt.model.rules import Rule
from soft_tt.model.times import EVERY_DAY, MIDNIGHT, Time, merge_times
from soft_tt.solver.arrays.data import (
    BALANCE,
    BLOCKS,
    BY_DAY_USED,
    CHAINED,
    DIVISOR,
    END_EXCUSE,
    FIRST_EXCUSE,
    FLAGS,
    IDLE,
    KIND,
    LIMIT,
    MAY_FALL,
    MODE,
    NONE,
    ON_ROOMS,
    OTHER_LIMIT,
    PAIRS,
    PENALTY,
    PER_TERM,
    ROOM_WISH,
    SIGN,
    SUMMED,
    UNIT,
    WEEKLY,
    WEIGHT,
    WHOLE,
    Specs,
)
from soft_tt.solver.arrays.moments import time_table
from soft_tt.solver.arrays.ranges import Array

_ALWAYS = Time(EVERY_DAY, -1, 4 * MIDNIGHT, (1 << 62) - 1)


class SpecBuilder:
    """Numbers the specs as they are asked for, and gives like rules the same number."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.rows: list[list[int]] = []
        self.excused: list[list[Time]] = []  # of each row
        self._numbers: dict[object, int] = {}
        self._excuses: list[Time] = []
        self._room_wishes: list[Array] = []
        self._merged: dict[tuple[Time, ...], list[Time]] = {(): []}
        self._step = gcd(*(edge for time in problem.times for edge in (time.start, time.end))) or 1

    def of_rule(self, rule: Rule) -> int:
        """Return the number of the rule's spec."""
        return self._number(rule, _mode(rule))

    def of_idle_time(self) -> int:
        """Return the number of the spec of idle time, which is measured as `max_weekly_idle(0)` is."""
        return self._number(Rule(kind=Kind.MAX_WEEKLY_IDLE, args=(0,), classes=(), penalty=1), IDLE)

    def of_balance(self) -> int:
        """Add the spec of the balance of sections, and return its number."""
        columns = {KIND: NONE, LIMIT: 0, OTHER_LIMIT: 0, PENALTY: 1, WEIGHT: self.problem.weights.balance}
        columns |= {DIVISOR: 1, UNIT: 1, MODE: BALANCE, SIGN: 1, FLAGS: MAY_FALL}
        return self._append(_ALWAYS, columns, [])

    def of_room_wish(self, excess: Array, is_hard: bool) -> int:
        """Add the spec of a wish that has this excess, already weighted, in each room. Returns its number."""
        columns = {KIND: NONE, LIMIT: len(self._room_wishes), OTHER_LIMIT: 0, PENALTY: NONE if is_hard else 1}
        columns |= {WEIGHT: 1, DIVISOR: 1, UNIT: 1, MODE: ROOM_WISH, SIGN: 1, FLAGS: ON_ROOMS}
        self._room_wishes.append(excess)
        return self._append(_ALWAYS, columns, [])

    def build(self) -> Specs:
        """Return the specs that have been asked for so far."""
        return Specs(
            table=np.array(self.rows, np.int64).reshape(-1, END_EXCUSE + 1),
            excuses=time_table(self._excuses),
            room_wishes=np.array(self._room_wishes, np.int64).reshape(-1, len(self.problem.rooms) + 1),
        )

    def _number(self, rule: Rule, mode: int) -> int:
        key = (rule.kind, rule.args, rule.penalty, rule.window, rule.excused, rule.per_term, mode)
        if key not in self._numbers:
            if rule.excused not in self._merged:
                self._merged[rule.excused] = merge_times(rule.excused, self.problem.term.weeks)
            columns = self._columns(rule, mode)
            self._numbers[key] = self._append(rule.window or _ALWAYS, columns, self._merged[rule.excused])
        return self._numbers[key]

    def _columns(self, rule: Rule, mode: int) -> dict[int, int]:
        problem, kind = self.problem, rule.kind
        may_fall = rule.may_fall or mode in (IDLE, PAIRS)
        flags = {
            ON_ROOMS: kind.has(Trait.NEEDS_ROOMS) or kind.family is Family.ROOM_PAIRS,
            MAY_FALL: may_fall,
            BLOCKS: rule.penalty is None and not may_fall,
            BY_DAY_USED: kind.has(Trait.ANY_WEEK),
            CHAINED: kind.has(Trait.CHAINED),
        }
        return {
            KIND: kind.code,
            LIMIT: rule.args[0] if rule.args else 0,
            OTHER_LIMIT: rule.args[-1] if rule.args else 0,
            PENALTY: NONE if rule.penalty is None else rule.penalty,
            WEIGHT: problem.weights.rule,
            DIVISOR: rule.divisor(problem.term.weeks, problem.slot),
            UNIT: max(self._step, 30) if kind.has(Trait.IN_MINUTES) else 1,
            MODE: mode,
            SIGN: -1 if kind.has(Trait.A_MINIMUM) else 1,
            FLAGS: sum(flag for flag, is_set in flags.items() if is_set),
        }

    def _append(self, window: Time, columns: dict[int, int], excused: list[Time]) -> int:
        row = dict(enumerate(window)) | columns
        row |= {FIRST_EXCUSE: len(self._excuses), END_EXCUSE: len(self._excuses) + len(excused)}
        self.rows.append([row[column] for column in range(len(row))])
        self.excused.append(excused)
        self._excuses += excused
        return len(self.rows) - 1


def _mode(rule: Rule) -> int:
    if rule.kind.family is not Family.DATES:
        return PAIRS if rule.kind.is_pairwise else WHOLE
    return PER_TERM if rule.per_term else WEEKLY if rule.kind.has(Trait.WEEKLY) else SUMMED
