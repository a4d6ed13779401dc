"""The main job, for the command line and for Python alike: check, search, diagnose, score."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from soft_tt.diagnosis.plain import plain_causes
from soft_tt.model.problem import Problem
from soft_tt.model.solution import Run, Status
from soft_tt.model.timetable import Timetable
from soft_tt.reports.report import NOT_MEASURED, Report
from soft_tt.solver.options import Options, Watcher
from soft_tt.solver.outcome import Outcome
from soft_tt.verdict import conclude

if TYPE_CHECKING:
    from soft_tt.solver.search import Search

Saver = Callable[[Report], None]


def solve_problem(
    problem: Problem, options: Options, watcher: Watcher, began: float, save: Saver | None = None
) -> Report:
    """`began` is the `perf_counter` reading from which the time limit counts."""
    if not problem.classes:  # all are unscheduled
        return conclude(problem, Timetable(), options, "optimal", 0, [], Run(method=options.method))
    if not problem.measures_conflicts:
        watcher.say(f"Warning: {NOT_MEASURED}")
    if reasons := plain_causes(problem):
        watcher.say(f"No timetable exists. {reasons[0]}")
    from soft_tt.diagnosis.shrinking import refuter  # only now, for these bring in Numba
    from soft_tt.solver.search import Search

    outcome = Outcome.IMPOSSIBLE if reasons else Outcome.INCOMPLETE
    with Search(problem, options, watcher, began) as search:
        if save and options.save_every:
            _save_at_intervals(search, options.save_every, save)
        if outcome is Outcome.INCOMPLETE:
            outcome = search.find_first()
        if outcome in (Outcome.IMPOSSIBLE, Outcome.UNSEATED):
            search.place_what_fits()
        if outcome in (Outcome.IMPOSSIBLE, Outcome.INCOMPLETE) and not reasons:
            outcome, reasons = search.refute_or_complete(outcome, refuter(search.flat, options))
        if outcome.is_complete:
            outcome = search.improve()
    return _scored(search, outcome, reasons, is_final=True)


def _scored(search: "Search", outcome: Outcome, reasons: list[str], is_final: bool) -> Report:
    claims: dict[Outcome, Status] = {Outcome.IMPOSSIBLE: "infeasible", Outcome.OPTIMAL: "optimal"}
    claim, bound = claims.get(outcome, "feasible"), search.bounding.bound.value
    return conclude(
        search.flat.problem, search.timetable, search.options, claim, bound, reasons, search.run(is_final)
    )


def _save_at_intervals(search: "Search", seconds: float, save: Saver) -> None:
    team, saved = search.team, 0.0

    def save_if_due() -> None:
        nonlocal saved
        if team.seconds - saved >= seconds and team.used < 0.99 and not team.is_over:
            save(_scored(search, Outcome.INCOMPLETE, [], is_final=False))
            saved = team.seconds

    team.between_rounds = save_if_due
