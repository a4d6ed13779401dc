"""The clashes that a student has in whichever sections, because of classes that clash wherever they go."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from soft_tt.solver.arrays.data import DEAD, NEVER, Data
from soft_tt.solver.arrays.layout import Layout, empty_layout
from soft_tt.solver.arrays.ranges import owners, zeros
from soft_tt.solver.bound.edges import shortest_walk
from soft_tt.solver.jit.bundle import Bundle, Floats, Ints, ReadOnly
from soft_tt.solver.jit.compiler import entry, kernel
from soft_tt.solver.rules.pairs import find_link, gap
from soft_tt.solver.timetable.seats import may_sit, sections_for

_CHUNK = 64
_ROUNDS = 51
_BLUR, _TASTES = 0.1, 1021  # the most that a taste adds, and how many there are
_FIRST_STEP, _LEAST_STEP, _MOST_STEP = 0.01, 0.001, 0.1
_TINY = 1e-12
_MOST_NODES = 5000  # of one search


class Ways(Bundle):
    is_doomed: Ints  # link -> whether its classes always clash
    is_involved: Ints  # course -> whether one of its classes has such a link
    layout: Layout
    given: Ints  # the student's classes in courses without a choice
    given_count: int
    slots: Ints  # the others' slots; this and the next three are by depth
    turn: Ints
    cost: Floats
    rest: Floats  # the least that the slots from here on can cost
    price: Floats  # of a place in a class, in clashes
    blur: Floats  # scales a taste for the class that differs by student, so that like students spread
    best_seat: Ints
    load: Floats


def fresh_ways(data: Data) -> Ways:
    depths = np.diff(data.student_slot_start).max() + 1
    return Ways(
        is_doomed=zeros(len(data.link_other)),
        is_involved=zeros(len(data.config_start)),
        layout=empty_layout(data),
        **{name: zeros(depths) for name in ("given", "slots", "turn", "cost", "rest", "best_seat")},
        **{name: zeros(data.classes + 1) for name in ("price", "blur", "load")},
    )


@kernel
def _always_clash(data: Data, cls: int, other: int) -> bool:
    widest = -1
    for mine in range(data.option_start[cls], data.option_start[cls + 1]):
        for theirs in range(data.option_start[other], data.option_start[other + 1]):
            if data.option_cost[mine] < DEAD and data.option_cost[theirs] < DEAD:
                widest = max(widest, gap(data, data.option_time[mine], data.option_time[theirs]))
                if widest >= data.longest_walk:
                    return False
    return widest < 0 or widest < shortest_walk(data, cls, other)


@entry
def find_doomed_links(data: Data, ways: Ways, first: int, end: int) -> None:
    for cls in range(first, end):
        for link in range(data.link_start[cls], data.link_start[cls + 1]):
            if cls < data.link_other[link] and _always_clash(data, cls, data.link_other[link]):
                ways.is_doomed[link] = ways.is_doomed[data.link_mirror[link]] = 1


@kernel
def _added_cost(data: Data, ways: ReadOnly[Ways], first: int, depth: int, cls: int) -> float:
    """Two classes that the student is sure to have are left out, since their link pays for them."""
    cost, is_certain = ways.price[cls], data.certain_seat[ways.slots[depth]] == cls
    for index in range(0 if is_certain else ways.given_count):
        cost += ways.is_doomed[find_link(data, cls, ways.given[index])]
    for earlier in range(first, depth):
        slot = ways.slots[earlier]
        other = ways.layout.seat[slot]
        if other != data.classes and not (is_certain and data.certain_seat[slot] == other):
            cost += ways.is_doomed[find_link(data, cls, other)]
    return cost


@kernel
def _least_cost(data: Data, ways: Ways, student: int, first: int, count: int) -> float:
    """Of the slots from `first` on, by depth-first search. NEVER if that takes too long."""
    least, depth, ways.turn[first], ways.cost[first] = float(NEVER), first, 0, 0.0
    for _ in range(_MOST_NODES):
        if depth < first:
            return least
        if depth == count:
            least = ways.cost[depth]
            for index in range(first, count):
                ways.best_seat[index] = ways.layout.seat[ways.slots[index]]
            depth -= 1
            continue
        slot, turn, cost = ways.slots[depth], ways.turn[depth], ways.cost[depth]
        low, high = sections_for(data, ways.layout, slot)
        ceiling = least - ways.rest[depth + 1] - _TINY
        if turn >= max(1, high - low) or cost >= ceiling:
            depth -= 1
            continue
        ways.turn[depth], cls = turn + 1, data.classes
        if low < high:
            cls = data.section[low + (turn + student) % (high - low)]
            cost += (
                _added_cost(data, ways, first, depth, cls) if may_sit(data, ways.layout, slot, cls) else NEVER
            )
            cost += ways.blur[cls] * ((student + 1) * (cls + 7) * 40503 % _TASTES)
        if cost < ceiling and cost < NEVER:
            ways.layout.seat[slot] = cls
            depth += 1
            ways.turn[depth], ways.cost[depth] = 0, cost
    return float(NEVER)


@kernel
def _seat_alone(data: Data, ways: Ways, student: int) -> float:
    """Takes in one course after another, from the last; what the later ones cost bounds the next search."""
    count = ways.given_count = 0
    for slot in range(data.student_slot_start[student], data.student_slot_start[student + 1]):
        request = data.slot_request[slot]
        if ways.is_involved[data.request_course[request]]:
            if data.request_is_free[request]:
                ways.slots[count] = slot
                count += 1
            else:
                ways.given[ways.given_count] = data.certain_seat[slot]
                ways.given_count += 1
    solved, ways.rest[count] = count, 0.0
    for first in range(count - 1, -1, -1):
        ways.rest[first] = ways.rest[first + 1]
        if ways.slots[first] == data.slot_start[data.slot_request[ways.slots[first]]]:
            cost = _least_cost(data, ways, student, first, count)
            if cost == NEVER:
                break
            solved, ways.rest[first] = first, cost
    for index in range(solved, count):
        ways.load[ways.best_seat[index]] += 1
    return ways.rest[solved]


@entry
def seat_students_alone(data: Data, ways: Ways, first: int, end: int) -> float:
    """Each takes the cheapest sections, full or not. Returns the cost, and adds to `load`."""
    total = 0.0
    for student in range(first, end):
        if data.student_slot_start[student] < data.first_party_slot:
            total += _seat_alone(data, ways, student)
    return total


def student_bounds(data: Data, is_over: Callable[[], bool]) -> Iterator[int]:
    """Bounds on the cost of these clashes. The first ignores sizes; then full classes get dearer."""
    if not data.student_weight or not data.request_is_free.any():
        return
    ways, students = fresh_ways(data), len(data.student_twin)
    for first in range(0, data.classes, _CHUNK):
        if is_over():
            return
        find_doomed_links(data, ways, first, min(data.classes, first + _CHUNK))
    doomed = data.link_other[ways.is_doomed != 0]
    ways.is_involved[owners(data.config_start)[data.class_config[doomed]]] = 1
    is_priced = np.isin(data.class_part, data.class_part[doomed])
    price, step, was_over = (
        np.zeros(len(data.size)),
        np.full(len(data.size), _FIRST_STEP),
        np.zeros(len(data.size)),
    )
    for number in range(_ROUNDS if len(doomed) else 0):
        is_rounded = number % 5 == 0  # the best prices are mostly whole clashes
        ways.price, ways.load[:] = price.round() if is_rounded else price, 0
        ways.blur = is_priced * (0 if is_rounded else _BLUR / _TASTES)
        total = -float(ways.price @ data.size)
        for first in range(0, students, _CHUNK):
            if is_over():
                return
            total += seat_students_alone(data, ways, first, min(students, first + _CHUNK))
        if is_rounded:
            yield data.student_weight * math.ceil(total - 1e-4)
        else:  # a price's step grows for as long as it keeps its direction
            over = np.sign(ways.load - data.size) * is_priced * ((ways.load > data.size) | (price > 0))
            step = (step * np.choose((over * was_over).astype(int) + 1, (0.6, 1, 1.3))).clip(
                _LEAST_STEP, _MOST_STEP
            )
            price, was_over = (price + over * step).clip(0), over
