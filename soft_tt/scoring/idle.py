"""Idle time: what each pause between a person's meetings on a date has beyond `Problem.pause`."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from soft_tt.model.problem import Problem
from soft_tt.model.times import MIDNIGHT, alike_weeks, members
from soft_tt.model.timetable import Placement, Timetable

_DAY = 4 * MIDNIGHT  # keeps the people apart when all their meetings stand in one line


def idle_minutes(
    problem: Problem, placements: Mapping[str, Placement], weeks_of: Sequence[Sequence[str]]
) -> NDArray[np.int64]:
    """Over the whole term, for each list of classes."""
    index = defaultdict(int, {name: number for number, name in enumerate(placements, 1)})
    times = np.array([(0, 0, 0, 0), *(time for time, _ in placements.values())], np.int64)
    person = np.repeat(np.arange(len(weeks_of)), [len(names) for names in weeks_of])
    meetings = times[np.fromiter(map(index.__getitem__, chain.from_iterable(weeks_of)), np.int64)]
    order = np.argsort(person * _DAY + meetings[:, 1], kind="stable")
    person, (days, start, end, weeks) = person[order], meetings[order].T
    minutes = np.zeros(len(weeks_of), np.int64)
    used = int(np.bitwise_or.reduce(days))
    for alike in alike_weeks({time for time, _ in placements.values()}, problem.term.weeks) if used else ():
        for day in members(used):
            held = np.flatnonzero((weeks & alike != 0) & (days >> day & 1 != 0))
            who = person[held]
            pauses = (who * _DAY + start[held])[1:] - np.maximum.accumulate(who * _DAY + end[held])[:-1]
            idle = np.maximum(0, pauses - problem.pause) * (who[1:] == who[:-1])
            minutes += alike.bit_count() * np.bincount(who[1:], idle, len(minutes)).astype(np.int64)
    return minutes


class Week(NamedTuple):
    """What a student attends, or some members of a group."""

    label: str
    students: int
    classes: Sequence[str]


def weeks_of_people(problem: Problem, timetable: Timetable) -> list[Week]:
    weeks = [Week(f"student {name}", 1, classes) for name, classes in timetable.classes_of.items()]
    return weeks + [
        Week(person.label, person.students, person.attended(timetable)) for person in problem.members
    ]


def total_idle(problem: Problem, placements: Mapping[str, Placement], weeks: Sequence[Week]) -> int:
    """In minutes, over the term."""
    minutes = idle_minutes(problem, placements, [week.classes for week in weeks])
    return int(minutes @ np.array([week.students for week in weeks], np.int64))


def weekly_hours(problem: Problem, minutes: int) -> int:
    return minutes // (60 * problem.term.weeks)
