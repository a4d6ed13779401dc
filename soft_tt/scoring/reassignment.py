"""Prices a change of instructors, by scoring only the people and the classes that it touches."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import combinations

from soft_tt.model.instructors import Instructor
from soft_tt.model.problem import Problem
from soft_tt.model.staffing.filling import with_wishes
from soft_tt.model.staffing.posts import Post
from soft_tt.model.staffing.staffing import by_lesson
from soft_tt.model.timetable import Timetable
from soft_tt.scoring import hard, staffing
from soft_tt.scoring.assessment import room_penalty
from soft_tt.scoring.hard import Fault, FaultKind
from soft_tt.scoring.rules import Breach, breaches
from soft_tt.scoring.rules.pairs import cannot_attend_both
from soft_tt.scoring.staffing import Workload

Choices = Mapping[Post, tuple[str, ...]]  # all who are chosen for each of some posts


@dataclass(frozen=True)
class Reassignment:
    """Holds what other instructors would cost, with every class staying in its place."""

    choices: Choices  # the first is the post that was asked about
    joining: str  # who is new to that post, if anybody is
    difference: int  # in the total
    faults: list[Fault]  # the hard constraints that it would break, or break further
    workloads: dict[str, Workload]  # afterwards, of those who gain or lose a class


def reassigned(problem: Problem, timetable: Timetable, choices: Choices) -> Timetable:
    everybody = problem.stated.staffing.choices(timetable) | dict(choices)
    return replace(timetable, instructors=by_lesson(everybody))


class Reassignments:
    """Prices changes to the instructors of one timetable."""

    def __init__(self, problem: Problem, timetable: Timetable) -> None:
        self._problem, self.timetable = problem.stated, timetable
        self._staffing, self._placements = self._problem.staffing, timetable.placements
        self._chosen, self._taught = self._staffing.choices(timetable), self._staffing.taught(timetable)

    def chosen(self, post: Post) -> tuple[str, ...]:
        return self._chosen.get(post, ())

    def workload(self, name: str, choices: Choices | None = None) -> Workload:
        """Gives what an instructor teaches now, or would after these choices."""
        posts = dict(self._taught.get(name, {}))
        for post, names in (choices or {}).items():
            if name in names:
                posts[post] = post.share
            elif name not in post.given:
                posts.pop(post, None)
        return Workload(self._staffing.instructors.get(name) or Instructor(id=name), posts)

    def alternatives(self, post: Post) -> list[Reassignment]:
        """Prices each other candidate, in an empty place or else instead of each one who is chosen."""
        now = self.chosen(post)
        stays = [now] if len(now) < post.needs else list(combinations(now, len(now) - 1))
        found = [
            self.price({post: (*kept, name)}) for name in post.candidates if name not in now for kept in stays
        ]
        return sorted(found, key=lambda one: (bool(one.faults), one.difference))

    def swaps(self, post: Post) -> list[Reassignment]:
        """Lists the valid exchanges of one instructor with another class, the cheapest first."""
        mine = self.chosen(post)
        found = [
            self.price(
                {post: _exchanged(mine, leaving, joining), other: _exchanged(theirs, joining, leaving)}
            )
            for joining in post.candidates
            if joining not in mine
            for other in self._taught.get(joining, {})
            if joining in (theirs := self.chosen(other))
            for leaving in mine
            if leaving in other.candidates and leaving not in theirs
        ]
        return sorted((one for one in found if not one.faults), key=lambda one: one.difference)

    def price(self, choices: Choices) -> Reassignment:
        people = [name for post, names in choices.items() for name in sorted({*names} ^ {*self.chosen(post)})]
        before = {name: self.workload(name) for name in people}
        after = {name: self.workload(name, choices) for name in people}
        old_cost, old = self._cost({post: self.chosen(post) for post in choices}, before)
        new_cost, new = self._cost(choices, after)
        faults = [fault for key, (excess, fault) in new.items() if key not in old or excess > old[key][0]]
        first, names = next(iter(choices.items()))
        joining = next((name for name in names if name not in self.chosen(first)), "")
        return Reassignment(choices, joining, new_cost - old_cost, faults, after)

    def _cost(
        self, choices: Choices, workloads: Mapping[str, Workload]
    ) -> tuple[int, dict[object, tuple[float, Fault]]]:
        """Gives the cost that depends on these posts and people, and their faults, each with its extent."""
        problem, weights = self._problem, self._problem.weights
        cost = weights.teaching * sum(one.choice_penalty + one.limit_penalty for one in workloads.values())
        faults: dict[object, tuple[float, Fault]] = {}
        for post, names in choices.items():
            missing = max(0, post.needs - len(names))
            cost += weights.unstaffed * missing
            if missing and not weights.unstaffed:
                faults[post] = missing, staffing.unstaffed_fault(post, missing)
            own_cost, own_faults = self._in_its_places(post, names)
            cost += own_cost
            own_faults += [fault for name in names for fault in self._clashes(post, workloads.get(name))]
            faults |= {
                (fault.kind, frozenset(fault.classes), fault.instructor): (1, fault) for fault in own_faults
            }
        for name, workload in workloads.items():
            who = workload.instructor
            for fault in staffing.limit_faults(workload):
                is_of_courses = fault.kind is FaultKind.COURSES_MAXIMUM
                excess = workload.courses if is_of_courses else float(who.load_outside(workload.load))
                faults[fault.kind, name] = excess, fault
        for key, breach in self._breaches(choices, workloads):
            cost += weights.rule * breach.penalty
            if breach.rule.penalty is None:
                faults[key] = breach.excess, hard.rule_fault(problem, self._placements, breach)
        return cost, faults

    def _in_its_places(self, post: Post, names: tuple[str, ...]) -> tuple[int, list[Fault]]:
        """Prices the times and rooms of a post's lessons, under the wishes of these people."""
        problem, weights = self._problem, self._problem.weights
        cost, faults = 0, list(staffing.choice_faults(post, names))
        for lesson in post.lessons:
            if place := self._placements.get(lesson.id):
                own = {"times": {t: n for t, n in lesson.times.items() if t == place.time}}
                cls = with_wishes(self._staffing, lesson.model_copy(update=own), names)
                cost += weights.time * cls.times.get(place.time, 0)
                cost += weights.room * room_penalty(problem, cls, place)
                faults += hard.placement_faults(problem, cls, place)
        return cost, faults

    def _clashes(self, post: Post, workload: Workload | None) -> Iterator[Fault]:
        """Yields what keeps an instructor from a post: their other classes, and those that they attend."""
        if not workload:
            return
        problem, placements, name = self._problem, self._placements, workload.instructor.id
        theirs = [lesson for other in workload.posts for lesson in other.ids if lesson in placements]
        student = self._staffing.students.get(name)
        attended = (
            [lesson for lesson in student.attended(self.timetable) if lesson in placements] if student else []
        )
        for lesson in filter(placements.__contains__, post.ids):
            for other in theirs:
                if other != lesson:
                    for fault in hard.instructor_faults(problem, placements, name, lesson, other):
                        yield replace(fault, instructor=name)
            for other in attended:
                if other == lesson:
                    text = f"{name} attends {lesson}, and so cannot teach it"
                    yield Fault(FaultKind.INSTRUCTOR, (lesson,), text, instructor=name)
                elif not problem.may_share(lesson, other) and cannot_attend_both(
                    problem, placements[lesson], placements[other]
                ):
                    text = f"{name} cannot both teach {lesson} and attend {other}"
                    yield Fault(FaultKind.INSTRUCTOR, (lesson, other), text, instructor=name)

    def _breaches(
        self, choices: Choices, workloads: Mapping[str, Workload]
    ) -> Iterator[tuple[object, Breach]]:
        """Yields the broken rules that are about these people, or compare these posts, each with a key."""
        problem = self._problem

        def teachers(post: Post) -> set[str]:
            return {*post.given, *choices.get(post, self.chosen(post))}

        for rule in self._staffing.rules:
            if any(self._staffing.post_of[name] in choices for name in rule.classes):
                for a, b in self._staffing.pairs(rule):
                    is_touched = a in choices or b in choices
                    if is_touched and not staffing.instructors_agree(rule.kind, teachers(a), teachers(b)):
                        yield (id(rule), a, b), Breach(rule, (a.ids[0], b.ids[0]), rule.penalty or 0)
        for rule in problem.rulebook.if_taught:
            if not workloads.keys().isdisjoint(rule.taught_by):
                posts = (
                    post
                    for name in rule.taught_by
                    for post in (workloads.get(name) or self.workload(name)).posts
                )
                if own := problem.rulebook.as_taught(rule, {name for post in posts for name in post.ids}):
                    for breach in breaches(problem, own, self._placements):
                        yield (id(rule), breach.classes if rule.kind.is_pairwise else ()), breach


def _exchanged(names: tuple[str, ...], leaving: str, joining: str) -> tuple[str, ...]:
    return tuple(joining if name == leaving else name for name in names)
