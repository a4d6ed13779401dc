"""The kernels' running costs equal the plain scorer's, and no move breaks a hard constraint."""

import pytest

from soft_tt.scoring.exams.assessment import assess_exams
from soft_tt.scoring.exams.breach import BreachKind
from soft_tt.solver.exams.flat import FlatSession
from soft_tt.solver.exams.start import ExamStart
from soft_tt.solver.exams.worker import ExamWorker
from tests.exam_sessions import random_session


def checked(flat, worker, earlier=None):
    """Scores the worker's present timetable afresh, and returns it."""
    timetable = flat.timetable(worker.state.now, earlier)
    result = assess_exams(flat.problem, timetable)
    assert [fault for fault in result.faults if fault.kind is not BreachKind.UNPLACED] == []
    assert (worker.state.cost, worker.state.unplaced) == (result.score().total, len(result.unplaced))
    if earlier:
        both = earlier.placements.keys() & timetable.placements.keys()
        moved = [name for name in both if timetable.placements[name].is_moved_from(earlier.placements[name])]
        assert worker.state.moved == len(moved)
    return timetable


@pytest.mark.parametrize("seed", range(60))
def test_the_running_cost_is_the_plain_scorers(seed):
    exams = 70 if seed % 10 == 0 else 12  # a set of blocks then takes two words
    flat = FlatSession(random_session(seed, exams, periods=9, rooms=5, students=3 * exams, hard=0.15))
    worker = ExamWorker(flat.session, flat.earlier(None), seed, 0)
    for steps in (5, 200, 200):
        worker.build(0, steps)
        checked(flat, worker)
        worker.pool.allows_clashes = steps > 5 and flat.problem.weights.clashes is not None
    for temperature in (1000, 20, 3, 0.1):
        worker.anneal(temperature, 1000)
        first = checked(flat, worker)
    assert worker.best.cost == assess_exams(flat.problem, flat.timetable(worker.best.seating)).score().total

    worker = ExamWorker(flat.session, flat.earlier(ExamStart(first, stays_near=True)), seed, 1)
    worker.go_to(worker.state.earlier.seating)
    assert checked(flat, worker, first) == first
    for temperature in (1000, 3):
        worker.anneal(temperature, 1000)
        checked(flat, worker, first)
