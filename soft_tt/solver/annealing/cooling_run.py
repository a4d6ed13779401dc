"""A cooling run: one annealer takes one timetable through a stretch of the schedule."""

from collections.abc import Sequence
from math import inf
from statistics import fmean
from typing import NamedTuple

from soft_tt.solver.annealing.annealer import Annealer
from soft_tt.solver.annealing.cooling import Cooling
from soft_tt.solver.annealing.rounds import Rounds
from soft_tt.solver.annealing.surcharges import update_surcharges
from soft_tt.solver.arrays.record import Record

COOLED = 0.87  # of the schedule; below that, iterated local search gains more
_HOT = 0.55  # of the schedule; until then, students move in larger blocks
_GROWTH = 20.0  # a clash that lasted through a whole cooling would earn so many times its cost
_FADING, _FADED = 0.5, 0.6  # the shares of the schedule between which surcharges fade
_SETTLING = 0.3  # of a run, before its costs are noted
_STEPS_A_LOOK = 2  # for each class, so that looking at a large timetable takes little of the time


class Replica(NamedTuple):
    """A timetable at the end of a run."""

    # Its standing, but with the mean cost of the run, since a hot timetable's cost is mostly noise.
    standing: tuple[int, int, float]
    record: Record


class CoolingRun:
    """A plan that goes to a timetable, and cools it from one share of the schedule to another."""

    def __init__(
        self,
        annealer: Annealer,
        schedule: Cooling,
        start: Record | None,
        stretch: tuple[float, float],
        length: float = 1,
    ) -> None:
        """Without a `start`, the classes are placed afresh.

        `length` is the share that this run has of the time in which the annealer earns its surcharges.
        """
        self.annealer, self.schedule, self.start, self.stretch = annealer, schedule, start, stretch
        self._growth = _GROWTH * length
        self._has_begun, self._due, self._looked_at = False, 0, 0.0
        self._costs: list[int] = []

    def __call__(self, share: float, steps: int) -> None:
        annealer, (first, last) = self.annealer, self.stretch
        if not self._has_begun:  # This is slow, so it waits for the annealer's own thread.
            self._has_begun = True
            if self.start:
                annealer.go_to(self.start)
            else:
                annealer.start_afresh()
        cooled = first + (last - first) * share
        self._due -= steps
        if self._due <= 0:
            self._look(share, cooled)
        annealer.students.look_after(steps, is_hot=cooled < _HOT)
        annealer.anneal(self.schedule(cooled), steps)

    def _look(self, share: float, cooled: float) -> None:
        """Update the surcharges, and note the cost without them."""
        annealer = self.annealer
        strength = min(1.0, max(0.0, (_FADED - cooled) / (_FADED - _FADING)))
        if strength or annealer.state.is_surcharged:
            self._surcharge(self.schedule(cooled), self._growth * (share - self._looked_at), strength)
        if share > _SETTLING:
            self._costs.append(annealer.standing[-1] - annealer.surcharges.paid)
        self._looked_at, self._due = share, _STEPS_A_LOOK * annealer.data.classes

    def finish(self) -> Replica:
        """Lift the surcharges, and return the timetable. One that was hardly run ranks last."""
        if self.annealer.state.is_surcharged:
            self._surcharge(0.0, 0.0, 0.0)
        unplaced, faults, *_ = self.annealer.standing
        return Replica((unplaced, faults, fmean(self._costs or [inf])), self.annealer.present())

    def _surcharge(self, temperature: float, growth: float, strength: float) -> None:
        annealer = self.annealer
        update_surcharges(annealer.data, annealer.state, annealer.surcharges, temperature, growth, strength)


def cool_side_by_side(rounds: Rounds, runs: Sequence[CoolingRun], until: float) -> list[Replica]:
    """Make the runs, one for each annealer, by that share of the budget."""
    for run in runs:
        run.annealer.follow(run)
    rounds.run_stage(until)
    return [run.finish() for run in runs]
