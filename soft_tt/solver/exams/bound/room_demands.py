"""Counts the seats and the rooms that exams must take from a set of rooms, whichever period they are in."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from soft_tt.model.exams.bit_sets import each_bit, union_of
from soft_tt.solver.exams.bound.room_supply import RoomSupply, SeatRequest

_MOST_ROOM_SETS = 24


class RoomDemand(NamedTuple):
    """Holds what each exam takes from a set of rooms, and what the set offers in each period."""

    rooms: int
    counts_rooms: bool  # otherwise it counts seats
    amounts: dict[int, int]
    capacity: list[int]


def room_demands(supply: RoomSupply) -> Iterator[RoomDemand]:
    """Yields the demands on all rooms, and then on the sets that most students are confined to."""
    confined: dict[int, list[tuple[int, SeatRequest]]] = defaultdict(list)
    for exam, request in _narrowed_requests(supply):
        confined[request.rooms].append((exam, request))
    if not confined:
        return
    weight = Counter(
        {
            rooms: sum(len(r.students) for _, r in entries) / max(1, supply.seats_at_once(rooms))
            for rooms, entries in confined.items()
        }
    )
    most_asked = [rooms for rooms, _ in weight.most_common(_MOST_ROOM_SETS)]
    problem = supply.problem
    shortest = min((exam.duration for exam in problem.exams if exam.duration), default=24 * 60)
    open_rooms = [
        supply.open_rooms(n, min(shortest, period.minutes)) for n, period in enumerate(problem.periods)
    ]
    for rooms in dict.fromkeys([union_of(confined), *most_asked]):
        requests = defaultdict(list)
        for exam, request in (entry for own in confined if not own & ~rooms for entry in confined[own]):
            requests[exam].append(request)
        seats = {exam: sum(len(request.students) for request in own) for exam, own in requests.items()}
        yield RoomDemand(rooms, False, seats, [supply.seats_at_once(rooms & mask) for mask in open_rooms])
        if whole := _whole_rooms(supply, rooms, requests):
            yield RoomDemand(rooms, True, whole, [supply.rooms_at_once(rooms & mask) for mask in open_rooms])


def _narrowed_requests(supply: RoomSupply) -> Iterator[tuple[int, SeatRequest]]:
    """Yields every request. That of an exam that cannot be split has only the rooms that are large enough."""
    by_size = sorted(range(len(supply.seats)), key=supply.seats.__getitem__, reverse=True)
    largest = [0, *accumulate(1 << room for room in by_size)]
    for exam, requests in enumerate(supply.requests):
        size = _unsplit_students(supply, exam, requests)
        for request in requests:
            if size and not request.needs.has_own_room:
                holding = bisect_right(by_size, -size, key=lambda room: -supply.seats[room])
                yield exam, request._replace(rooms=request.rooms & largest[holding])
            else:
                yield exam, request


def _unsplit_students(supply: RoomSupply, exam: int, requests: list[SeatRequest]) -> int:
    """Counts the students of an exam who must all sit in one room."""
    if supply.problem.exams[exam].max_rooms != 1:
        return 0
    return sum(len(request.students) for request in requests if not request.needs.has_own_room)


def _whole_rooms(supply: RoomSupply, rooms: int, requests: dict[int, list[SeatRequest]]) -> dict[int, int]:
    """Counts for each exam the rooms that none of the other counted exams can share."""
    problem = supply.problem
    largest = max((supply.seats[room] for room in each_bit(rooms)), default=0)
    amounts: Counter[int] = Counter()
    # Exams that meet together may share, so only the one of them that needs most rooms is counted.
    neediest: dict[str, tuple[int, int]] = {}
    for exam, own in requests.items():
        if lone := sum(len(request.students) for request in own if request.needs.alone):
            amounts[exam] = lone
        if problem.exams[exam].exclusive:
            needed = supply.fewest_rooms(own)
        elif 2 * _unsplit_students(supply, exam, own) > largest:
            needed = 1
        else:
            continue
        company = problem.company[problem.exams[exam].id]
        neediest[company] = max((needed, exam), neediest.get(company, (0, exam)))
    amounts.update({exam: needed for needed, exam in neediest.values() if needed})
    return amounts
