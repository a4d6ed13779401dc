"""A lower bound on the clashes that students have in whichever sections they take.

Only pairs of classes that clash wherever they go are counted. The sizes of sections are relaxed in the
Lagrangian way: each student alone takes the cheapest sections, and a full section gets a price.
"""

import math
from collections.abc import Callable, Iterator

import numpy as np

from soft_tt.solver.arrays.assignment import Assignment, empty_assignment
from soft_tt.solver.arrays.data import DEAD, NEVER, Data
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


class SectioningRelaxation(Bundle):
    """The prices of the sections, and the state of one student's depth-first search."""

    is_unavoidable: Ints  # link -> whether its classes always clash
    is_involved: Ints  # course -> whether one of its classes has such a link
    assignment: Assignment
    given: Ints  # the student's classes in courses without a choice
    given_count: int
    seats: Ints  # the others' seats; this and the next three are by depth
    turn: Ints
    cost: Floats
    rest: Floats  # the least that the seats from here on can cost
    price: Floats  # of a place in a class, in clashes
    blur: Floats  # scales a taste for the class that differs by student, so that like students spread
    best_class: Ints
    load: Floats


def fresh_relaxation(data: Data) -> SectioningRelaxation:
    depths = np.diff(data.requests.student_seat_start).max() + 1
    return SectioningRelaxation(
        is_unavoidable=zeros(len(data.links.other)),
        is_involved=zeros(len(data.courses.config_start)),
        assignment=empty_assignment(data),
        **{name: zeros(depths) for name in ("given", "seats", "turn", "cost", "rest", "best_class")},
        **{name: zeros(data.classes + 1) for name in ("price", "blur", "load")},
    )


@kernel
def _always_clash(data: Data, cls: int, other: int) -> bool:
    widest = -1
    for mine in range(data.time_options.start[cls], data.time_options.start[cls + 1]):
        for theirs in range(data.time_options.start[other], data.time_options.start[other + 1]):
            if data.time_options.cost[mine] < DEAD and data.time_options.cost[theirs] < DEAD:
                widest = max(widest, gap(data, data.time_options.time[mine], data.time_options.time[theirs]))
                if widest >= data.rooms.longest_walk:
                    return False
    return widest < 0 or widest < shortest_walk(data, cls, other)


@entry
def find_unavoidable_clashes(data: Data, relaxed: SectioningRelaxation, first: int, end: int) -> None:
    """Mark the links whose classes clash wherever they go, for a range of classes."""
    for cls in range(first, end):
        for link in range(data.links.start[cls], data.links.start[cls + 1]):
            if cls < data.links.other[link] and _always_clash(data, cls, data.links.other[link]):
                relaxed.is_unavoidable[link] = relaxed.is_unavoidable[data.links.mirror[link]] = 1


@kernel
def _added_cost(
    data: Data, relaxed: ReadOnly[SectioningRelaxation], first: int, depth: int, cls: int
) -> float:
    """Return what taking a class adds, given the student's classes so far.

    Two classes that the student is sure to have are left out, since their link pays for them.
    """
    cost, is_certain = relaxed.price[cls], data.seats.certain_class[relaxed.seats[depth]] == cls
    for index in range(0 if is_certain else relaxed.given_count):
        cost += relaxed.is_unavoidable[find_link(data, cls, relaxed.given[index])]
    for earlier in range(first, depth):
        seat = relaxed.seats[earlier]
        other = relaxed.assignment.seat_class[seat]
        if other != data.classes and not (is_certain and data.seats.certain_class[seat] == other):
            cost += relaxed.is_unavoidable[find_link(data, cls, other)]
    return cost


@kernel
def _least_cost(data: Data, relaxed: SectioningRelaxation, student: int, first: int, count: int) -> float:
    """Find the least cost of the seats from `first` on, depth first. Returns NEVER if that takes too long."""
    least, depth, relaxed.turn[first], relaxed.cost[first] = float(NEVER), first, 0, 0.0
    for _ in range(_MOST_NODES):
        if depth < first:
            return least
        if depth == count:
            least = relaxed.cost[depth]
            for index in range(first, count):
                relaxed.best_class[index] = relaxed.assignment.seat_class[relaxed.seats[index]]
            depth -= 1
            continue
        seat, turn, cost = relaxed.seats[depth], relaxed.turn[depth], relaxed.cost[depth]
        low, high = sections_for(data, relaxed.assignment, seat)
        ceiling = least - relaxed.rest[depth + 1] - _TINY
        if turn >= max(1, high - low) or cost >= ceiling:
            depth -= 1
            continue
        relaxed.turn[depth], cls = turn + 1, data.classes
        if low < high:
            cls = data.courses.section[low + (turn + student) % (high - low)]
            cost += (
                _added_cost(data, relaxed, first, depth, cls)
                if may_sit(data, relaxed.assignment, seat, cls)
                else NEVER
            )
            cost += relaxed.blur[cls] * ((student + 1) * (cls + 7) * 40503 % _TASTES)
        if cost < ceiling and cost < NEVER:
            relaxed.assignment.seat_class[seat] = cls
            depth += 1
            relaxed.turn[depth], relaxed.cost[depth] = 0, cost
    return float(NEVER)


