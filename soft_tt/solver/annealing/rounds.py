"""Takes the annealers through rounds, in which they work side by side, and fuses them in between."""

import numpy as np

from soft_tt.solver.annealing.annealer import Annealer, go_to_best_mixture
from soft_tt.solver.annealing.cooling import Cooling, constant, pilot_temperatures
from soft_tt.solver.annealing.plans import cooling_plan
from soft_tt.solver.arrays.idle import has_students_weeks
from soft_tt.solver.arrays.ranges import Array
from soft_tt.solver.arrays.record import Record, copy_record
from soft_tt.solver.team import Team
from soft_tt.solver.timetable.setup import Setup
from soft_tt.solver.timetable.worker import Worker

_PILOT_SHARE = 0.04
_PILOT_STEPS = 60  # for each class, at each temperature
_PROVING_SHARE = 0.3
_ROUNDS = 100  # in the whole budget
_LONGEST_ROUND = 5.0  # seconds
_SEATS_A_STEP = 50  # A sweep is one step for each class, and one for so many seats.
_SWEEPS_A_FUSION = 100  # so that fusions take little of the time


class Rounds:
    """The annealers of one search."""

    def __init__(self, setup: Setup, team: Team[Record], workers: int) -> None:
        self.setup, self.team = setup, team
        self.prover: Worker | None = None  # if set, it works beside the annealers early in the search
        self.annealers = [Annealer(setup, number) for number in range(workers)]
        self.sweep = setup.flat.size + len(setup.flat.data.seats.request) / _SEATS_A_STEP  # in steps
        self.temperatures = pilot_temperatures(
            setup.flat.data, setup.flat.staff.data if setup.flat.staff else None
        )

    def tidy(self) -> None:
        """Improve the best timetable in ways that have no cost, as by giving a seminar a smaller room."""
        annealer = self.annealers[0]
        annealer.go_to(self.team.best)
        annealer.tidy()
        self.team.prefer(annealer.best)

    def release_overbooked(self) -> None:
        """Take instructors off the classes with which they break a hard constraint in the best timetable."""
        annealer = self.annealers[0]
        if annealer.staff and self.team.best.faults:
            annealer.go_to(self.team.best)
            annealer.staff.release_overbooked(lambda: annealer.faults)
            copy_record(annealer.recorded(), self.team.best)

    @property
    def suspects(self) -> list[int]:
        """Every class, those that were hardest to place first."""
        troubles = sum(annealer.selector.price for annealer in self.annealers) + sum(
            annealer.state.conflicts for annealer in self.annealers if annealer.state.caps.excess > 0
        )
        return [int(cls) for cls in np.argsort(-troubles, kind="stable")]

    def run_round(
        self, until: float, stage: tuple[float, float] | None, most_steps: float = float("inf")
    ) -> None:
        """Let the annealers follow their plans for one round of `Team.run`."""
        workers: list[Worker] = list(self.annealers)
        if self.prover and self.team.is_before(_PROVING_SHARE):
            if self.team.best.faults == 0:
                copy_record(self.team.best, self.prover.best)
            workers.append(self.prover)
        self.team.run(workers, until, stage, most_steps)

    def adopt_best(self) -> None:
        """Take every annealer to the team's best timetable."""
        for annealer in self.annealers:
            annealer.adopt(self.team.best)

    def pilot(self) -> Cooling:
        """Anneal briefly at each of the pilot temperatures, and fit a cooling schedule to what happened."""
        self.team.phase = "measuring"
        counts, selectors = [], [annealer.selector for annealer in self.annealers]
        weights = self._weights_by_size()
        for temperature in self.temperatures:
            for annealer in self.annealers:
                annealer.selector.tried = annealer.selector.climbs = annealer.selector.climbed = 0
                annealer.selector.retimed[:] = 0
                annealer.follow(cooling_plan(annealer, constant(temperature)))
            if not self.team.is_over:
                until = min(1, self.team.used + _PILOT_SHARE / len(self.temperatures))
                self.run_round(until, None, _PILOT_STEPS * (self.setup.flat.size + 20))
            figures = [
                (own.tried, own.climbs, own.climbed, float(own.retimed @ weights)) for own in selectors
            ]
            counts.append(np.sum(figures, axis=0))
        tried, climbs, climbed, retimed = np.transpose(counts)
        tried, has_idle = np.maximum(1, tried), self.setup.flat.data.idle.exists > 0
        return Cooling(
            self.temperatures, climbs / tried, climbed / tried, retimed / tried if has_idle else None
        )

    def _weights_by_size(self) -> Array:
        """Weigh the movable classes so that the largest count most. The weights average 1.

        Without students' weeks they are 0, since a class's students then say little about when it settles.
        """
        data, annealer = self.setup.flat.data, self.annealers[0]
        weights, movable = np.zeros(data.classes), annealer.selector.movable
        if has_students_weeks(data):
            weights[movable] = annealer.state.now.load[movable].astype(float) ** 3
        return weights * len(movable) / max(1.0, weights.sum())

    @property
    def swept(self) -> float:
        """How many sweeps an annealer has made."""
        return self.annealers[0].steps / self.sweep

    def sweeps_in(self, share: float) -> float:
        """Estimate how many sweeps an annealer makes in that share of the budget."""
        return self.swept / max(self.team.used, 1e-9) * max(0, share)

    def equal_parts(self, until: float, count: int) -> list[float]:
        """Cut the budget from now until that share into equal parts, and return where each ends."""
        return [float(end) for end in np.linspace(self.team.used, until, count + 1)[1:]]

    def run_stage(self, until: float, fusing: float = float("inf")) -> None:
        """Run rounds until that share of the budget is gone.

        From the share `fusing` of the stage on, the annealers' timetables are fused between rounds.
        """
        team, start = self.team, self.team.used
        seconds = 0 if team.iterations else team.deadline - team.began
        rounds = max(1, round(_ROUNDS * (until - start))) * (1 + int(seconds / _LONGEST_ROUND / _ROUNDS))
        first, fuse_at = self.annealers[0], 0.0
        for number in range(1, rounds + 1):
            if team.is_over or start >= until:
                return
            self.run_round(start + (until - start) * number / rounds, (start, until))
            if number >= fusing * rounds and first.steps >= fuse_at and not team.is_over:
                self._fuse_annealers()
                fuse_at = first.steps + _SWEEPS_A_FUSION * self.sweep

    def _fuse_annealers(self) -> None:
        """Take all to the best mixture of their timetables, since each has gained somewhere else."""
        if len(self.annealers) > 1:
            ranked = sorted(self.annealers, key=lambda annealer: annealer.standing)
            go_to_best_mixture(ranked, [annealer.present() for annealer in ranked])
