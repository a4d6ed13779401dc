"""Takes needless moves back: returns classes to their earlier places, wherever that costs nothing.

An office reads the list of what has moved, and tells everyone concerned. Of two timetables with one total
it wants the one with fewer classes at other times, and then the one with fewer in other rooms.
"""

from collections.abc import Collection

import numpy as np

from soft_tt.solver.annealing.annealer import Annealer
from soft_tt.solver.arrays.data import NONE
from soft_tt.solver.arrays.ranking import rank
from soft_tt.solver.arrays.record import Record, copy_record
from soft_tt.solver.team import Team
from soft_tt.solver.timetable.setup import Setup

_TIME_PRICE = 4  # a class may push so many others into other rooms, to get its time back
_STEPS = 5  # in a sweep, for each displaced class
_LEAST_STEPS = 500  # in a sweep
_FEWEST_SWEEPS, _MOST_SWEEPS = 3, 200  # the fewest are made whatever the clock says
_PATIENCE = 12  # sweeps in which no class comes back


class Reverter:
    """Takes needless moves back at the end of a search that began from an earlier timetable."""

    def __init__(self, setup: Setup, team: Team[Record], annealer: Annealer, frozen: Collection[str]) -> None:
        """Take an annealer that has not moved yet. It is of no use for a search after `run`."""
        self.setup, self.team, self.annealer, self.frozen = setup, team, annealer, frozen
        self.start = annealer.recorded()  # as much of the earlier timetable as still fits

    def run(self) -> None:
        """Replace the team's best timetable by one that is as good, and nearer to the earlier one."""
        annealer, team = self.annealer, self.team
        annealer.adopt(team.best)
        if team.best.faults:
            self._restore_frozen_classes()
        annealer.cap_price.forbid()
        self._set_prices()
        self._take_start_where_it_is_as_good()
        self._sweep()
        annealer.tidy()
        team.prefer(annealer.best)
        if annealer.staff and annealer.staff.appointments.restaffed and self.setup.stays_near_start:
            # A class with a new instructor has moved wherever it is, so nothing has drawn it to its room yet.
            annealer.staff.stay_near(self.setup.earlier, self.setup.earlier_instructors, counts_moves=False)
            annealer.tidy()
            annealer.staff.stay_near(self.setup.earlier, self.setup.earlier_instructors, counts_moves=True)
            team.prefer(annealer.recorded())

    def _restore_frozen_classes(self) -> None:
        """Where not all classes fit, put the frozen ones back and leave out the others."""
        annealer, best, earlier = self.annealer, self.team.best, self.setup.earlier
        is_frozen = np.array([name in self.frozen for name in self.setup.flat.index])
        if not (is_frozen & (best.time_option == NONE) & (earlier.room_option != NONE)).any():
            return
        annealer.go_to(best.without(np.flatnonzero(~is_frozen)))
        for wanted, is_wanted in ((earlier, is_frozen & (best.time_option == NONE)), (best, ~is_frozen)):
            classes = np.flatnonzero(is_wanted & (wanted.room_option != NONE))
            annealer.place_in_order(wanted, classes)
        copy_record(annealer.recorded(), best)

    def _set_prices(self) -> None:
        """Put a small price on every move, and a higher one on a change of time."""
        setup, data, earlier = self.setup, self.annealer.data, self.annealer.state.earlier
        if setup.stays_near_start:
            earlier.limit = 0  # the number of moves counts, so it may not rise
        else:
            earlier.are_on, earlier.had_place, earlier.max_moves = 1, setup.had_a_place, setup.flat.size
            earlier.time_option, earlier.room_option = setup.earlier.time_option, setup.earlier.room_option
            earlier.moved = self._distance(self.annealer.present())[1]
            if self.annealer.staff:
                self.annealer.staff.stay_near(setup.earlier, setup.earlier_instructors, counts_moves=False)
        earlier.seat_class = setup.earlier.seat_class.copy()
        if not (setup.start and setup.start.parties):  # their seats are then only those of a first packing
            earlier.seat_class[data.seats.first_of_parties :] = data.classes
        earlier.is_reverting, earlier.price, earlier.time_price = 1, 1, _TIME_PRICE

    def _take_start_where_it_is_as_good(self) -> None:
        """Fuse with the earlier timetable, to bring back classes that can only return together."""
        annealer, before = self.annealer, self.annealer.recorded()
        if self.start.faults or before.faults:
            return
        annealer.go_to(annealer.fuse(self.start, before))
        after = annealer.recorded()
        if (rank(after), self._distance(after)) > (rank(before), self._distance(before)):
            annealer.go_to(before)

    def _sweep(self) -> None:
        """Try ejection chains from the displaced classes, until none has come back for a while."""
        annealer, team, selector = self.annealer, self.team, self.annealer.selector
        selector.mix.student_share, least, last_gain = 0.0, self._distance(annealer.present()), 0
        for number in range(_MOST_SWEEPS):
            annealer.draw_only(self.setup.had_a_place & annealer.is_displaced())
            must_end = number >= _FEWEST_SWEEPS and (team.is_late or team.watcher.stop.is_set())
            drawn = len(selector.movable) + annealer.drawn_openings
            if must_end or not drawn or number > last_gain + _PATIENCE:
                return
            annealer.anneal(0.0, max(_LEAST_STEPS, _STEPS * drawn))
            if (distance := self._distance(annealer.present())) < least:
                least, last_gain = distance, number

    def _distance(self, record: Record) -> tuple[int, int, int]:
        """Count the classes at other times, those at other times or in other rooms, and lost instructors."""
        earlier, counts = self.setup.earlier, self.setup.had_a_place & (record.time_option != NONE)
        at_other_time = counts & (record.time_option != earlier.time_option)
        in_other_room = counts & (record.room_option != earlier.room_option)
        lost = np.setdiff1d(earlier.staffing, [NONE, *record.staffing])
        return int(at_other_time.sum()), int((at_other_time | in_other_room).sum()), len(lost)
