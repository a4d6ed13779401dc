"""Measures how good a week the students have, by their idle time and their lunches."""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from soft_tt.model.kinds import Kind
from soft_tt.model.subject import Role, Subject
from soft_tt.scoring.assessment import Assessment
from soft_tt.scoring.idle import idle_minutes
from soft_tt.scoring.lunch import dates_without_lunch, lunches_of

MOST_LISTED = 50
_HOURS_FOR_A_LUNCH = 2  # of idle time, that a missed lunch weighs in the ranking


class BadWeek(NamedTuple):
    """Holds the figures of one person in an average week."""

    who: Subject
    students: int | None  # None for a group of unknown size
    idle_hours: float
    days_without_lunch: float

    def named(self, with_students: bool) -> str:
        return "a student" if self.who.role is Role.STUDENT and not with_students else str(self.who)


class PeoplesWeeks:
    """Counts the missed lunches, and finds the people whose weeks are worst."""

    def __init__(self, result: Assessment) -> None:
        self.result, self.problem, self.weeks = result, result.problem, result.weeks
        has_rule = any(rule.kind == Kind.LUNCH for rule in self.problem.rules)
        is_known = has_rule or self.problem.term.has_clock
        self.lunches = lunches_of(self.problem, self.weeks) if is_known else {}
        self._hungry = dates_without_lunch(
            self.problem, result.timetable.placements, self.weeks, self.lunches
        )
        students = np.array([week.students for week in self.weeks], np.int64)
        self.without_lunch = int(students[self._hungry > 0].sum())  # on at least one date
        self.days_without_lunch = int(students @ self._hungry) / self.problem.term.weeks

    @property
    def lunch(self) -> str:
        """Words what counts as a lunch."""
        labels = {lunch.label for lunch in self.lunches} or {"not measured, as the periods have no times"}
        return labels.pop() if len(labels) == 1 else "by the lunch rules"

    @cached_property
    def _idle(self) -> NDArray[np.int64]:
        classes = [week.classes for week in self.weeks]
        return idle_minutes(self.problem, self.result.timetable.placements, classes)

    @cached_property
    def worst(self) -> list[BadWeek]:
        """Lists the worst weeks, by idle time and missed lunches together."""
        problem, term = self.problem, self.problem.term.weeks
        badness = self._idle + 60 * _HOURS_FOR_A_LUNCH * self._hungry
        guessed = {person.subject for person in problem.members if problem.group_tree.is_guessed[person.name]}
        return [
            BadWeek(
                week.who,
                None if week.who in guessed else week.students,
                round(int(self._idle[number]) / 60 / term, 1),
                round(int(self._hungry[number]) / term, 1),
            )
            for number in np.argsort(-badness, kind="stable")[:MOST_LISTED].tolist()
            if badness[number] and (week := self.weeks[number])
        ]

    def as_json(self) -> dict[str, Any]:
        return {
            "lunch": [
                {"minutes": minutes, "window": window.label(self.problem.term.weeks)}
                for minutes, window in self.lunches
            ],
            "students_without_lunch": self.without_lunch if self.lunches else None,
            "days_without_lunch": round(self.days_without_lunch, 1) if self.lunches else None,
            "worst_weeks": [week._asdict() | {"who": str(week.who)} for week in self.worst],
        }
