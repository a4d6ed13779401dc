"""A problem in array form, and the way between its names and the kernels' indices."""

from collections import Counter, defaultdict
from functools import cache
from typing import Any

import numpy as np

from soft_tt.model.attending.attendance import Party
from soft_tt.model.problem import Problem
from soft_tt.model.times import Time
from soft_tt.model.timetable import Placement, Timetable
from soft_tt.scoring.sectioning import is_a_way_to_take, seats_a_party
from soft_tt.solver.arrays.data import NEVER, NONE, Data
from soft_tt.solver.arrays.links import link_arrays
from soft_tt.solver.arrays.parties import party_slots
from soft_tt.solver.arrays.places import place_arrays
from soft_tt.solver.arrays.ranges import Array, starts_of
from soft_tt.solver.arrays.record import Record
from soft_tt.solver.arrays.resources import resource_arrays
from soft_tt.solver.arrays.students import certain_seats, request_arrays, section_arrays
from soft_tt.solver.arrays.tallies import SlotFinder, tally_arrays
from soft_tt.solver.arrays.terms import Terms


class FlatProblem:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.index = {cls.id: number for number, cls in enumerate(problem.classes)}
        self.times = [Time(0, 0, 0, 0), *problem.times]
        self.rooms = [None, *(room.id for room in problem.rooms)]
        fields, shortest_break = place_arrays(problem, self.times)
        fields |= section_arrays(problem, self.index)
        requests, self.students = request_arrays(problem, self.index, fields)
        fields |= requests
        fields["certain_seat"] = certain_seats(fields)
        terms, self._party_slots = Terms(problem), party_slots(problem, self.index, fields)
        fields |= link_arrays(problem, self.index, fields, shortest_break, terms)
        fields |= tally_arrays(problem, self.index, self.times, fields, self._slot_finder(fields), terms)
        fields |= terms.arrays() | resource_arrays(problem, self.times)
        self.data = Data(classes=len(self.index), student_weight=problem.weights.student, **fields)

    def _slot_finder(self, fields: dict[str, Any]) -> SlotFinder:
        @cache
        def first_slots() -> dict[tuple[str, str], int]:
            courses = list(self.problem.courses)
            requests = zip(
                *(fields[name].tolist() for name in ("request_student", "request_course", "slot_start"))
            )
            return {
                (self.students[student], courses[course]): first
                for student, course, first in requests
                if student < len(self.students)
            }

        def slot_of(is_party: bool, holder: str, name: str) -> int:
            if is_party:
                return self._party_slots[holder][name]
            return first_slots()[holder, self.problem.class_by_id[name].course] + int(
                fields["class_position"][self.index[name]]
            )

        return slot_of

    def empty_record(self) -> Record:
        classes, slots = self.data.classes, len(self.data.slot_request)
        unplaced = np.full(classes, NONE)
        return Record(faults=NEVER, option=unplaced, choice=unplaced.copy(), seat=np.full(slots, classes))

    def timetable(self, record: Record) -> Timetable:
        data = self.data
        placements = {
            name: Placement(self.times[data.option_time[option]], self.rooms[data.choice_room[choice]])
            for name, option, choice in zip(self.index, record.option.tolist(), record.choice.tolist())
            if option != NONE
        }
        # Rosters list students in the order of the input.
        rank = {name: number for number, name in enumerate(self.problem.enrollments)}
        student = np.array([rank[name] for name in self.students], np.int64)[
            data.request_student[data.slot_request[: data.first_party_slot]]
        ]
        seat = record.seat[: data.first_party_slot]
        seated = np.array(list(rank), object)[student[np.lexsort((student, seat))]]
        rosters = np.split(seated, starts_of(seat, data.classes + 1)[1:-1])
        parties: dict[str, tuple[str, ...]] = {}
        for party, slots in self._party_slots.items():
            for name, slot in slots.items():
                if record.seat[slot] == self.index[name]:
                    parties[name] = (*parties.get(name, ()), party)
        return Timetable(
            placements, {name: tuple(roster) for name, roster in zip(self.index, rosters)}, parties
        )

    def find(self, name: str, placement: Placement) -> tuple[int, int]:
        """The option and the choice that match a placement, each NONE if the class has none such."""
        data, cls = self.data, self.index[name]
        options = range(data.option_start[cls], data.option_start[cls + 1])
        choices = range(data.choice_start[cls], data.choice_start[cls + 1])
        return (
            next((o for o in options if self.times[data.option_time[o]] == placement.time), NONE),
            next((c for c in choices if self.rooms[data.choice_room[c]] == placement.room), NONE),
        )

    def seats(self, timetable: Timetable) -> np.ndarray:
        """The timetable's sectioning, less the requests whose seats the problem no longer allows."""
        data, problem = self.data, self.problem
        seat = self.empty_record().seat
        courses, places = list(problem.courses), data.size.tolist()
        self._seat_parties(timetable, seat, places)
        position, pins, slot_start = (
            data.class_position.tolist(),
            data.slot_pin.tolist(),
            data.slot_start.tolist(),
        )
        for request, (student, course) in enumerate(
            zip(data.request_student.tolist(), data.request_course.tolist())
        ):
            if not timetable.classes_of or student >= len(self.students):
                break
            known = filter(
                None, map(problem.class_by_id.get, timetable.classes_of.get(self.students[student], ()))
            )
            taken = [cls for cls in known if cls.course == courses[course]]
            numbers = [self.index[cls.id] for cls in taken]
            first, end = slot_start[request : request + 2]
            if (
                taken
                and is_a_way_to_take(problem, taken)
                and all(places[cls] for cls in numbers)
                and all(pin == NONE or pin in numbers for pin in pins[first:end])
            ):
                for cls in numbers:
                    seat[first + position[cls]] = cls
                    places[cls] -= 1
        return seat

    def _seat_parties(self, timetable: Timetable, seat: Array, places: list[int]) -> None:
        """A course's parties sit as in the timetable if they all still can, or else as first packed."""
        problem, data, parties = self.problem, self.data, self.problem.attendance.parties
        by_course: dict[str, list[tuple[Party, int]]] = defaultdict(list)
        for party, first in zip(parties.values(), data.slot_start[-1 - len(parties) :].tolist()):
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
                            seat[first + data.class_position[self.index[name]]] = self.index[name]
                    for cls, students in heads.items():
                        places[cls] -= students
                    break
