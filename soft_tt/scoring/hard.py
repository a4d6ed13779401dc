"""Defines faults, and finds those of single classes, double bookings and resources."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from itertools import chain, combinations, product

from soft_tt.model.kinds import Kind
from soft_tt.model.parts import Class
from soft_tt.model.problem import Problem
from soft_tt.model.rules import ResourceLimit
from soft_tt.model.timetable import Placement
from soft_tt.phrases import count, listing
from soft_tt.scoring.resources import moments
from soft_tt.scoring.rules import Breach
from soft_tt.scoring.rules.pairs import cannot_attend_both


class FaultKind(StrEnum):
    """Tells which hard constraint is broken. The values are those of `kind` in the JSON report."""

    UNPLACED = "unplaced"
    TIME = "time"  # the class may not meet at its time
    ROOM = "room"  # the class may not use its room, or lacks one
    ROOM_CLOSED = "closed"
    ROOM_TAKEN = "room taken"
    INSTRUCTOR = "instructor"
    UNSTAFFED = "unstaffed"  # the class has fewer instructors than it needs
    CANDIDATE = "candidate"  # it has one who may not teach it, or too many
    LOAD_MINIMUM = "load minimum"
    LOAD_MAXIMUM = "load maximum"
    COURSES_MAXIMUM = "courses maximum"
    RULE = "rule"
    RESOURCE_MINIMUM = "resource minimum"
    RESOURCE_MAXIMUM = "resource maximum"
    SIZE = "size"  # the class has more students than it takes
    PIN = "pin"  # a student is not in the section that they are pinned to
    SECTIONING = "sectioning"
    CAP = "cap"  # the class has more conflicts than the options allow


@dataclass(frozen=True)
class Fault:
    """Records a broken hard constraint. `text` is only for showing: logic goes by the other fields."""

    kind: FaultKind
    classes: tuple[str, ...]  # a fault of staffing may name none, or one that has no meeting
    text: str
    walk: bool = False  # the classes do not overlap, but there is too little time to walk
    breach: Breach | None = field(default=None, compare=False, repr=False)  # if a rule is broken
    instructor: str = ""  # whose limit is broken, or who may not teach the class

    @property
    def is_room_unavailable(self) -> bool:
        """Tells whether the fault would go away in a room that is free."""
        return self.kind in (FaultKind.ROOM_TAKEN, FaultKind.ROOM_CLOSED)

    @property
    def is_a_groups_clash(self) -> bool:
        return self.breach is not None and self.breach.rule.is_a_groups_own


def cited(text: str, source: str) -> str:
    """Adds to a text the file and row where the thing is stated, if that is known."""
    return f"{text} ({source})" if source else text


def short_walk(problem: Problem, a: Placement, b: Placement) -> str:
    """Words the walk between two places, if that alone keeps a person from attending both."""
    if a.time.overlaps(b.time) or not cannot_attend_both(problem, a, b):
        return ""
    first, second = sorted((a, b), key=lambda placement: placement.time.start)
    return (
        f"the walk from {first.room} to {second.room} takes {count(problem.walk(a.room, b.room), 'minute')}, "
        f"and the break is {second.time.start - first.time.end}"
    )


def rule_fault(problem: Problem, placements: Mapping[str, Placement], breach: Breach) -> Fault:
    rule = cited(f"the required rule {breach.rule.label}", breach.rule.source)
    text = f"{rule} is broken by {listing(breach.classes)}"
    is_about_people = breach.rule.kind == Kind.SAME_ATTENDEES
    walk = short_walk(problem, *(placements[name] for name in breach.classes)) if is_about_people else ""
    if breach.rule.is_a_groups_own:
        how = "with no time to walk between them" if walk else "at once"
        text = f"{breach.rule.subject} has {listing(breach.classes)} {how}"
    return Fault(FaultKind.RULE, breach.classes, f"{text}: {walk}" if walk else text, bool(walk), breach)


def placement_faults(problem: Problem, cls: Class, placement: Placement) -> Iterator[Fault]:
    """Yields what is wrong with one class's place, wherever the others are."""
    time, room = placement
    when = problem.term.label(time)
    if time not in cls.times:
        text = cited(f"{cls.id} may not meet at {when}", cls.ruled_out.get(time, ""))
        yield Fault(FaultKind.TIME, (cls.id,), text)
    if room is None and None not in cls.room_choices:
        yield Fault(FaultKind.ROOM, (cls.id,), f"{cls.id} needs a room")
    elif room is not None and room not in (cls.rooms or {}):
        yield Fault(FaultKind.ROOM, (cls.id,), f"{cls.id} may not use room {room}")
    if room in problem.room_by_id:
        for closure, source in problem.closures(room).items():
            if closure.overlaps(time):
                yield Fault(
                    FaultKind.ROOM_CLOSED,
                    (cls.id,),
                    cited(f"room {room} is closed for {cls.id} at {when}", source),
                )
                break


def double_bookings(problem: Problem, placements: Mapping[str, Placement]) -> Iterator[Fault]:
    """Yields a fault for each two classes that need the same room or instructor at once."""
    in_room = defaultdict(list)
    for name, placement in placements.items():
        if placement.room is not None:
            in_room[placement.room].append(name)
    for room, names in in_room.items():
        others = [name for kin in problem.kin.get(room, ()) if kin > room for name in in_room.get(kin, ())]
        for a, b in chain(combinations(names, 2), product(names, others)):
            if placements[a].time.overlaps(placements[b].time) and not problem.may_share(a, b):
                yield room_fault(a, b, room, placements[b].room)
    for instructor, classes in problem.teaching.items():
        for a, b in combinations([cls.id for cls in classes if cls.id in placements], 2):
            yield from instructor_faults(problem, placements, instructor, a, b)


def room_fault(a: str, b: str, room: str | None, other_room: str | None) -> Fault:
    where = f"room {room}" if room == other_room else f"rooms {room} and {other_room}, which overlap,"
    return Fault(FaultKind.ROOM_TAKEN, (a, b), f"{a} and {b} are in {where} at once")


def instructor_faults(
    problem: Problem, placements: Mapping[str, Placement], instructor: str, a: str, b: str
) -> Iterator[Fault]:
    if cannot_attend_both(problem, placements[a], placements[b]) and not problem.may_share(a, b):
        walk = short_walk(problem, placements[a], placements[b])
        how = f"with no time to walk between them: {walk}" if walk else "at once"
        yield Fault(
            FaultKind.INSTRUCTOR, (a, b), f"instructor {instructor} teaches {a} and {b} {how}", bool(walk)
        )


def resource_faults(
    problem: Problem, limits: Iterable[ResourceLimit], placements: Mapping[str, Placement]
) -> Iterator[Fault]:
    """Yields a fault for each set of classes with which a resource is over or under its limit."""
    for limit in limits:
        seen = set()
        for moment in moments(problem, limit, placements):
            if moment.used < limit.min:
                kind, bound = FaultKind.RESOURCE_MINIMUM, f"at least {limit.min}"
            elif limit.max is not None and moment.used > limit.max:
                kind, bound = FaultKind.RESOURCE_MAXIMUM, f"at most {limit.max}"
            else:
                continue
            if moment.users not in seen:
                seen.add(moment.users)
                when = moment.label(problem.term)
                text = f"{moment.used} of resource {limit.resource} in use on {when}, and it must be {bound}"
                yield Fault(kind, moment.users, cited(text, limit.source))
