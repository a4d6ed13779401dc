"""Takes the annealers through rounds, in which they work side by side, and merges them in between."""

from collections.abc import Callable, Sequence

import numpy as np

from soft_tt.solver.annealing.cooling import Cooling, constant, pilot_temperatures
from soft_tt.solver.annealing.tidying import tidy
from soft_tt.solver.annealing.worker import Annealer
from soft_tt.solver.arrays.record import copy_record
from soft_tt.solver.team import Team, Worker
from soft_tt.solver.timetable.setup import Setup

_PILOT_SHARE = 0.04
_PILOT_STEPS = 60  # for each class, at each temperature
_PROVING_SHARE = 0.3
_ROUNDS = 100  # in the whole budget
_LONGEST_ROUND = 5.0  # seconds
_STEPS_PER_CLASS, _STEPS_PER_SEAT = 100, 2  # between merges, so that they take little of the time


class Rounds:
    def __init__(self, setup: Setup, team: Team, workers: int) -> None:
        self.setup, self.team = setup, team
        self.prover: Worker | None = None  # if set, it works beside the annealers early in the search
        self.annealers = [Annealer(setup, number) for number in range(workers)]
        self.temperatures = pilot_temperatures(setup.flat.data)

    def set_temperature(self, temperature: Callable[[float], float]) -> None:
        for annealer in self.annealers:
            annealer.temperature = temperature

    def tidy(self) -> None:
        """No cost speaks against a seminar in the great hall, but an office would."""
        annealer = self.annealers[0]
        annealer.go_to(self.team.best)
        tidy(annealer.data, annealer.board, annealer.trial, annealer.best, annealer.walk, annealer.chance)
        self.team.prefer(annealer.best)

    @property
    def suspects(self) -> list[int]:
        """Every class, those that were hardest to place first."""
        troubles = sum(
            annealer.walk.price + annealer.board.conflicts * (annealer.board.caps.excess > 0)
            for annealer in self.annealers
        )
        return [int(cls) for cls in np.argsort(-troubles, kind="stable")]

    def run_round(
        self, until: float, stage: tuple[float, float] | None, most_steps: float = float("inf")
    ) -> None:
        workers: list[Worker] = list(self.annealers)
        if self.prover and self.team.is_before(_PROVING_SHARE):
            if self.team.best.faults == 0:
                copy_record(self.team.best, self.prover.best)
            workers.append(self.prover)
        self.team.run(workers, until, stage, most_steps)

    def adopt_best(self) -> None:
        for annealer in self.annealers:
            annealer.adopt(self.team.best)

    def pilot(self) -> Cooling:
        self.team.phase = "measuring"
        counts, walks = [], [annealer.walk for annealer in self.annealers]
        for temperature in self.temperatures:
            for walk in walks:
                walk.tried = walk.climbs = walk.climbed = 0
            self.set_temperature(constant(temperature))
            if not self.team.is_over:
                until = min(1, self.team.used + _PILOT_SHARE / len(self.temperatures))
                self.run_round(until, None, _PILOT_STEPS * (self.setup.flat.data.classes + 20))
            counts.append(np.sum([(walk.tried, walk.climbs, walk.climbed) for walk in walks], axis=0))
        tried, climbs, climbed = np.transpose(counts)
        tried, has_idle = np.maximum(1, tried), self.setup.flat.data.idle_weight > 0
        return Cooling(self.temperatures, climbs / tried, climbed / tried, sets_while_fluid=has_idle)

    def run_stage(self, until: float, merging: float = float("inf")) -> None:
        """From the share `merging` of the stage on, the workers fuse their timetables between rounds."""
        team, start = self.team, self.team.used
        seconds = 0 if team.iterations else team.deadline - team.began
        rounds = max(1, round(_ROUNDS * (until - start))) * (1 + int(seconds / _LONGEST_ROUND / _ROUNDS))
        data, first, merge_at = self.setup.flat.data, self.annealers[0], 0
        merge_every = _STEPS_PER_CLASS * data.classes + _STEPS_PER_SEAT * len(data.slot_request)
        for number in range(1, rounds + 1):
            if team.is_over or start >= until:
                return
            self.run_round(start + (until - start) * number / rounds, (start, until))
            if number >= merging * rounds and first.steps >= merge_at and not team.is_over:
                _merge(self.annealers)
                merge_at = first.steps + merge_every


def _merge(annealers: Sequence[Annealer]) -> None:
    """Each worker has gained somewhere else, so all go on from the best mixture of their timetables."""
    leader, *others = sorted(annealers, key=lambda annealer: annealer.standing)
    for other in others:
        leader.absorb(other.present())
    for other in others:
        other.go_to(leader.present())
