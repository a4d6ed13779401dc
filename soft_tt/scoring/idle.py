"""Measures idle time, which is what each pause between a person's meetings has beyond `Problem.pause`."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from soft_tt.model.problem import Problem
from soft_tt.model.subject import Role, Subject
from soft_tt.model.timetable import Placement, Timetable
from soft_tt.scoring.meetings import each_date


def idle_minutes(
    problem: Problem, placements: Mapping[str, Placement], weeks_of: Sequence[Sequence[str]]
) -> NDArray[np.int64]:
    """Counts the idle minutes over the whole term, for each list of classes."""
    minutes = np.zeros(len(weeks_of), np.int64)
    times = {name: time for name, (time, _) in placements.items()}
    for date in each_date(times, weeks_of, problem.term.weeks):
        pauses, who = date.start[1:] - date.busy_until[:-1], date.who
        idle = np.where(who[1:] == who[:-1], np.maximum(0, pauses - problem.pause), 0)
        minutes += date.weeks.bit_count() * np.bincount(who[1:], idle, len(minutes)).astype(np.int64)
    return minutes


class Week(NamedTuple):
    """Holds the classes that a student attends, or that some members of a group do."""

    who: Subject
    students: int
    classes: Sequence[str]


def weeks_of_people(problem: Problem, timetable: Timetable) -> list[Week]:
    weeks = [Week(Subject(Role.STUDENT, name), 1, classes) for name, classes in timetable.classes_of.items()]
    return weeks + [
        Week(person.subject, person.students, person.attended(timetable)) for person in problem.members
    ]


def total_idle(problem: Problem, placements: Mapping[str, Placement], weeks: Sequence[Week]) -> int:
    """Adds up the idle minutes of all these people over the term."""
    minutes = idle_minutes(problem, placements, [week.classes for week in weeks])
    return int(minutes @ np.array([week.students for week in weeks], np.int64))


def weekly_hours(problem: Problem, minutes: int) -> int:
    return minutes // (60 * problem.term.weeks)
