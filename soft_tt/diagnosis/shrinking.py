"""Shrinks an impossible problem to a few classes and constraints that cannot hold together.

This is a deletion filter: a part is dropped whenever branch and bound can still prove the rest impossible.
What is left is a minimal unsatisfiable subset, unless a proof was cut short for lack of time.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Literal

import numpy as np

from soft_tt.diagnosis.cause import Basis, Cause, Ground, grounds_of, hard_rules, ids
from soft_tt.diagnosis.group_member import Member, members_with_a_choice
from soft_tt.diagnosis.reasons import ImpossibleSet
from soft_tt.diagnosis.staffing.part import rules_with_a_choice, with_its_choice
from soft_tt.model.goal import Goal
from soft_tt.model.kinds import Family, Kind, Trait
from soft_tt.model.parts import Weights
from soft_tt.model.problem import Problem
from soft_tt.model.rules import ResourceLimit, Rule
from soft_tt.solver.arrays.flat import FlatProblem
from soft_tt.solver.arrays.ranges import owners
from soft_tt.solver.exact.prover import Prover
from soft_tt.solver.exact.tree import most_students
from soft_tt.solver.options import Options
from soft_tt.solver.rules.pruning import prune
from soft_tt.solver.timetable.setup import Setup

_SET_UP_NODES = 200  # making the arrays takes about as long
_MOST_MEMBERS = 8  # of groups, whose choice of sections is looked into
_MOST_UNSCHEDULED = 8  # classes with no meeting, which make a proof longer and seldom play a part
_MOST_BESIDE_A_MEMBER = 32  # other classes, which may be what holds the member's own in place


@dataclass(frozen=True)
class _Removable:
    """Names a part that can be left out of a problem, which only ever makes the problem easier."""

    kind: Literal[
        "class",
        "rule",
        "resource",
        "rooms",
        "walks",
        "caps",
        "course",
        "own rule",
        "choice",
        "limits",
        "wishes",
        "unscheduled",
    ]
    number: int = 0


def _numbers(parts: list[_Removable], kind: str) -> list[int]:
    return [part.number for part in parts if part.kind == kind]


class Refuter:
    """Looks for a cause while the search goes on in another thread, and keeps the one that it finds."""

    def __init__(self, flat: FlatProblem, options: Options) -> None:
        self.flat, self.options = flat, options
        self.cause: Cause | None = None
        self.ran_out_of_time = False

    def __call__(self, suspects: list[int], is_out_of_time: Callable[[], bool]) -> list[str]:
        """Returns the classes of the cause, or an empty list if none was found."""
        effort = 10 * (self.options.iterations or float("inf"))
        self.cause = Shrinker(self.flat, self.options.goal, is_out_of_time, effort).explain(suspects)
        self.ran_out_of_time = not self.cause and is_out_of_time()
        return [name for name in self.cause.basis.classes if name in self.flat.index] if self.cause else []


class Shrinker:
    """Proves a small part of a problem impossible, and then drops all that the proof can do without."""

    def __init__(
        self, flat: FlatProblem, goal: Goal, is_out_of_time: Callable[[], bool], effort: float
    ) -> None:
        """Takes the limits on the work. Each node of a proof uses one unit of `effort` for each class."""
        self.problem, self.is_out_of_time, self.effort = flat.problem, is_out_of_time, effort
        self.goal = goal.model_copy(update={"objective": "total"})
        self.rules = hard_rules(flat.problem)
        self.rules_without_a_choice = len(self.rules)
        self.rules += rules_with_a_choice(flat.problem)
        self.member: Member | None = None  # whose courses and own rules are among the parts
        data, names = flat.data, list(flat.index)
        pairs = np.stack([owners(data.links.start), data.links.other, data.links.fixed], axis=1)
        pairs = (
            pairs[(pairs[:, 0] < pairs[:, 1]) & (pairs[:, 2] > 0)]
            if self.goal.is_about_fairness
            else pairs[:0]
        )
        self.most_students = dict(zip(names, most_students(data, None).tolist()))
        self.certain_pairs = [(names[a], names[b], students) for a, b, students in pairs.tolist()]

    def explain(self, suspects: Sequence[int]) -> Cause | None:
        """Tries ever more classes and ever longer proofs. Returns None if nothing was proved.

        `suspects` lists every class, with those first that the search had most trouble with.
        """
        constraints = [_Removable("rule", number) for number in range(self.rules_without_a_choice)]
        constraints += [_Removable("resource", number) for number in range(len(self.problem.resources))]
        caps = [_Removable("caps")] if self.goal.is_about_fairness else []
        classes = [_Removable("class", number) for number in suspects]
        names = [self.problem.classes[number].id for number in suspects]
        members = members_with_a_choice(self.problem, names, _MOST_MEMBERS)
        staffing = self._staffing_parts()
        for nodes in (2_000, 20_000, 200_000):
            self.member = None
            for size in sorted({min(len(classes), 4**power) for power in range(1, 9)}):
                if cause := self._refute([*constraints, *caps], classes[:size], nodes):
                    return cause
            for size in sorted({min(len(classes), 4**power) for power in range(1, 4)}) if staffing else ():
                if cause := self._refute([*staffing, *constraints], classes[:size], nodes):
                    return cause
            for member in members:
                self.member = member
                own = [part for part, name in zip(classes, names) if name in member.person.classes]
                others = [part for part in classes[:_MOST_BESIDE_A_MEMBER] if part not in own]
                theirs = [_Removable("course", number) for number in range(len(member.parties))]
                theirs += [_Removable("own rule", number) for number in range(len(member.rules))]
                if cause := self._refute([*theirs, *constraints], [*own, *others], nodes):
                    return cause
        return None

    def _staffing_parts(self) -> list[_Removable]:
        """Lists the parts that a choice of instructors adds. There are none if a class may do without."""
        problem = self.problem
        if not problem.staffing.has_choice or problem.weights.unstaffed:
            return []
        parts = [_Removable("choice")]
        for number, one in enumerate(problem.instructors):
            if one.has_limits and one.penalty is None:
                parts.append(_Removable("limits", number))
            if any(wish.penalty is None for wish in one.wishes):
                parts.append(_Removable("wishes", number))
        parts += [
            _Removable("rule", number) for number in range(self.rules_without_a_choice, len(self.rules))
        ]
        if len(problem.unscheduled) <= _MOST_UNSCHEDULED:
            parts += [_Removable("unscheduled", number) for number in range(len(problem.unscheduled))]
        return parts

    def _refute(self, constraints: list[_Removable], classes: list[_Removable], nodes: int) -> Cause | None:
        """Proves these parts impossible if it can, and shrinks first the classes and then the constraints."""
        rooms = [_Removable("rooms"), _Removable("walks")] if self.problem.travel else [_Removable("rooms")]
        # Most contradictions need no rooms, and are proved far sooner without them.
        for kept in (constraints, [*constraints, *rooms]):
            if self._is_impossible([*kept, *classes], nodes + 3 * len(classes)):
                nodes = 2 * nodes + 3 * len(classes)
                few = self._shrink(kept, classes, nodes)
                return self._cause([*few, *self._shrink(few, self._touching(kept, few), nodes)])
        return None

    def _shrink(self, kept: list[_Removable], doubtful: list[_Removable], nodes: int) -> list[_Removable]:
        """Drops ever smaller runs of the doubtful parts, as long as what is left is still impossible."""
        run = max(1, len(doubtful) // 2)
        while True:
            for first in reversed(range(0, len(doubtful), run)):
                rest = doubtful[:first] + doubtful[first + run :]
                if self._is_impossible(kept + rest, nodes):
                    doubtful = rest
            if run == 1:
                return doubtful
            run //= 2

    def _touching(self, constraints: list[_Removable], classes: list[_Removable]) -> list[_Removable]:
        """Leaves out the rules that are about none of these classes."""
        names = {self.problem.classes[part.number].id for part in classes}
        return [
            part
            for part in constraints
            if part.kind != "rule" or names.intersection(self.rules[part.number].classes)
        ]

    def _is_impossible(self, parts: list[_Removable], nodes: int) -> bool:
        """Tells whether branch and bound proves these parts impossible within so many nodes."""
        classes = sum(part.kind == "class" for part in parts)
        if not classes or self.is_out_of_time() or self.effort < _SET_UP_NODES * classes:
            return False
        self.effort -= _SET_UP_NODES * classes
        flat = FlatProblem(self._only(parts))
        if not prune(flat.data):
            return True
        prover = Prover(Setup(flat, self.goal if _Removable("caps") in parts else Goal()), 0)
        best, chunk = prover.best, 1 + 5_000 // (classes + 20)
        while best.faults and not prover.is_done:
            if prover.tree.nodes > nodes or self.effort < 0 or self.is_out_of_time():
                return False
            prover.advance(0, chunk)
            self.effort -= chunk * classes
        return best.faults > 0

    def _only(self, parts: list[_Removable]) -> Problem:
        """Builds the problem that has just these parts, and no students but those of certain conflicts."""
        problem, has_rooms = self.problem, _Removable("rooms") in parts
        bare: dict[str, object] = {"parent": None, "instructors": (), "lesson_of": None, "groups": ()}
        bare |= {"needs": 0, "candidates": {}}
        if not has_rooms:
            bare["rooms"] = None
        classes = [problem.classes[number] for number in _numbers(parts, "class")]
        names = {cls.id for cls in classes}
        reduced = problem.replace(
            classes=tuple(
                cls.model_copy(update=bare | {"size": self.most_students[cls.id]}) for cls in classes
            ),
            rules=tuple(self._rules_among(names, parts)),
            resources=tuple(self._limits_among(names, parts)),
            weights=Weights(student=int(_Removable("caps") in parts), time=0, room=0, rule=0),
            enrollments={},
            groups=(),
            instructors=(),
            unscheduled=(),
            section_pins={},
            joint_enrollments=tuple(
                pair for pair in self.certain_pairs if pair[0] in names and pair[1] in names
            ),
            rooms=problem.rooms if has_rooms else (),
            travel=problem.travel if has_rooms and _Removable("walks") in parts else (),
        )
        if _Removable("choice") in parts:
            return with_its_choice(
                problem,
                reduced,
                [problem.unscheduled[number] for number in _numbers(parts, "unscheduled")],
                [rule for rule in self._named_rules(parts) if rule.kind.family is Family.INSTRUCTORS],
                self._instructors(parts, "limits"),
                self._instructors(parts, "wishes"),
            )
        courses, own_rules = _numbers(parts, "course"), _numbers(parts, "own rule")
        if self.member and (courses or own_rules):
            return self.member.added_to(reduced, courses, own_rules)
        return reduced

    def _named_rules(self, parts: list[_Removable]) -> list[Rule]:
        return [self.rules[number] for number in _numbers(parts, "rule")]

    def _instructors(self, parts: list[_Removable], kind: str) -> tuple[str, ...]:
        return tuple(self.problem.instructors[number].id for number in _numbers(parts, kind))

    def _rules_among(self, names: set[str], parts: list[_Removable]) -> Iterator[Rule]:
        """Cuts the rules down to these classes, and leaves out any that would then ask for more."""
        problem, has_rooms = self.problem, _Removable("rooms") in parts
        # Classes that meet together may share a room and an instructor, so that rule always stays.
        sets = {
            problem.mates[name][0].id: problem.mates[name] for name in sorted(names & problem.mates.keys())
        }
        for mates in sets.values():
            yield Rule(kind=Kind.MEET_TOGETHER, classes=ids(cls for cls in mates if cls.id in names))
        # Leaving out a permission would make the problem harder, so those always stay too.
        permissions = [rule for rule in problem.rules if rule.kind == Kind.MAY_OVERLAP]
        for rule in [*permissions, *self._named_rules(parts)]:
            if rule.kind.family is Family.INSTRUCTORS:
                continue
            members = tuple(name for name in rule.classes if name in names)
            # A class that is left out might have mended the rule, and rooms that are left out are all alike.
            needs_all_classes = rule.may_fall or rule.kind.has(Trait.CHAINED)
            lacks_rooms = not has_rooms and rule.kind.has(Trait.NEEDS_ROOMS)
            if members and not lacks_rooms and (members == rule.classes or not needs_all_classes):
                yield rule.model_copy(update={"classes": members})

    def _limits_among(self, names: set[str], parts: list[_Removable]) -> Iterator[ResourceLimit]:
        """Gives the limits on resources. A minimum is dropped if a class that could meet it is left out."""
        for number in _numbers(parts, "resource"):
            limit = self.problem.resources[number]
            has_all_users = all(cls.id in names for cls in self.problem.classes if cls.demand(limit.resource))
            yield limit if has_all_users else limit.model_copy(update={"min": 0})

    def _cause(self, parts: list[_Removable]) -> Cause:
        """Turns the parts that are left into a cause."""
        problem, member = self.problem, self.member
        classes = [problem.classes[number] for number in sorted(_numbers(parts, "class"))]
        timeless = [problem.unscheduled[number] for number in _numbers(parts, "unscheduled")]
        candidates = {name: None for some in (classes, timeless) for part in some for name in part.candidates}
        reason = ImpossibleSet(
            classes=(*ids(classes), *(item.id for item in timeless)),
            candidates=tuple(candidates) if _Removable("choice") in parts else None,
            limited=self._instructors(parts, "limits"),
            unavailable=self._instructors(parts, "wishes"),
            rules=tuple(self._named_rules(parts)),
            some_meet_together=any(problem.are_mates(a.id, b.id) for a, b in combinations(classes, 2)),
            resources=tuple(problem.resources[number] for number in _numbers(parts, "resource")),
            uses_rooms=_Removable("rooms") in parts,
            uses_walks=_Removable("walks") in parts,
            uses_caps=_Removable("caps") in parts,
            group=member.person.name if member else "",
            group_courses=tuple(member.parties[n].course for n in _numbers(parts, "course"))
            if member
            else (),
            group_rules=tuple(member.rules[n] for n in _numbers(parts, "own rule")) if member else (),
        )
        grounds = grounds_of(problem, reason.rules)
        if reason.uses_rooms:
            grounds |= Ground.ROOMS
        if reason.uses_caps and self.goal.ratio_cap is not None:
            grounds |= Ground.SIZES
        if reason.candidates is not None:
            grounds |= Ground.INSTRUCTORS | Ground.LOADS if reason.limited else Ground.INSTRUCTORS
        if reason.group_courses:
            grounds |= Ground.GROUPS
        return Cause(reason, Basis(reason.classes, grounds, reason.rules + reason.group_rules))
