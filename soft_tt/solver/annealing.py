"""The stages of an annealing search."""

from collections.abc import Callable, Sequence
from statistics import fmean

import numpy as np

from soft_tt.solver.annealer import Annealer
from soft_tt.solver.kernels.data import NONE
from soft_tt.solver.kernels.state import TOTAL
from soft_tt.solver.prover import Prover
from soft_tt.solver.schedule import Schedule, pilot_temperatures
from soft_tt.solver.setup import Setup
from soft_tt.solver.team import Team, Worker, copy_record

_PILOT_SHARE = 0.04
_PILOT_STEPS = 60  # for each class, at each temperature
_PROVING_SHARE = 0.3
_ROUNDS = 40
_LONGEST_ROUND = 5.0  # seconds
_SHARING = 4  # rounds between two times that the workers behind take over the leader's timetable
_MOVE_PRICE = 1 << 32  # above any difference in cost that moving a class makes


def _constant(temperature: float) -> Callable[[float], float]:
    return lambda _: temperature


class Annealing:
    def __init__(self, setup: Setup, team: Team, workers: int, prover: Prover | None) -> None:
        self.setup, self.team, self.prover = setup, team, prover
        self.annealers = [Annealer(setup, number) for number in range(workers)]
        self.temperatures = pilot_temperatures(setup.flat.data)
        if setup.stays_near_start:
            self._hold_still()

    def _set(self, temperature: Callable[[float], float]) -> None:
        for annealer in self.annealers:
            annealer.temperature = temperature

    def complete(self, until: float, most_steps: float = float("inf")) -> None:
        """Search until every class has a place. The odd workers stay hot, which loosens tight spots."""
        for number, annealer in enumerate(self.annealers):
            is_hot = number % 2 and not self.setup.start
            annealer.temperature = _constant(self.temperatures[4 if is_hot else -4])
        steps, taken = 4 * self.setup.flat.data.classes, 0
        self.team.phase = "placing classes"
        while self.team.best.faults and self.team.used < until and taken < most_steps and not self._is_over:
            self._run(min(until, self.team.used + 1 / _ROUNDS), None, steps)
            steps, taken = steps + steps // 4, taken + steps
            if self.team.best.faults and not self.setup.start:  # try other temperatures in turn
                for number, annealer in enumerate(self.annealers):
                    annealer.temperature = _constant(
                        self.temperatures[(taken + 5 * number) % len(self.temperatures)]
                    )

    def improve(self, until: float = 1.0) -> None:
        team = self.team
        self._adopt_best()
        if self.setup.stays_near_start:
            self._change_little(until)
            return
        team.phase = "measuring"
        schedule = self._pilot()
        if self.setup.start:  # reheat only so far that what was found is not lost
            self._adopt_best()
            self._cool(lambda share: schedule(0.4 + 0.6 * share), until, "improving")
            return
        if self.annealers[0].state.objective != TOTAL:
            self._cool(schedule, (team.used + until) / 2, "lowering the worst class")
            self._adopt_best()
            for annealer in self.annealers:
                annealer.wants_fairer = False
        self._cool(schedule, until, "improving")

    @property
    def suspects(self) -> list[int]:
        """Every class, those that were hardest to place first."""
        troubles = sum(
            annealer.state.price + annealer.state.conflicts * (annealer.state.over_cap > 0)
            for annealer in self.annealers
        )
        return [int(cls) for cls in np.argsort(-troubles, kind="stable")]

    @property
    def _is_over(self) -> bool:
        return self.team.is_over or (self.prover is not None and self.prover.is_done)

    def _run(self, until: float, stage: tuple[float, float] | None, most_steps: float = float("inf")) -> None:
        workers: list[Worker] = list(self.annealers)
        if self.prover and self.team.used < _PROVING_SHARE:
            if self.team.best.faults == 0:
                copy_record(self.team.best, self.prover.state.best)
            workers.append(self.prover)
        self.team.run(workers, until, stage, most_steps)

    def _adopt_best(self) -> None:
        for annealer in self.annealers:
            annealer.adopt(self.team.best)

    def _pilot(self) -> Schedule:
        counts, states = [], [annealer.state for annealer in self.annealers]
        for temperature in self.temperatures:
            for state in states:
                state.tried = state.climbs = state.climbed = 0
            self._set(_constant(temperature))
            if not self._is_over:
                until = min(1, self.team.used + _PILOT_SHARE / len(self.temperatures))
                self._run(until, None, _PILOT_STEPS * (self.setup.flat.data.classes + 20))
            counts.append(np.sum([(state.tried, state.climbs, state.climbed) for state in states], axis=0))
        tried, climbs, climbed = np.transpose(counts)
        return Schedule(self.temperatures, climbs / np.maximum(1, tried), climbed / np.maximum(1, tried))

    def _cool(self, schedule: Callable[[float], float], until: float, phase: str) -> None:
        team, start = self.team, self.team.used
        team.phase = phase
        self._set(schedule)
        rounds = (
            _ROUNDS if team.iterations else max(_ROUNDS, int((team.deadline - team.began) / _LONGEST_ROUND))
        )
        for number in range(1, rounds + 1):
            if self._is_over or start >= until:
                return
            for annealer in self.annealers:
                annealer.costs.clear()
            self._run(start + (until - start) * number / rounds, (start, until))
            if number * _ROUNDS // _SHARING // rounds > (number - 1) * _ROUNDS // _SHARING // rounds:
                _share(self.annealers)

    def _hold_still(self) -> None:
        """Only classes that have to move are drawn, and only students who have no section yet may change it."""
        data = self.setup.flat.data
        is_new = self.setup.home.seat[data.slot_start[:-1]] == data.classes
        for annealer in self.annealers:
            annealer.follows_away_classes, annealer.state.move_price = True, _MOVE_PRICE
            self._free_requests(annealer, is_new)

    def _free_requests(self, annealer: Annealer, wanted: np.ndarray) -> None:
        data, state = self.setup.flat.data, annealer.state
        state.may_resection = data.request_is_free * wanted
        state.free_slots = np.flatnonzero(state.may_resection[data.slot_request])

    def _change_little(self, until: float) -> None:
        """The fewest moves first, then the lowest total; last, students of moved classes may change section."""
        team, data, leader = self.team, self.setup.flat.data, self.annealers[0]
        forced = int((leader.state.has_home * (leader.state.home_choice == NONE)).sum())
        hot, cold = self.temperatures[3], self.temperatures[-1]

        def stage(share: float, phase: str, temperature: Callable[[float], float], steps: float) -> None:
            self._adopt_best()
            self._set(temperature)
            team.phase = phase
            if steps and not self._is_over:
                self._run(team.used + share * (until - team.used), None, steps)

        for heat in (0.0, 0.15, 0.25, 0.12):
            self._adopt_best()
            if leader.state.moved > max(forced, self.setup.max_moves or 0):
                stage(
                    0.1,
                    "moving fewer classes",
                    lambda share, heat=heat: heat * _MOVE_PRICE * (1 - share) + hot,
                    20_000 * leader.state.moved,
                )  # type: ignore[misc]
        self._adopt_best()
        stage(
            0.3 if self.setup.max_moves else 0.8,
            "improving",
            lambda share: hot * (cold / hot) ** share,
            20_000 * int(leader.is_away().sum()),
        )
        if self.setup.max_moves and team.best.moved == 0:
            for annealer in self.annealers:
                annealer.free_every_class()
                annealer.paces_moves, annealer.state.move_limit = True, annealer.state.max_moves + 2
            steps = 10_000 * (data.classes + 20) * min(10, self.setup.max_moves)
            stage(0.85, "improving", lambda share: hot * (cold / hot) ** share, steps)
            for annealer in self.annealers:
                annealer.paces_moves, annealer.state.move_price = False, 1
                annealer.state.move_limit = annealer.state.max_moves
            stage(0.5, "improving", _constant(cold), steps // 50)
        self._adopt_best()
        is_touched = np.append(leader.is_away(), False)[team.best.seat] | (
            team.best.seat != self.setup.home.seat
        )
        students = np.unique(data.request_student[data.slot_request[is_touched]])
        for annealer in self.annealers:
            annealer.follows_away_classes, annealer.state.movable = False, []
            self._free_requests(annealer, np.isin(data.request_student, students))
        stage(1.0, "sectioning", _constant(cold), 200 * len(leader.state.free_slots))


def _share(annealers: Sequence[Annealer]) -> None:
    """The worse half take over the timetables of the better half. Means see through the thermal noise."""
    ranked = sorted(
        (annealer for annealer in annealers if annealer.costs),
        key=lambda annealer: (
            annealer.state.unplaced,
            annealer.state.broken,
            annealer.state.best.unfairness,
            fmean(annealer.costs),
        ),
    )
    for leader, follower in zip(ranked[: len(ranked) // 2], reversed(ranked)):
        follower.go_to(leader.present())
