"""Builds the tallies that depend on who teaches, and the gates through which they count their classes."""

from collections import Counter, defaultdict
from collections.abc import Iterator

import numpy as np

from soft_tt.model.kinds import Kind, Trait
from soft_tt.model.problem import Problem
from soft_tt.model.rules import Rule
from soft_tt.solver.arrays.data import BROKEN, NONE
from soft_tt.solver.arrays.idle import Members
from soft_tt.solver.arrays.ranges import starts_of
from soft_tt.solver.arrays.specs import SpecBuilder
from soft_tt.solver.arrays.staff.data import DutyArrays, GateArrays
from soft_tt.solver.arrays.staff.posts import Candidacy
from soft_tt.solver.arrays.tallies import SeatFinder

_OUTWEIGHS = 1 << 10  # more than all the instructors of one class
Wanted = Iterator[tuple[int, Members]]  # the spec and the members of each tally


class GateBuilder:
    """Numbers the gates as tallies ask for them. Their seats come after those of the students."""

    def __init__(
        self, problem: Problem, index: dict[str, int], candidacies: list[Candidacy], first_seat: int
    ) -> None:
        self.problem, self.index, self.first_seat = problem, index, first_seat
        self._candidacies = candidacies
        self._of_lesson: dict[str, dict[str, int]] = defaultdict(dict)  # lesson -> instructor -> candidacy
        for number, (post, name) in enumerate(candidacies):
            for lesson in post.lessons:
                self._of_lesson[lesson.id][name] = number
        # The class, the count with nobody chosen, and what each candidacy adds -> the gate.
        self._gates: dict[tuple[int, int, tuple[tuple[int, int], ...]], int] = {}

    def tallies(
        self, specs: SpecBuilder, seat_of: SeatFinder, duties: DutyArrays
    ) -> Counter[tuple[int, Members]]:
        """Count how often each tally is wanted."""
        return Counter(
            [*self._of_rules(specs), *self._of_students(specs, seat_of), *self._of_room_wishes(specs, duties)]
        )

    def build(self) -> GateArrays:
        """Return the gates that have been asked for so far."""
        rows = [(source, gate, amount) for key, gate in self._gates.items() for source, amount in key[2]]
        candidacy, gate, amount = np.array(sorted(rows), np.int64).reshape(-1, 3).T
        return GateArrays(
            first_seat=self.first_seat,
            cls=[cls for cls, _, _ in self._gates],
            given_count=[count for _, count, _ in self._gates],
            start=starts_of(candidacy, len(self._candidacies)),
            gate=gate,
            amount=amount,
        )

    def _member(self, lesson: str, people: tuple[str, ...], unless: str | None = None) -> tuple[int, int]:
        """Make a member that counts while one of these people teaches it, and none teaches `unless`."""
        given, amounts = 0, Counter[int]()
        for name, amount in ((lesson, 1), (unless, -_OUTWEIGHS)):
            if name is not None:
                given += amount * len(set(people).intersection(self.problem.class_by_id[name].instructors))
                for person in self._of_lesson[name].keys() & people:
                    amounts[self._of_lesson[name][person]] += amount
        if given > 0 and min(amounts.values(), default=0) >= 0:
            return self.index[lesson], NONE
        key = self.index[lesson], given, tuple(sorted(amounts.items()))
        return self.index[lesson], self.first_seat + self._gates.setdefault(key, len(self._gates))

    def _of_rules(self, specs: SpecBuilder) -> Wanted:
        """Yield the tallies of `Rulebook.if_taught`. Classes that meet together are one meeting in a day."""
        problem = self.problem
        for rule in problem.rulebook.if_taught:
            if rule.penalty is None or rule.penalty * problem.weights.rule:
                leads = {}
                if not rule.kind.is_pairwise and not rule.kind.has(Trait.ORDERED):
                    riders = filter(problem.rides_along, rule.classes)
                    leads = {name: problem.mates[name][0].id for name in riders}
                    leads = {name: lead for name, lead in leads.items() if lead in rule.classes}
                members = (self._member(name, rule.taught_by, leads.get(name)) for name in rule.classes)
                yield specs.of_rule(rule), tuple(members)

    def _of_students(self, specs: SpecBuilder, seat_of: SeatFinder) -> Wanted:
        """Yield the tallies that keep a student's teaching apart from each section that they might get."""
        apart = Rule(kind=Kind.SAME_ATTENDEES, classes=())
        never = Rule(kind=Kind.DIFFERENT_TIME, classes=())  # No class keeps this rule with itself.
        for name, person in self.problem.staffing.students.items():
            lessons = [cls.id for post in self.problem.staffing.open_to[name] for cls in post.lessons]
            for section in (section for section, holder in person.classes.items() if holder):
                attended = self.index[section], seat_of(False, name, section)
                if others := [self._member(lesson, (name,)) for lesson in lessons if lesson != section]:
                    yield specs.of_rule(apart), (attended, *others)
                if section in lessons:
                    yield specs.of_rule(never), (attended, self._member(section, (name,)))

    def _of_room_wishes(self, specs: SpecBuilder, duties: DutyArrays) -> Wanted:
        """Yield, for each duty with wishes about rooms, a tally of its penalties and one of its bans."""
        is_prohibited = duties.room_cost >= BROKEN
        specs_of_row = [
            [
                specs.of_room_wish(excess, is_hard)
                for excess, is_hard in ((costs % BROKEN, False), (bans, True))
                if excess.any()
            ]
            for costs, bans in zip(duties.room_cost, is_prohibited)
        ]
        taught = ((cls.id, name) for post, name in self._candidacies for cls in post.lessons)
        for (lesson, name), row in zip(taught, duties.room_row.tolist()):
            for spec in specs_of_row[row]:
                yield spec, (self._member(lesson, (name,)),)
