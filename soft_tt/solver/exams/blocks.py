"""Gathers exams into blocks, and flattens what their periods cost: alone, and beside one another."""

from functools import cached_property

import numpy as np

from soft_tt.model.exams.problem import ExamProblem
from soft_tt.scoring.exams.places import overrunning_students
from soft_tt.scoring.exams.rules import SAME_PERIOD
from soft_tt.scoring.exams.students import closeness
from soft_tt.solver.arrays.ranges import Array, flatten, integers, owners, starts, starts_of
from soft_tt.solver.exams.data import FORBIDDEN, HARD, Blocks, Proximity, SharedStudents


class Numbering:
    """The numbers of a session's exams and blocks in the search. The largest come first."""

    def __init__(self, problem: ExamProblem) -> None:
        self.problem = problem
        tied = {exam.id: [exam] for exam in problem.exams}
        for rule, first, second, _ in problem.rule_pairs:
            if rule.kind in SAME_PERIOD and rule.penalty is None and tied[first] is not tied[second]:
                joined = tied[first] + tied[second]
                tied.update({exam.id: joined for exam in joined})
        blocks = [
            sorted(exams, key=lambda exam: -len(exam.students))
            for name, exams in tied.items()
            if exams[0].id == name
        ]
        blocks.sort(key=lambda exams: -sum(len(exam.students) for exam in exams))
        self.exams = [exam for exams in blocks for exam in exams]
        self.number = {exam.id: number for number, exam in enumerate(self.exams)}
        self.exam_start = starts([len(exams) for exams in blocks])
        self.block_of, self.blocks = owners(self.exam_start), len(blocks)
        self.words = (self.blocks + 63) // 64

    @cached_property
    def shared(self) -> tuple[Array, Array, Array]:
        """Give both blocks of each pair of exams that shares students, and how many it shares."""
        pairs = self.problem.shared
        ends = self.block_of[integers(self.number[name] for pair in pairs for name in pair)]
        return ends[::2], ends[1::2], integers(pairs.values())


def clash_cost(problem: ExamProblem) -> int:
    return HARD if problem.weights.clashes is None else problem.weights.clashes


def flatten_graph(numbering: Numbering) -> SharedStudents:
    first, second, students = numbering.shared
    count, apart = numbering.blocks, first != second
    keys = np.concatenate([(first * count + second)[apart], (second * count + first)[apart]])
    keys, edge = np.unique(keys, return_inverse=True)
    block, other = np.divmod(keys, count)
    bits = np.zeros((count, numbering.words), np.int64)
    np.bitwise_or.at(bits, (block, other >> 6), 1 << (other & 63))
    in_word = np.bincount(block * numbering.words + (other >> 6), minlength=bits.size)
    return SharedStudents(
        start=starts_of(block, count),
        other=other,
        students=np.bincount(edge, np.tile(students[apart], 2), len(keys)),
        bits=bits,
        first_edge=starts(in_word)[:-1].reshape(bits.shape),
    )


def flatten_proximity(problem: ExamProblem) -> Proximity:
    """Flatten the soft costs of two periods. The hard ones become rules between exams."""
    count = len(problem.periods)
    cost = np.zeros((count + 1, count + 1), np.int64)
    for first in range(count):
        for second in range(first):
            paid = sum(weight or 0 for _, weight in closeness(problem, first, second))
            cost[first, second] = cost[second, first] = paid
    paid_for = [np.flatnonzero(row) for row in cost]
    return Proximity(
        cost=cost,
        first=[periods[0] if len(periods) else 0 for periods in paid_for],
        end=[periods[-1] + 1 if len(periods) else 0 for periods in paid_for],
        clash=clash_cost(problem),
    )


def flatten_blocks(numbering: Numbering, graph: SharedStudents, proximity: Proximity) -> Blocks:
    cost = _period_costs(numbering)
    choices = [np.flatnonzero(row[:-1] < FORBIDDEN) for row in cost]
    choice_start, choice = flatten(choices)
    size = np.bincount(numbering.block_of, [len(exam.students) for exam in numbering.exams])
    variance = np.bincount(owners(graph.start), graph.students.astype(float) ** 2, numbering.blocks)
    variance = variance * proximity.cost[:-1, :-1].var()
    variance += [row[periods].var() if len(periods) else 0 for row, periods in zip(cost, choices)]
    return Blocks(
        exam_start=numbering.exam_start,
        size=size,
        period_cost=cost,
        choice_start=choice_start,
        choice=choice,
        stake=np.sqrt(variance),
    )


def _period_costs(numbering: Numbering) -> Array:
    problem, late = numbering.problem, numbering.problem.weights.late_large
    count = len(problem.periods)
    penalty, minutes = np.array([(period.penalty, period.minutes) for period in problem.periods]).T
    cost = np.zeros((numbering.blocks, count + 1), np.int64)
    for exam, block in zip(numbering.exams, numbering.block_of):
        row = cost[block, :-1]
        row += penalty + HARD * (minutes < (exam.duration or 0))
        row[list(exam.ruled_out)] += HARD
        for period, own in exam.period_penalties.items():
            row[period] += own
        if exam.id in problem.largest:
            row[max(0, count - late.periods) :] += late.weight
        if problem.weights.overrun and (special := [name for name in exam.students if name in problem.needs]):
            row += [
                problem.weights.overrun * len(overrunning_students(problem, exam, period, special))
                for period in range(count)
            ]
    first, second, students = numbering.shared
    tied = first == second
    np.add.at(cost[:, :-1], first[tied], np.minimum(HARD, students[tied] * clash_cost(problem))[:, None])
    return np.minimum(cost, HARD)
