"""Gathers everything that a report says, whatever its format."""

from dataclasses import dataclass
from functools import cached_property

from soft_tt.errors import refuse
from soft_tt.model.solution import Solution
from soft_tt.phrases import count
from soft_tt.reports.axes import Axes
from soft_tt.reports.broken_rules import BrokenRule, fold
from soft_tt.reports.costs import (
    BrokenPreference,
    Filling,
    Overflow,
    broken_preferences,
    fillings,
    overflows,
    parts_of,
)
from soft_tt.reports.idle_and_lunch import PeoplesWeeks
from soft_tt.reports.teaching import TeachingReport
from soft_tt.reports.wording import summary
from soft_tt.reports.wording.input_gaps import input_gaps
from soft_tt.reports.wording.summary import Figure
from soft_tt.reports.wording.teaching import teaching_figures
from soft_tt.scoring.assessment import Assessment, assess
from soft_tt.scoring.hard import Fault, FaultKind
from soft_tt.scoring.shares import Shares, shares

NOT_MEASURED = "There are no enrolments, so student conflicts were not measured."


@dataclass(frozen=True)
class Report:
    """Holds a solution beside the scorer's assessment of it, and works out each figure on first use."""

    solution: Solution
    result: Assessment

    @classmethod
    def of(cls, solution: Solution, file: str) -> "Report":
        """Scores a stored solution afresh, and refuses one that says something else of itself."""
        remedy = "To score an edited timetable, run `softtt check PATH --timetable FILE`"
        if sorted(item.id for item in solution.classes) != sorted(solution.problem.class_by_id):
            raise refuse(file, "has been edited: its classes are not those of its problem", remedy)
        result = assess(solution.problem, solution.timetable, solution.goal)
        if (
            result.score(solution.score.lower_bound) != solution.score
            or result.is_valid != solution.is_complete
        ):
            raise refuse(file, "has been edited: its status or score does not match its timetable", remedy)
        return cls(solution, result)

    @cached_property
    def shares(self) -> Shares:
        return shares(self.result)

    @cached_property
    def axes(self) -> Axes:
        problem, placements = self.result.problem, self.result.timetable.placements
        return Axes(problem.term, [*problem.times, *(time for time, _ in placements.values())])

    def headcount(self, name: str) -> int:
        problem = self.result.problem
        return problem.attendance.headcount(problem.class_by_id[name], self.result.timetable)

    def when(self, name: str) -> str:
        placement = self.result.timetable.placements.get(name)
        if placement:
            return self.result.problem.term.label(placement.time)
        return "not placed" if name in self.result.problem.class_by_id else "no meeting"

    def label(self, name: str) -> str:
        """Gives a class's id, with any course code that the id does not show."""
        cls = self.result.problem.class_by_id.get(name)
        codes = [code for code in (cls.codes if cls else ()) if not name.startswith(code)]
        return f"{name} ({'/'.join(codes)})" if codes else name

    @property
    def verdict(self) -> str:
        return summary.status_line(self.solution, self.result)

    @property
    def headline(self) -> list[Figure]:
        """Gives the figure that comes first, which is how many people have a clash."""
        return [summary.people_with_a_clash(self.shares, self._person)] if self.shares.students else []

    @property
    def comforts(self) -> list[Figure]:
        """Gives the figures on instructors, waiting, lunch, uneven sections and unscheduled classes."""
        score, people, figures = self.solution.score, self.shares.students, teaching_figures(self.teaching)
        if people and self.result.timetable.placements:
            figures += summary.idle_time_and_lunch(self.people, score.idle_hours, people, self._person)
        if self.fillings:
            figures.append(summary.uneven_sections(self.fillings, score.balance_penalty))
        if self.solution.unscheduled:
            figures.append(summary.unscheduled_classes(self.solution))
        return figures

    @property
    def room_use(self) -> list[Figure]:
        """Gives the share of the rooms' open hours that is in use, if there are rooms."""
        if self.shares.room_occupancy is None:
            return []
        note = f"of the open hours of {count(len(self.result.problem.rooms), 'room')}"
        return [Figure("Room occupancy", f"{self.shares.room_occupancy:.0%}", note)]

    @property
    def total(self) -> Figure:
        return summary.total_cost(
            self.solution.score.total, bool(self.result.unplaced), bool(self.result.faults)
        )

    @property
    def explained_parts(self) -> list[Figure]:
        return summary.parts_of_the_total(self.solution, self.result)

    @property
    def paper_figures(self) -> list[Figure]:
        return summary.figures_of_the_paper(self.solution, self.shares)

    @cached_property
    def _unsized_groups(self) -> int:
        problem = self.result.problem
        return sum(
            person.students for person in problem.members if problem.group_tree.is_guessed[person.name]
        )

    @property
    def _person(self) -> str:
        """Names what the figures count, which is groups where no group has a size."""
        return "group" if self._unsized_groups == self.shares.students else "student"

    @property
    def remarks(self) -> list[str]:
        """Gives the assumptions, and other notes on how to read the figures."""
        lines = list(self.solution.assumptions)
        if 0 < self._unsized_groups < self.shares.students:
            groups = count(self._unsized_groups, "group")
            lines.append(f"A group of unknown size counts as one student ({groups}).")
        if origin := self.result.problem.origin:
            lines.append(f"In FET's unit, the total is {self.solution.score.total * origin.unit:,.10g}.")
        return [*lines, *summary.slow_start(self.solution)]

    @property
    def parts(self) -> dict[str, int]:
        return parts_of(self.solution.score, self.result.problem)

    @property
    def distance(self) -> str:
        return summary.distance_from_the_best(self.solution)

    @property
    def notes(self) -> list[str]:
        """Says what the input lacks, where that changes what the result is worth."""
        problem = self.result.problem
        return [*([] if problem.measures_conflicts else [NOT_MEASURED]), *input_gaps(problem)]

    @property
    def problems(self) -> list[str]:
        """Says why the timetable is not complete."""
        # Assumptions are among the remarks, which are never cut short.
        reasons = [reason for reason in self.solution.reasons if reason not in self.solution.assumptions]
        quoted = {fault.text for fault in self.result.staffing.faults if fault.text in " ".join(reasons)}
        faults = [f.text for f in self.faults if f.kind != FaultKind.UNPLACED and f.text not in quoted]
        return summary.what_is_wrong(self.result.unplaced, reasons, faults)

    @cached_property
    def worst_classes(self) -> list[str]:
        """Lists the classes that have conflicts, the worst first by the measure that the search used."""
        result = self.result
        names = sorted(result.conflicts, key=lambda name: (-result.conflicts[name], name))
        if self.solution.goal.objective == "worst-ratio":
            names.sort(key=result.ratio, reverse=True)
        return names

    @cached_property
    def preferences(self) -> list[BrokenPreference]:
        return broken_preferences(self.result)

    @cached_property
    def rules(self) -> list[tuple[BrokenRule, int]]:
        """Lists the broken soft rules with their weighted cost, the costliest first."""
        return [
            (rule, self.result.problem.weights.rule * rule.penalty) for rule in fold(self.result.breaches)
        ]

    @cached_property
    def faults(self) -> list[Fault]:
        """Lists the faults, with a single one for a required rule that is broken for many people."""
        folded = [rule for rule in fold(self.result.unmet) if rule.people]
        covered = {id(breach) for rule in folded for breach in rule.breaches}
        counted = [
            Fault(FaultKind.RULE, rule.classes, f"a required rule is broken: {rule.detail}")
            for rule in folded
        ]
        return [*counted, *(fault for fault in self.result.faults if id(fault.breach) not in covered)]

    @cached_property
    def people(self) -> PeoplesWeeks:
        return PeoplesWeeks(self.result)

    @cached_property
    def teaching(self) -> TeachingReport:
        return TeachingReport(self.result)

    @cached_property
    def fillings(self) -> list[Filling]:
        return fillings(self.result)

    @cached_property
    def overflows(self) -> list[Overflow]:
        return overflows(self.result)
