"""Fuses two complete timetables into the best mixture of them, which is a minimum cut."""

from functools import cached_property

import numpy as np

from soft_tt.solver.annealing.fusion.min_cut import Network, take_best_set
from soft_tt.solver.annealing.fusion.mixtures import Mixtures, price_mixtures
from soft_tt.solver.arrays.data import HARD, IDLE, MODE, NONE, TERMS, Data
from soft_tt.solver.arrays.layout import Layout
from soft_tt.solver.arrays.ranges import Array, owners, starts_of
from soft_tt.solver.arrays.record import Record
from soft_tt.solver.rules.memo import Tallies, fresh_tallies, tally_costs
from soft_tt.solver.rules.tallies import count_layout


class Fusion:
    """A unit follows one timetable or the other. It is a class, or a course whose sectionings differ."""

    def __init__(self, data: Data) -> None:
        self.data = data
        self.course = owners(data.config_start)[data.class_config[: data.classes]]
        self.slot_course = data.request_course[data.slot_request]
        self.terms = np.zeros((data.classes, 4), np.int64)

    def __call__(self, ours: Record, theirs: Record, grips: Array | None = None) -> Record:
        """No dearer than either, but it may break resources and caps. Its figures are not filled in.

        With a row of grips for each, two classes may get in each other's way at the price of the lesser grip.
        """
        mixtures = self._priced(
            ours, theirs, np.full((2, self.data.classes), HARD) if grips is None else grips
        )
        is_taken = best_set(mixtures.gain, self.terms[: mixtures.term_count])
        is_taken = np.append(is_taken, 0)  # NONE reads the last
        return Record(
            option=np.where(is_taken[mixtures.unit], theirs.option, ours.option),
            choice=np.where(is_taken[mixtures.unit], theirs.choice, ours.choice),
            seat=np.where(is_taken[mixtures.slot_unit], theirs.seat, ours.seat),
        )

    def _priced(self, ours: Record, theirs: Record, grips: Array) -> Mixtures:
        data, courses = self.data, len(self.data.config_start) - 1
        is_reseated = np.bincount(self.slot_course[ours.seat != theirs.seat], minlength=courses) > 0
        differs = (ours.option != theirs.option) | (ours.choice != theirs.choice)
        alone = np.where(differs, courses + np.arange(data.classes), NONE)
        unit = np.where(is_reseated[self.course], self.course, alone)
        rooms = data.choice_room[theirs.choice]
        housed = np.flatnonzero(differs & (rooms != 0))
        mixtures = Mixtures(
            ours=self._layout(ours),
            theirs=self._layout(theirs),
            unit=unit,
            slot_unit=np.where(
                is_reseated[self.slot_course], self.slot_course, np.append(unit, NONE)[ours.seat]
            ),
            gain=np.zeros(courses + data.classes),
            terms=self.terms,
            our_grip=grips[0],
            their_grip=grips[1],
            tally_gain=self._tally_costs(ours) - self._tally_costs(theirs),
            housed_start=starts_of(rooms[housed], len(data.travel)),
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
        """Each tally of idle time is given the cost of them all."""
        data, tallies = self.data, self._tallies
        if data.has_tallies:
            count_layout(data, tallies, self._layout(record))
        is_idle = data.terms[data.tally[:, TERMS], MODE] == IDLE
        idle = data.idle_weight * (tallies.idle // data.idle_divisor)
        return np.where(is_idle, idle, tally_costs(data, tallies))

    def _layout(self, record: Record) -> Layout:
        return Layout(
            option=record.option,
            choice=record.choice,
            time=np.append(self.data.option_time[record.option], 0),
            room=np.append(self.data.choice_room[record.choice], 0),
            seat=record.seat,
            use=self.data.use_min,  # this and the loads are not read
            heads=[],
            load=[],
        )


def best_set(gain: Array, terms: Array) -> Array:
    """For each unit, whether to take it. The arguments are those of `Mixtures`."""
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
