"""Everything that a report says, whatever its format."""

from dataclasses import dataclass
from functools import cached_property

from soft_tt.errors import refuse
from soft_tt.model.solution import Solution
from soft_tt.phrases import count, listing, share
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
from soft_tt.reports.gaps import input_gaps
from soft_tt.reports.people import PeoplesWeeks
from soft_tt.scoring.assessment import Assessment, assess
from soft_tt.scoring.hard import Fault, rule_fault
from soft_tt.scoring.shares import Shares, shares

NOT_MEASURED = "There are no enrolments, so student conflicts were not measured."


@dataclass(frozen=True)
class Report:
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
        return self.result.problem.term.label(placement.time) if placement else "not placed"

    def label(self, name: str) -> str:
        """A class's id, with any course code that the id does not show."""
        codes = [code for code in self.result.problem.class_by_id[name].codes if not name.startswith(code)]
        return f"{name} ({'/'.join(codes)})" if codes else name

    @property
    def verdict(self) -> str:
        classes, unplaced = len(self.solution.classes), len(self.result.unplaced)
        if self.solution.is_complete:
            return f"{count(classes, 'class')} placed, and no hard constraint is broken"
        placed = f"{classes - unplaced:,} of {count(classes, 'class')} placed"
        if self.solution.status == "infeasible":
            under = " under the assumptions below" if self.solution.assumptions else ""
            return f"proved impossible{under}; {placed}"
        if self.solution.run.method == "given":
            return f"it breaks {count(len(self.result.faults), 'hard constraint')}; {placed}"
        run = self.solution.run
        when = {"time": " in time", "iterations": " within --iterations", None: ""}[run.ran_out]
        return f"none found{' so far' if run.interrupted else when}, but not proved impossible; {placed}"

    @property
    def headline(self) -> list[tuple[str, str, str]]:
        """The name, the figure and a note of each."""
        figures, conflicts = self.shares, self.solution.score.student_conflicts
        rows = []
        if figures.students:
            note = f"of {figures.students:,} ({share(figures.students_with_a_clash, figures.students, 1)})"
            rows.append((f"{self._people_are} with a clash", f"{figures.students_with_a_clash:,}", note))
        if figures.joint_enrollments or self.result.problem.demand:
            note = f"{conflicts:,} of {figures.joint_enrollments:,}" * bool(figures.joint_enrollments)
            rows.append(("Joint enrollments violated", f"{figures.joint_enrollments_violated:.2%}", note))
        rows.append(("Initial preferences violated", f"{figures.initial_preferences_violated:.2%}", ""))
        if figures.room_occupancy is not None:
            rows.append(
                (
                    "Room occupancy",
                    f"{figures.room_occupancy:.0%}",
                    count(len(self.result.problem.rooms), "room"),
                )
            )
        return rows

    @property
    def comforts(self) -> list[tuple[str, str, str]]:
        """Figures like the headline's, on what a clash does not tell."""
        score, people, rows = self.solution.score, self.shares.students, []
        # A student of two subgroups has a week in each, so there may be more weeks than people.
        weeks = max(people, sum(week.students for week in self.result.weeks))
        if people and self.result.timetable.placements:
            each = self.result.idle_minutes / 60 / self.result.problem.term.weeks / weeks
            note = f"{each:.1f} for each {self._people_are.lower().removesuffix('s')}"
            rows.append(("Idle hours a week", f"{score.idle_hours:,}", note))
        if people and self.result.timetable.placements and self.people.lunches:
            hungry = -(-self.people.without_lunch * people // weeks)
            note = f"on some day ({share(hungry, people, 1)}); {self.people.lunch}"
            rows.append((f"{self._people_are} without lunch", f"{hungry:,}", note))
        if self.fillings:
            uneven = sum(filling.to_move > 0 for filling in self.fillings)
            note = f"student{'s' * (score.balance_penalty != 1)}"
            note += f", in {uneven:,} of {count(len(self.fillings), 'set')} of sections" * bool(uneven)
            rows.append(("Sections uneven by", f"{score.balance_penalty:,}", note))
        if self.result.problem.weights.over_capacity:
            note = f"over the term, in {count(len(self.overflows), 'class')}" * bool(self.overflows)
            rows.append(("Missing seats", f"{score.capacity_penalty:,}", note))
        if unscheduled := [item.id for item in self.solution.unscheduled]:
            rows.append(("Unscheduled classes", f"{len(unscheduled):,}", listing(unscheduled, 3)))
        return rows

    @cached_property
    def _unsized(self) -> int:
        problem = self.result.problem
        return sum(
            person.students for person in problem.members if problem.group_tree.is_guessed[person.name]
        )

    @property
    def _people_are(self) -> str:
        return "Groups" if self._unsized == self.shares.students else "Students"

    @property
    def remarks(self) -> list[str]:
        """On how to read the figures."""
        is_mixed = 0 < self._unsized < self.shares.students
        lines = [
            f"A group of unknown size counts as one student ({count(self._unsized, 'group')})."
        ] * is_mixed
        if origin := self.result.problem.origin:
            lines.append(f"In FET's unit, the total is {self.solution.score.total * origin.unit:,.10g}.")
        run = self.solution.run
        if run.time_limit and run.setup_seconds > run.time_limit / 2:
            line = f"Start-up took {run.setup_seconds:.1f} s, and the time limit is {run.time_limit:g} s."
            if self.solution.status in ("feasible", "incomplete"):
                line += " That left little for the search: raise --time-limit."
            lines.append(line)
        return [*self.solution.assumptions, *lines]

    @property
    def parts(self) -> dict[str, int]:
        return parts_of(self.solution.score, self.result.problem.weights)

    @property
    def breakdown(self) -> str:
        return " + ".join(f"{name} {cost:,}" for name, cost in self.parts.items() if cost)

    @property
    def distance(self) -> str:
        """How far from the best possible the timetable can be."""
        total, bound = self.solution.score.total, self.solution.score.lower_bound
        if not self.solution.is_complete or self.solution.run.method == "given":
            return ""
        if total == bound:
            return "No timetable has a lower total: that is proved."
        proved = "It is proved best for its objective. " if self.solution.status == "optimal" else ""
        gap = f"this is at most {total - bound:,} above the best"
        return f"{proved}No timetable costs less than {bound:,}: {gap}."

    @property
    def notes(self) -> list[str]:
        problem = self.result.problem
        return [*([] if problem.measures_conflicts else [NOT_MEASURED]), *input_gaps(problem)]

    @property
    def problems(self) -> list[str]:
        """Why the timetable is not complete."""
        unplaced = self.result.unplaced
        named = [f"Not placed: {listing(unplaced, 30)}."] if unplaced else []
        faults = [f"{fault.text}." for fault in self.faults if fault.kind != "unplaced"]
        # The rest come last, so that a short summary has room for the reasons.
        rest = [
            f"Also not placed: {listing(unplaced[n : n + 30], 30)}." for n in range(30, len(unplaced), 30)
        ]
        # Assumptions are among the remarks, which are never cut short.
        reasons = [reason for reason in self.solution.reasons if reason not in self.solution.assumptions]
        return [*named, *reasons, *faults, *rest]

    @cached_property
    def worst_classes(self) -> list[str]:
        result = self.result
        by_ratio = self.solution.goal.objective == "worst-ratio"
        return sorted(
            result.conflicts, key=lambda name: (-result.ratio(name) * by_ratio, -result.conflicts[name], name)
        )

    @cached_property
    def preferences(self) -> list[BrokenPreference]:
        return broken_preferences(self.result)

    @cached_property
    def rules(self) -> list[tuple[BrokenRule, int]]:
        """Broken soft rules with their weighted cost, the costliest first."""
        return [
            (rule, self.result.problem.weights.rule * rule.penalty) for rule in fold(self.result.breaches)
        ]

    @cached_property
    def faults(self) -> list[Fault]:
        """With one for each required rule that is broken for many people."""
        result = self.result
        folded = [rule for rule in fold(result.unmet) if rule.people]
        singly = {
            rule_fault(result.problem, result.timetable.placements, breach)
            for rule in folded
            for breach in rule.breaches
        }
        counted = [
            Fault("rule", rule.classes, f"a required rule is broken: {rule.detail}") for rule in folded
        ]
        return [*counted, *(fault for fault in result.faults if fault not in singly)]

    @cached_property
    def people(self) -> PeoplesWeeks:
        return PeoplesWeeks(self.result)

    @cached_property
    def fillings(self) -> list[Filling]:
        return fillings(self.result)

    @cached_property
    def overflows(self) -> list[Overflow]:
        return overflows(self.result)
