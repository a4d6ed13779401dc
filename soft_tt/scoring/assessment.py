"""Scores a timetable from nothing, and names everyone it hurts."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import combinations

from soft_tt.model.goal import Goal
from soft_tt.model.kinds import Kind
from soft_tt.model.parts import Class
from soft_tt.model.problem import Problem
from soft_tt.model.rules import Rule
from soft_tt.model.solution import Score
from soft_tt.model.subject import Role, Subject
from soft_tt.model.timetable import Placement, Timetable
from soft_tt.phrases import count
from soft_tt.scoring import hard
from soft_tt.scoring.balance import balance_penalty
from soft_tt.scoring.hard import Fault, FaultKind
from soft_tt.scoring.idle import Week, total_idle, weekly_hours, weeks_of_people
from soft_tt.scoring.rules import Breach, breaches
from soft_tt.scoring.rules.pairs import cannot_attend_both
from soft_tt.scoring.sectioning import party_pairs, sectioning_faults
from soft_tt.scoring.staffing import StaffingResult, assess_staffing


@dataclass(frozen=True)
class Clash:
    """Describes two classes that some students cannot both attend."""

    a: str
    b: str
    students: int
    walk_only: bool  # they do not overlap, but there is too little time to walk


@dataclass(frozen=True)
class Assessment:
    """Holds all that the scorer found in a timetable: its clashes, penalties and faults."""

    problem: Problem  # with the chosen instructors filled in; see `Problem.staffed` and `Problem.stated`
    timetable: Timetable
    joint: Counter[tuple[str, str]]  # the students that two classes share: the paper's w
    clashes: list[Clash]  # the worst first
    conflicts: Counter[str]  # of each class: the paper's u
    time_penalties: dict[str, int]
    room_penalties: dict[str, int]
    breaches: list[Breach]  # of soft rules
    faults: list[Fault]
    rules: list[Rule]  # in force, under this sectioning
    missing_seats: dict[str, int]  # over the term, of the classes that lack some
    unmet: list[Breach]  # of hard rules, once for each person
    staffing: StaffingResult

    @cached_property
    def weeks(self) -> list[Week]:
        return weeks_of_people(self.problem, self.timetable)

    @cached_property
    def idle_minutes(self) -> int:
        """Counts everybody's idle minutes over the term."""
        return total_idle(self.problem, self.timetable.placements, self.weeks)

    @property
    def is_valid(self) -> bool:
        return not self.faults

    @property
    def unplaced(self) -> list[str]:
        return [cls.id for cls in self.problem.classes if cls.id not in self.timetable.placements]

    def students_in(self, name: str) -> int:
        """Counts the students of a class, which is the paper's s."""
        students = self.problem.attendance.students_in(name, self.timetable)
        return max(students, self.problem.unnamed_students.get(name, 0))

    def ratio(self, name: str) -> Fraction:
        """Gives a class's conflicts for each of its students."""
        return Fraction(self.conflicts[name], max(1, self.students_in(name)))

    def score(self, lower_bound: int = 0) -> Score:
        """Adds up the parts of the total, each times its weight."""
        weights = self.problem.weights
        conflicts = sum(clash.students for clash in self.clashes)
        time, room = sum(self.time_penalties.values()), sum(self.room_penalties.values())
        rule = sum(breach.penalty for breach in self.breaches)
        idle, seats = weekly_hours(self.problem, self.idle_minutes), sum(self.missing_seats.values())
        balance = balance_penalty(self.problem, self.timetable)
        teaching, unstaffed = self.staffing.penalty, sum(self.staffing.unstaffed.values())
        return Score(
            total=weights.student * conflicts
            + weights.time * time
            + weights.room * room
            + weights.rule * rule
            + weights.idle * idle
            + weights.over_capacity * seats
            + weights.balance * balance
            + weights.teaching * teaching
            + weights.unstaffed * unstaffed,
            teaching_penalty=teaching,
            unstaffed=unstaffed,
            idle_hours=idle,
            capacity_penalty=seats,
            balance_penalty=balance,
            student_conflicts=conflicts,
            time_penalty=time,
            room_penalty=room,
            rule_penalty=rule,
            lower_bound=lower_bound,
            worst_class_conflicts=max(self.conflicts.values(), default=0),
        )


def joint_enrollments(problem: Problem, timetable: Timetable) -> Counter[tuple[str, str]]:
    """Counts the students that each two classes share, where a clash between them is allowed."""
    joint: Counter[tuple[str, str]] = Counter()
    for names in timetable.classes_of.values():
        joint.update(combinations(sorted(set(names)), 2))
    for a, b, students in problem.joint_enrollments:
        joint[min(a, b), max(a, b)] += students
    joint.update(problem.attendance.fixed_pairs)
    for a, b, students, strict_party in party_pairs(problem, timetable):
        if not strict_party:
            joint[a, b] += students
    return joint


