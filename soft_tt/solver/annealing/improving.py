"""Leads the annealers from a complete timetable to a good one."""

from collections.abc import Callable

import numpy as np

from soft_tt.solver.annealing.cooling import Cooling, geometric, late_tallies
from soft_tt.solver.annealing.crossing import go_to_best_mixture
from soft_tt.solver.annealing.polishing import Polishing
from soft_tt.solver.annealing.rounds import Rounds
from soft_tt.solver.annealing.runs import CoolingRun, Runs
from soft_tt.solver.timetable.board import TOTAL

_EASY = 0.03  # of the budget; if placing took longer, runs from scratch are not worth it
_ROOMS_SHARE = 0.2
_HOMING_SHARE = 0.03  # kept for taking needless moves back
_POLISHING_SHARE = 0.25
_REHEATED = 0.4  # of the schedule: only so far that an earlier timetable is not lost
_MERGING = 0.6  # of a plain cooling; any sooner, the workers would lose their variety
# Some choices freeze early and by luck, and more time does not help them; more tries do.
_TRIES = [CoolingRun(1, is_afresh=True)] * 6
_AFTER_TRIES, _ALONE_AFTER_TRIES = CoolingRun(18, 0.1), CoolingRun(30)


def improve(rounds: Rounds) -> None:
    setup, team = rounds.setup, rounds.team
    may_restart = team.used < _EASY and not setup.start
    rounds.adopt_best()
    schedule, first, until = rounds.pilot(), 0.0, 1.0
    if setup.start:
        rounds.adopt_best()
        first, until = _REHEATED, 1 - _HOMING_SHARE
    elif rounds.annealers[0].board.caps.objective != TOTAL:
        _cool(rounds, schedule, (team.used + 1) / 2, "lowering the worst class")
        rounds.adopt_best()
        for annealer in rounds.annealers:
            annealer.wants_fairer = False
    if setup.goal.is_about_fairness:  # detours do not see the caps
        _cool(rounds, lambda share: schedule(first + (1 - first) * share), until, "improving")
    elif setup.start:
        _run_and_polish(rounds, schedule, until, "improving", may_restart)
    else:
        _choose_times_first(rounds, schedule, may_restart)


def _choose_times_first(rounds: Rounds, schedule: Cooling, may_restart: bool) -> None:
    """Cheap limits on a course's rooms would tie down its times, and can mostly be met afterwards."""
    is_late, temperature = late_tallies(rounds.setup.flat.data, schedule)
    if not is_late.any():
        _run_and_polish(rounds, schedule, 1, "improving", may_restart)
        return
    for annealer in rounds.annealers:
        annealer.trial.tallies.is_muted = is_late
    _run_and_polish(
        rounds, schedule, 1 - _ROOMS_SHARE * (1 - rounds.team.used), "choosing times", may_restart
    )
    for annealer in rounds.annealers:
        annealer.trial.tallies.is_muted = np.zeros(len(is_late))
    _cool(
        rounds, geometric(temperature, min(temperature, rounds.temperatures[-1]) * 0.8), 1, "choosing rooms"
    )


def _run_and_polish(rounds: Rounds, schedule: Cooling, until: float, phase: str, may_restart: bool) -> None:
    """Each annealer makes its own runs, and then all polish the best mixture of them."""
    team, annealers, plans = rounds.team, rounds.annealers, []
    for number, annealer in enumerate(annealers):
        runs = [CoolingRun(1, _REHEATED if rounds.setup.start else 0)]
        if may_restart and (number % 2 or len(annealers) == 1):
            runs = [*_TRIES, _AFTER_TRIES if number else _ALONE_AFTER_TRIES]
        annealer.plan = plan = Runs(annealer, schedule, runs)
        plans.append(plan)
    if rounds.setup.start:
        plans[0].keep_present()
    team.phase = phase
    rounds.run_stage(until - _POLISHING_SHARE * (until - team.used))
    if not team.is_over:
        for plan in plans:
            plan.keep_present()
        parents = sorted(
            (parent for plan in plans for parent in plan.found), key=lambda parent: parent.standing
        )
        go_to_best_mixture(annealers[0], parents)
        for annealer in annealers:
            annealer.go_to(annealers[0].present())
            annealer.plan = Polishing(annealer, schedule, parents)
        rounds.run_stage(until, merging=0)
    for annealer in annealers:
        annealer.plan = None
        annealer.sections.dissolve_blocks()


def _cool(rounds: Rounds, schedule: Callable[[float], float], until: float, phase: str) -> None:
    rounds.team.phase = phase
    rounds.set_temperature(schedule)
    rounds.run_stage(until, _MERGING)
