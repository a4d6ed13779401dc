"""Works out where the total comes from: its parts, and the classes and sections behind some of them."""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from soft_tt.model.parts import Class
from soft_tt.model.problem import Problem
from soft_tt.model.solution import Score
from soft_tt.scoring.assessment import Assessment
from soft_tt.scoring.balance import alternatives, unevenness


class CostPart(StrEnum):
    """Names a part of the total. The values are the keys of `parts` in the JSON report."""

    CONFLICTS = "conflicts"
    TIMES = "times"
    ROOMS = "rooms"
    RULES = "rules"
    IDLE = "idle time"
    SEATS = "missing seats"
    BALANCE = "uneven sections"
    TEACHING = "teaching"
    UNSTAFFED = "unstaffed"


def amounts_and_weights(score: Score, problem: Problem) -> dict[CostPart, tuple[int, int]]:
    """Gives each part's amount and weight. All but the first four are there only if they can have a cost."""
    weights = problem.weights
    optional = {
        CostPart.IDLE: (score.idle_hours, weights.idle),
        CostPart.SEATS: (score.capacity_penalty, weights.over_capacity),
        CostPart.BALANCE: (score.balance_penalty, weights.balance),
    }
    if problem.stated.staffing.is_active:
        optional[CostPart.TEACHING] = score.teaching_penalty, weights.teaching
        optional[CostPart.UNSTAFFED] = score.unstaffed, weights.unstaffed
    return {
        CostPart.CONFLICTS: (score.student_conflicts, weights.student),
        CostPart.TIMES: (score.time_penalty, weights.time),
        CostPart.ROOMS: (score.room_penalty, weights.room),
        CostPart.RULES: (score.rule_penalty, weights.rule),
    } | {part: (amount, weight) for part, (amount, weight) in optional.items() if weight}


def parts_of(score: Score, problem: Problem) -> dict[str, int]:
    """Gives the cost of each part by its name. They add up to the total."""
    parts = amounts_and_weights(score, problem)
    return {part.value: amount * weight for part, (amount, weight) in parts.items()}


@dataclass(frozen=True)
class BrokenPreference:
    """Describes a class that has a time or a room with a penalty."""

    name: str
    kind: str  # time or room
    has: str
    penalty: int
    least: int  # of any that the class could have had
    cost: int


def broken_preferences(result: Assessment) -> list[BrokenPreference]:
    """Lists them by the cost that the class could have avoided, the highest first."""
    weights, found = result.problem.weights, []
    for name, (time, room) in result.timetable.placements.items():
        cls = result.problem.class_by_id[name]
        if penalty := result.time_penalties[name]:
            least = min(cls.times.values())
            found.append(
                BrokenPreference(
                    name, "time", result.problem.term.label(time), penalty, least, weights.time * penalty
                )
            )
        if penalty := result.room_penalties[name]:
            least = min(cls.room_choices.values(), default=0)
            found.append(
                BrokenPreference(name, "room", room or "none", penalty, least, weights.room * penalty)
            )
    return sorted(found, key=lambda item: (item.cost * item.least // item.penalty - item.cost, item.name))


class Filling(NamedTuple):
    """Holds how many students each of some alternative sections has."""

    sections: list[Class]
    students: list[int]
    to_move: int  # the fewest students who would even them out

    @property
    def label(self) -> str:
        first = self.sections[0]
        return " ".join(filter(None, [first.course, first.config, first.type]))

    @property
    def loads(self) -> str:
        return ", ".join(f"{students:,}/{cls.size:,}" for students, cls in zip(self.students, self.sections))


def fillings(result: Assessment) -> list[Filling]:
    """Lists the sets of sections that anybody takes, the least even first."""
    attendance, found = result.problem.attendance, []
    for sections in alternatives(result.problem):
        students = [attendance.students_in(cls.id, result.timetable) for cls in sections]
        free = [number - attendance.fixed_students(cls.id) for number, cls in zip(students, sections)]
        if any(free):
            found.append(
                Filling(sections, students, unevenness(free, [*map(attendance.free_places, sections)]))
            )
    return sorted(found, key=lambda filling: -filling.to_move)


class Overflow(NamedTuple):
    """Describes a class in a room that is too small."""

    name: str
    room: str
    capacity: int
    missing: int  # at each meeting
    over_the_term: int


def overflows(result: Assessment) -> list[Overflow]:
    """Lists the classes that lack seats, the worst first."""
    problem, found = result.problem, []
    for name, in_term in result.missing_seats.items():
        room = problem.room_by_id[result.timetable.placements[name].room or ""]
        missing = problem.missing_seats(problem.class_by_id[name], room.id)
        found.append(Overflow(name, room.id, room.capacity or 0, missing, in_term))
    return sorted(found, key=lambda overflow: -overflow.over_the_term)
