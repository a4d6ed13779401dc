"""Scores a timetable from nothing, and names everyone it hurts."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations

from soft_tt.model.goal import Goal
from soft_tt.model.problem import Problem
from soft_tt.model.solution import Score
from soft_tt.model.timetable import Timetable
from soft_tt.phrases import count
from soft_tt.scoring import hard
from soft_tt.scoring.hard import Fault
from soft_tt.scoring.rules import Breach, breaches
from soft_tt.scoring.rules.pairs import cannot_attend_both


@dataclass(frozen=True)
class Clash:
    """Two classes that some students cannot both attend."""

    a: str
    b: str
    students: int
    walk_only: bool  # they do not overlap, but there is too little time to walk


@dataclass(frozen=True)
class Assessment:
    problem: Problem
    timetable: Timetable
    joint: Counter[tuple[str, str]]  # the paper's w
    clashes: list[Clash]  # the worst first
    conflicts: Counter[str]  # the paper's u
    time_penalties: dict[str, int]
    room_penalties: dict[str, int]
    breaches: list[Breach]  # of soft rules
    faults: list[Fault]

    @property
    def is_valid(self) -> bool:
        return not self.faults

    @property
    def unplaced(self) -> list[str]:
        return [cls.id for cls in self.problem.classes if cls.id not in self.timetable.placements]

    def students_in(self, name: str) -> int:
        """The paper's s."""
        return max(len(self.timetable.students.get(name, ())), self.problem.unnamed_students.get(name, 0))

    def ratio(self, name: str) -> Fraction:
        return Fraction(self.conflicts[name], max(1, self.students_in(name)))

    def score(self, lower_bound: int = 0) -> Score:
        weights = self.problem.weights
        conflicts = sum(clash.students for clash in self.clashes)
        time, room = sum(self.time_penalties.values()), sum(self.room_penalties.values())
        rule = sum(breach.penalty for breach in self.breaches)
        return Score(
            total=weights.student * conflicts
            + weights.time * time
            + weights.room * room
            + weights.rule * rule,
            student_conflicts=conflicts,
            time_penalty=time,
            room_penalty=room,
            rule_penalty=rule,
            lower_bound=lower_bound,
            worst_class_conflicts=max(self.conflicts.values(), default=0),
        )


def joint_enrollments(problem: Problem, timetable: Timetable) -> Counter[tuple[str, str]]:
    joint: Counter[tuple[str, str]] = Counter()
    for names in timetable.classes_of.values():
        joint.update(combinations(sorted(set(names)), 2))
    for a, b, students in problem.joint_enrollments:
        joint[min(a, b), max(a, b)] += students
    return joint


def assess(problem: Problem, timetable: Timetable, goal: Goal | None = None) -> Assessment:
    placements = timetable.placements
    joint = joint_enrollments(problem, timetable)
    clashes = [
        Clash(a, b, students, not placements[a].time.overlaps(placements[b].time))
        for (a, b), students in joint.items()
        if students
        and a in placements
        and b in placements
        and cannot_attend_both(problem, placements[a], placements[b])
    ]
    clashes.sort(key=lambda clash: (-clash.students, clash.a, clash.b))
    conflicts: Counter[str] = Counter()
    for clash in clashes:
        conflicts.update({clash.a: clash.students, clash.b: clash.students})

    faults: list[Fault] = []
    time_penalties, room_penalties = {}, {}
    for cls in problem.classes:
        if placement := placements.get(cls.id):
            faults += hard.placement_faults(problem, cls, placement)
            time_penalties[cls.id] = cls.times.get(placement.time, 0)
            room_penalties[cls.id] = (cls.rooms or {}).get(placement.room or "", 0)
        else:
            faults.append(Fault("unplaced", (cls.id,), f"{cls.id} is not placed"))
    broken = [breach for rule in problem.rules for breach in breaches(problem, rule, placements)]
    faults += hard.double_bookings(problem, placements)
    faults += [
        hard.rule_fault(problem, placements, breach) for breach in broken if breach.rule.penalty is None
    ]
    faults += hard.resource_faults(problem, problem.resources, placements)
    faults += hard.sectioning_faults(problem, timetable)
    soft = [breach for breach in broken if breach.rule.penalty is not None]
    result = Assessment(
        problem, timetable, joint, clashes, conflicts, time_penalties, room_penalties, soft, faults
    )
    faults += cap_faults(result, conflicts, goal or Goal())
    return result


def cap_faults(result: Assessment, by_class: Counter[str], goal: Goal) -> Iterator[Fault]:
    for name, conflicts in by_class.most_common():
        has = f"{name} has {count(conflicts, 'conflict')}"
        if goal.max_conflicts is not None and conflicts > goal.max_conflicts:
            yield Fault("cap", (name,), f"{has}, over --max-conflicts {goal.max_conflicts}")
        if goal.ratio_cap is not None and conflicts > goal.ratio_cap * max(1, result.students_in(name)):
            among = count(result.students_in(name), "student")
            yield Fault("cap", (name,), f"{has} among {among}, over the ratio {goal.max_conflict_ratio}")
