"""Everything that a report says, whatever its format."""

from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

from soft_tt.errors import refuse
from soft_tt.formats.tables.text import Grid
from soft_tt.model.solution import Solution
from soft_tt.phrases import count, listing, share
from soft_tt.reports.gaps import input_gaps
from soft_tt.scoring.assessment import Assessment, assess
from soft_tt.scoring.rules import Breach
from soft_tt.scoring.shares import Shares, shares

NOT_MEASURED = "There are no enrolments, so student conflicts were not measured."


@dataclass(frozen=True)
class BrokenPreference:
    name: str
    kind: str  # time or room
    has: str
    penalty: int
    least: int  # of any that the class could have had
    cost: int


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

    def when(self, name: str) -> str:
        placement = self.result.timetable.placements.get(name)
        return placement.time.label(self.result.problem.term.weeks) if placement else "not placed"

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
            return f"proved impossible; {placed}"
        if self.solution.run.method == "given":
            return f"it breaks {count(len(self.result.faults), 'hard constraint')}; {placed}"
        return f"none found in time, but not proved impossible; {placed}"

    @property
    def headline(self) -> list[tuple[str, str, str]]:
        """The name, the figure and a note of each."""
        figures, conflicts = self.shares, self.solution.score.student_conflicts
        rows = []
        if figures.students:
            note = f"of {figures.students:,} ({share(figures.students_with_a_clash, figures.students, 1)})"
            rows.append(("Students with a clash", f"{figures.students_with_a_clash:,}", note))
        if self.result.problem.measures_conflicts:
            note = f"{conflicts:,} of {figures.joint_enrollments:,}"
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
    def parts(self) -> dict[str, int]:
        """The total, by where it comes from."""
        score, weights = self.solution.score, self.result.problem.weights
        return {
            "conflicts": weights.student * score.student_conflicts,
            "times": weights.time * score.time_penalty,
            "rooms": weights.room * score.room_penalty,
            "rules": weights.rule * score.rule_penalty,
        }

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
        faults = [f"{fault.text}." for fault in self.result.faults if fault.kind != "unplaced"]
        # The rest come last, so that a short summary has room for the reasons.
        rest = [
            f"Also not placed: {listing(unplaced[n : n + 30], 30)}." for n in range(30, len(unplaced), 30)
        ]
        return [*named, *self.solution.reasons, *faults, *rest]

    @cached_property
    def worst_classes(self) -> list[str]:
        result = self.result
        by_ratio = self.solution.goal.objective == "worst-ratio"
        return sorted(
            result.conflicts, key=lambda name: (-result.ratio(name) * by_ratio, -result.conflicts[name], name)
        )

    @cached_property
    def preferences(self) -> list[BrokenPreference]:
        """The costliest first, counting only what a class could have avoided."""
        problem, found = self.result.problem, []
        for name, (_, room) in self.result.timetable.placements.items():
            cls = problem.class_by_id[name]
            for kind, has, penalty, offered, weight in (
                (
                    "time",
                    self.when(name),
                    self.result.time_penalties[name],
                    cls.times.values(),
                    problem.weights.time,
                ),
                (
                    "room",
                    room or "",
                    self.result.room_penalties[name],
                    (cls.rooms or {}).values(),
                    problem.weights.room,
                ),
            ):
                if penalty:
                    found.append(BrokenPreference(name, kind, has, penalty, min(offered), weight * penalty))
        return sorted(found, key=lambda item: (item.cost * item.least // item.penalty - item.cost, item.name))

    @cached_property
    def rules(self) -> list[tuple[Breach, int]]:
        """Broken soft rules with their weighted cost, the costliest first."""
        weight = self.result.problem.weights.rule
        return sorted(
            ((breach, weight * breach.penalty) for breach in self.result.breaches), key=lambda pair: -pair[1]
        )

    def violations(self) -> Grid:
        """The costs add up to the total."""
        weight = self.result.problem.weights.student
        grid: Grid = [["kind", "class_a", "time_a", "class_b", "time_b", "students", "cost", "detail"]]
        for fault in self.result.faults:
            grid.append(["hard", *self._pair(fault.classes), "", "", fault.text])
        for clash in self.result.clashes:
            detail = "too little time to walk" if clash.walk_only else "overlap"
            grid.append(
                ["conflict", *self._pair((clash.a, clash.b)), clash.students, weight * clash.students, detail]
            )
        for item in self.preferences:
            detail = f"{item.has} has penalty {item.penalty}; the least on offer is {item.least}"
            grid.append([item.kind, *self._pair((item.name,)), "", item.cost, detail])
        for breach, cost in self.rules:
            detail = f"{breach.rule.label} on {';'.join(breach.classes)} ({breach.rule.source})".removesuffix(
                " ()"
            )
            grid.append(["rule", *self._pair(breach.classes), "", cost, detail])
        return grid

    def _pair(self, names: tuple[str, ...]) -> list[str]:
        return [*(cell for name in names[:2] for cell in (name, self.when(name))), "", "", "", ""][:4]

    def as_json(self) -> dict[str, Any]:
        result = self.result
        return {
            "status": self.solution.status,
            "score": self.solution.score.model_dump(),
            **asdict(self.shares),
            "unplaced": result.unplaced,
            "reasons": self.solution.reasons,
            "hard_violations": [asdict(fault) for fault in result.faults],
            "conflicts": [
                dict(zip(("class_a", "time_a", "class_b", "time_b"), self._pair((clash.a, clash.b))))
                | {"students": clash.students, "walk_only": clash.walk_only}
                for clash in result.clashes
            ],
            "classes": [
                {"class": name, "conflicts": result.conflicts[name], "students": result.students_in(name)}
                | {"ratio": float(result.ratio(name))}
                for name in dict.fromkeys([*self.worst_classes, *result.problem.class_by_id])
            ],
            "preferences": [
                {
                    "class": item.name,
                    "kind": item.kind,
                    "has": item.has,
                    "penalty": item.penalty,
                    "cost": item.cost,
                }
                for item in self.preferences
            ],
            "rules": [
                {
                    "rule": breach.rule.label,
                    "classes": breach.classes,
                    "source": breach.rule.source,
                    "cost": cost,
                }
                for breach, cost in self.rules
            ],
            "moved": self.solution.moved,
            "warnings": [*self.notes, *result.problem.warnings],
        }
