"""Finds the best exam timetable by trying every period and every seating, with the plain scorer alone.

Placing one more exam, or giving an exam its rooms, never mends a fault or lowers a cost. So a partial
timetable that has a fault, or costs as much as the best one, is not followed up.
"""

from collections import defaultdict
from itertools import combinations_with_replacement, product
from math import inf

from soft_tt.model.exams.timetable import Allocation, ExamPlacement, ExamTimetable
from soft_tt.scoring.exams.assessment import assess_exams
from soft_tt.scoring.exams.breach import BreachKind
from soft_tt.scoring.exams.places import seating_breaches

_STILL_TO_DO = (BreachKind.UNPLACED, BreachKind.NO_ROOM)


def least_exam_total(problem):
    """Gives the least total of a valid timetable, or None if there is none."""
    timetable = best_exam_timetable(problem)
    return None if timetable is None else assess_exams(problem, timetable).score().total


def best_exam_timetable(problem):
    """Gives a valid timetable of the least total, or None if there is none."""
    search = _Exhaustion(problem)
    search.choose_periods({})
    assert search.best is None or assess_exams(problem, search.best).is_valid
    return search.best


def every_seating(problem, exam):
    """Lists the ways to divide an exam's students among rooms. Students with like needs count as alike."""
    rooms = [room.id for room in problem.rooms]
    if not problem.needs_room(exam):
        return [()]
    if not exam.students:
        return [(Allocation(room, ()),) for room in rooms]
    alike = defaultdict(list)
    for student in exam.students:
        alike[problem.needs_of(student)].append(student)
    students = [student for names in alike.values() for student in names]
    seatings = []
    for parts in product(*(combinations_with_replacement(rooms, len(names)) for names in alike.values())):
        seated = defaultdict(list)
        for student, room in zip(students, (room for part in parts for room in part)):
            seated[room].append(student)
        seatings.append(tuple(Allocation(room, tuple(names)) for room, names in seated.items()))
    return seatings


def _cost(breaches):
    return sum(inf if b.cost is None else b.cost for b in breaches if b.kind not in _STILL_TO_DO)


class _Exhaustion:
    """Gives every exam a period, and then every exam its rooms."""

    def __init__(self, problem):
        self.problem, self.best, self.least = problem, None, inf
        self.places = {exam.id: self._places(exam) for exam in problem.exams}
        self.order = sorted(self.places, key=lambda name: len(self.places[name]))

    def _places(self, exam):
        """Gives by period the placements that are valid for the exam alone, the cheapest seating first."""
        places, seatings = {}, every_seating(self.problem, exam)
        for period in range(len(self.problem.periods)):
            options = [ExamPlacement(period, seating) for seating in seatings]
            priced = [(_cost(seating_breaches(self.problem, exam, place)), place) for place in options]
            valid = sorted(
                (cost, place) for cost, place in priced if cost < inf and self._cost({exam.id: place}) < inf
            )
            if valid:
                places[period] = valid
        return places

    def _cost(self, placements):
        return _cost(assess_exams(self.problem, ExamTimetable(placements)).breaches)

    def _is_hopeless(self, placements, unseated):
        seating = sum(self.places[name][placements[name].period][0][0] for name in unseated)
        return self._cost(placements) + seating >= self.least

    def choose_periods(self, placements):
        if self._is_hopeless(placements, placements):
            return
        if len(placements) == len(self.order):
            self.choose_rooms(placements, self.order)
            return
        name = self.order[len(placements)]
        for period in self.places[name]:
            self.choose_periods(placements | {name: ExamPlacement(period)})

    def choose_rooms(self, placements, unseated):
        if self._is_hopeless(placements, unseated):
            return
        if not unseated:
            self.best, self.least = ExamTimetable(placements), self._cost(placements)
            return
        name, *rest = unseated
        for _, place in self.places[name][placements[name].period]:
            self.choose_rooms(placements | {name: place}, rest)
