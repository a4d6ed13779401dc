"""Sends classes back to where an earlier timetable had them, wherever that costs nothing.

An office reads the list of what has moved, and tells everyone concerned. Of two timetables with one total
it wants the one with fewer classes at other times, and then the one with fewer in other rooms.
"""

from collections.abc import Collection

import numpy as np

from soft_tt.solver.annealing.tidying import tidy
from soft_tt.solver.annealing.worker import Annealer
from soft_tt.solver.arrays.data import NEVER, NONE
from soft_tt.solver.arrays.record import Record, copy_record, rank
from soft_tt.solver.team import Team
from soft_tt.solver.timetable.ejection import place_in_order
from soft_tt.solver.timetable.setup import Setup

_TIME_PRICE = 4  # a class may push so many others into other rooms, to get its time back
_STEPS = 5  # in a sweep, for each class that is away
_LEAST_STEPS = 500  # in a sweep
_FEWEST_SWEEPS, _MOST_SWEEPS = 3, 200  # the first is made whatever the clock says
_PATIENCE = 12  # sweeps in which no class comes home


class Homing:
    def __init__(self, setup: Setup, team: Team, annealer: Annealer, frozen: Collection[str]) -> None:
        """The annealer has not moved yet. It is of no use for a search once `run` has been called."""
        self.setup, self.team, self.annealer, self.frozen = setup, team, annealer, frozen
        self.start = self._recorded()  # as much of the earlier timetable as still fits

    def run(self) -> None:
        """Replace the team's best timetable by one that is as good, and nearer to the earlier one."""
        annealer, team = self.annealer, self.team
        annealer.adopt(team.best)
        if team.best.faults:
            self._restore_frozen_classes()
        annealer.hold_caps()
        self._set_prices()
        self._take_start_where_it_is_as_good()
        self._sweep()
        tidy(annealer.data, annealer.board, annealer.trial, annealer.best, annealer.walk, annealer.chance)
        team.prefer(annealer.best)

    def _restore_frozen_classes(self) -> None:
        """Where not all classes fit, those that were free to move are the ones to be left out."""
        annealer, best, home = self.annealer, self.team.best, self.setup.home
        is_frozen = np.array([name in self.frozen for name in self.setup.flat.index])
        if not (is_frozen & (best.option == NONE) & (home.choice != NONE)).any():
            return
        annealer.go_to(best.without(np.flatnonzero(~is_frozen)))
        for wanted, is_wanted in ((home, is_frozen & (best.option == NONE)), (best, ~is_frozen)):
            classes = np.flatnonzero(is_wanted & (wanted.choice != NONE))
            place_in_order(annealer.data, annealer.board, annealer.trial, annealer.chance, wanted, classes)
        copy_record(self._recorded(), best)

    def _set_prices(self) -> None:
        setup, data, homes = self.setup, self.annealer.data, self.annealer.board.homes
        if setup.stays_near_start:
            homes.limit = 0  # the number of moves counts, so it may not rise
        else:
            homes.are_on, homes.has_one, homes.max_moves = 1, setup.had_a_place, data.classes
            homes.option, homes.choice = setup.home.option, setup.home.choice
            homes.moved = self._distance(self.annealer.present())[1]
        homes.seat = setup.home.seat.copy()
        if not (setup.start and setup.start.parties):  # their seats are then only those of a first packing
            homes.seat[data.first_party_slot :] = data.classes
        homes.is_homing, homes.price, homes.time_price = 1, 1, _TIME_PRICE

    def _take_start_where_it_is_as_good(self) -> None:
        """Fusion brings back any number of classes that can only return together, with their students."""
        annealer, before = self.annealer, self._recorded()
        if self.start.faults or before.faults:
            return
        annealer.go_to(annealer.fuse(self.start, before))
        after = self._recorded()
        if (rank(after), self._distance(after)) > (rank(before), self._distance(before)):
            annealer.go_to(before)

    def _sweep(self) -> None:
        """Chains of moves, each of which begins with a class that is away."""
        annealer, team, walk = self.annealer, self.team, self.annealer.walk
        may_move = (annealer.trial.is_fixed == 0) & self.setup.had_a_place
        walk.mix.student_share, least, last_gain = 0.0, self._distance(annealer.present()), 0
        for number in range(_MOST_SWEEPS):
            walk.movable = np.flatnonzero(may_move & annealer.is_away())
            must_end = number >= _FEWEST_SWEEPS and (team.is_late or team.watcher.stop.is_set())
            if must_end or not len(walk.movable) or number > last_gain + _PATIENCE:
                return
            annealer.anneal(0.0, max(_LEAST_STEPS, _STEPS * len(walk.movable)))
            if (distance := self._distance(annealer.present())) < least:
                least, last_gain = distance, number

    def _distance(self, record: Record) -> tuple[int, int]:
        """How many classes are at other times, and how many are at other times or in other rooms."""
        home, counts = self.setup.home, self.setup.had_a_place & (record.option != NONE)
        at_other_time = counts & (record.option != home.option)
        return int(at_other_time.sum()), int((at_other_time | counts & (record.choice != home.choice)).sum())

    def _recorded(self) -> Record:
        """The annealer's present timetable, with its figures."""
        annealer, record = self.annealer, self.setup.flat.empty_record()
        annealer.best.faults = NEVER
        annealer.anneal(0.0, 0)  # no step, but it records the timetable
        copy_record(annealer.best, record)
        return record
