"""Scores the timetable that a run started from against today's problem, for before and after."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from soft_tt.model.goal import Goal
from soft_tt.model.problem import Problem
from soft_tt.model.solution import Before
from soft_tt.model.timetable import Timetable
from soft_tt.scoring.assessment import Assessment, assess
from soft_tt.scoring.hard import FaultKind
from soft_tt.scoring.sectioning import is_a_way_to_take, seats_a_party


def score_before(old: Timetable, now: Assessment, goal: Goal) -> Before:
    """Scores the old timetable. People keep their old sections, or have today's where those are gone."""
    problem, new = now.problem, now.timetable
    placements = {name: place for name, place in old.placements.items() if name in problem.class_by_id}
    students, parties, borrowed = new.students, new.parties, 0
    if problem.has_sections:
        students, borrowed = _students(problem, old, new)
        seats = dict(new.classes_of_party)
        for name, party in problem.attendance.parties.items():
            if seats_a_party(problem, party, had := old.classes_of_party.get(name, [])):
                seats[name] = had
            else:
                borrowed += 1
        parties = _rosters(seats.items())
    is_alike = not problem.has_sections or (not old.classes_of and not old.parties)
    earlier = Timetable(placements, students, parties, instructors=old.instructors)
    result = assess(problem, earlier, goal, now if is_alike else None)
    # Two sectionings put together may overfill a section that neither did.
    faults = [fault for fault in result.faults if not (borrowed and fault.kind == FaultKind.SIZE)]
    unplaced = len(result.unplaced)
    return Before(
        score=result.score(), unplaced=unplaced, faults=len(faults) - unplaced, borrows_sections=borrowed > 0
    )


def _students(problem: Problem, old: Timetable, new: Timetable) -> tuple[dict[str, tuple[str, ...]], int]:
    """Gives each class's students, and how many choices of sections had to be taken from today's."""
    classes, borrowed = problem.class_by_id, 0
    has_choice = {
        name: len(course) > 1 or any(len(part) > 1 for config in course.values() for part in config.values())
        for name, course in problem.courses.items()
    }
    seats: list[tuple[str, list[str]]] = []
    for student, courses in problem.enrollments.items():
        had, has = old.classes_of.get(student, []), new.classes_of.get(student, [])
        if had == has:
            seats.append((student, has))
            continue
        for course in courses:
            taken = [classes[name] for name in had if name in classes and classes[name].course == course]
            if taken and is_a_way_to_take(problem, taken):
                seats.append((student, [cls.id for cls in taken]))
            else:
                seats.append((student, [name for name in has if classes[name].course == course]))
                borrowed += has_choice[course]
    return _rosters(seats), borrowed


def _rosters(seats: Iterable[tuple[str, Sequence[str]]]) -> dict[str, tuple[str, ...]]:
    rosters: Mapping[str, list[str]] = defaultdict(list)
    for holder, names in seats:
        for name in names:
            rosters[name].append(holder)
    return {name: tuple(holders) for name, holders in rosters.items()}
