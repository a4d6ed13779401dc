"""Flattens the rules between two exams, and the limits on students' exams in runs of days."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator
from itertools import permutations

import numpy as np

from soft_tt.model.exams.problem import ExamProblem
from soft_tt.model.exams.rules import LoadLimit, RulePair
from soft_tt.model.kinds import Kind
from soft_tt.scoring.exams.rules import ROOM_TESTS, SAME_PERIOD, RoomTest, times_satisfy
from soft_tt.scoring.exams.students import closeness
from soft_tt.solver.arrays.ranges import Array, flatten, integers, owners, starts_of
from soft_tt.solver.exams.blocks import Numbering, clash_cost
from soft_tt.solver.exams.data import (
    DIFFERENT_ROOMS,
    HARD,
    NO_ROOM_TEST,
    ONE_BUILDING,
    SAME_ROOMS,
    Loads,
    PairRules,
)

_TESTS = {RoomTest.SAME: SAME_ROOMS, RoomTest.DIFFERENT: DIFFERENT_ROOMS, RoomTest.ONE_BUILDING: ONE_BUILDING}


class _RuleCollector:
    """Collects rules, and shares one table of periods among all that can."""

    def __init__(self, numbering: Numbering) -> None:
        self.problem, self.number = numbering.problem, numbering.number
        self.rows: list[tuple[int, int, int, int, int]] = []
        self.tables: list[Array] = []
        self._table_numbers: dict[Hashable, int | None] = {}

    def table(self, key: Hashable, is_broken: Callable[[int, int], bool]) -> int | None:
        """Give the first row of the table that says which two periods break a rule, or None if none do."""
        if key not in self._table_numbers:
            periods = range(len(self.problem.periods))
            table = np.pad([[is_broken(first, second) for second in periods] for first in periods], (0, 1))
            self._table_numbers[key] = len(table) * len(self.tables) if table.any() else None
            if table.any():
                self.tables.append(table)
        return self._table_numbers[key]

    def add(self, first: str, second: str, table: int | None, cost: int, test: int = NO_ROOM_TEST) -> None:
        if table is not None and cost:
            self.rows.append((self.number[first], self.number[second], table, test, min(cost, HARD)))

    def add_stated(self, pair: RulePair) -> None:
        problem, rule = self.problem, pair.rule
        kind = Kind.SAME_ROOM if rule.kind is Kind.MEET_TOGETHER else rule.kind
        if kind in SAME_PERIOD and rule.penalty is None:  # the two are in one block
            return
        first, second = problem.exam_by_id[pair.first], problem.exam_by_id[pair.second]
        table = self.table(
            (kind, rule.args, *((first.duration, second.duration) if "minutes" in kind.parameters else ())),
            lambda a, b: (
                not times_satisfy(kind, rule.args, problem.sitting(first, a), problem.sitting(second, b))
            ),
        )
        test = _TESTS[ROOM_TESTS[kind]] if kind in ROOM_TESTS else NO_ROOM_TEST
        self.add(
            first.id, second.id, table, HARD if rule.penalty is None else rule.penalty * pair.times, test
        )

    def add_extra_time(self, student: str, name: str, following: str) -> None:
        exam, needs = self.problem.exam_by_id[name], self.problem.needs[student]
        key = ("extra time", exam.duration, needs.extra_percent, needs.extra_minutes)
        table = self.table(key, lambda a, b: b > a and b in self.problem.periods_touched(exam, a, needs))
        self.add(name, following, table, HARD)


def flatten_rules(numbering: Numbering) -> PairRules:
    problem, collector = numbering.problem, _RuleCollector(numbering)
    for pair in problem.rule_pairs:
        collector.add_stated(pair)
    for (first, second), names in problem.shared_instructors.items():
        collector.add(first, second, collector.table("at once", int.__eq__), len(names) * clash_cost(problem))
    too_close = collector.table(
        "too close", lambda a, b: a != b and any(weight is None for _, weight in closeness(problem, a, b))
    )
    for first, second in () if too_close is None else problem.shared:
        collector.add(first, second, too_close, HARD)
    for student in problem.needs:
        for first, second in permutations(problem.exams_of.get(student, ()), 2):
            collector.add_extra_time(student, first, second)
    firsts, seconds, table, test, cost = np.array(collector.rows, np.int64).reshape(-1, 5).T
    ends, rule = numbering.block_of[np.stack([firsts, seconds])], np.arange(len(cost))
    apart = ends[0] != ends[1]
    block, rule = np.concatenate([ends[0], ends[1][apart]]), np.concatenate([rule, rule[apart]])
    return PairRules(
        start=starts_of(block, numbering.blocks),
        of_block=rule[np.argsort(block, kind="stable")],
        first=firsts,
        second=seconds,
        table=table,
        room_test=test,
        cost=cost,
        is_broken=np.array(collector.tables, int).reshape(-1, len(problem.periods) + 1),
    )


def _limits_in_force(problem: ExamProblem) -> Iterator[LoadLimit]:
    three_in_a_day = LoadLimit(most=2, days=1, penalty=problem.weights.three_in_a_day)
    return (limit for limit in (three_in_a_day, *problem.load_limits) if limit.penalty != 0)


def flatten_loads(numbering: Numbering) -> Loads:
    problem, limits = numbering.problem, list(_limits_in_force(numbering.problem))
    block_of = dict(zip(numbering.number, numbering.block_of.tolist()))
    students: Counter[tuple[int, tuple[int, ...]]] = Counter()
    runs = np.zeros((2, len(limits), len(problem.periods) + 1), int)
    for number, limit in enumerate(limits):
        counted, days = set(limit.exams or block_of), np.array(problem.day_of)
        runs[0, number, :-1] = np.maximum(0, days - limit.days + 1)
        runs[1, number, :-1] = np.minimum(days + 1, len(problem.runs_of_days(limit.days)))
        for student in dict.fromkeys(limit.students) or problem.exams_of:
            blocks = [block_of[name] for name in problem.exams_of.get(student, ()) if name in counted]
            if len(blocks) > limit.most:
                students[number, tuple(sorted(blocks))] += 1
    block_start, block = flatten([blocks for _, blocks in students])
    penalties = [limits[number].penalty for number, _ in students]
    return Loads(
        start=starts_of(block, numbering.blocks),
        of_block=owners(block_start)[np.argsort(block, kind="stable")],
        block_start=block_start,
        block=block,
        limit=integers(number for number, _ in students),
        most=integers(limits[number].most for number, _ in students),
        cost=[
            HARD if penalty is None else penalty * count
            for penalty, count in zip(penalties, students.values())
        ],
        first_run=runs[0],
        end_run=runs[1],
    )
