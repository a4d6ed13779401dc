"""Leads the annealers through rounds of measuring and cooling."""

from collections.abc import Callable, Sequence

import numpy as np

from soft_tt.solver.annealing.cooling import Cooling, constant, geometric, late_tallies, pilot_temperatures
from soft_tt.solver.annealing.tidying import tidy
from soft_tt.solver.annealing.worker import Annealer
from soft_tt.solver.arrays.record import copy_record, rank
from soft_tt.solver.team import Team, Worker
from soft_tt.solver.timetable.board import TOTAL
from soft_tt.solver.timetable.setup import Setup

_PILOT_SHARE = 0.04
_PILOT_STEPS = 60  # for each class, at each temperature
_PROVING_SHARE = 0.3
_EASY = 0.03  # of the budget; if placing took longer, runs from scratch are not worth it
_ROOMS_SHARE = 0.2
_HOMING_SHARE = 0.03  # kept for taking needless moves back
_ROUNDS = 80
_LONGEST_ROUND = 5.0  # seconds
_SCOUTING = 0.45  # of the cooling, which every second worker spends on short runs from scratch
_SCOUTING_ALONE = 0.2
_SHORT_RUN = 0.05
_MERGING = 0.6  # from here on the workers fuse their timetables; any sooner, they would lose their variety
_STEPS_PER_CLASS, _STEPS_PER_SEAT = 200, 4  # between merges, so that they take little of the time


class Rounds:
    def __init__(self, setup: Setup, team: Team, workers: int) -> None:
        self.setup, self.team = setup, team
        self.prover: Worker | None = None  # if set, it works beside the annealers early in the search
        self.annealers = [Annealer(setup, number) for number in range(workers)]
        self.temperatures = pilot_temperatures(setup.flat.data)

    def set_temperature(self, temperature: Callable[[float], float]) -> None:
        for annealer in self.annealers:
            annealer.temperature = temperature

    def improve(self) -> None:
        team = self.team
        may_scout = team.used < _EASY and not self.setup.goal.is_about_fairness
        self.adopt_best()
        team.phase = "measuring"
        schedule = self._pilot()
        if self.setup.start:  # reheat only so far that what was found is not lost
            self.adopt_best()
            self._cool(lambda share: schedule(0.4 + 0.6 * share), 1 - _HOMING_SHARE, "improving")
            return
        if self.annealers[0].board.caps.objective != TOTAL:
            self._cool(schedule, (team.used + 1) / 2, "lowering the worst class")
            self.adopt_best()
            for annealer in self.annealers:
                annealer.wants_fairer = False
        self._cool_times_first(schedule, may_scout)

    def _cool_times_first(self, schedule: Cooling, may_scout: bool) -> None:
        """Cheap limits on a course's rooms would tie down its times, and can mostly be met afterwards."""
        is_late, temperature = late_tallies(self.setup.flat.data, schedule)
        if not is_late.any():
            self._cool(schedule, 1, "improving", may_scout)
            return
        cut, until = schedule.share_at(temperature), 1 - _ROOMS_SHARE * (1 - self.team.used)
        for annealer in self.annealers:
            annealer.trial.tallies.is_muted = is_late
        self._cool(lambda share: schedule(cut * share), until, "choosing times", may_scout)
        for annealer in self.annealers:
            annealer.trial.tallies.is_muted = np.zeros(len(is_late))
        self._cool(geometric(temperature, min(temperature, self.temperatures[-1]) * 0.8), 1, "choosing rooms")

    def tidy(self) -> None:
        """No cost speaks against a seminar in the great hall, but an office would."""
        annealer = self.annealers[0]
        annealer.go_to(self.team.best)
        tidy(annealer.data, annealer.board, annealer.trial, annealer.best, annealer.walk, annealer.chance)
        if rank(annealer.best) <= rank(self.team.best):
            copy_record(annealer.best, self.team.best)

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
        if self.prover and self.team.used < _PROVING_SHARE:
            if self.team.best.faults == 0:
                copy_record(self.team.best, self.prover.best)
            workers.append(self.prover)
        self.team.run(workers, until, stage, most_steps)

    def adopt_best(self) -> None:
        for annealer in self.annealers:
            annealer.adopt(self.team.best)

    def _pilot(self) -> Cooling:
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

    def _cool(
        self, schedule: Callable[[float], float], until: float, phase: str, may_scout: bool = False
    ) -> None:
        team, start = self.team, self.team.used
        team.phase = phase
        self.set_temperature(schedule)
        # Some choices freeze early and by luck, and more time does not help them; more tries do.
        scouts, scouting = self.annealers[1::2], _SCOUTING
        if len(self.annealers) == 1:
            scouts, scouting = self.annealers, _SCOUTING_ALONE
        if not may_scout:
            scouts = []
        for scout in scouts:
            scout.short_run = _SHORT_RUN
        seconds = 0 if team.iterations else team.deadline - team.began
        rounds = _ROUNDS * (1 + int(seconds / _LONGEST_ROUND / _ROUNDS))
        data, first, merge_at = self.setup.flat.data, self.annealers[0], 0
        merge_every = _STEPS_PER_CLASS * data.classes + _STEPS_PER_SEAT * len(data.slot_request)
        for number in range(1, rounds + 1):
            if team.is_over or start >= until:
                return
            self.run_round(start + (until - start) * number / rounds, (start, until))
            if number == round(scouting * rounds):
                for scout in scouts:
                    scout.short_run = None
                    scout.gather()
            if number >= _MERGING * rounds and first.steps >= merge_at and not team.is_over:
                _merge(self.annealers)
                merge_at = first.steps + merge_every


def _merge(annealers: Sequence[Annealer]) -> None:
    """Each worker has gained somewhere else, so all go on from the best mixture of their timetables."""
    leader, *others = sorted(annealers, key=lambda annealer: annealer.standing)
    for other in others:
        leader.absorb(other.present())
    for other in others:
        other.go_to(leader.present())
