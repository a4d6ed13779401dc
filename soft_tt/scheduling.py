"""Offers the preference solver in the terms of Rudová's *Soft Scheduling*, for schedules of any kind.

>>> schedule = Schedule()
>>> a = schedule.pref("A", {7: 5, 8: 0, 10: 0})
>>> b = schedule.pref("B", {8: 0, 10: 2})
>>> schedule.soft_disjunctive(a, [b], [3])
>>> schedule.solve().starts
{'A': 10, 'B': 8}
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from math import inf
from time import perf_counter
from typing import Literal

from soft_tt import limits
from soft_tt.errors import refuse
from soft_tt.formats.validation import validating
from soft_tt.model.consistency import check_problem
from soft_tt.model.goal import Goal
from soft_tt.model.kinds import Kind
from soft_tt.model.parts import Class
from soft_tt.model.problem import Problem
from soft_tt.model.rules import ResourceLimit, Rule
from soft_tt.model.solution import Status
from soft_tt.model.times import Time
from soft_tt.run import solve_problem
from soft_tt.solver.options import Options, Watcher

__all__ = ["Activity", "Bound", "Result", "Schedule"]

Capacity = int | Mapping[int, int]


@dataclass(frozen=True)
class Activity:
    """Stands for a preference variable: a start with a cost for each value, and a duration."""

    name: str


@dataclass(frozen=True)
class Bound:
    """Holds the paper's bounds. `L` and `L + L_min` are lower bounds, and `L + L_exp` is only an estimate.

    The estimate may exceed the optimum.
    """

    L: float
    L_min: float
    L_exp: float


@dataclass(frozen=True)
class Result:
    """Holds the best schedule that was found, with its status and its cost."""

    status: Status
    cost: int
    lower_bound: int
    starts: dict[str, int]  # an activity that found no start is absent
    durations: dict[str, int]
    conflicts: dict[str, int]  # the paper's u


def _whole(what: str, values: Iterable[object], least: int = 0) -> None:
    for value in values:
        if not isinstance(value, int) or not least <= value <= limits.NUMBER:
            raise refuse(
                what, f"{value!r} is not a whole number from {least} to {limits.NUMBER:,}", "Correct it"
            )


def _span(start: int, duration: int) -> Time:
    return Time(days=1, start=start, end=start + duration, weeks=1)


class Schedule:
    """Collects activities and constraints, and solves them.

    Time is counted in whole units from 0. An activity covers `start` to `start + duration - 1`.
    """

    def __init__(self) -> None:
        self._times: dict[str, dict[Time, int]] = {}
        self._sizes: dict[str, int] = {}
        self._soft: list[tuple[str, str, int]] = []
        self._rules: list[Rule] = []
        self._resources: list[tuple[dict[str, int], Capacity, Capacity | None, Capacity]] = []

    def pref(
        self, name: str, values: Mapping[int, int], duration: int | Mapping[int, int] = 1, *, size: int = 0
    ) -> Activity:
        """Adds an activity.

        `values` maps each start to its cost, and `duration` may likewise map each length to a cost. `size` is
        the paper's s, by which `worst-ratio` divides the activity's conflicts.
        """
        durations = duration if isinstance(duration, Mapping) else {duration: 0}
        if not name or name in self._times:
            raise refuse("pref", f"the name {name!r} is blank or taken", "Give each activity its own")
        _whole(f"pref {name}", [*values, *values.values(), *durations.values(), size])
        _whole(f"the duration of {name}", durations, least=1)
        self._times[name] = {
            _span(start, length): values[start] + durations[length]
            for start, length in product(values, durations)
        }
        self._sizes[name] = size
        return Activity(name)

    def soft_disjunctive(
        self, activity: Activity, others: Sequence[Activity], weights: Sequence[int] | None = None
    ) -> None:
        """Makes an overlap with each of `others` cost its weight, 1 by default. State a pair once."""
        name, *_ = self._names([activity, *others])
        self._soft += [(name, other, weight) for other, weight in self._amounts(others, weights).items()]

    def disjunctive(self, activities: Sequence[Activity]) -> None:
        """Requires that no two of the activities overlap."""
        self._rules.append(Rule(kind=Kind.NO_OVERLAP, classes=tuple(self._names(activities))))

    def cumulative(
        self,
        activities: Sequence[Activity],
        maximum: Capacity | None = None,
        *,
        minimum: Capacity = 0,
        demands: Sequence[int] | None = None,
    ) -> None:
        """Keeps the demands in progress within limits. A limit is one number, or one for each time."""
        self.soft_cumulative(activities, minimum, minimum=minimum, maximum=maximum, demands=demands)

    def soft_cumulative(
        self,
        activities: Sequence[Activity],
        expected: Capacity,
        *,
        minimum: Capacity = 0,
        maximum: Capacity | None = None,
        demands: Sequence[int] | None = None,
    ) -> None:
        """Works as `cumulative`, and adds the expected use. That feeds `L_exp`, and forbids nothing."""
        for capacity in (expected, minimum, maximum or 0):
            _whole(
                "a capacity", [*capacity, *capacity.values()] if isinstance(capacity, Mapping) else [capacity]
            )
        self._resources.append((self._amounts(activities, demands), minimum, maximum, expected))

    def preferences(self, starts: Mapping[Activity, int] | None = None) -> dict[str, dict[int, int]]:
        """Gives the cost of each start that is left to each other activity, once these have started.

        An activity whose duration may vary counts with its shortest.
        """
        from soft_tt.solver.inspection import preferences_after

        placed = {}
        for name, start in zip(self._names(list(starts or {})), (starts or {}).values()):
            if not (times := [time for time in self._times[name] if time.start == start]):
                raise refuse("preferences", f"{name} cannot start at {start}", "Use one of its values")
            placed[name] = min(times)
        costs = preferences_after(self._problem(), placed)
        return {
            name: {
                time.start: cost
                for time, cost in sorted(times.items(), key=lambda item: (item[0].start, -item[1]))
            }
            for name, times in costs.items()
        }

    def bound(self) -> Bound:
        """Gives the paper's bound before any search. A part is infinite if its use cannot be met."""
        from soft_tt.solver.inspection import cumulative_bounds

        base, least = cumulative_bounds(self._problem())
        return Bound(base, least, inf if base == inf else cumulative_bounds(self._problem(expects=True))[1])

    def solve(
        self,
        *,
        time_limit: float | None = None,
        seed: int = 0,
        method: Literal["auto", "bnb", "anneal"] = "auto",
        objective: Literal["total", "worst", "worst-ratio"] = "total",
        max_conflicts: int | None = None,
        max_conflict_ratio: float | None = None,
    ) -> Result:
        """Search until the best is proved, `time_limit` seconds (60) have passed, or Ctrl-C."""
        began = perf_counter()
        with validating("solve"):
            goal = Goal(
                objective=objective, max_conflicts=max_conflicts, max_conflict_ratio=max_conflict_ratio
            )
        options, problem = (
            Options(time_limit=time_limit, seed=seed, method=method, goal=goal),
            self._problem(),
        )
        report = solve_problem(problem, options, Watcher(), began)
        times = {name: placement.time for name, placement in report.result.timetable.placements.items()}
        return Result(
            status=report.solution.status,
            cost=report.solution.score.total,
            lower_bound=report.solution.score.lower_bound,
            starts={name: time.start for name, time in times.items()},
            durations={name: time.minutes for name, time in times.items()},
            conflicts={name: report.result.conflicts[name] for name in self._times},
        )

    def _names(self, activities: Sequence[Activity]) -> list[str]:
        names = [
            activity.name
            for activity in activities
            if isinstance(activity, Activity) and activity.name in self._times
        ]
        if len(set(names)) < len(activities):
            raise refuse(
                "a constraint", "names an activity twice, or one that `pref` did not return", "Correct it"
            )
        return names

    def _amounts(self, activities: Sequence[Activity], amounts: Sequence[int] | None) -> dict[str, int]:
        amounts = [1] * len(activities) if amounts is None else amounts
        _whole("a weight or demand", amounts)
        if len(amounts) != len(activities):
            raise refuse("a constraint", "has more or fewer numbers than activities", "Give one for each")
        return dict(zip(self._names(activities), amounts))

    def _windows(self, names: Iterable[str], capacity: Capacity) -> list[tuple[Time, int]]:
        """Spreads a capacity over time. One number holds from the earliest start to the latest end.

        One number holds from the earliest start of the activities to their latest end.
        """
        if isinstance(capacity, Mapping):
            return [(_span(moment, 1), amount) for moment, amount in capacity.items()]
        times = [time for name in names for time in self._times[name]] or [_span(0, 1)]
        return [(Time(1, min(time.start for time in times), max(time.end for time in times), 1), capacity)]

    def _problem(self, expects: bool = False) -> Problem:
        """Builds the problem. Its types are not validated, since that would keep times within a day."""
        resources = []
        for number, (demands, minimum, maximum, expected) in enumerate(self._resources, 1):
            for key, capacity in (("min", expected if expects else minimum), ("max", maximum)):
                resources += [
                    ResourceLimit.model_construct(resource=str(number), windows=(window,), **{key: amount})  # type: ignore[arg-type]
                    for window, amount in ([] if capacity is None else self._windows(demands, capacity))
                ]
        classes = [
            Class.model_construct(
                id=name,
                course=name,
                size=self._sizes[name],
                times=times,
                uses={
                    str(number): demands[name]
                    for number, (demands, *_) in enumerate(self._resources, 1)
                    if name in demands
                },
            )
            for name, times in self._times.items()
        ]
        problem = Problem.model_construct(
            classes=tuple(classes),
            rules=tuple(self._rules),
            resources=tuple(resources),
            joint_enrollments=tuple(self._soft),
        )
        check_problem(problem)
        return problem
