"""The improvement stage, which leads the annealers from a complete timetable to a good one.

A pilot run fits the cooling schedule. Each annealer then cools on its own, and last all of them polish the
best mixture of their results. A fairness goal gets plain cooling instead.
"""

from soft_tt.solver.annealing.annealer import go_to_best_mixture
from soft_tt.solver.annealing.cooling import Cooling, TemperatureAt, geometric, late_tallies
from soft_tt.solver.annealing.crossover import best_first
from soft_tt.solver.annealing.multi_start import CoolingRun, MultiStart
from soft_tt.solver.annealing.plans import cooling_plan
from soft_tt.solver.annealing.polishing import Polishing
from soft_tt.solver.annealing.rounds import Rounds
from soft_tt.solver.arrays.idle import CROWD
from soft_tt.solver.timetable.state import TOTAL

_EASY = 0.03  # of the budget; if placing took longer, runs from scratch are not worth it
_ROOMS_SHARE = 0.2  # of the time, for limits on rooms that were left out at first
_REVERTING_SHARE = 0.03  # kept for taking needless moves back
_POLISHING_SHARE = 0.25
_REHEATED = 0.4  # of the schedule: only so far that an earlier timetable is not lost
_FUSING = 0.6  # of a plain cooling; any sooner, the workers would lose their variety
# Some decisions freeze early and by luck, and more time does not help them; more tries do.
_TRIES = [CoolingRun(1, is_afresh=True)] * 6
_AFTER_TRIES, _ALONE_AFTER_TRIES = CoolingRun(18, 0.1), CoolingRun(30)
# Students' idle time is slow to price and binds all classes together, so short tries are poor and cannot be
# mixed. One longer try gives a good timetable early.
_FOR_STUDENTS_WEEKS = [CoolingRun(1, is_afresh=True), CoolingRun(2, 0.3)]


def improve(rounds: Rounds) -> None:
    """Use the rest of the budget to lower the total."""
    setup, team = rounds.setup, rounds.team
    may_restart = team.used < _EASY and not setup.start
    rounds.adopt_best()
    schedule, first, until, lowers_worst = rounds.pilot(), 0.0, 1.0, True
    if setup.start:
        rounds.adopt_best()
        first, until = _REHEATED, 1 - _REVERTING_SHARE
    elif rounds.annealers[0].state.caps.objective != TOTAL:
        _cool(rounds, schedule, (team.used + 1) / 2, "lowering the worst class")
        rounds.adopt_best()
        lowers_worst = False
    if setup.goal.is_about_fairness:  # Iterated local search does not see the caps.
        _cool(rounds, lambda share: schedule(first + (1 - first) * share), until, "improving", lowers_worst)
    elif setup.start:
        _run_and_polish(rounds, schedule, until, "improving", may_restart)
    else:
        _choose_times_first(rounds, schedule, may_restart)


def _choose_times_first(rounds: Rounds, schedule: Cooling, may_restart: bool) -> None:
    """Improve without the cheap limits on rooms, and then meet those in a last, cold stage.

    Heeded from the start, a limit on a course's rooms would tie down its times.
    """
    is_late, temperature = late_tallies(rounds.setup.flat.data, schedule)
    if not is_late.any():
        _run_and_polish(rounds, schedule, 1, "improving", may_restart)
        return
    for annealer in rounds.annealers:
        annealer.mute(is_late)
    _run_and_polish(
        rounds, schedule, 1 - _ROOMS_SHARE * (1 - rounds.team.used), "choosing times", may_restart
    )
    for annealer in rounds.annealers:
        annealer.mute(False)
    _cool(
        rounds, geometric(temperature, min(temperature, rounds.temperatures[-1]) * 0.8), 1, "choosing rooms"
    )


def _run_and_polish(rounds: Rounds, schedule: Cooling, until: float, phase: str, may_restart: bool) -> None:
    """Let each annealer make its own runs, and then all polish the best mixture of them."""
    team, annealers, plans = rounds.team, rounds.annealers, []
    data = rounds.setup.flat.data
    for number, annealer in enumerate(annealers):
        runs = [CoolingRun(1, _REHEATED if rounds.setup.start else 0)]
        if may_restart and (number % 2 or len(annealers) == 1):
            runs = [*_TRIES, _AFTER_TRIES if number else _ALONE_AFTER_TRIES]
            if len(data.idle.rows) >= CROWD * data.classes:
                runs = _FOR_STUDENTS_WEEKS
        plans.append(MultiStart(annealer, schedule, runs))
        annealer.follow(plans[-1])
    if rounds.setup.start:
        plans[0].keep_present()
    team.phase = phase
    rounds.run_stage(until - _POLISHING_SHARE * (until - team.used))
    if not team.is_over:
        for plan in plans:
            plan.keep_present()
        parents = best_first(parent for plan in plans for parent in plan.found)
        go_to_best_mixture(annealers, [parent.record for parent in parents])
        for annealer in annealers:
            annealer.follow(Polishing(annealer, schedule, parents))
        rounds.run_stage(until, fusing=0)
    for annealer in annealers:
        annealer.students.dissolve_blocks()


def _cool(
    rounds: Rounds, schedule: TemperatureAt, until: float, phase: str, lowers_worst: bool = True
) -> None:
    """Let all annealers follow one schedule, and fuse their timetables towards its end."""
    rounds.team.phase = phase
    for annealer in rounds.annealers:
        annealer.follow(cooling_plan(annealer, schedule, lowers_worst=lowers_worst))
    rounds.run_stage(until, _FUSING)
