"""The trail of a detour: what has changed since it began, and who may want to answer that."""

import numpy as np

from soft_tt.solver.arrays.chance import Chance, below
from soft_tt.solver.arrays.data import NONE, WORD_BITS, Data
from soft_tt.solver.arrays.ranges import owners, starts_of, zeros
from soft_tt.solver.jit.bits import lowest_bit
from soft_tt.solver.jit.bundle import Bundle, IntGrid, Ints, ReadOnly
from soft_tt.solver.jit.compiler import inlined, kernel
from soft_tt.solver.rules.pairs import gap, link_cost_at
from soft_tt.solver.timetable.board import Board
from soft_tt.solver.timetable.pricing import place_at_once, seat_at_once
from soft_tt.solver.timetable.rooms import breaks
from soft_tt.solver.timetable.trial import Trial

_MOST_OFFERS = 256


class Trail(Bundle):
    stirred: Ints  # the classes that have moved, or that one has moved against
    stirred_count: int
    old_option: Ints  # NONE for the others
    old_choice: Ints
    reseated: Ints
    reseated_count: int
    old_seat: Ints  # NONE for the others
    offers: IntGrid  # rows of a class, and an option and a choice that have been vacated
    offer_count: int
    asker_start: Ints  # room -> the classes that may use it, and their choices
    asker: Ints
    asker_choice: Ints


def fresh_trail(data: Data) -> Trail:
    slots, by_room = len(data.slot_request), np.argsort(data.choice_room, kind="stable")
    return Trail(
        stirred=zeros(data.classes),
        old_option=np.full(data.classes, NONE),
        old_choice=zeros(data.classes),
        reseated=zeros(slots),
        old_seat=np.full(slots, NONE),
        offers=np.zeros((_MOST_OFFERS, 3)),
        asker_start=starts_of(data.choice_room, len(data.travel)),
        asker=owners(data.choice_start)[by_room],
        asker_choice=by_room,
    )


@inlined
def present_cost(data: Data, board: ReadOnly[Board], cls: int) -> int:
    now = board.now
    return board.preference[now.option[cls]] + data.choice_cost[now.choice[cls]] + board.hidden[cls]


@inlined
def _asking_price(data: Data, board: ReadOnly[Board], cls: int) -> int:
    """What a place must stay below to tempt the class. It would have hidden costs too, so only half count."""
    return present_cost(data, board, cls) - board.hidden[cls] // 2


@inlined
def _stir(trail: Trail, cls: int, option: int, choice: int) -> None:
    if trail.old_option[cls] == NONE:
        trail.old_option[cls], trail.old_choice[cls] = option, choice
        trail.stirred[trail.stirred_count] = cls
        trail.stirred_count += 1


@inlined
def _offer(data: Data, board: ReadOnly[Board], trail: Trail, cls: int, time: int, choice: int) -> None:
    """Note the class's options that overlap `time` and would be a gain, in that room or with NONE in any."""
    ceiling = _asking_price(data, board, cls) - (0 if choice == NONE else data.choice_cost[choice])
    if ceiling <= data.least_cost[cls]:
        return
    word = data.first_word[cls]
    for first in range(data.option_start[cls], data.option_start[cls + 1], WORD_BITS):
        bits = data.overlap[time, word]
        while bits:
            option, row = first + lowest_bit(bits), trail.offer_count
            bits &= bits - 1
            is_elsewhere = choice != NONE or option != board.now.option[cls]
            if board.preference[option] < ceiling and is_elsewhere and row < _MOST_OFFERS:
                trail.offers[row, 0], trail.offers[row, 1], trail.offers[row, 2] = cls, option, choice
                trail.offer_count += 1
        word += 1


@kernel
def take_offer(data: Data, board: ReadOnly[Board], trail: Trail, chance: Chance) -> tuple[int, int, int]:
    """A random one. Its option is NONE if it no longer looks like a gain."""
    offers, row, last = trail.offers, below(chance, trail.offer_count), trail.offer_count - 1
    cls, option, choice = offers[row, 0], offers[row, 1], offers[row, 2]
    for column in range(3):
        offers[row, column] = offers[last, column]
    trail.offer_count = last
    is_there = option == board.now.option[cls] and (choice == NONE or choice == board.now.choice[cls])
    cost = board.preference[option] + (0 if choice == NONE else data.choice_cost[choice])
    return cls, (NONE if is_there or cost >= _asking_price(data, board, cls) else option), choice


@kernel
def _note_move(
    data: Data,
    board: ReadOnly[Board],
    trial: ReadOnly[Trial],
    trail: Trail,
    cls: int,
    old_time: int,
    old_room: int,
) -> None:
    now = board.now
    time, room = now.time[cls], now.room[cls]
    for link in range(data.link_start[cls], data.link_start[cls + 1]):
        other, students = data.link_other[link], board.together[link]
        if trial.is_fixed[other] or not (
            students or board.link_cost[link] or data.tie_start[link] < data.tie_start[link + 1]
        ):
            continue
        if link_cost_at(data, link, board.link_cost[link], time, now.time[other]) or (
            students and gap(data, time, now.time[other]) < data.travel[room, now.room[other]]
        ):
            _stir(trail, other, now.option[other], now.choice[other])
        if time != old_time and board.link_cost[link]:
            _offer(data, board, trail, other, old_time, NONE)
    for tie in range(data.room_tie_start[cls], data.room_tie_start[cls + 1]):
        if breaks(data, trial, tie, time, room):
            other = data.room_tie_other[tie]
            _stir(trail, other, now.option[other], now.choice[other])
    for index in range(trail.asker_start[old_room], trail.asker_start[old_room + 1] if old_room else 0):
        other, choice = trail.asker[index], trail.asker_choice[index]
        if not trial.is_fixed[other] and other != cls:
            _offer(data, board, trail, other, old_time, choice)


@kernel
def note_trial(data: Data, board: ReadOnly[Board], trial: ReadOnly[Trial], trail: Trail) -> None:
    """Just after it is applied."""
    for index in range(trial.lifted_count):
        _stir(trail, trial.lifted[index], trial.noted_option[index], trial.noted_choice[index])
    for index in range(trial.lifted_count):
        time, room = data.option_time[trial.noted_option[index]], data.choice_room[trial.noted_choice[index]]
        _note_move(data, board, trial, trail, trial.lifted[index], time, room)
    for index in range(trial.reseated_count):
        slot = trial.reseated[index]
        if trail.old_seat[slot] == NONE:
            trail.old_seat[slot], trail.reseated[trail.reseated_count] = trial.noted_seat[index], slot
            trail.reseated_count += 1


@kernel
def end_trail(data: Data, board: Board, trial: Trial, trail: Trail, goes_back: bool) -> None:
    now = board.now
    for index in range(trail.stirred_count):
        cls = trail.stirred[index]
        option, choice, trail.old_option[cls] = trail.old_option[cls], trail.old_choice[cls], NONE
        if goes_back and (option != now.option[cls] or choice != now.choice[cls]):
            place_at_once(data, board, trial, cls, option, choice)
    for index in range(trail.reseated_count):
        slot = trail.reseated[index]
        cls, trail.old_seat[slot] = trail.old_seat[slot], NONE
        if goes_back and cls != now.seat[slot]:
            seat_at_once(data, board, trial, slot, cls)
    trail.stirred_count = trail.reseated_count = trail.offer_count = 0
