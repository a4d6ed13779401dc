"""A problem in array form, and the way between its names and the kernels' indices."""

from collections import Counter, defaultdict
from functools import cache

import numpy as np

from soft_tt.model.attending.attendance import Party
from soft_tt.model.problem import Problem
from soft_tt.model.times import Time
from soft_tt.model.timetable import Placement, Timetable
from soft_tt.scoring.sectioning import is_a_way_to_take, seats_a_party
from soft_tt.scoring.staffing import assess_staffing
from soft_tt.solver.arrays.data import BROKEN, NEVER, NONE, CourseArrays, Data, Requests
from soft_tt.solver.arrays.domains import domain_arrays
from soft_tt.solver.arrays.links import link_arrays, room_rule_arrays, rule_pairs, student_pairs
from soft_tt.solver.arrays.parties import party_seats, share_arrays
from soft_tt.solver.arrays.ranges import Array, starts_of, zeros
from soft_tt.solver.arrays.record import Record
from soft_tt.solver.arrays.resources import resource_arrays
from soft_tt.solver.arrays.rooms import room_arrays
from soft_tt.solver.arrays.specs import SpecBuilder
from soft_tt.solver.arrays.staff.staff import FlatStaff
from soft_tt.solver.arrays.students import course_arrays, request_arrays, seat_arrays
from soft_tt.solver.arrays.tallies import SeatFinder, tally_arrays
from soft_tt.solver.arrays.times import time_arrays


