from datetime import date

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


def test_exams_are_not_compared_with_classes():
    for files in (saved(), VERSION_3 / "solution.json"), (VERSION_3 / "solution.json", saved()):
        assert "holds classes, not exams" in softtt("diff", *files, status=2).stderr
