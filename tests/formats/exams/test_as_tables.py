import random

import pytest

from soft_tt.errors import Findings
from soft_tt.formats.exams.as_tables import session_files
from soft_tt.formats.loading import load_any
from soft_tt.model.exams.problem import ExamProblem
from soft_tt.model.exams.timetable import Allocation, ExamPlacement, ExamTimetable
from soft_tt.scoring.exams.assessment import assess_exams
from tests.exam_sessions import random_session


def _anywhere(problem, chance):
    placements = {}
    for exam in problem.exams:
        rooms = chance.sample(problem.rooms, chance.randint(1, 2)) if problem.needs_room(exam) else []
        allocations = (Allocation(room.id, exam.students[n :: len(rooms)]) for n, room in enumerate(rooms))
        placements[exam.id] = ExamPlacement(chance.randrange(len(problem.periods)), tuple(allocations))
    return ExamTimetable(placements)


def _without_empty_closures(problem):
    """Drops the closures of no length, which no table can state."""
    rooms = (
        room.model_copy(update={"closed": tuple(span for span in room.closed if span.start < span.end)})
        for room in problem.rooms
    )
    return ExamProblem(**dict(problem) | {"rooms": tuple(rooms)})


@pytest.mark.parametrize("seed", range(40))
def test_tables_read_back_to_the_same_costs(tmp_path, seed):
    problem = _without_empty_closures(random_session(seed, exams=6, periods=6, rooms=3, students=9))
    for name, data in session_files(problem, Findings()).items():
        (tmp_path / name).write_bytes(data)
    again = load_any(tmp_path)
    for number in range(5):
        timetable = _anywhere(problem, random.Random(number))
        ours, theirs = (assess_exams(one, timetable) for one in (problem, again))
        assert ours.score() == theirs.score()
        assert {(fault.kind, fault.exams) for fault in ours.faults} == {
            (f.kind, f.exams) for f in theirs.faults
        }
