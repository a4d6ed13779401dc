import gzip
from pathlib import Path

import pytest

from soft_tt.errors import InputError
from soft_tt.formats.exams.itc2007 import read_problem, read_timetable, write_solution
from soft_tt.formats.loading import load_any
from soft_tt.model.exams.timetable import Allocation, ExamPlacement, ExamTimetable
from soft_tt.scoring.exams.assessment import assess_exams

SESSION = b"""[Exams:4]
60, 1, 2
90, 2, 3
60, 4
60, 5, 6, 7, 8
[Periods:2]
10:05:2027, 09:00:00, 120, 0
10:05:2027, 14:00:00, 120, 7
[Rooms:2]
3, 0
2, 1
[PeriodHardConstraints]
1, AFTER, 0
0, EXAM_COINCIDENCE, 1
2, EXAM_COINCIDENCE, 2
[RoomHardConstraints]
2, ROOM_EXCLUSIVE
[InstitutionalWeightings]
TWOINAROW, 9
PERIODSPREAD, 3
FRONTLOAD,2,1,5
"""


def test_a_session_is_known_by_its_content():
    Path("odd.txt").write_bytes(gzip.compress(SESSION))
    problem = load_any(Path("odd.txt"))
    assert [(exam.max_rooms, exam.exclusive) for exam in problem.exams] == [(1, False)] * 2 + [
        (1, True),
        (None, False),
    ]
    assert [(rule.kind, rule.exams) for rule in problem.rules] == [("precedence", ("0", "1"))]
    assert "line 14: exams 0 and 1 share students" in problem.warnings[0]
    assert "may be split" in problem.warnings[1]


def test_a_solution_is_scored_and_written_back():
    problem, text = read_problem(SESSION, "a.exam"), b"0, 0\n1, 0\n0, 1\n-1, -1\n"
    timetable = read_timetable(text, "a.sol", problem)
    result = assess_exams(problem, timetable)
    assert (result.score().total, result.unplaced) == (9 + 1 + 7 + 1, ["3"])
    assert write_solution(problem, timetable) == text
    split = ExamPlacement(0, (Allocation("0", ("5", "6")), Allocation("1", ("7", "8"))))
    with pytest.raises(InputError, match="have several: 3"):
        write_solution(problem, ExamTimetable({"3": split}))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b"Exams:4", b"Exams:5", "line 1: announces 5 exams, and 4 follow"),
        (b"14:00:00", b"08:00:00", "line 8: this period does not start after"),
        (b"10:05:2027, 09", b"40:05:2027, 09", "line 7: .* is no date and time"),
        (b"1, AFTER, 0", b"1, AFTER, 4", "line 13: the exam is '4'"),
        (b"1, AFTER, 0", b"1, BEFORE, 0", "line 13: unknown constraint BEFORE"),
        (b"FRONTLOAD,2,1,5", b"FRONTLOAD,2", "line 21: has 2 values"),
        (SESSION[SESSION.index(b"[RoomHard") :], b"", "has no section RoomHardConstraints"),
    ],
)
def test_a_damaged_file_is_refused_by_line(old, new, message):
    with pytest.raises(InputError, match=message):
        read_problem(SESSION.replace(old, new), "a.exam")


@pytest.mark.parametrize("number", [2, 6])  # Set 2 has periods that overlap, and set 6 an exam of no length.
def test_published_solutions_have_their_totals(shared, number):
    (path,) = (shared / "data/exams/solutions").glob(f"*set{number}_*.sol")
    problem = load_any(shared / f"data/exams/itc2007/exam_comp_set{number}.exam.gz")
    result = assess_exams(problem, read_timetable(path.read_bytes(), path.name, problem))
    assert (result.is_valid, result.score().total) == (True, int(path.stem.rpartition("_")[2]))