def room_penalty(problem: Problem, cls: Class, placement: Placement) -> int:
    """Adds the class's penalty for the room to the room's own penalties for the time."""
    time, room = placement
    by_time = problem.room_by_id[room].penalties if room in problem.room_by_id else {}
    own = cls.room_choices.get(room, 0) if room is None else (cls.rooms or {}).get(room, 0)
    return own + sum(penalty for window, penalty in by_time.items() if window.overlaps(time))


def missing_seats(problem: Problem, cls: Class, placement: Placement) -> int:
    """Counts the seats that a class lacks, over all its meetings in the term."""
    missing = problem.missing_seats(cls, placement.room)
    return missing and missing * problem.calendar.meetings(placement.time)


def party_rules(problem: Problem, timetable: Timetable) -> Iterator[Rule]:
    """Yields the rules that keep a party's sections apart from its other classes."""
    strict = {(a, b): party for a, b, _, party in party_pairs(problem, timetable) if party}
    for pair, party in strict.items():
        yield Rule(kind=Kind.SAME_ATTENDEES, classes=pair, subject=str(Subject(Role.GROUP, party.group)))


def _clashes(
    problem: Problem, placements: dict[str, Placement], joint: Counter[tuple[str, str]]
) -> list[Clash]:
    """Lists the pairs of classes that share students who cannot attend both, the worst first."""
    clashes = [
        Clash(a, b, students, not placements[a].time.overlaps(placements[b].time))
        for (a, b), students in joint.items()
        if students
        and a in placements
        and b in placements
        and cannot_attend_both(problem, placements[a], placements[b])
    ]
    return sorted(clashes, key=lambda clash: (-clash.students, clash.a, clash.b))


def assess(
    problem: Problem, timetable: Timetable, goal: Goal | None = None, seated_alike: Assessment | None = None
) -> Assessment:
    """Scores a timetable.

    `seated_alike` is an assessment with the same sectioning, which spares two passes over every student.
    """
    problem, placements = problem.staffed(timetable), timetable.placements
    staffing = assess_staffing(problem, timetable)
    joint = seated_alike.joint if seated_alike else joint_enrollments(problem, timetable)
    clashes = _clashes(problem, placements, joint)
    conflicts: Counter[str] = Counter()
    for clash in clashes:
        conflicts.update({clash.a: clash.students, clash.b: clash.students})

    faults: list[Fault] = []
    time_penalties, room_penalties, seats = {}, {}, {}
    for cls in problem.classes:
        if placement := placements.get(cls.id):
            faults += hard.placement_faults(problem, cls, placement)
            time_penalties[cls.id] = cls.times.get(placement.time, 0)
            room_penalties[cls.id] = room_penalty(problem, cls, placement)
            if missing := missing_seats(problem, cls, placement):
                seats[cls.id] = missing
        else:
            faults.append(Fault(FaultKind.UNPLACED, (cls.id,), f"{cls.id} is not placed"))
    rules = [*problem.rulebook.in_force(timetable), *party_rules(problem, timetable)]
    broken = [breach for rule in rules for breach in breaches(problem, rule, placements)]
    broken += staffing.breaches
    faults += hard.double_bookings(problem, placements)
    faults += staffing.faults
    # Two classes of a year clash for each of its subgroups, and are one fault.
    unmet = {(b.rule.kind, b.rule.args, b.classes): b for b in reversed(broken) if b.rule.penalty is None}
    faults += [hard.rule_fault(problem, placements, breach) for breach in reversed(unmet.values())]
    faults += hard.resource_faults(problem, problem.resources, placements)
    if not (seated_alike and seated_alike.is_valid):
        faults += sectioning_faults(problem, timetable)
    result = Assessment(
        problem=problem,
        timetable=timetable,
        joint=joint,
        clashes=clashes,
        conflicts=conflicts,
        time_penalties=time_penalties,
        room_penalties=room_penalties,
        breaches=[breach for breach in broken if breach.rule.penalty is not None],
        faults=faults,
        rules=rules,
        missing_seats=seats,
        unmet=[breach for breach in broken if breach.rule.penalty is None],
        staffing=staffing,
    )
    faults += cap_faults(result, conflicts, goal or Goal())
    return result


def cap_faults(result: Assessment, by_class: Counter[str], goal: Goal) -> Iterator[Fault]:
    """Yields a fault for each class that has more conflicts than the goal allows."""
    for name, conflicts in by_class.most_common():
        has = f"{name} has {count(conflicts, 'conflict')}"
        if goal.max_conflicts is not None and conflicts > goal.max_conflicts:
            yield Fault(FaultKind.CAP, (name,), f"{has}, over --max-conflicts {goal.max_conflicts}")
        if goal.ratio_cap is not None and conflicts > goal.ratio_cap * max(1, result.students_in(name)):
            among = count(result.students_in(name), "student")
            yield Fault(
                FaultKind.CAP, (name,), f"{has} among {among}, over the ratio {goal.max_conflict_ratio}"
            )
