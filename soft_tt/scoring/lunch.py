"""Counts the dates on which students have no time for lunch. Only a `lunch` rule makes that a cost."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from soft_tt.model.kinds import Kind
from soft_tt.model.problem import Problem
from soft_tt.model.rules import Rule
from soft_tt.model.subject import Role, Subject
from soft_tt.model.times import EVERY_DAY, Time, clock, whole_term
from soft_tt.model.timetable import Placement
from soft_tt.scoring.idle import Week
from soft_tt.scoring.meetings import Date, each_date


class Lunch(NamedTuple):
    """Says that a lunch takes so many free minutes within a window."""

    minutes: int
    window: Time

    @property
    def label(self) -> str:
        return f"{self.minutes} min in {clock(self.window.start)}-{clock(self.window.end)}"


Lunches = dict[Lunch, NDArray[np.bool_]]  # each lunch, and for each person whether it is theirs


def lunches_of(problem: Problem, weeks: Sequence[Week]) -> Lunches:
    """Works out whose each lunch is. People without a rule get the commonest rule's, or else a usual one."""
    rules = [
        (Lunch(rule.args[0], rule.window), rule)
        for rule in problem.rules
        if rule.kind == Kind.LUNCH and rule.window
    ]
    lunches: Lunches = {}
    for lunch in dict.fromkeys(lunch for lunch, rule in rules if rule.each):
        names = {name for its, rule in rules if its == lunch and rule.each for name in _people(problem, rule)}
        lunches[lunch] = np.array([week.who.whole in names for week in weeks], bool)
    others = ~np.any([np.zeros(len(weeks), bool), *lunches.values()], axis=0)
    if others.any():
        stated = Counter(lunch for lunch, rule in rules if rule.each or not lunches).most_common(1)
        usual = Lunch(30, Time(EVERY_DAY, 11 * 60 + 30, 14 * 60, whole_term(problem.term.weeks)))
        lunch = stated[0][0] if stated else usual
        lunches[lunch] = others | lunches.get(lunch, False)
    return lunches


def _people(problem: Problem, rule: Rule) -> list[Subject]:
    if rule.each == "student":
        return [Subject(Role.STUDENT, name) for name in rule.people or problem.enrollments]
    return [
        Subject(Role.GROUP, name)
        for name in problem.group_tree.atoms(rule.people or problem.group_tree.by_id)
    ]


def dates_without_lunch(
    problem: Problem, placements: Mapping[str, Placement], weeks: Sequence[Week], lunches: Lunches
) -> NDArray[np.int64]:
    """Counts for each person the dates of the term on which they miss a lunch."""
    windows = [lunch.window for lunch in lunches]
    times = {name: time for name, (time, _) in placements.items() if any(map(time.overlaps, windows))}
    dates = np.zeros(len(weeks), np.int64)
    for date in each_date(times, [week.classes for week in weeks], problem.term.weeks, windows):
        is_hungry = np.zeros(len(weeks), bool)
        for lunch, is_theirs in lunches.items():
            if lunch.window.days >> date.day & 1 and lunch.window.weeks & date.weeks:
                is_hungry |= _has_no_time(date, lunch, len(weeks)) & is_theirs
        dates[is_hungry] += date.weeks.bit_count()
    return dates


def _has_no_time(date: Date, lunch: Lunch, people: int) -> NDArray[np.bool_]:
    """Marks the people who have no pause on this date that is long enough for the lunch."""
    inside = (date.start < lunch.window.end) & (date.end > lunch.window.start)
    date = date._replace(who=date.who[inside], start=date.start[inside], end=date.end[inside])
    is_first, is_last = np.diff(date.who, prepend=-1) != 0, np.diff(date.who, append=people) != 0
    free_from = np.where(is_first, lunch.window.start, np.roll(date.busy_until, 1))
    has_time = date.start - free_from >= lunch.minutes
    has_time |= is_last & (lunch.window.end - date.busy_until >= lunch.minutes)
    is_hungry = np.zeros(people, bool)
    is_hungry[date.who] = True
    is_hungry[date.who[has_time]] = False
    return is_hungry
