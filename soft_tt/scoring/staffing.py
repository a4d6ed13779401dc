"""Scores who teaches what: the penalties of those chosen, their loads, and the places that stay empty."""

from collections.abc import Iterator, Set
from dataclasses import dataclass, field
from fractions import Fraction
from math import ceil

from soft_tt.model.instructors import Instructor, spell_load
from soft_tt.model.kinds import Kind
from soft_tt.model.problem import Problem
from soft_tt.model.staffing.posts import Post
from soft_tt.model.timetable import Timetable
from soft_tt.phrases import count, listing
from soft_tt.scoring.hard import Fault, FaultKind, cited
from soft_tt.scoring.rules import Breach


@dataclass(frozen=True)
class Workload:
    """Holds what one instructor teaches, given or chosen."""

    instructor: Instructor
    posts: dict[Post, Fraction]  # each with their share of its load

    @property
    def load(self) -> Fraction:
        return sum(self.posts.values(), Fraction(0))

    @property
    def courses(self) -> int:
        return len({post.course for post in self.posts})

    @property
    def choice_penalty(self) -> int:
        """Adds up the penalties of the posts that they were chosen for."""
        return sum(post.candidates.get(self.instructor.id, 0) for post in self.posts)

    @property
    def limit_penalty(self) -> int:
        """Gives the penalty for all that lies outside soft limits, rounded up so that no excess is free."""
        who = self.instructor
        return ceil((who.penalty or 0) * (who.load_outside(self.load) + who.courses_outside(self.courses)))


@dataclass(frozen=True)
class StaffingResult:
    """Holds what the scorer found of the instructors. It is empty unless `Staffing.is_active`."""

    workloads: dict[str, Workload] = field(default_factory=dict)  # of everybody, even with nothing to teach
    unstaffed: dict[Post, int] = field(default_factory=dict)  # how many more each needs
    breaches: list[Breach] = field(default_factory=list)  # of `Staffing.rules`, hard and soft
    faults: list[Fault] = field(default_factory=list)  # all but those of the breaches

    @property
    def penalty(self) -> int:
        """Gives the teaching penalty, before its weight."""
        return sum(one.choice_penalty + one.limit_penalty for one in self.workloads.values())


def assess_staffing(problem: Problem, timetable: Timetable) -> StaffingResult:
    """Scores the choice of instructors. What it does to times and rooms is scored on `Problem.staffed`."""
    staffing = problem.stated.staffing
    if not staffing.is_active:
        return StaffingResult()
    taught, choices = staffing.taught(timetable), staffing.choices(timetable)
    known = staffing.instructors | {
        name: Instructor(id=name) for name in taught.keys() - staffing.instructors
    }
    workloads = {name: Workload(who, taught.get(name, {})) for name, who in known.items()}
    lacking = {post: post.needs - len(choices.get(post, ())) for post in staffing.open_posts}
    unstaffed = {post: missing for post, missing in lacking.items() if missing > 0}
    faults = [fault for post, names in choices.items() for fault in choice_faults(post, names)]
    if not problem.weights.unstaffed:
        faults += [
            unstaffed_fault(post, missing)
            for post, missing in unstaffed.items()
            if not post.lessons or any(name in timetable.placements for name in post.ids)
        ]
    faults += [fault for workload in workloads.values() for fault in limit_faults(workload)]

    def teachers(post: Post) -> set[str]:
        return {*post.given, *choices.get(post, ())}

    broken = [
        Breach(rule, (a.ids[0], b.ids[0]), rule.penalty or 0)
        for rule in staffing.rules
        for a, b in staffing.pairs(rule)
        if not instructors_agree(rule.kind, teachers(a), teachers(b))
    ]
    return StaffingResult(workloads, unstaffed, broken, faults)


def instructors_agree(kind: Kind, one: Set[str], other: Set[str]) -> bool:
    """Tells whether a rule on instructors holds between two classes that these people teach."""
    match kind:
        case Kind.SAME_INSTRUCTOR:
            return one <= other or other <= one
        case Kind.DIFFERENT_INSTRUCTOR:
            return one.isdisjoint(other)
    raise ValueError(f"{kind} is not a rule on instructors")


def choice_faults(post: Post, chosen: tuple[str, ...]) -> Iterator[Fault]:
    for name in chosen:
        if name not in post.candidates:
            text = f"{name} is not among those who may teach {post.name}"
            yield Fault(FaultKind.CANDIDATE, post.ids, text, instructor=name)
    if len(chosen) > post.needs:
        text = f"{post.name} has {listing(chosen)}, and needs only {count(post.needs, 'instructor')}"
        yield Fault(FaultKind.CANDIDATE, post.ids, text)


def unstaffed_fault(post: Post, missing: int) -> Fault:
    has_some = post.given or missing < post.needs
    what = f"needs {count(missing, 'more instructor')}" if has_some else "has no instructor"
    return Fault(FaultKind.UNSTAFFED, post.ids, f"{post.name} {what}")


def limit_faults(workload: Workload) -> Iterator[Fault]:
    """Yields a fault for each hard limit that an instructor's teaching breaks."""
    who, load = workload.instructor, workload.load
    if who.penalty is not None:
        return
    has, found = f"a load of {spell_load(load)}", []
    if load < who.min_load:
        found.append((FaultKind.LOAD_MINIMUM, f"{has}, below their min_load of {spell_load(who.min_load)}"))
    if who.max_load is not None and load > who.max_load:
        found.append((FaultKind.LOAD_MAXIMUM, f"{has}, above their max_load of {spell_load(who.max_load)}"))
    if who.courses_outside(workload.courses):
        courses = count(workload.courses, "course")
        found.append((FaultKind.COURSES_MAXIMUM, f"{courses}, above their max_courses of {who.max_courses}"))
    classes = tuple(name for post in workload.posts for name in post.ids)
    for kind, what in found:
        yield Fault(kind, classes, cited(f"instructor {who.id} has {what}", who.source), instructor=who.id)
