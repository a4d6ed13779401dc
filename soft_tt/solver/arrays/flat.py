"""A problem in array form, and the way between its names and the kernels' indices."""

import numpy as np

from soft_tt.model.problem import Problem
from soft_tt.model.times import Time
from soft_tt.model.timetable import Placement, Timetable
from soft_tt.scoring.sectioning import is_a_way_to_take
from soft_tt.solver.arrays.data import NEVER, NONE, Data
from soft_tt.solver.arrays.limits import group_arrays, resource_arrays
from soft_tt.solver.arrays.links import link_arrays
from soft_tt.solver.arrays.places import place_arrays
from soft_tt.solver.arrays.ranges import starts_of
from soft_tt.solver.arrays.record import Record
from soft_tt.solver.arrays.students import certain_seats, request_arrays, section_arrays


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
        fields |= link_arrays(problem, self.index, fields, shortest_break)
        fields |= group_arrays(problem, self.index) | resource_arrays(problem, self.times)
        self.data = Data(classes=len(self.index), student_weight=problem.weights.student, **fields)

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
            data.request_student[data.slot_request]
        ]
        seated = np.array(list(rank), object)[student[np.lexsort((student, record.seat))]]
        rosters = np.split(seated, starts_of(record.seat, data.classes + 1)[1:-1])
        return Timetable(placements, {name: tuple(roster) for name, roster in zip(self.index, rosters)})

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
        position, pins, slot_start = (
            data.class_position.tolist(),
            data.slot_pin.tolist(),
            data.slot_start.tolist(),
        )
        for request, (student, course) in enumerate(
            zip(data.request_student.tolist(), data.request_course.tolist())
        ):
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
