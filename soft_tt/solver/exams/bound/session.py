"""Gathers what the proofs need to know about an exam session, with its exams by number."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cache, cached_property

from soft_tt.model.exams.bit_sets import each_bit
from soft_tt.model.exams.parts import Exam
from soft_tt.model.exams.problem import ExamProblem, Pair
from soft_tt.model.exams.rules import ExamRule, RulePair
from soft_tt.model.kinds import Kind
from soft_tt.model.times import mask_of
from soft_tt.scoring.exams.breach import BreachKind, price
from soft_tt.scoring.exams.rules import ROOM_TESTS, RoomTest
from soft_tt.solver.exams.bound.conditions import ExamLink, PeriodCondition, PeriodTests
from soft_tt.solver.exams.bound.room_supply import RoomSupply, pooled

NumberedPair = tuple[int, int]


class NumberedSession:
    """Holds each exam's possible periods, and the links between exams.

    With `forbids_clashes`, clashes are hard whatever the weights say.
    """

    def __init__(self, problem: ExamProblem, forbids_clashes: bool = False) -> None:
        self.problem, self.tests, self.supply = problem, PeriodTests(problem), RoomSupply(problem)
        weights = problem.weights
        self.clash_weight = None if forbids_clashes else weights.clashes
        hard = {
            BreachKind.CLASH: self.clash_weight,
            BreachKind.TWO_IN_A_ROW: weights.two_in_a_row,
            BreachKind.TWO_IN_A_DAY: weights.two_in_a_day,
            BreachKind.OVERNIGHT: weights.overnight,
        }
        # These bind every two exams that share a student.
        self.student_links = [ExamLink(kind, PeriodCondition(kind)) for kind in hard if hard[kind] is None]
        self._long_enough = cache(
            lambda minutes: mask_of(
                n for n, period in enumerate(problem.periods) if period.minutes >= minutes
            )
        )

    @cached_property
    def allowed(self) -> list[int]:
        """Gives the periods that are long enough for each exam, and not ruled out."""
        return [
            self._long_enough(exam.duration or 0) & ~mask_of(exam.ruled_out) for exam in self.problem.exams
        ]

    @cached_property
    def domains(self) -> list[int]:
        """Gives those of each exam's allowed periods in which the open rooms may seat it."""
        supply = self.supply
        return [
            sum(
                periods & allowed
                for period, periods in supply.like_periods.items()
                if periods & allowed and not supply.shortage(exam, supply.requests_in(exam, period))
            )
            for exam, allowed in enumerate(self.allowed)
        ]

    @cached_property
    def shared(self) -> dict[NumberedPair, int]:
        """Counts the students of both exams of a pair. The lower number comes first."""
        return self._numbered(self.problem.shared)

    @cached_property
    def clashing(self) -> dict[NumberedPair, int]:
        """Counts the students and the instructors of both exams of a pair."""
        return self._numbered(self.problem.clashing) if self.problem.shared_instructors else self.shared

    @cached_property
    def neighbours(self) -> list[list[int]]:
        """Lists for each exam those that it shares a student with."""
        found: list[list[int]] = [[] for _ in self.problem.exams]
        for first, second in self.shared:
            found[first].append(second)
            found[second].append(first)
        return found

    @cached_property
    def own_links(self) -> dict[int, dict[int, list[ExamLink]]]:
        """Gives the links that rules, instructors and extra time make, from each of their two exams."""
        found: dict[int, dict[int, list[ExamLink]]] = defaultdict(lambda: defaultdict(list))
        position, reverse = self.problem.position, cache(PeriodCondition.reversed)
        for first, second, link in (
            *self._rule_links(),
            *self._extra_time_links(),
            *self._instructor_links(),
        ):
            one, other = position[first], position[second]
            found[one][other].append(link)
            found[other][one].append(ExamLink(link.requirement, reverse(link.condition), link.cost))
        return {exam: dict(others) for exam, others in found.items()}

    @cached_property
    def room_rules(self) -> list[RulePair]:
        """Lists the rules whose outcome depends on the rooms that are chosen."""
        return [
            pair
            for pair in self.problem.rule_pairs
            if pair.rule.kind is Kind.MEET_TOGETHER
            or (pair.rule.kind in ROOM_TESTS and self._rooms_may_keep(pair))
        ]

    @cached_property
    def rules_for_all_students(self) -> list[ExamLink]:
        """Gives the hard rules that bind every two exams that share a student."""
        rules = (rule for rule in self.problem.rules if rule.each_student == () and not rule.exams)
        hard = (rule for rule in rules if rule.penalty is None and rule.kind not in ROOM_TESTS)
        return [ExamLink(rule, condition_among(rule, self.problem.exams)) for rule in hard]

    def links(self, first: int, second: int) -> list[ExamLink]:
        """Lists what binds the periods of two exams, but for the weighted costs of their students."""
        own = self.own_links.get(first, {}).get(second, [])
        return self.student_links + own if ordered(first, second) in self.shared else own

    def names(self, exams: Iterable[int]) -> tuple[str, ...]:
        return tuple(self.problem.exams[exam].id for exam in sorted(exams))

    def _numbered(self, pairs: Mapping[Pair, int]) -> dict[NumberedPair, int]:
        position = self.problem.position
        return {(position[first], position[second]): people for (first, second), people in pairs.items()}

    def _rule_links(self) -> Iterator[tuple[str, str, ExamLink]]:
        exam_by_id = self.problem.exam_by_id
        for pair in self.problem.rule_pairs:
            rule, first, second, times = pair
            if rule.kind is Kind.MAY_OVERLAP or (rule.kind in ROOM_TESTS and self._rooms_may_keep(pair)):
                continue
            condition = PeriodCondition(rule.kind, rule.args)
            if "minutes" in rule.kind.parameters:
                lengths = (exam_by_id[first].duration,), (exam_by_id[second].duration,)
                condition = PeriodCondition(rule.kind, rule.args, lengths)
            yield first, second, ExamLink(rule, condition, price(rule.penalty, times))
            if rule.kind is Kind.MEET_TOGETHER and not self._rooms_may_keep(pair):
                yield first, second, ExamLink(rule, PeriodCondition(Kind.SAME_ROOM))

    def _rooms_may_keep(self, pair: RulePair) -> bool:
        """Tells whether some choice of rooms might pass a rule's test of rooms."""
        both = (self.supply.requests[self.problem.position[name]] for name in (pair.first, pair.second))
        one, other = (pooled([r for r in requests if not r.needs.has_own_room])[0] for requests in both)
        if not (one and other):
            return True
        test = ROOM_TESTS.get(pair.rule.kind, RoomTest.SAME)
        if test is RoomTest.DIFFERENT:
            return (one | other).bit_count() > 1
        if test is RoomTest.SAME or one & other:
            return bool(one & other)
        here, there = (
            {self.problem.rooms[room].building for room in each_bit(rooms)} for rooms in (one, other)
        )
        return not here.isdisjoint(there)

    def _extra_time_links(self) -> Iterator[tuple[str, str, ExamLink]]:
        problem, periods = self.problem, range(len(self.problem.periods))
        reaches: dict[object, tuple[int, ...]] = {}
        found = {}
        for student, needs in problem.needs.items():
            for name in problem.exams_of.get(student, ()):
                exam = problem.exam_by_id[name]
                if (key := (exam.duration, needs.extra_percent, needs.extra_minutes)) not in reaches:
                    reach = tuple(problem.periods_touched(exam, period, needs)[-1] for period in periods)
                    reaches[key] = reach if reach != tuple(periods) else ()
                if reach := reaches[key]:
                    found.update(
                        {(name, other, reach): 0 for other in problem.exams_of[student] if other != name}
                    )
        kind = BreachKind.EXTRA_TIME_CLASH
        return (
            (first, second, ExamLink(kind, PeriodCondition(kind, reach))) for first, second, reach in found
        )

    def _instructor_links(self) -> Iterator[tuple[str, str, ExamLink]]:
        for (first, second), names in self.problem.shared_instructors.items():
            cost = price(self.clash_weight, len(names))
            yield first, second, ExamLink(BreachKind.CLASH, PeriodCondition(BreachKind.CLASH), cost)


def ordered(first: int, second: int) -> NumberedPair:
    return (first, second) if first < second else (second, first)


def condition_among(rule: ExamRule, exams: Iterable[Exam]) -> PeriodCondition:
    """Gives a condition that holds wherever a rule does between any two of these exams."""
    if "minutes" not in rule.kind.parameters:
        return PeriodCondition(rule.kind, rule.args)
    # Every such rule is easiest to keep with either the shortest or the longest exams.
    durations = {exam.duration for exam in exams}
    given = sorted(filter(None, durations))
    lengths = tuple(dict.fromkeys([*given[:1], *given[-1:], *(durations & {None})]))
    return PeriodCondition(rule.kind, rule.args, (lengths, lengths))
