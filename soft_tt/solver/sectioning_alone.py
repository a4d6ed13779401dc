"""Puts students in sections for a timetable that was made without them."""

from dataclasses import replace
from functools import partial

from soft_tt.model.goal import Goal
from soft_tt.model.instructors import Instructor
from soft_tt.model.kinds import Kind
from soft_tt.model.problem import Problem
from soft_tt.model.resizing import fitted, raised_within
from soft_tt.model.times import Time
from soft_tt.model.timetable import Timetable
from soft_tt.scoring.assessment import assess
from soft_tt.solver.arrays.flat import FlatProblem
from soft_tt.solver.arrays.matrix import only_seating
from soft_tt.solver.arrays.record import Record
from soft_tt.solver.options import Watcher
from soft_tt.solver.start_up import run_with_kernels

_STEPS = 150  # for each seat that could be in another section
_STAGES = 30


def seat_with_fewest_faults(problem: Problem, timetable: Timetable, watcher: Watcher) -> Timetable:
    """Seat the students within the assumed sizes, unless larger ones break fewer hard constraints."""

    def faults(seated: Timetable) -> int:
        return len(assess(fitted(problem, seated), seated).faults)

    first, roomier = seat_students(problem, timetable, watcher), raised_within(problem, timetable)
    if roomier is problem or not faults(first):
        return first
    return min(first, seat_students(roomier, timetable, watcher), key=faults)


def seat_students(problem: Problem, timetable: Timetable, watcher: Watcher) -> Timetable:
    """Seat the students by a short annealing, whose result always repeats.

    The classes stay where they are, even where that breaks a constraint.
    """
    if not problem.has_sections:
        return Timetable(timetable.placements, only_seating(problem).students)
    from soft_tt.solver.warm_up import class_kernels  # only now, for it brings in Numba

    seat = partial(_seat_by_annealing, problem, timetable)
    return run_with_kernels(seat, class_kernels(), len(problem.classes), watcher)


def _seat_by_annealing(problem: Problem, timetable: Timetable) -> Timetable:
    from soft_tt.solver.annealing.annealer import Annealer
    from soft_tt.solver.timetable.setup import Setup

    flat = FlatProblem(_held_still(problem, timetable))
    data, annealer = flat.data, Annealer(Setup(flat, Goal()), 0)
    annealer.go_to(
        Record(
            time_option=data.time_options.start[:-1],
            room_option=data.room_options.start[:-1],
            seat_class=annealer.state.now.seat_class,
        )
    )
    steps = _STEPS * len(annealer.selector.movable_seats) + 20_000 if timetable.placements else 0
    for stage in range(_STAGES):
        annealer.anneal(0.5 * flat.problem.weights.student * (1 - stage / _STAGES), steps // _STAGES)
    return replace(flat.timetable(annealer.best), placements=timetable.placements)


def _held_still(problem: Problem, timetable: Timetable) -> Problem:
    """Return the problem with one place for each class, and no constraints on places.

    An unplaced class takes no time.
    """
    classes, students = [], problem.staffing.students  # What a student teaches limits their sections.
    for cls in problem.classes:
        time, room = timetable.placements.get(cls.id, (Time(1, 0, 0, 1), None))
        rooms = {room: 0} if room in problem.room_by_id else None
        place = {"times": {time: 0}, "rooms": rooms, "no_room_penalty": None}
        teachers = tuple(filter(students.__contains__, cls.instructors))
        classes.append(cls.model_copy(update=place | {"instructors": teachers, "needs": 0, "candidates": {}}))
    rooms_always_open = tuple(room.model_copy(update={"closed": {}}) for room in problem.rooms)
    weights = problem.weights.model_copy(update={"student": problem.weights.student or 1})
    return problem.replace(
        classes=tuple(classes),
        rooms=rooms_always_open,
        rules=tuple(rule for rule in problem.rules if rule.each or rule.kind == Kind.MAY_OVERLAP),
        resources=(),
        unscheduled=(),
        instructors=tuple(Instructor(id=name, is_student=True) for name in students),
        weights=weights,
    )
