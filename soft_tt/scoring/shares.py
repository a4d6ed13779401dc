"""Measures the shares of students, preferences and rooms that reports give, and the paper's figures."""

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import product
from typing import NamedTuple

from soft_tt.model.attending.attendance import Attendance, Crowd
from soft_tt.model.kinds import Kind
from soft_tt.model.problem import Problem
from soft_tt.scoring.assessment import Assessment, Clash
from soft_tt.scoring.occupancy import room_occupancy


@dataclass(frozen=True)
class Shares:
    """Holds those figures. Its fields are keys of the JSON report."""

    students: int  # with the members of groups
    students_with_a_clash: int
    joint_enrollments: int
    joint_enrollments_violated: float
    initial_preferences_violated: float
    room_occupancy: float | None  # None without rooms
    fuzzy_level: float


def shares(result: Assessment) -> Shares:
    """Works out the figures of a timetable."""
    problem = result.problem
    joint, conflicts = sum(result.joint.values()), sum(clash.students for clash in result.clashes)
    offered = [problem.class_by_id[name].times.values() for name in result.time_penalties]
    least, most = (sum(extreme(penalties, default=0) for penalties in offered) for extreme in (min, max))
    # The paper's m: one constraint for each student, and for each joint enrollment given alone.
    people = len(problem.enrollments) + headcount_of_groups(problem)
    constraints = people + sum(students for _, _, students in problem.joint_enrollments)
    worst = max(result.conflicts.values(), default=0)
    return Shares(
        students=people,
        students_with_a_clash=min(people, len(students_with_a_clash(result)) + _members_with_a_clash(result)),
        joint_enrollments=joint,
        joint_enrollments_violated=conflicts / joint if joint else 0,
        initial_preferences_violated=max(0, sum(result.time_penalties.values()) - least)
        / max(1, most - least),
        room_occupancy=room_occupancy(problem, result.timetable),
        fuzzy_level=1 - worst / max(1, constraints * (len(problem.classes) - 1)),
    )


def students_with_a_clash(result: Assessment) -> set[str]:
    rosters = result.timetable.students
    return {
        student
        for clash in result.clashes
        for student in set(rosters.get(clash.a, ())).intersection(rosters.get(clash.b, ()))
    }


def headcount_of_groups(problem: Problem) -> int:
    """Counts a student of two subgroups once where their sharing is estimated, and otherwise in each."""
    if problem.attendance.sharing.siblings:
        return problem.group_tree.headcount(problem.group_tree.by_id)
    return sum(person.students for person in problem.members)


def _members_with_a_clash(result: Assessment) -> int:
    """Counts members of groups. Of estimated clashes that may hurt the same students, the worst counts."""
    problem, timetable, attendance = result.problem, result.timetable, result.problem.attendance
    if not problem.groups:
        return 0
    # Where classes may overlap, only students who enrolled one by one have a clash.
    clashes = [clash for clash in result.clashes if not problem.may_overlap(clash.a, clash.b)]
    pairs: list[tuple[str, ...]] = [(clash.a, clash.b) for clash in clashes]
    pairs += [breach.classes for breach in result.unmet if breach.rule.kind == Kind.SAME_ATTENDEES]
    clashing = defaultdict(set)
    for a, b in pairs:
        clashing[a].add(b)
    hurt: Counter[str] = Counter()
    for person in problem.members:
        attended = set(person.attended(timetable))
        if any(clashing[name] & attended for name in attended):
            hurt[person.name] += person.students
    neighbours = cache(attendance.neighbours)
    total = min(hurt.total(), headcount_of_groups(problem))
    for group, overlaps in _estimated_overlaps(result, clashes, neighbours).items():
        students = min(attendance.tree.size(group), _different_students(overlaps, neighbours))
        total += max(0, students - sum(hurt[atom] for atom in attendance.tree.below[group]))
    return total


class _Overlap(NamedTuple):
    """Holds the number of students who are expected to be in both of two crowds."""

    students: int
    one: Crowd
    other: Crowd


def _estimated_overlaps(
    result: Assessment, clashes: list[Clash], neighbours: Callable[[Crowd], dict[Crowd, int]]
) -> dict[str, list[_Overlap]]:
    """Gives for each group the students in these clashes whose number is only an estimate."""
    attendance = result.problem.attendance
    crowds = {name: [*found] for name, found in attendance.crowds.items()}
    for name, party in attendance.parties.items():
        for seat in result.timetable.classes_of_party.get(name, ()):
            crowds.setdefault(seat, []).append(party.crowd)
    estimated: dict[str, list[_Overlap]] = defaultdict(list)
    for clash in clashes:
        for one, other in product(crowds.get(clash.a, ()), crowds.get(clash.b, ())):
            if (students := neighbours(one).get(other)) and (group := _estimated_for(attendance, one, other)):
                estimated[group].append(_Overlap(students, one, other))
    return estimated


def _estimated_for(attendance: Attendance, one: Crowd, other: Crowd) -> str:
    """Returns the group within which two crowds' common students are an estimate, if they are one."""
    if elective := one.elective or other.elective:
        return elective[0]
    if not one.spans.keys().isdisjoint(other.spans):
        return ""
    ours, theirs = ({name for atom in c.spans for name in attendance.tree.above[atom]} for c in (one, other))
    return min(ours & theirs & attendance.sharing.siblings.keys())


def _different_students(overlaps: list[_Overlap], neighbours: Callable[[Crowd], dict[Crowd, int]]) -> int:
    """Adds up the largest overlaps that can have no student in common."""
    taken: list[_Overlap] = []
    for new in sorted(overlaps, key=lambda overlap: -overlap.students):
        if all(any(not neighbours(a).get(b) for a, b in product(new[1:], old[1:])) for old in taken):
            taken.append(new)
    return sum(overlap.students for overlap in taken)
