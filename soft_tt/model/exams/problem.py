"""Defines the problem of an exam session, and works out what follows from it."""

import datetime
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import chain, combinations
from typing import Any, Self

from pydantic import Field, model_validator

from soft_tt.model.base import Frozen, Name
from soft_tt.model.exams.consistency import check_session
from soft_tt.model.exams.parts import (
    NO_NEEDS,
    Exam,
    ExamPeriod,
    ExamRoom,
    ExamWeights,
    Invigilator,
    Needs,
    Sitting,
)
from soft_tt.model.exams.rules import ExamRule, LoadLimit, RulePair
from soft_tt.model.kinds import Kind

Pair = tuple[str, str]  # two exams, in the order of the exams table


class ExamProblem(Frozen):
    """Holds the whole input for one exam session. It is checked when it is made, and cannot be changed."""

    name: str = ""
    calendar_name: str = ""  # tells this session's events from another's in a calendar
    timezone: str | None = None
    weights: ExamWeights = ExamWeights()
    periods: tuple[ExamPeriod, ...]
    rooms: tuple[ExamRoom, ...] = ()  # with none, no exam needs one
    exams: tuple[Exam, ...] = Field(repr=False)
    rules: tuple[ExamRule, ...] = ()
    load_limits: tuple[LoadLimit, ...] = ()
    needs: dict[Name, Needs] = Field(default_factory=dict, repr=False)  # by student
    # The students of each group. Where a group has only a size, the reader makes up an id for each member.
    groups: dict[Name, tuple[Name, ...]] = Field(default_factory=dict, repr=False)
    invigilators: tuple[Invigilator, ...] = ()
    students_per_invigilator: int = Field(50, ge=1)
    warnings: tuple[str, ...] = ()

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_session(self.periods, self.rooms, self.exams, self.rules, self.load_limits, self.invigilators)
        return self

    def replace(self, **changes: object) -> "ExamProblem":
        """Returns a changed copy, which is not checked again. `model_copy` would keep stale look-ups."""
        fields: dict[str, Any] = {name: getattr(self, name) for name in ExamProblem.model_fields} | changes
        return ExamProblem.model_construct(**fields)

    @cached_property
    def exam_by_id(self) -> dict[str, Exam]:
        return {exam.id: exam for exam in self.exams}

    @cached_property
    def room_by_id(self) -> dict[str, ExamRoom]:
        return {room.id: room for room in self.rooms}

    @cached_property
    def position(self) -> dict[str, int]:
        """Gives each exam's place in the exams table."""
        return {exam.id: number for number, exam in enumerate(self.exams)}

    @cached_property
    def exams_of(self) -> dict[str, list[str]]:
        """Gives the exams of each student, in the order of the exams table."""
        sits = defaultdict(list)
        for exam in self.exams:
            for student in exam.students:
                sits[student].append(exam.id)
        return dict(sits)

    @cached_property
    def shared(self) -> dict[Pair, int]:
        """Counts the students who sit both exams, for each pair that has any."""
        return Counter(chain.from_iterable(combinations(exams, 2) for exams in self.exams_of.values()))

    @cached_property
    def shared_instructors(self) -> dict[Pair, tuple[str, ...]]:
        """Finds who must be at both exams of a pair, as the instructor of one at least."""
        attends: dict[str, set[str]] = defaultdict(set)
        for exam in self.exams:
            for name in exam.instructors:
                attends[name].add(exam.id)
        excused = self._pairs_under(Kind.MAY_OVERLAP) | self._pairs_under(Kind.MEET_TOGETHER)
        found = defaultdict(list)
        for name, taught in attends.items():
            sat = set(self.exams_of.get(name, ()))
            for pair in combinations(sorted(taught | sat, key=self.position.__getitem__), 2):
                if not sat.issuperset(pair) and (pair not in excused or sat.intersection(pair)):
                    found[pair].append(name)
        return {pair: tuple(names) for pair, names in found.items()}

    @cached_property
    def clashing(self) -> dict[Pair, int]:
        """Counts the students and instructors who would have a clash if two exams shared a period."""
        people = dict(self.shared)
        for pair, names in self.shared_instructors.items():
            people[pair] = people.get(pair, 0) + len(names)
        return people

    @cached_property
    def company(self) -> dict[str, str]:
        """Names, for each exam, the first of those that it meets together with, which may be itself."""
        members = {exam.id: {exam.id} for exam in self.exams}
        for first, second in self._pairs_under(Kind.MEET_TOGETHER):
            joined = members[first] | members[second]
            members.update(dict.fromkeys(joined, joined))
        return {name: min(group, key=self.position.__getitem__) for name, group in members.items()}

    @cached_property
    def rule_pairs(self) -> list[RulePair]:
        return [pair for rule in self.rules for pair in self._pairs_of(rule)]

    @cached_property
    def largest(self) -> frozenset[str]:
        """Finds the exams that `late_large` is about. Of equally large ones, the first in the table count."""
        by_size = sorted(self.exams, key=lambda exam: -len(exam.students))
        return frozenset(exam.id for exam in by_size[: self.weights.late_large.exams])

    @cached_property
    def nested_rooms(self) -> dict[str, set[str]]:
        """Gives the rooms that are part of each room, or that it is part of, at any depth."""
        related: dict[str, set[str]] = {room.id: set() for room in self.rooms}
        for room in self.rooms:
            waiting = list(room.parents)
            while waiting:
                if (parent := waiting.pop()) != room.id and parent not in related[room.id]:
                    related[room.id].add(parent)
                    waiting += self.room_by_id[parent].parents
        for name, parents in [(name, set(rooms)) for name, rooms in related.items()]:
            for parent in parents:
                related[parent].add(name)
        return related

    @cached_property
    def day_of(self) -> list[int]:
        """Gives each period's day, counted through the calendar from the first period's."""
        return [(period.date - self.periods[0].date).days for period in self.periods]

    def runs_of_days(self, days: int) -> list[range]:
        """Lists the runs of so many calendar days within the session. A shorter session is one run."""
        return [range(first, first + days) for first in range(max(1, self.day_of[-1] + 2 - days))]

    def period_at(self, date: datetime.date, start: int) -> int | None:
        return self._period_numbers.get((date, start))

    def needs_of(self, student: str) -> Needs:
        return self.needs.get(student, NO_NEEDS)

    def pair(self, first: str, second: str) -> Pair:
        return (first, second) if self.position[first] < self.position[second] else (second, first)

    def students_of_both(self, first: str, second: str) -> list[str]:
        others = set(self.exam_by_id[second].students)
        return [student for student in self.exam_by_id[first].students if student in others]

    def sitting(self, exam: Exam, period: int, needs: Needs = NO_NEEDS) -> Sitting:
        """Gives the time of an exam in a period, for a student with these needs."""
        held = self.periods[period]
        return Sitting(
            period, held.date, held.start, held.start + needs.stretch(exam.duration or held.minutes)
        )

    def periods_touched(self, exam: Exam, period: int, needs: Needs = NO_NEEDS) -> range:
        """Gives the exam's own period, and the later ones that a student's extra time runs into."""
        sitting, last = self.sitting(exam, period, needs), period
        if sitting.end > self.sitting(exam, period).end:
            while last + 1 < len(self.periods) and self.periods[last + 1].overlaps(sitting):
                last += 1
        return range(period, last + 1)

    def is_long_enough(self, exam: Exam, period: int) -> bool:
        return (exam.duration or 0) <= self.periods[period].minutes

    def periods_for(self, exam: Exam) -> list[int]:
        """Lists the periods that are long enough for an exam, and not ruled out."""
        numbers = range(len(self.periods))
        return [n for n in numbers if n not in exam.ruled_out and self.is_long_enough(exam, n)]

    def needs_room(self, exam: Exam) -> bool:
        return bool(self.rooms) and exam.rooms != ()

    def suits(self, room: ExamRoom, exam: Exam, needs: Needs = NO_NEEDS) -> bool:
        """Tells whether a student with these needs may sit the exam in the room, seats and times aside."""
        is_listed = exam.rooms is None or room.id in exam.rooms or needs.has_own_room
        is_listed = is_listed and (not exam.kept_rooms or room.id in exam.kept_rooms)
        has_features = all(feature in room.features for feature in (*exam.features, *needs.features))
        return is_listed and has_features and room.id not in exam.barred_rooms

    @cached_property
    def _period_numbers(self) -> dict[tuple[datetime.date, int], int]:
        return {(period.date, period.start): number for number, period in enumerate(self.periods)}

    def _pairs_under(self, kind: Kind) -> set[Pair]:
        return {self.pair(*pair) for rule in self.rules if rule.kind is kind for pair in rule.pairs()}

    def _pairs_of(self, rule: ExamRule) -> Iterator[RulePair]:
        if rule.each_student is None:
            yield from (RulePair(rule, first, second, 1) for first, second in rule.pairs())
            return
        shared = self.shared
        if rule.each_student:
            lists = (self.exams_of.get(student, ()) for student in dict.fromkeys(rule.each_student))
            shared = Counter(pair for exams in lists for pair in combinations(exams, 2))
        pairs: Iterable[Pair] = rule.pairs() if rule.exams else shared
        for first, second in pairs:
            if students := shared.get(self.pair(first, second)):
                yield RulePair(rule, first, second, students)
