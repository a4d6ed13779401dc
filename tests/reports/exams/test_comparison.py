import re
from datetime import date
from itertools import product
from pathlib import Path

from soft_tt.model.exams.parts import Exam, ExamPeriod, ExamWeights, Invigilator
from soft_tt.model.exams.timetable import ExamTimetable
from tests.helpers import VERSION_3, softtt, softtt_json, squeezed
from tests.reports.exams.january import january, place, saved, timetable


def compared(problem, held, *options):
    return softtt_json("diff", saved(), saved(problem, held, "new.json"), "--format", "json", *options)


def test_moves_and_whom_they_affect():
    held = timetable(PHYS2=place(3, Lab="Stu5 Stu6"), MATH1=place(0, Hall="Stu1 Stu2 Stu3", Attic="Stu4"))
    found = compared(january(), held, "--with-students")
    assert [move["exam"] for move in found["moved"]] == ["MATH1", "PHYS2"]
    assert found["students_affected"] == ["Stu4", "Stu5", "Stu6"] and found["change_in_total"] == 0
    assert (found["instructors_affected"], found["groups_affected"]) == (["T1"], ["Y1", "Y2"])
    text = squeezed(softtt("diff", "solution.json", "new.json").stdout)
    assert "PHYS2 Mon 2027-01-11 15:00-17:00 in Lab Tue 2027-01-12 09:00-11:00 in Lab" in text
    assert "3 students affected, 1 only by a change of room." in text and "total 155 155 0" in text
    assert "Stu4" not in text and compared(january(), held)["students_affected"] is None
    assert "Stu4" in softtt("diff", "solution.json", "new.json", "--with-students").stdout


def test_students_who_swap_rooms_are_affected_though_nothing_moves():
    found = compared(january(), timetable(MATH1=place(0, Hall="Stu1 Stu2 Stu4", Lab="Stu3")))
    assert not found["moved"] and found["number_of_students_only_in_another_room"] == 2


def test_a_new_first_period_moves_nothing():
    periods = [ExamPeriod(date=date(2027, 1, 8), start=540, end=690), *january().periods]
    later = {name: held._replace(period=held.period + 1) for name, held in timetable().placements.items()}
    found = compared(january(periods=periods), ExamTimetable(later))
    assert not (found["moved"] or found["number_of_students_affected"] or found["instructors_affected"])


def test_a_changed_input():
    first, *others, _ = january().exams
    problem = january(
        exams=[
            first.model_copy(update={"instructors": ("T2",)}),
            *others,
            Exam(id="ART2", students=["Stu7"]),
        ],
        rules=(),
        weights=ExamWeights(clashes=1),
        invigilators=[Invigilator(id="V1")],
    )
    found = compared(problem, timetable(ART1=None, ART2=place(3, Lab="Stu7")), "--with-students")
    assert (found["added"], found["removed"], found["students_affected"]) == (
        ["ART2"],
        ["ART1"],
        ["Stu6", "Stu7"],
    )
    assert found["instructors_changed"] == [{"exam": "MATH1", "from": ["T1"], "to": ["T2"]}]
    assert found["instructors_affected"] == ["T1", "T2"] and found["invigilators_affected"] == ["V1"]
    assert "weights differ" in found["notes"][0]


PUBLISHED = """exam,date,start,room
math1,2027-01-11,09:00,Hall;Lab
MATH2,2027-01-07,12:00,Hall
PHYS1,2027-01-11,15:00,Shed
PHYS2,2027-01-11,15:00,Lab
GONE,2027-01-12,09:00,Hall
"""


def test_a_table_may_have_exams_dates_and_rooms_that_the_solution_lacks():
    Path("published.csv").write_text(PUBLISHED)
    found = softtt_json("diff", "published.csv", saved(), "--format", "json", "--with-students")
    assert [tuple(move.values()) for move in found["moved"]] == [
        ("MATH2", "Thu 2027-01-07 12:00 in Hall", "Mon 2027-01-11 12:00 in Hall"),
        ("PHYS1", "Mon 2027-01-11 15:00 in Shed", "Mon 2027-01-11 15:00 in Hall"),
    ]
    assert (found["added"], found["removed"], found["change_in_total"]) == (["ART1"], ["GONE"], None)
    assert sorted(found["students_affected"]) == ["Stu1", "Stu2", "Stu5", "Stu6"]
    assert (
        not found["instructors_affected"] and "Cost " not in softtt("diff", "published.csv", saved()).stdout
    )


def test_two_tables_of_which_one_names_no_rooms():
    Path("old.csv").write_text(PUBLISHED)
    Path("new.csv").write_text(re.sub(",[^,\n]*\n", "\n", PUBLISHED.replace("01-07", "01-08")))
    text = squeezed(softtt("diff", "old.csv", "new.csv").stdout)
    assert "1 exam moved, 0 added, 0 removed." in text and "Thu 2027-01-07 12:00 Fri 2027-01-08 12:00" in text
    assert "Rooms are not compared" in text and "name the input with --problem" in text
    assert "2 students affected." in softtt("diff", "old.csv", "new.csv", "--problem", saved()).stdout


def test_a_solution_that_was_edited_by_hand_is_compared_without_its_costs():
    Path("edited.json").write_text(Path(saved()).read_text().replace('"room":"Lab"', '"room":"Shed"'))
    found = softtt_json("diff", saved(), "edited.json", "--format", "json")
    assert [move["exam"] for move in found["moved"]] == ["MATH1", "PHYS2"] and found["new_score"] is None


def test_exams_are_not_compared_with_classes():
    Path("exams.csv").write_text(PUBLISHED)
    Path("classes.csv").write_text("class,days,start,end\nA,Mon,09:00,10:00\n")
    for exams, classes in product((saved(), "exams.csv"), (VERSION_3 / "solution.json", "classes.csv")):
        for files in (exams, classes), (classes, exams):
            error = softtt("diff", *files, status=2).stderr
            assert f"{classes}: is a timetable of classes, and {exams} is one of exams" in error
