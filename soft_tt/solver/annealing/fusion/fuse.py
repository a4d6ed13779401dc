"""Fuses two complete timetables into the best mixture of them.

Each class takes its place from the one timetable or from the other. Nearly every cost depends on two such
decisions at most, so the best mixture is a minimum cut. `mixtures.py` prices the decisions, and
`min_cut.py` finds the cut.
"""

from functools import cached_property

import numpy as np

from soft_tt.solver.annealing.fusion.instructors import StaffFusion
from soft_tt.solver.annealing.fusion.min_cut import Network, take_best_set
from soft_tt.solver.annealing.fusion.mixtures import Mixtures, price_mixtures
from soft_tt.solver.arrays.assignment import Assignment
from soft_tt.solver.arrays.data import HARD, IDLE, MODE, NONE, SPEC, Data
from soft_tt.solver.arrays.ranges import Array, owners, starts_of
from soft_tt.solver.arrays.record import Record
from soft_tt.solver.arrays.staff.data import StaffData
from soft_tt.solver.rules.tallies import count_assignment
from soft_tt.solver.rules.tally_state import Tallies, fresh_tallies, tally_costs


class Fusion:
    """Fuses timetables of one problem.

    The decisions are made for units. A unit is a class, or a whole course if its sectionings differ.
    """

    def __init__(self, data: Data, staff: StaffData | None = None) -> None:
        self.data = data
        units = len(data.courses.config_start) - 1 + data.classes
        self.staff = StaffFusion(data, staff, units) if staff else None
        self.course = owners(data.courses.config_start)[data.courses.class_config[: data.classes]]
        self.seat_course = data.requests.course[data.seats.request]
        self.terms = np.zeros((data.classes, 4), np.int64)

    def __call__(self, ours: Record, theirs: Record, regrets: Array | None = None) -> Record:
        """Return the best mixture. It is no dearer than either, but may break resources and caps.

        Its figures are not filled in. Given a row of regrets for each timetable, two classes may get in
        each other's way at the price of the lesser regret.
        """
        mixtures = self._priced(
            ours, theirs, np.full((2, self.data.classes), HARD) if regrets is None else regrets
        )
        gain, terms, opening_unit = mixtures.gain, self.terms[: mixtures.term_count], ours.staffing
        if self.staff:
            more_gain, more_terms = self.staff.priced(ours, theirs, mixtures.unit)
            gain, terms = np.append(gain, more_gain), np.concatenate([terms, more_terms])
            opening_unit = self.staff.post_node[self.staff.staff.posts.of_opening]
        is_taken = np.append(best_set(gain, terms), 0)  # NONE reads the last
        return Record(
            time_option=np.where(is_taken[mixtures.unit], theirs.time_option, ours.time_option),
            room_option=np.where(is_taken[mixtures.unit], theirs.room_option, ours.room_option),
            seat_class=np.where(is_taken[mixtures.seat_unit], theirs.seat_class, ours.seat_class),
            staffing=np.where(is_taken[opening_unit], theirs.staffing, ours.staffing),
        )

    def _priced(self, ours: Record, theirs: Record, regrets: Array) -> Mixtures:
        data, courses = self.data, len(self.data.courses.config_start) - 1
        is_reseated = (
            np.bincount(self.seat_course[ours.seat_class != theirs.seat_class], minlength=courses) > 0
        )
        differs = (ours.time_option != theirs.time_option) | (ours.room_option != theirs.room_option)
        if self.staff:
            differs[self.staff.restaffed_classes(ours, theirs)] = True
        alone = np.where(differs, courses + np.arange(data.classes), NONE)
        unit = np.where(is_reseated[self.course], self.course, alone)
        rooms = data.room_options.room[theirs.room_option]
        housed = np.flatnonzero(differs & (rooms != 0))
        mixtures = Mixtures(
            ours=self._assignment(ours),
            theirs=self._assignment(theirs),
            unit=unit,
            seat_unit=np.where(
                is_reseated[self.seat_course], self.seat_course, np.append(unit, NONE)[ours.seat_class]
            ),
            gain=np.zeros(courses + data.classes),
            terms=self.terms,
            our_regret=regrets[0],
            their_regret=regrets[1],
            tally_gain=self._tally_costs(ours) - self._tally_costs(theirs),
            housed_start=starts_of(rooms[housed], len(data.rooms.travel)),
            housed=housed[np.argsort(rooms[housed], kind="stable")],
        )
        price_mixtures(data, mixtures)
        if mixtures.term_count > len(self.terms):
            self.terms = mixtures.terms = np.zeros((2 * mixtures.term_count, 4), np.int64)
            price_mixtures(data, mixtures)
        return mixtures

    @cached_property
    def _tallies(self) -> Tallies:
        return fresh_tallies(self.data)

    def _tally_costs(self, record: Record) -> Array:
        """Return each tally's cost in a timetable. Each tally of idle time is given the cost of them all."""
        data, tallies = self.data, self._tallies
        assignment = self._assignment(record)
        if self.staff:
            assignment.seat_class = np.append(record.seat_class, self.staff.gate_seats(record))
        if data.tallies.exist:
            count_assignment(data, tallies, assignment)
        costs = tally_costs(data, tallies)
        if self.staff:
            costs[self.staff.lapsed_tallies(assignment.seat_class)] = 0
        is_idle = data.specs.table[data.tallies.table[:, SPEC], MODE] == IDLE
        idle = data.idle.weight * (tallies.idle // data.idle.divisor) + tallies.guest_cost
        return np.where(is_idle, idle, costs)

    def _assignment(self, record: Record) -> Assignment:
        return Assignment(
            time_option=record.time_option,
            room_option=record.room_option,
            time=np.append(self.data.time_options.time[record.time_option], 0),
            room=np.append(self.data.room_options.room[record.room_option], 0),
            seat_class=record.seat_class,
            use=self.data.resources.use_min,  # this and the loads are not read
            heads=[],
            load=[],
        )


def best_set(gain: Array, terms: Array) -> Array:
    """Return, for each unit, whether to take theirs. The arguments are fields of `Mixtures`."""
    nodes, gain = len(gain), gain.copy()
    pairs, pair_of_term = np.unique(terms[:, 0] * nodes + terms[:, 1], return_inverse=True)
    first, second = np.divmod(pairs, nodes)
    forth, back = np.zeros((2, len(pairs)), np.int64)
    np.add.at(forth, pair_of_term, terms[:, 2])
    np.add.at(back, pair_of_term, terms[:, 3])
    # A cut has no negative capacities. They move to the opposite arc, and what is left of them is given up.
    shift = np.maximum(0, -forth) - np.maximum(0, -back).clip(max=np.maximum(0, forth))
    np.add.at(gain, first, shift)
    np.subtract.at(gain, second, shift)
    tails = np.concatenate([first, second])
    order = np.argsort(tails, kind="stable")
    network = Network(
        gain=gain,
        arc_start=starts_of(tails, nodes),
        head=np.concatenate([second, first])[order],
        reverse=np.roll(np.argsort(order), len(pairs))[order],
        capacity=np.concatenate([forth + shift, back - shift]).clip(0, HARD)[order],
        **{name: np.zeros(nodes) for name in ("is_taken", "queue", "reached_by", "seen")},
    )
    take_best_set(network)
    return network.is_taken
