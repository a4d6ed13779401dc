"""What rules ask, as rows of `Data.terms`."""

from math import gcd
from typing import Any

import numpy as np

from soft_tt.model.kinds import Family, Trait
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
    SIGN,
    SUMMED,
    UNIT,
    WEEKLY,
    WEIGHT,
    WHOLE,
)
from soft_tt.solver.arrays.moments import time_table

_ALWAYS = Time(EVERY_DAY, -1, 4 * MIDNIGHT, (1 << 62) - 1)


class Terms:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.rows: list[list[int]] = []
        self.excused: list[list[Time]] = []  # of each row
        self._numbers: dict[object, int] = {}
        self._excuses: list[Time] = []
        self._merged: dict[tuple[Time, ...], list[Time]] = {(): []}
        self._step = gcd(*(edge for time in problem.times for edge in (time.start, time.end))) or 1

    def number(self, rule: Rule, mode: int | None = None, weight: int | None = None) -> int:
        key = (rule.kind, rule.args, rule.penalty, rule.window, rule.excused, rule.per_term, mode)
        if key not in self._numbers:
            self._numbers[key] = len(self.rows)
            self._add(
                rule,
                _mode(rule) if mode is None else mode,
                self.problem.weights.rule if weight is None else weight,
            )
        return self._numbers[key]

    def arrays(self) -> dict[str, Any]:
        return {
            "terms": np.array(self.rows, np.int64).reshape(-1, END_EXCUSE + 1),
            "excuses": time_table(self._excuses),
        }

    def _add(self, rule: Rule, mode: int, weight: int) -> None:
        problem, kind = self.problem, rule.kind
        if rule.excused not in self._merged:
            self._merged[rule.excused] = merge_times(rule.excused, problem.term.weeks)
        excused = self._merged[rule.excused]
        may_fall = rule.may_fall or mode in (IDLE, PAIRS, BALANCE)
        row = dict(enumerate(rule.window or _ALWAYS)) | {
            KIND: kind.code,
            LIMIT: rule.args[0] if rule.args else 0,
            OTHER_LIMIT: rule.args[-1] if rule.args else 0,
            PENALTY: NONE if rule.penalty is None else rule.penalty,
            WEIGHT: weight,
            DIVISOR: rule.divisor(problem.term.weeks, problem.slot),
            UNIT: max(self._step, 30) if kind.has(Trait.IN_MINUTES) else 1,
            MODE: mode,
            SIGN: -1 if kind.has(Trait.A_MINIMUM) else 1,
            FLAGS: ON_ROOMS
            * (mode != BALANCE and (kind.has(Trait.NEEDS_ROOMS) or kind.family is Family.ROOM_PAIRS))
            + MAY_FALL * may_fall
            + BLOCKS * (rule.penalty is None and not may_fall)
            + BY_DAY_USED * kind.has(Trait.ANY_WEEK)
            + CHAINED * kind.has(Trait.CHAINED),
            FIRST_EXCUSE: len(self._excuses),
            END_EXCUSE: len(self._excuses) + len(excused),
        }
        self.rows.append([row[column] for column in range(len(row))])
        self.excused.append(excused)
        self._excuses += excused


def _mode(rule: Rule) -> int:
    if rule.kind.family is not Family.DATES:
        return PAIRS if rule.kind.is_pairwise else WHOLE
    return PER_TERM if rule.per_term else WEEKLY if rule.kind.has(Trait.WEEKLY) else SUMMED