@kernel
def _seat_alone(data: Data, relaxed: SectioningRelaxation, student: int) -> float:
    """Find one student's cheapest sections, by Russian doll search.

    It takes in one course after another, from the last. What the later ones cost bounds the next search.
    """
    count = relaxed.given_count = 0
    for seat in range(
        data.requests.student_seat_start[student], data.requests.student_seat_start[student + 1]
    ):
        request = data.seats.request[seat]
        if relaxed.is_involved[data.requests.course[request]]:
            if data.requests.is_free[request]:
                relaxed.seats[count] = seat
                count += 1
            else:
                relaxed.given[relaxed.given_count] = data.seats.certain_class[seat]
                relaxed.given_count += 1
    solved, relaxed.rest[count] = count, 0.0
    for first in range(count - 1, -1, -1):
        relaxed.rest[first] = relaxed.rest[first + 1]
        if relaxed.seats[first] == data.requests.seat_start[data.seats.request[relaxed.seats[first]]]:
            cost = _least_cost(data, relaxed, student, first, count)
            if cost == NEVER:
                break
            solved, relaxed.rest[first] = first, cost
    for index in range(solved, count):
        relaxed.load[relaxed.best_class[index]] += 1
    return relaxed.rest[solved]


@entry
def seat_students_alone(data: Data, relaxed: SectioningRelaxation, first: int, end: int) -> float:
    """Give each student the cheapest sections, full or not. Returns the cost, and adds to `load`."""
    total = 0.0
    for student in range(first, end):
        if data.requests.student_seat_start[student] < data.seats.first_of_parties:
            total += _seat_alone(data, relaxed, student)
    return total


def student_bounds(data: Data, is_over: Callable[[], bool]) -> Iterator[int]:
    """Yield bounds on the cost of these clashes. The first ignores sizes; then full classes get dearer."""
    if not data.student_weight or not data.requests.is_free.any():
        return
    relaxed, students = fresh_relaxation(data), len(data.requests.student_twin)
    for first in range(0, data.classes, _CHUNK):
        if is_over():
            return
        find_unavoidable_clashes(data, relaxed, first, min(data.classes, first + _CHUNK))
    clashing = data.links.other[relaxed.is_unavoidable != 0]
    relaxed.is_involved[owners(data.courses.config_start)[data.courses.class_config[clashing]]] = 1
    is_priced = np.isin(data.courses.class_part, data.courses.class_part[clashing])
    price, step, was_over = (
        np.zeros(len(data.courses.size)),
        np.full(len(data.courses.size), _FIRST_STEP),
        np.zeros(len(data.courses.size)),
    )
    for number in range(_ROUNDS if len(clashing) else 0):
        is_rounded = number % 5 == 0  # the best prices are mostly whole clashes
        relaxed.price, relaxed.load[:] = price.round() if is_rounded else price, 0
        relaxed.blur = is_priced * (0 if is_rounded else _BLUR / _TASTES)
        total = -float(relaxed.price @ data.courses.size)
        for first in range(0, students, _CHUNK):
            if is_over():
                return
            total += seat_students_alone(data, relaxed, first, min(students, first + _CHUNK))
        if is_rounded:
            yield data.student_weight * math.ceil(total - 1e-4)
        else:  # a price's step grows for as long as it keeps its direction
            over = (
                np.sign(relaxed.load - data.courses.size)
                * is_priced
                * ((relaxed.load > data.courses.size) | (price > 0))
            )
            step = (step * np.choose((over * was_over).astype(int) + 1, (0.6, 1, 1.3))).clip(
                _LEAST_STEP, _MOST_STEP
            )
            price, was_over = (price + over * step).clip(0), over