class FlatProblem:
    """A problem's `Data`, with the names that its indices stand for."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.index = {cls.id: number for number, cls in enumerate(problem.classes)}
        self.times = [Time(0, 0, 0, 0), *problem.times]
        self.rooms = [None, *(room.id for room in problem.rooms)]
        index, specs = self.index, SpecBuilder(problem)
        times = time_arrays(problem, self.times)
        rooms = room_arrays(problem, index, times)
        time_options, room_options = domain_arrays(problem, self.times, times, rooms)
        courses = course_arrays(problem, index)
        requests, self.students = request_arrays(problem, courses)
        seats = seat_arrays(problem, index, courses, requests, self.students)
        self._party_seats = party_seats(problem, index, courses, requests)
        shares, shared_by_parties = share_arrays(problem, index, seats, self._party_seats)
        rules = rule_pairs(problem, index, rooms, specs)
        shared = np.concatenate([student_pairs(courses, requests), shared_by_parties])
        seat_of = self._seat_finder(courses, requests)
        self.staff: FlatStaff | None = None
        self.fixed_cost = 0 if problem.staffing.has_choice else _cost_of_given_instructors(problem)
        if problem.staffing.has_choice:
            self.staff = FlatStaff(problem, index, self.times, time_options, seats, seat_of, specs)
            shared = np.concatenate([shared, self.staff.colleague_pairs()])
            seats.heads = np.append(seats.heads, zeros(len(self.staff.data.gates.cls)))
        links = link_arrays(problem, index, rules, shared, requests, seats)
        gated = self.staff.tallies if self.staff else Counter()
        tallies, idle = tally_arrays(problem, index, self.times, rooms, seats, shares, seat_of, specs, gated)
        self.data = Data(
            classes=len(index),
            student_weight=problem.weights.student,
            times=times,
            rooms=rooms,
            time_options=time_options,
            room_options=room_options,
            links=links,
            room_rules=room_rule_arrays(rules, times, rooms, room_options),
            specs=specs.build(),
            tallies=tallies,
            idle=idle,
            resources=resource_arrays(problem, self.times),
            courses=courses,
            requests=requests,
            seats=seats,
            shares=shares,
        )

    def _seat_finder(self, courses: CourseArrays, requests: Requests) -> SeatFinder:
        @cache
        def first_seats() -> dict[tuple[str, str], int]:
            names = list(self.problem.courses)
            rows = zip(requests.student.tolist(), requests.course.tolist(), requests.seat_start.tolist())
            return {
                (self.students[student], names[course]): first
                for student, course, first in rows
                if student < len(self.students)
            }

        def seat_of(is_party: bool, holder: str, name: str) -> int:
            if is_party:
                return self._party_seats[holder][name]
            first = first_seats()[holder, self.problem.class_by_id[name].course]
            return first + int(courses.class_position[self.index[name]])

        return seat_of

    @property
    def openings(self) -> int:
        """How many instructors are to be chosen."""
        return len(self.staff.data.posts.of_opening) if self.staff else 0

    @property
    def size(self) -> int:
        """How many classes are to be placed and instructors chosen, by which a search measures its steps."""
        return self.data.classes + self.openings

    @property
    def is_of_instructor(self) -> Array:
        """For each request, whether its student may be chosen to teach."""
        teaching = self.problem.staffing.students if self.staff else {}
        numbers = [number for number, name in enumerate(self.students) if name in teaching]
        return np.isin(self.data.requests.student, numbers)

    def empty_record(self) -> Record:
        """Make a record with no class placed and nobody seated or chosen, which any timetable beats."""
        classes, seats = self.data.classes, len(self.data.seats.request)
        unplaced = np.full(classes, NONE)
        return Record(
            faults=NEVER,
            time_option=unplaced,
            room_option=unplaced.copy(),
            seat_class=np.full(seats, classes),
            staffing=np.full(self.openings, NONE),
        )

    def timetable(self, record: Record) -> Timetable:
        """Turn a record into a timetable with names."""
        data = self.data
        placements = {
            name: Placement(
                self.times[data.time_options.time[time_option]],
                self.rooms[data.room_options.room[room_option]],
            )
            for name, time_option, room_option in zip(
                self.index, record.time_option.tolist(), record.room_option.tolist()
            )
            if time_option != NONE
        }
        # Rosters list students in the order of the input.
        rank = {name: number for number, name in enumerate(self.problem.enrollments)}
        student = np.array([rank[name] for name in self.students], np.int64)[
            data.requests.student[data.seats.request[: data.seats.first_of_parties]]
        ]
        seat_class = record.seat_class[: data.seats.first_of_parties]
        seated = np.array(list(rank), object)[student[np.lexsort((student, seat_class))]]
        rosters = np.split(seated, starts_of(seat_class, data.classes + 1)[1:-1])
        parties: dict[str, tuple[str, ...]] = {}
        for party, seats in self._party_seats.items():
            for name, seat in seats.items():
                if record.seat_class[seat] == self.index[name]:
                    parties[name] = (*parties.get(name, ()), party)
        return Timetable(
            placements,
            {name: tuple(roster) for name, roster in zip(self.index, rosters)},
            parties,
            instructors=self.staff.instructors(record.staffing) if self.staff else {},
        )

    def find(self, name: str, placement: Placement) -> tuple[int, int]:
        """Find the time option and the room option of a placement. Each is NONE if the class lacks it."""
        data, cls = self.data, self.index[name]
        time_options = range(data.time_options.start[cls], data.time_options.start[cls + 1])
        room_options = range(data.room_options.start[cls], data.room_options.start[cls + 1])
        return (
            next((o for o in time_options if self.times[data.time_options.time[o]] == placement.time), NONE),
            next((c for c in room_options if self.rooms[data.room_options.room[c]] == placement.room), NONE),
        )

    def sectioning(self, timetable: Timetable) -> np.ndarray:
        """Return each seat's class in a timetable. Those that are no longer allowed stay empty."""
        data, problem = self.data, self.problem
        seat_class = self.empty_record().seat_class
        courses, places = list(problem.courses), data.courses.size.tolist()
        self._seat_parties(timetable, seat_class, places)
        position, pins, seat_start = (
            data.courses.class_position.tolist(),
            data.seats.pin.tolist(),
            data.requests.seat_start.tolist(),
        )
        for request, (student, course) in enumerate(
            zip(data.requests.student.tolist(), data.requests.course.tolist())
        ):
            if not timetable.classes_of or student >= len(self.students):
                break
            known = filter(
                None, map(problem.class_by_id.get, timetable.classes_of.get(self.students[student], ()))
            )
            taken = [cls for cls in known if cls.course == courses[course]]
            numbers = [self.index[cls.id] for cls in taken]
            first, end = seat_start[request : request + 2]
            if (
                taken
                and is_a_way_to_take(problem, taken)
                and all(places[cls] for cls in numbers)
                and all(pin == NONE or pin in numbers for pin in pins[first:end])
            ):
                for cls in numbers:
                    seat_class[first + position[cls]] = cls
                    places[cls] -= 1
        return seat_class

    def _seat_parties(self, timetable: Timetable, seat_class: Array, places: list[int]) -> None:
        """Seat a course's parties as in the timetable if they all still fit, or else as first packed."""
        problem, data, parties = self.problem, self.data, self.problem.attendance.parties
        by_course: dict[str, list[tuple[Party, int]]] = defaultdict(list)
        for party, first in zip(parties.values(), data.requests.seat_start[-1 - len(parties) :].tolist()):
            by_course[party.course].append((party, first))
        for found in by_course.values():
            kept = [timetable.classes_of_party.get(party.id, []) for party, _ in found]
            packed = [
                [cls.id for name in party.first_way for cls in problem.lessons[name]] for party, _ in found
            ]
            for ways in (kept, packed):
                heads: Counter[int] = Counter()
                for (party, _), way in zip(found, ways):
                    heads.update(
                        {self.index[name]: party.crowd.students for name in way if name in self.index}
                    )
                fit = all(seats_a_party(problem, party, way) for (party, _), way in zip(found, ways))
                if fit and all(students <= places[cls] for cls, students in heads.items()):
                    for (party, first), way in zip(found, ways):
                        for name in [
                            *way,
                            *(cls.id for lead in party.given for cls in problem.lessons[lead]),
                        ]:
                            seat_class[first + data.courses.class_position[self.index[name]]] = self.index[
                                name
                            ]
                    for cls, students in heads.items():
                        places[cls] -= students
                    break


def _cost_of_given_instructors(problem: Problem) -> int:
    """Return what the limits and the rules on instructors add to every timetable, where none is chosen."""
    found, weights = assess_staffing(problem, Timetable()), problem.weights
    hard = len(found.faults) + sum(breach.rule.penalty is None for breach in found.breaches)
    soft = weights.teaching * found.penalty + weights.rule * sum(breach.penalty for breach in found.breaches)
    return soft + BROKEN * min(1, hard)
