"""Builds the arrays of what parties have in common with each other, and with groups that have no choice."""

from collections import defaultdict

import numpy as np

from soft_tt.model.problem import Problem
from soft_tt.solver.arrays.data import CourseArrays, PartyShares, Requests, Seats
from soft_tt.solver.arrays.ranges import Array, starts_of

PartySeats = dict[str, dict[str, int]]  # party -> class -> the seat that would hold it


def party_seats(
    problem: Problem, index: dict[str, int], courses: CourseArrays, requests: Requests
) -> PartySeats:
    """Find, for each party, the seat that would hold each of its classes."""
    parties = problem.attendance.parties
    firsts = requests.seat_start[-1 - len(parties) :].tolist()
    return {
        party.id: {name: first + int(courses.class_position[index[name]]) for name in party.classes}
        for party, first in zip(parties.values(), firsts)
    }


def share_arrays(
    problem: Problem, index: dict[str, int], seats: Seats, seats_of: PartySeats
) -> tuple[PartyShares, Array]:
    """Build the shares, and list the pairs of classes that a party could bring together."""
    attendance = problem.attendance
    party_of = {party.crowd: party for party in attendance.parties.values()}
    # Branch and bound may try a section that leads to no way through the course, so those need links too.
    in_course: dict[str, list[str]] = defaultdict(list)
    for cls in problem.classes:
        if not cls.groups:
            in_course[cls.course].append(cls.id)
    reach = {party.crowd: tuple({*party.classes, *in_course[party.course]}) for party in party_of.values()}
    shares: list[tuple[int, int, int, bool]] = []
    pairs: set[tuple[tuple[str, ...], tuple[str, ...]]] = set()
    for party in attendance.parties.values():
        rows = []
        for crowd, students in attendance.neighbours(party.crowd).items():
            if crowd in party_of:
                names, others = reach[crowd], sorted(set(seats_of[party_of[crowd].id].values()))
            else:
                names = tuple(attendance.classes_of[crowd])
                others = [-1 - index[name] for name in names]
            is_strict = attendance.is_strict(party.crowd, crowd)
            rows += [(other, 0 if is_strict else students, is_strict) for other in others]
            pairs.add((reach[party.crowd], names))
        shares += [
            (seat, *row)
            for seat in sorted(set(seats_of[party.id].values()))
            for row in rows
            if row[0] != seat
        ]
    seat, other, common, strict = np.array(shares, np.int64).reshape(-1, 4).T
    first = seats.first_of_parties
    linked = {(index[a], index[b]) for mine, theirs in pairs for a in mine for b in theirs if a != b}
    return PartyShares(
        start=starts_of(seat - first, len(seats.request) - first),
        other=other,
        students=common,
        is_strict=strict,
    ), np.array(list(linked), np.int64).reshape(-1, 2)
