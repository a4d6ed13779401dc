"""The headline figures of a timetable, the paper's among them."""

from dataclasses import dataclass
from itertools import product

from soft_tt.model.problem import Problem
from soft_tt.model.times import Time, members, merge_times
from soft_tt.scoring.assessment import Assessment


@dataclass(frozen=True)
class Shares:
    students: int
    students_with_a_clash: int
    joint_enrollments: int
    joint_enrollments_violated: float
    initial_preferences_violated: float
    room_occupancy: float | None  # None without rooms
    fuzzy_level: float


def shares(result: Assessment) -> Shares:
    problem = result.problem
    joint, conflicts = sum(result.joint.values()), sum(clash.students for clash in result.clashes)
    offered = [problem.class_by_id[name].times.values() for name in result.time_penalties]
    least, most = (sum(extreme(penalties, default=0) for penalties in offered) for extreme in (min, max))
    # The paper's m: one constraint for each student, and for each joint enrollment given alone.
    constraints = len(problem.enrollments) + sum(students for _, _, students in problem.joint_enrollments)
    worst = max(result.conflicts.values(), default=0)
    used = sum(time.minutes_in_term for time, room in result.timetable.placements.values() if room)
    available = sum(open_minutes(problem).values())
    return Shares(
        students=len(problem.enrollments),
        students_with_a_clash=len(students_with_a_clash(result)),
        joint_enrollments=joint,
        joint_enrollments_violated=conflicts / joint if joint else 0,
        initial_preferences_violated=max(0, sum(result.time_penalties.values()) - least)
        / max(1, most - least),
        room_occupancy=used / available if available else None,
        fuzzy_level=1 - worst / max(1, constraints * (len(problem.classes) - 1)),
    )


def students_with_a_clash(result: Assessment) -> set[str]:
    rosters = result.timetable.students
    return {
        student
        for clash in result.clashes
        for student in set(rosters.get(clash.a, ())).intersection(rosters.get(clash.b, ()))
    }


def open_minutes(problem: Problem) -> dict[str, int]:
    """For each room, the minutes of the term in which it is open and some class could meet."""
    weeks = problem.term.weeks
    hours = merge_times(problem.times, weeks)
    whole = sum(time.minutes_in_term for time in hours)
    closed = {room.id: merge_times(room.closed, weeks) if room.closed else [] for room in problem.rooms}
    return {
        name: whole - sum(_common_minutes(a, b) for a, b in product(hours, times))
        for name, times in closed.items()
    }


def _common_minutes(a: Time, b: Time) -> int:
    dates = len(members(a.days & b.days)) * len(members(a.weeks & b.weeks))
    return dates * max(0, min(a.end, b.end) - max(a.start, b.start))
