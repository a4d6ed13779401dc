from pathlib import Path

import pytest

from soft_tt.errors import Findings, InputError
from soft_tt.exam_verdict import conclude_exams
from soft_tt.formats.exam_json import write_exam_solution
from soft_tt.formats.exams.earlier import load_earlier_exams, load_exam_timetable
from soft_tt.model.exams.timetable import Allocation, ExamPlacement, ExamTimetable
from soft_tt.reports.exams.files import exam_solution_files
from soft_tt.scoring.exams.assessment import assess_exams
from tests.formats.tables.exams.reading import HOURS, session

TABLES = {"rooms": "room,capacity\nR,2\nQ,2", "enrollments": "student,course\nS1,A\nS2,A\nS3,A;C\nS4,B"}
EARLIER = ExamTimetable(
    {
        "A": ExamPlacement(0, (Allocation("R", ("S2",)), Allocation("Q", ("S1", "S3")))),
        "B": ExamPlacement(1, (Allocation("R", ("S4",)),)),
        "C": ExamPlacement(3, (Allocation("Q", ("S3",)),)),
    },
    {"B": "time"},
)


def carried(tables, **changes):
    Path("old.json").write_bytes(
        write_exam_solution(conclude_exams(session(tables, **TABLES), EARLIER).solution)
    )
    findings = Findings()
    timetable = load_earlier_exams(Path("old.json"), session(tables, **TABLES | changes), findings)
    return timetable, " ".join(map(str, findings.warnings))


def test_a_solution_and_its_tables_read_back(tables):
    problem = session(tables, **TABLES)
    assert carried(tables) == (EARLIER, "")
    for path, data in exam_solution_files(conclude_exams(problem, EARLIER), Path("s.json")).items():
        path.write_bytes(data)
    for name in ("s.json", "timetable.csv", "seating.csv"):
        findings = Findings()
        placements = load_exam_timetable(Path(name), problem, findings).placements
        assert {exam: (at.period, dict(at.rooms)) for exam, at in placements.items()} == {
            exam: (at.period, dict(at.rooms)) for exam, at in EARLIER.placements.items()
        }
        assert not findings.warnings


def test_students_who_stay_keep_their_rooms(tables):
    timetable, _ = carried(tables, enrollments="student,course\nS0,A\nS1,A\nS2,A\nS3,A;C\nS5,B")
    assert dict(timetable.placements["A"].rooms) == {"R": ("S2", "S0"), "Q": ("S1", "S3")}
    assert timetable.placements["B"].rooms == (("R", ("S5",)),)
    timetable, _ = carried(tables, enrollments="student,course\nS1,A\nS3,A;C\nS4,B")
    assert timetable.placements["A"].room_ids == {"Q"}


def test_exams_periods_and_rooms_may_come_and_go(tables):
    timetable, warnings = carried(
        tables,
        exams="exam,course\nA,\nrenamed,B\nC,\nnew,",
        periods="date,start,end\n2027-05-10,09:30,12:30\n2027-05-10,14:00,16:00\n2027-05-11,09:00,12:00",
        rooms="room,capacity\nQ,5",
    )
    assert timetable == ExamTimetable(
        {"A": ExamPlacement(0, (Allocation("Q", ("S1", "S3", "S2")),)), "renamed": ExamPlacement(1)},
        {"renamed": "time"},
    )
    assert "period of 1 exam: C" in warnings and "room of 2 exams" in warnings


def test_a_whole_session_may_move(tables):
    timetable, warnings = carried(tables, settings=HOURS.replace("2027", "2028"))
    assert timetable == EARLIER and "2027-05-10 is taken as 2028-05-10" in warnings


def test_a_foreign_timetable_is_refused(tables):
    with pytest.raises(InputError, match="the problem has no exam A, B and C"):
        carried(tables, exams="exam\nX")


def test_students_are_divided_so_that_no_room_is_needlessly_overfull(tables):
    problem = session(tables, **TABLES | {"exams": "exam\nA\nB"})
    Path("t.csv").write_text(
        "Exam,Date,Time,Room\nA,10 May 2027,9am,R\nA,10 May 2027,9am,Q\nb,2027-05-10,09:00,R"
    )
    assert assess_exams(problem, load_exam_timetable(Path("t.csv"), problem, Findings())).is_valid


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("X,2027-05-10,09:00,R", "row 3: the problem has no exam 'X'"),
        ("B,2027-05-10,10:00,R", "row 3: no period starts on 2027-05-10 at 10:00"),
        ("B,2027-05-10,09:00,P", "row 3: the problem has no room 'P'"),
        ("A,2027-05-11,09:00,R", "row 3, column date: exam 'A' has another time"),
        ("B,2027-05-10,,R", "row 3, column start: is blank"),
    ],
)
def test_a_table_that_does_not_fit_is_refused(tables, row, message):
    Path("t.csv").write_text(f"exam,date,start,room\nA,2027-05-10,09:00,R\n{row}")
    with pytest.raises(InputError, match=message):
        load_exam_timetable(Path("t.csv"), session(tables, **TABLES), Findings())
