"""One annealing worker, and the prices that steer it towards caps on conflicts and on moves."""

from collections.abc import Callable
from fractions import Fraction

import numpy as np

from soft_tt.solver.annealing.fusion.fuse import Fusion
from soft_tt.solver.annealing.loop import anneal
from soft_tt.solver.annealing.moves.walk import fresh_walk
from soft_tt.solver.annealing.sections import Sections
from soft_tt.solver.annealing.untangling import HardPrices
from soft_tt.solver.arrays.data import NONE
from soft_tt.solver.arrays.record import Record, copy_record
from soft_tt.solver.rules.memo import tally_costs
from soft_tt.solver.team import Worker
from soft_tt.solver.timetable.board import WORST, WORST_RATIO
from soft_tt.solver.timetable.fairness import recount_caps
from soft_tt.solver.timetable.setup import Setup

_HIGHEST_PRICE = 1 << 30
_LOOK_EVERY = 1000  # steps, while untangling
_JUST_BELOW = 1 << 17  # more than the students of any class

Standing = tuple[int, int, float, int]


class Annealer(Worker):
    def __init__(self, setup: Setup, worker: int) -> None:
        super().__init__(setup, worker, will_mend=True)
        self.walk = fresh_walk(self.data)
        self.temperature: Callable[[float], float] = lambda _: 1.0
        self.plan: Callable[[float, int], None] | None = None  # if set, it takes the place of `advance`
        self.random = np.random.default_rng([setup.seed, worker])
        self.sections = Sections(self.data, self.board, self.trial, self.walk, self.random)
        self.wants_fairer = True
        self.follows_away_classes = False
        self.paces_moves = False
        self.untangles = False
        self.hard_prices = HardPrices(self.data, self.trial.tallies)
        self.fuse = Fusion(self.data)
        self._cap_price = self._move_price = float(max(1, self.data.student_weight))
        self._can_move = self.walk.movable

    def advance(self, share: float, steps: int) -> None:
        if self.plan:
            self.plan(share, steps)
            return
        temperature = self.temperature(share)
        if self.board.caps.are_on:
            self._steer_caps(temperature)
        if self.paces_moves:
            self._move_price = _nudged(
                self._move_price, self.board.homes.moved > self.board.homes.max_moves, 0.5, _HIGHEST_PRICE
            )
            self.board.homes.price = round(self._move_price)
        if self.follows_away_classes:
            self.walk.movable = self._can_move[self.is_away()[self._can_move]]
        if self.untangles:
            self._untangle(temperature, steps)
        else:
            self.anneal(temperature, steps)

    def _untangle(self, temperature: float, steps: int) -> None:
        for done in range(0, steps, _LOOK_EVERY):
            if len(stuck := self.hard_prices.give_up()):
                self.go_to(self.present().without(stuck[self.trial.is_fixed[stuck] == 0]))
            troubled = self.hard_prices.adapt(temperature)
            self.walk.troubled = troubled[self.trial.is_fixed[troubled] == 0]
            self.anneal(temperature, min(_LOOK_EVERY, steps - done))
        self.hard_prices.forbid()
        self.walk.troubled = np.zeros(0)

    def start_afresh(self) -> None:
        self.walk.price[:] = 1  # left to grow from run to run, they make placing ever slower
        self.go_to(self.present().without(np.arange(self.data.classes)))

    def go_to(self, record: Record) -> None:
        self.sections.dissolve_blocks()
        super().go_to(record)

    def anneal(self, temperature: float, steps: int, detour_steps: int = 0) -> None:
        state = self.data, self.board, self.trial, self.best, self.walk, self.chance
        anneal(*state, temperature, steps, detour_steps)

    @property
    def standing(self) -> Standing:
        """Lower is better."""
        return (
            self.board.unplaced,
            self.faults,
            self.best.unfairness,
            self.cost - self._muted_cost + self.board.caps.price * self.board.caps.excess,
        )

    @property
    def _muted_cost(self) -> int:
        tallies = self.trial.tallies
        is_muted = tallies.is_muted != 0
        return int(tally_costs(self.data, tallies)[is_muted].sum()) if is_muted.any() else 0

    def absorb(self, other: Record) -> None:
        """Take over the parts of another timetable that are better, if both are complete."""
        if self.board.unplaced or NONE in other.option:
            return
        before, standing = self.present(), self.standing
        self.go_to(self.fuse(before, other))
        if self.standing > standing:  # a resource or a cap, which fusion does not see
            self.go_to(before)
        self.anneal(0.0, 0)  # no step, but it records a new best

    def is_away(self) -> np.ndarray:
        """For each class, whether it is new or not where the earlier timetable had it."""
        is_home = (self.board.now.option[:-1] == self.board.homes.option) & (
            self.board.now.choice[:-1] == self.board.homes.choice
        )
        return ~is_home | (self.board.homes.choice == NONE)

    def free_every_class(self) -> None:
        self.follows_away_classes, self.walk.movable = False, self._can_move

    def adopt(self, record: Record) -> None:
        copy_record(record, self.best)
        self.go_to(record)

    def hold_caps(self) -> None:
        """Let no move make the worst class worse than in the best timetable so far."""
        if self.board.caps.are_on:
            self.wants_fairer = False
            self._steer_caps(0.0)
            self.board.caps.price = _HIGHEST_PRICE

    def _steer_caps(self, temperature: float) -> None:
        """Aim at the worst class of the best timetable so far, or just below it."""
        cap = self.board.caps.aim
        is_lowering = self.wants_fairer and self.best.unfairness > 0
        if self.best.faults == 0 and self.board.caps.objective == WORST:
            cap.conflicts = int(self.best.unfairness) - is_lowering
        elif self.best.faults == 0 and self.board.caps.objective == WORST_RATIO:
            ratio = Fraction(self.best.unfairness).limit_denominator(_JUST_BELOW)
            cap.numerator, cap.denominator = (
                ratio.numerator * _JUST_BELOW - is_lowering,
                ratio.denominator * _JUST_BELOW,
            )
        recount_caps(self.data, self.board)
        weight = max(1, self.data.student_weight)
        # A cap that may be out of reach must not freeze the search; one that must hold outweighs all.
        highest = 4 * max(weight, temperature) if is_lowering and self.best.faults == 0 else _HIGHEST_PRICE
        self._cap_price = _nudged(self._cap_price, self.board.caps.excess > 0, weight, highest)
        self.board.caps.price = round(self._cap_price)


def _nudged(price: float, is_too_low: bool, lowest: float, highest: float) -> float:
    return min(highest, max(lowest, price * 1.1 if is_too_low else price / 1.1))
