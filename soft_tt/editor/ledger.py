"""The running costs of a timetable under edit. A change is scored by looking only at what it touches."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from copy import copy
from dataclasses import replace
from functools import cached_property

from soft_tt.editor.links import Links
from soft_tt.editor.records import Changes, Costs
from soft_tt.editor.usage import Strain, Usage
from soft_tt.model.goal import Goal
from soft_tt.model.kinds import Family
from soft_tt.model.problem import Problem
from soft_tt.model.rules import ResourceLimit
from soft_tt.model.solution import Score
from soft_tt.model.subject import Role
from soft_tt.model.timetable import Placement
from soft_tt.reports.costs import parts_of
from soft_tt.scoring import hard
from soft_tt.scoring.assessment import Assessment, cap_faults, missing_seats, room_penalty
from soft_tt.scoring.hard import Fault, FaultKind
from soft_tt.scoring.idle import total_idle, weekly_hours
from soft_tt.scoring.rules import Breach, breaches
from soft_tt.scoring.rules.pairs import cannot_attend_both, pair_holds
from soft_tt.scoring.sectioning import sectioning_faults
from soft_tt.scoring.staffing import unstaffed_fault

# Another room at the same time would cure these.
ROOM_FAULTS = (FaultKind.ROOM, FaultKind.ROOM_CLOSED, FaultKind.ROOM_TAKEN)
_STAFFING_FAULTS = (
    FaultKind.UNSTAFFED,
    FaultKind.CANDIDATE,
    FaultKind.LOAD_MINIMUM,
    FaultKind.LOAD_MAXIMUM,
    FaultKind.COURSES_MAXIMUM,
)
_CACHED = ("conflicts", "costs", "faults", "idle_minutes")


class Ledger:
    """Lists all that a timetable costs and breaks. It never changes: `after` gives a new one."""

    def __init__(self, result: Assessment, goal: Goal) -> None:
        self.links, self.problem = Links(result, goal), result.problem
        problem, self.placements = result.problem, result.timetable.placements
        self._first_score = score = result.score()
        self._time, self._room, self._seats = score.time_penalty, score.room_penalty, score.capacity_penalty
        self.clashes = {(clash.a, clash.b): clash.students for clash in result.clashes}
        self.staffing = result.staffing  # No move changes it. Other instructors get a new ledger.
        broken = [
            b for b in (*result.breaches, *result.unmet) if b.rule.kind.family is not Family.INSTRUCTORS
        ]
        self.pair_breaches = [breach for breach in broken if breach.rule.kind.is_pairwise]
        self.set_breaches = {id(b.rule): b for b in broken if not b.rule.kind.is_pairwise}
        self.place_faults: list[Fault] = []  # of a class's own time and room, and double bookings
        self.strains: dict[ResourceLimit, Strain] = dict.fromkeys(problem.resources, Strain())
        self._seating_faults: list[Fault] = []
        if len(result.faults) > len(result.unplaced):
            for name, place in self.placements.items():
                self.place_faults += hard.placement_faults(problem, problem.class_by_id[name], place)
            self.place_faults += hard.double_bookings(problem, self.placements)
            self.strains = self._strains(problem.resources)
            self._seating_faults = list(map(_without_student, sectioning_faults(problem, result.timetable)))
        # Idle time is slow to count, so it is brought up to date only when somebody asks for it.
        self._idle_known = self.placements, result.idle_minutes
        self._moved_since = frozenset[str]()

    def after(self, changes: Changes) -> "Ledger":
        new, moved = copy(self), changes.keys()
        for name in _CACHED:
            vars(new).pop(name, None)
        if "idle_minutes" in vars(self):
            new._idle_known, new._moved_since = (self.placements, self.idle_minutes), frozenset()
        new._moved_since = new._moved_since.union(moved)
        new.placements = dict(self.placements)
        new.clashes = {(a, b): n for (a, b), n in self.clashes.items() if a not in moved and b not in moved}
        new.pair_breaches = [breach for breach in self.pair_breaches if moved.isdisjoint(breach.classes)]
        new.place_faults = [fault for fault in self.place_faults if moved.isdisjoint(fault.classes)]
        for name in moved & self.placements.keys():
            new._count_own_costs(name, new.placements.pop(name), -1)
        for name, place in changes.items():
            if place:
                new._put(name, place)
        new.set_breaches = dict(self.set_breaches)
        for key, rule in {id(rule): rule for name in moved for rule in self.links.set_rules(name)}.items():
            new.set_breaches.pop(key, None)
            for breach in breaches(self.problem, rule, new.placements):
                new.set_breaches[key] = breach
        new.strains = self.strains | new._strains({lim for name in moved for lim in self.links.limits(name)})
        return new

    def _put(self, name: str, place: Placement) -> None:
        """Adds a class, with all that it costs and breaks beside those that are placed so far."""
        problem, links, placements = self.problem, self.links, self.placements
        self._count_own_costs(name, place, 1)
        self.place_faults += hard.placement_faults(problem, problem.class_by_id[name], place)
        if kin := problem.kin.get(place.room or ""):
            self.place_faults += [
                hard.room_fault(name, other, place.room, room)
                for other, (time, room) in placements.items()
                if room in kin and time.overlaps(place.time) and not problem.may_share(name, other)
            ]
        placements[name] = place
        for instructor, other in links.colleagues(name):
            if other in placements:
                self.place_faults += hard.instructor_faults(problem, placements, instructor, name, other)
        for other, students in links.shared_students[name].items():
            if other in placements and cannot_attend_both(problem, place, placements[other]):
                self.clashes[min(name, other), max(name, other)] = students
        self.pair_breaches += [
            Breach(rule, (a, b), rule.penalty or 0)
            for rule, a, b in links.rule_pairs(name)
            if a in placements and b in placements
            if not pair_holds(problem, rule, placements[a], placements[b])
        ]

    def _count_own_costs(self, name: str, place: Placement, sign: int) -> None:
        cls = self.problem.class_by_id[name]
        self._time += sign * cls.times.get(place.time, 0)
        self._room += sign * room_penalty(self.problem, cls, place)
        self._seats += sign * missing_seats(self.problem, cls, place)

    def _strains(self, limits: Iterable[ResourceLimit]) -> dict[ResourceLimit, Strain]:
        return {limit: Usage(self.problem, limit, self.placements).strain for limit in limits}

    @cached_property
    def idle_minutes(self) -> int:
        known, minutes = self._idle_known
        weeks = list({id(w): w for name in self._moved_since for w in self.links.weeks[name]}.values())
        attended = {name for week in weeks for name in week.classes}
        for sign, places in ((-1, known), (1, self.placements)) if weeks else ():
            theirs = {name: places[name] for name in attended if name in places}
            minutes += sign * total_idle(self.problem, theirs, weeks)
        return minutes

    @cached_property
    def conflicts(self) -> Counter[str]:
        """For each class, the students' conflicts that it is part of."""
        conflicts: Counter[str] = Counter()
        for (a, b), students in self.clashes.items():
            conflicts[a] += students
            conflicts[b] += students
        return conflicts

    @property
    def breaches(self) -> list[Breach]:
        return [*self.pair_breaches, *self.set_breaches.values(), *self.staffing.breaches]

    @property
    def unplaced(self) -> list[str]:
        return [name for name in self.problem.class_by_id if name not in self.placements]

    @property
    def total(self) -> int:
        idle = weekly_hours(self.problem, self.idle_minutes) if self.problem.weights.idle else 0
        return self._score(idle, 0).total

    @cached_property
    def costs(self) -> Costs:
        idle = weekly_hours(self.problem, self.idle_minutes)
        score = self._score(idle, max(self.conflicts.values(), default=0))
        return Costs(score, parts_of(score, self.problem), len(self.unplaced), len(self.faults))

    def _score(self, idle_hours: int, worst: int) -> Score:
        parts = {
            "student_conflicts": sum(self.clashes.values()),
            "time_penalty": self._time,
            "room_penalty": self._room,
            "rule_penalty": sum(breach.penalty for breach in self.breaches),
            "capacity_penalty": self._seats,
            "idle_hours": idle_hours,
            "worst_class_conflicts": worst,
        }
        score = self._first_score.model_copy(update=parts)
        return score.model_copy(update={"total": sum(parts_of(score, self.problem).values())})

    @cached_property
    def faults(self) -> list[Fault]:
        """Every broken hard constraint, but for the classes that are not placed."""
        strained = [limit for limit in self.problem.resources if any(self.strains[limit])]
        return [
            *self.place_faults,
            *rule_faults(self.problem, self.placements, self.breaches),
            *hard.resource_faults(self.problem, strained, self.placements),
            *self._seating_faults,
            *self._staffing_faults(),
            *self.cap_faults(self.conflicts),
        ]

    def _staffing_faults(self) -> list[Fault]:
        """Lists the faults of who teaches what. A class in the tray needs no instructor yet."""
        faults = [fault for fault in self.staffing.faults if fault.kind is not FaultKind.UNSTAFFED]
        return faults + [
            unstaffed_fault(post, missing)
            for post, missing in self.staffing.unstaffed.items()
            if not self.problem.weights.unstaffed
            and (not post.lessons or any(name in self.placements for name in post.ids))
        ]

    def cap_faults(self, conflicts: Counter[str]) -> Iterator[Fault]:
        if self.links.goal.is_about_fairness:
            yield from cap_faults(self.links.result, conflicts, self.links.goal)

    def newly_broken(self, old: "Ledger", moved: Collection[str]) -> list[Fault]:
        """Finds what the moves since `old` break. A fault that was there, and is no worse, is left out."""
        links, placements = self.links, self.placements
        local = [*self.place_faults, *rule_faults(self.problem, placements, self.pair_breaches)]
        faults = [
            fault
            for fault in local
            if any(name in moved for name in fault.classes) and not old.already_has(fault, placements)
        ]
        worse = (breach for breach in self.set_breaches.values() if old.is_worsened_by(breach, placements))
        faults += rule_faults(self.problem, placements, worse)
        # A class that waits in the tray may yet fill a minimum.
        may_fill = any(name not in placements for name in moved)
        for limit, (over, under) in self.strains.items():
            if over > old.strains[limit].over or (under > old.strains[limit].under and not may_fill):
                faults += hard.resource_faults(self.problem, [limit], placements)
        if links.goal.is_about_fairness:
            risen = {name: n for name, n in self.conflicts.items() if n > old.conflicts[name]}
            faults += self.cap_faults(Counter(risen))
        return faults

    def already_has(self, fault: Fault, placements: Mapping[str, Placement]) -> bool:
        """Tells whether a fault is one of today's, whose classes have at most changed room."""
        return (
            fault.kind not in ROOM_FAULTS
            and all(
                name in self.placements and self.placements[name].time == placements[name].time
                for name in fault.classes
            )
            and any((f.kind, set(f.classes)) == (fault.kind, set(fault.classes)) for f in self.faults)
        )

    def is_worsened_by(self, breach: Breach, placements: Mapping[str, Placement]) -> bool:
        """Tells whether a breach of a rule on a set of classes should stop the move that leads to it."""
        rule = breach.rule
        if rule.penalty is not None:
            return False
        if rule.may_fall:  # so it can be judged only once all its classes are placed
            if not all(name in placements for name in rule.classes):
                return False
            if not all(name in self.placements for name in rule.classes):
                return True
        before = self.set_breaches.get(id(rule))
        return before is None or breach.excess > before.excess


def is_of_staffing(fault: Fault) -> bool:
    """Tells whether only other instructors would cure a fault, and no other place."""
    is_of_a_rule = fault.breach is not None and fault.breach.rule.kind.family is Family.INSTRUCTORS
    return is_of_a_rule or fault.kind in _STAFFING_FAULTS


def rule_faults(
    problem: Problem, placements: Mapping[str, Placement], broken: Iterable[Breach]
) -> list[Fault]:
    """Words the hard ones among some breaches. As in the plain scorer, those that are alike are one fault."""
    unmet: dict[object, Breach] = {}
    for breach in broken:
        if breach.rule.penalty is None:
            unmet.setdefault((breach.rule.kind, breach.rule.args, breach.classes), breach)
    return [hard.rule_fault(problem, placements, _anonymous(breach)) for breach in unmet.values()]


def _anonymous(breach: Breach) -> Breach:
    if (about := breach.rule.about) and about.role is Role.STUDENT:
        return replace(breach, rule=breach.rule.model_copy(update={"subject": "a student"}))
    return breach


def _without_student(fault: Fault) -> Fault:
    if fault.kind is not FaultKind.PIN:
        return fault
    return replace(fault, text=f"a student is pinned to {fault.classes[0]} but not in it")
