"""The journal of one iteration of iterated local search.

It holds what has changed, so that the iteration can be undone, and the vacated places that other classes
might gain by taking. Those are called offers.
"""

import numpy as np

from soft_tt.solver.arrays.data import NONE, WORD_BITS, Data
from soft_tt.solver.arrays.ranges import owners, starts_of, zeros
from soft_tt.solver.arrays.rng import Rng, random_below
from soft_tt.solver.jit.bits import lowest_bit
from soft_tt.solver.jit.bundle import Bundle, IntGrid, Ints, ReadOnly
from soft_tt.solver.jit.compiler import inlined, kernel
from soft_tt.solver.rules.pairs import gap, link_cost_at
from soft_tt.solver.timetable.delta_evaluation import place_at_once, seat_at_once
from soft_tt.solver.timetable.rooms import breaks
from soft_tt.solver.timetable.state import SearchState
from soft_tt.solver.timetable.trial import Trial

_MOST_OFFERS = 256


class UndoJournal(Bundle):
    """What an iteration has changed, and the offers that are open."""

    disturbed: Ints  # the classes that have moved, or that one has moved against
    disturbed_count: int
    old_time_option: Ints  # NONE for the others
    old_room_option: Ints
    reseated: Ints
    reseated_count: int
    old_class: Ints  # NONE for the others
    offers: IntGrid  # rows of a class, and a time option and a room option that have been vacated
    offer_count: int
    user_start: Ints  # room -> the classes that may use it, and their room options for it
    user: Ints
    user_room_option: Ints


def fresh_journal(data: Data) -> UndoJournal:
    seats, by_room = len(data.seats.request), np.argsort(data.room_options.room, kind="stable")
    return UndoJournal(
        disturbed=zeros(data.classes),
        old_time_option=np.full(data.classes, NONE),
        old_room_option=zeros(data.classes),
        reseated=zeros(seats),
        old_class=np.full(seats, NONE),
        offers=np.zeros((_MOST_OFFERS, 3)),
        user_start=starts_of(data.room_options.room, len(data.rooms.travel)),
        user=owners(data.room_options.start)[by_room],
        user_room_option=by_room,
    )


@inlined
def present_cost(data: Data, state: ReadOnly[SearchState], cls: int) -> int:
    """Return about what a class costs where it is, with all that it causes to others."""
    now = state.now
    return (
        state.preference[now.time_option[cls]]
        + data.room_options.cost[now.room_option[cls]]
        + state.hidden[cls]
    )


@inlined
def _asking_price(data: Data, state: ReadOnly[SearchState], cls: int) -> int:
    """Return the cost below which a place is offered to the class.

    The new place would have hidden costs too, so only half of the present ones count.
    """
    return present_cost(data, state, cls) - state.hidden[cls] // 2


@inlined
def _disturb(journal: UndoJournal, cls: int, time_option: int, room_option: int) -> None:
    """Note where a class was, unless the journal already has it."""
    if journal.old_time_option[cls] == NONE:
        journal.old_time_option[cls], journal.old_room_option[cls] = time_option, room_option
        journal.disturbed[journal.disturbed_count] = cls
        journal.disturbed_count += 1


@inlined
def _offer(
    data: Data, state: ReadOnly[SearchState], journal: UndoJournal, cls: int, time: int, room_option: int
) -> None:
    """Offer the class its cheaper times that overlap `time`, in that room or with NONE in any."""
    ceiling = _asking_price(data, state, cls) - (
        0 if room_option == NONE else data.room_options.cost[room_option]
    )
    if ceiling <= data.time_options.least_cost[cls]:
        return
    word = data.time_options.first_word[cls]
    for first in range(data.time_options.start[cls], data.time_options.start[cls + 1], WORD_BITS):
        bits = data.time_options.overlap[time, word]
        while bits:
            time_option, row = first + lowest_bit(bits), journal.offer_count
            bits &= bits - 1
            is_elsewhere = room_option != NONE or time_option != state.now.time_option[cls]
            if state.preference[time_option] < ceiling and is_elsewhere and row < _MOST_OFFERS:
                journal.offers[row, 0], journal.offers[row, 1], journal.offers[row, 2] = (
                    cls,
                    time_option,
                    room_option,
                )
                journal.offer_count += 1
        word += 1


