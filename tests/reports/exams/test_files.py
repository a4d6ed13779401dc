from pathlib import Path

import pytest

from soft_tt.api import load_report
from soft_tt.errors import InputError
from soft_tt.formats.files import write_files
from soft_tt.reports.exams.files import exam_solution_files
from soft_tt.reports.solution_files import check_solution_files, solution_files
from tests.helpers import VERSION_3
from tests.reports.exams.handouts.sessions import office_report


def save_exams(name="solution.json", **changes):
    write_files(files := exam_solution_files(office_report(**changes), Path(name)))
    return sorted(path.name for path in files)


def save_classes(name="solution.json"):
    report = load_report(VERSION_3 / "solution.json")
    write_files(files := solution_files(report, Path(name)))
    return sorted(path.name for path in files)


def lines(name):
    return Path(name).read_text().splitlines()


def test_the_tables_beside_an_exam_solution():
    names = save_exams(unplaced=["ECO"])
    assert names == ["duties.csv", "seating.csv", "solution.json", "timetable.csv", "violations.csv"]
    assert lines("timetable.csv")[2].endswith('",,2027-03-26,09:00,11:00,Hall;Lab,,4')
    assert lines("timetable.csv")[-1] == "ECO,,,,,,,,,2"
    assert lines("seating.csv")[:3] == [
        "student,exam,date,start,end,room,seat",
        "S1,ALG,2027-03-26,09:00,11:00,Hall,1",
        "S2,ALG,2027-03-26,09:00,11:30,Hall,2",
    ]
    assert lines("duties.csv")[:2] == ["invigilator,date,start,end,room", "T1,2027-03-26,09:00,11:15,Hall"]
    assert "S1" not in Path("violations.csv").read_text()


def test_an_earlier_roster_is_emptied_but_the_offices_own_file_is_left():
    assert "duties.csv" not in save_exams(invigilators=[])
    save_exams()
    save_exams(invigilators=[])
    assert lines("duties.csv") == ["invigilator,date,start,end,room"]
    Path("duties.csv").write_text("who,what\nT1,keys\n")
    assert "duties.csv" not in save_exams(invigilators=[])


@pytest.mark.parametrize(
    "first, second, prefix", [(save_classes, save_exams, "exam"), (save_exams, save_classes, "class")]
)
def test_neither_kind_replaces_the_others_files(first, second, prefix):
    before = {name: Path(name).read_bytes() for name in first()}
    is_exams = second is save_exams
    with pytest.raises(InputError, match=r"would replace\. Keep both with -o"):
        check_solution_files(Path("solution.json"), is_exams=is_exams, is_named=False)
    check_solution_files(Path("solution.json"), is_exams=is_exams, is_named=True)
    check_solution_files(Path("solution.json"), is_exams=not is_exams, is_named=False)

    assert {f"{prefix}-timetable.csv", f"{prefix}-violations.csv"} < set(second("other.json"))
    assert before == {name: Path(name).read_bytes() for name in before}
    assert first() == sorted(before)
    Path("timetable.csv").unlink()
    assert {f"{prefix}-timetable.csv", "timetable.csv"} < set(second("other.json"))


def test_a_list_of_exams_is_known_after_a_spreadsheet_has_saved_it():
    Path("timetable.csv").write_text('"Date";"Exam"\r\n', encoding="utf-16")
    assert "class-timetable.csv" in save_classes()
    assert "timetable.csv" in save_exams()


def test_the_seating_that_a_run_reads_is_not_replaced():
    save_exams()
    with pytest.raises(InputError, match="is an input of this run"):
        check_solution_files(Path("new.json"), [Path("seating.csv")], is_exams=True)
