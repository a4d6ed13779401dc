"""A small synthetic session whose timetable has one of each thing that an office minds."""

from datetime import date
from pathlib import Path

from soft_tt.exam_verdict import conclude_exams
from soft_tt.formats.exam_json import write_exam_solution
from soft_tt.model.exams.parts import Exam, ExamPeriod, ExamRoom, ExamWeights, Needs
from soft_tt.model.exams.problem import ExamProblem
from soft_tt.model.exams.rules import ExamRule
from soft_tt.model.exams.timetable import Allocation, ExamPlacement, ExamTimetable
from soft_tt.model.kinds import Kind

# A student's id begins with "Stu", so a test can look for any of them.
SITS = {
    "MATH1": "Stu1 Stu2 Stu3 Stu4",
    "MATH2": "Stu1 Stu2",
    "PHYS1": "Stu1 Stu5",
    "PHYS2": "Stu5 Stu6",
    "ART1": "Stu6",
}


def january(**changes):
    """Has three periods on Monday and one on Tuesday."""
    hours = [(11, 540), (11, 720), (11, 900), (12, 540)]
    more = {"MATH1": {"title": "Algebra", "instructors": ("T1",)}, "ART1": {"room_penalties": {"Hall": 2}}}
    fields = {
        "name": "January",
        "weights": ExamWeights(clashes=100, two_in_a_row=7, two_in_a_day=3, three_in_a_day=20, split=5),
        "periods": [ExamPeriod(date=date(2027, 1, day), start=at, end=at + 150) for day, at in hours],
        "rooms": [ExamRoom(id="Hall", seats=3), ExamRoom(id="Lab", seats=2), ExamRoom(id="Attic", seats=9)],
        "exams": [
            Exam(id=name, duration=120, students=SITS[name].split(), **more.get(name, {})) for name in SITS
        ],
        "rules": [
            ExamRule(kind=Kind.PRECEDENCE, exams=("ART1", "MATH1"), penalty=4, source="rules.csv, row 2")
        ],
        "needs": {"Stu2": Needs(extra_percent=25)},
        "groups": {"Y1": ("Stu3", "Stu4"), "Y2": ("Stu5", "Stu6")},
    }
    return ExamProblem(**fields | changes)


def place(period, **rooms):
    return ExamPlacement(period, tuple(Allocation(room, tuple(who.split())) for room, who in rooms.items()))


def timetable(**changes):
    """Stu1 has three exams on Monday, and Stu5 has a clash. The total is 155."""
    places = {
        "MATH1": place(0, Hall="Stu1 Stu2 Stu3", Lab="Stu4"),
        "MATH2": place(1, Hall="Stu1 Stu2"),
        "PHYS1": place(2, Hall="Stu1 Stu5"),
        "PHYS2": place(2, Lab="Stu5 Stu6"),
        "ART1": place(3, Hall="Stu6"),
    }
    return ExamTimetable({name: held for name, held in (places | changes).items() if held})


def saved(problem=None, held=None, name="solution.json", **options):
    solution = conclude_exams(problem or january(), held or timetable(), **options).solution
    Path(name).write_bytes(write_exam_solution(solution))
    return name
