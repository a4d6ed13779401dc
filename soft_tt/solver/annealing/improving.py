"""The improvement stage, which leads the annealers from a complete timetable to a good one.

A pilot run fits the cooling schedule. The annealers then make short tries, and cool a population of
timetables. Last they polish the best mixture of all results. A fairness goal gets plain cooling instead.
"""

from soft_tt.solver.annealing.annealer import go_to_best_mixture
from soft_tt.solver.annealing.cooling import Cooling, TemperatureAt, geometric, late_tallies
from soft_tt.solver.annealing.crossover import Parent, as_parent, best_first, valid_parents
from soft_tt.solver.annealing.multi_start import COOLING_SHARE, make_tries, settle
from soft_tt.solver.annealing.plans import cooling_plan
from soft_tt.solver.annealing.polishing import Polishing
from soft_tt.solver.annealing.population import cool_population
from soft_tt.solver.annealing.rounds import Rounds
from soft_tt.solver.arrays.idle import has_students_weeks
from soft_tt.solver.timetable.state import TOTAL

_EASY = 0.03  # of the budget; if placing took longer, runs from scratch are not worth it
_ROOMS_SHARE = 0.2  # of the time, for limits on rooms that were left out at first
_REVERTING_SHARE = 0.03  # kept for taking needless moves back
_POLISHING_SHARE = 0.24
_POLISHING_BEFORE_ROOMS = 0.08  # The cold stage that chooses rooms does much the same work.
# With students' weeks, crossover finds no parts to take, and local search alone is done in so many sweeps.
_POLISHING_WITHOUT_CROSSOVER = 2000
_REHEATED = 0.4  # of the schedule: only so far that an earlier timetable is not lost
_FUSING = 0.6  # of a plain cooling; any sooner, the workers would lose their variety
_MIXING_SHARE = 0.03  # for polishing the best mixture of the tries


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
        _run_and_polish(rounds, schedule, until, "improving", may_restart, _POLISHING_SHARE)
    else:
        _choose_times_first(rounds, schedule, may_restart)


def _choose_times_first(rounds: Rounds, schedule: Cooling, may_restart: bool) -> None:
    """Improve without the cheap limits on rooms, and then meet those in a last, cold stage.

    Heeded from the start, a limit on a course's rooms would tie down its times.
    """
    is_late, temperature = late_tallies(rounds.setup.flat.data, schedule)
    if not is_late.any():
        _run_and_polish(rounds, schedule, 1, "improving", may_restart, _POLISHING_SHARE)
        return
    for annealer in rounds.annealers:
        annealer.mute(is_late)
    until = 1 - _ROOMS_SHARE * (1 - rounds.team.used)
    _run_and_polish(rounds, schedule, until, "choosing times", may_restart, _POLISHING_BEFORE_ROOMS)
    for annealer in rounds.annealers:
        annealer.mute(False)
    _cool(
        rounds, geometric(temperature, min(temperature, rounds.temperatures[-1]) * 0.8), 1, "choosing rooms"
    )


def _run_and_polish(
    rounds: Rounds, schedule: Cooling, until: float, phase: str, may_restart: bool, polishing_share: float
) -> None:
    """Make short tries, cool a population, and then let all polish the best mixture of the results."""
    setup, team, leader = rounds.setup, rounds.team, rounds.annealers[0]
    team.phase, left = phase, until - team.used
    parents = [as_parent(leader)] if setup.start else []
    if may_restart:
        parents = make_tries(rounds, schedule, left)
        # Hard rules can freeze a series in its first place at any temperature. Only another try shows better.
        _polish(rounds, schedule, parents, team.used + _MIXING_SHARE * left)
        parents[:1] = valid_parents([leader]) or parents[:1]
    starts = [parent.record for parent in parents] or [team.best]
    polish_at = until - _time_to_polish(rounds, polishing_share * left)
    settle_at = team.used + COOLING_SHARE * (polish_at - team.used)
    cool_population(rounds, schedule, starts, _REHEATED if setup.start else 0, settle_at)
    _polish(rounds, schedule, best_first([*parents, *settle(rounds, schedule, polish_at)]), until)
    for annealer in rounds.annealers:
        annealer.students.dissolve_blocks()


def _time_to_polish(rounds: Rounds, share: float) -> float:
    """Return how much of that share of the budget polishing can use."""
    if not has_students_weeks(rounds.setup.flat.data):
        return share
    return share * min(1, _POLISHING_WITHOUT_CROSSOVER / max(1, rounds.sweeps_in(share)))


def _polish(rounds: Rounds, schedule: Cooling, parents: list[Parent], until: float) -> None:
    """Let all annealers polish the best mixture of the parents, which are given best first."""
    if rounds.team.is_over:
        return
    go_to_best_mixture(rounds.annealers, [parent.record for parent in parents])
    for annealer in rounds.annealers:
        annealer.follow(Polishing(annealer, schedule, parents))
    rounds.run_stage(until, fusing=0)


def _cool(
    rounds: Rounds, schedule: TemperatureAt, until: float, phase: str, lowers_worst: bool = True
) -> None:
    """Let all annealers follow one schedule, and fuse their timetables towards its end."""
    rounds.team.phase = phase
    for annealer in rounds.annealers:
        annealer.follow(cooling_plan(annealer, schedule, lowers_worst=lowers_worst))
    rounds.run_stage(until, _FUSING)