@kernel
def take_offer(
    data: Data, state: ReadOnly[SearchState], journal: UndoJournal, rng: Rng
) -> tuple[int, int, int]:
    """Remove a random offer and return it. Its time option is NONE if it no longer looks like a gain."""
    offers, row, last = journal.offers, random_below(rng, journal.offer_count), journal.offer_count - 1
    cls, time_option, room_option = offers[row, 0], offers[row, 1], offers[row, 2]
    for column in range(3):
        offers[row, column] = offers[last, column]
    journal.offer_count = last
    is_there = time_option == state.now.time_option[cls] and (
        room_option == NONE or room_option == state.now.room_option[cls]
    )
    cost = state.preference[time_option] + (0 if room_option == NONE else data.room_options.cost[room_option])
    return cls, (NONE if is_there or cost >= _asking_price(data, state, cls) else time_option), room_option


@kernel
def _note_move(
    data: Data,
    state: ReadOnly[SearchState],
    trial: ReadOnly[Trial],
    journal: UndoJournal,
    cls: int,
    old_time: int,
    old_room: int,
) -> None:
    """Note the classes that a move has disturbed, and offer the place that it has left."""
    now = state.now
    time, room = now.time[cls], now.room[cls]
    for link in range(data.links.start[cls], data.links.start[cls + 1]):
        other, students = data.links.other[link], state.together[link]
        if trial.is_fixed[other] or not (
            students or state.link_cost[link] or data.links.rule_start[link] < data.links.rule_start[link + 1]
        ):
            continue
        if link_cost_at(data, link, state.link_cost[link], time, now.time[other]) or (
            students and gap(data, time, now.time[other]) < data.rooms.travel[room, now.room[other]]
        ):
            _disturb(journal, other, now.time_option[other], now.room_option[other])
        if time != old_time and state.link_cost[link]:
            _offer(data, state, journal, other, old_time, NONE)
    for rule in range(data.room_rules.start[cls], data.room_rules.start[cls + 1]):
        if breaks(data, trial, rule, time, room):
            other = data.room_rules.other[rule]
            _disturb(journal, other, now.time_option[other], now.room_option[other])
    for index in range(journal.user_start[old_room], journal.user_start[old_room + 1] if old_room else 0):
        other, room_option = journal.user[index], journal.user_room_option[index]
        if not trial.is_fixed[other] and other != cls:
            _offer(data, state, journal, other, old_time, room_option)


@kernel
def note_trial(
    data: Data, state: ReadOnly[SearchState], trial: ReadOnly[Trial], journal: UndoJournal
) -> None:
    """Add to the journal a trial that has just been applied."""
    for index in range(trial.lifted_count):
        _disturb(journal, trial.lifted[index], trial.noted_time_option[index], trial.noted_room_option[index])
    for index in range(trial.lifted_count):
        time, room = (
            data.time_options.time[trial.noted_time_option[index]],
            data.room_options.room[trial.noted_room_option[index]],
        )
        _note_move(data, state, trial, journal, trial.lifted[index], time, room)
    for index in range(trial.reseated_count):
        seat = trial.reseated[index]
        if journal.old_class[seat] == NONE:
            journal.old_class[seat], journal.reseated[journal.reseated_count] = trial.noted_class[index], seat
            journal.reseated_count += 1


@kernel
def end_journal(data: Data, state: SearchState, trial: Trial, journal: UndoJournal, goes_back: bool) -> None:
    """Empty the journal, and with `goes_back` undo all that it holds."""
    now = state.now
    for index in range(journal.disturbed_count):
        cls = journal.disturbed[index]
        time_option, room_option, journal.old_time_option[cls] = (
            journal.old_time_option[cls],
            journal.old_room_option[cls],
            NONE,
        )
        if goes_back and (time_option != now.time_option[cls] or room_option != now.room_option[cls]):
            place_at_once(data, state, trial, cls, time_option, room_option)
    for index in range(journal.reseated_count):
        seat = journal.reseated[index]
        cls, journal.old_class[seat] = journal.old_class[seat], NONE
        if goes_back and cls != now.seat_class[seat]:
            seat_at_once(data, state, trial, seat, cls)
    journal.disturbed_count = journal.reseated_count = journal.offer_count = 0
