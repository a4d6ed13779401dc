"""Works out how hard an exam timetable is on each student, whatever the weights are."""

from functools import cached_property
from itertools import groupby, pairwise
from typing import NamedTuple

from soft_tt.scoring.exams.assessment import ExamAssessment


class HardDay(NamedTuple):
    """Holds a day on which a student has more than one exam."""

    student: str
    exams: tuple[str, ...]  # in order of time
    periods: tuple[int, ...]

    @property
    def has_clash(self) -> bool:
        return len(set(self.periods)) < len(self.periods)

    @property
    def is_crowded(self) -> bool:
        return len(self.exams) >= 3

    @property
    def has_two_in_a_row(self) -> bool:
        return any(later - earlier == 1 for earlier, later in pairwise(self.periods))

    @property
    def trouble(self) -> str:
        """Words what is wrong with a day that has a clash or is crowded."""
        crowded = [f"{len(self.exams)} in a day"] if self.is_crowded else []
        return ", ".join(["clash", *crowded] if self.has_clash else crowded)


class StudentLoads:
    """Finds the students who have a clash, a crowded day, or exams in a row."""

    def __init__(self, result: ExamAssessment) -> None:
        self._result = result

    @cached_property
    def days(self) -> list[HardDay]:
        """Lists every day on which a student has more than one exam."""
        problem, placements = self._result.problem, self._result.timetable.placements
        day_of, found = problem.day_of, []
        for student, exams in problem.exams_of.items():
            sat = sorted((placements[name].period, name) for name in exams if name in placements)
            for _, entries in groupby(sat, lambda entry: day_of[entry[0]]):
                periods, names = zip(*entries)
                if len(names) > 1:
                    found.append(HardDay(student, names, periods))
        return found

    @cached_property
    def worst_days(self) -> list[HardDay]:
        """Lists the days with a clash and then the crowded ones, each in order of time."""
        found = (day for day in self.days if day.has_clash or day.is_crowded)
        return sorted(found, key=lambda day: (not day.has_clash, day.periods, day.exams))

    @property
    def with_a_clash(self) -> set[str]:
        return {day.student for day in self.worst_days if day.has_clash}

    @property
    def with_a_crowded_day(self) -> set[str]:
        return {day.student for day in self.worst_days if day.is_crowded}

    @property
    def with_two_in_a_row(self) -> set[str]:
        return {day.student for day in self.days if day.has_two_in_a_row}

    @property
    def with_two_in_a_day(self) -> set[str]:
        return {day.student for day in self.days}
