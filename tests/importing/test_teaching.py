"""Sheets of instructors against courses, and `A or B`."""

import csv
from pathlib import Path

import pytest

import soft_tt
from tests.helpers import softtt, squeezed
from tests.importing.exports import refusal, save

LIST = "Course,Title,Teacher,Hours\nCS101,Programming,,3\nCS102,Logic,,2\nCS201,Databases,T3,2\n"
OFFERED = {"CS101": {"T1": 0, "T2": 2}, "CS102": {"T2": 0, "T3": 1}}


def imported(*texts, flags=()):
    files = [save(text, f"sheet{number}.csv") for number, text in enumerate(texts)]
    return squeezed(softtt("import", *files, "-o", "out", *flags).output)


def candidates():
    return {post.name: post.candidates for post in soft_tt.load("out").staffing.open_posts}


def turned(text):
    return "\n".join(map(",".join, zip(*csv.reader(text.splitlines()))))


@pytest.mark.parametrize("turn", [str, turned])
@pytest.mark.parametrize(
    "marks, flags",
    [
        ("5,,3,5,0,4", ["--ratings", "high"]),
        ("1,0,3,1,,2", ["--ratings", "rank"]),
        ("0,,2,0,no,1", ["--ratings", "penalty"]),
        ("preferred,no,if needed,Preferred,-,yes", []),
        ("5 - best,,3 - fine,5 - best,,4 - good", []),
        ("P,N,R,P,,Q", ["--marks", "P=0;Q=1;R=2"]),
    ],
)
def test_marks_become_penalties_either_way_round(turn, marks, flags):
    sheet = "Instructor / course,CS101,CS102\nT1,{},{}\nT2,{},{}\nT3,{},{}".format(*marks.split(","))
    imported(LIST, turn(sheet), flags=flags)
    assert candidates() == OFFERED
    assert soft_tt.load("out").class_by_id["CS201"].instructors == ("T3",)


@pytest.mark.parametrize(
    "sheet, question",
    [
        ("Instructor,CS101,CS102\nT1,5,1\nT2,3,2", "--ratings high"),
        ("Instructor,CS101,CS102\nT1,✓,x\nT2,x,✓", "--marks x=no"),
        ("Instructor,CS101,CS102\nT1,A,B\nT2,B,", "--marks 'a=0;b=1'"),
        ("Who cannot teach what\nInstructor,CS101,CS102\nT1,x,\nT2,,x", "--marks 'x=no;blank=0'"),
        ("Instructor,CS101,CS102,Load\nT1,x,,2\nT2,,x,1", "--load-unit classes"),
        (",CS101,CS102\nT1,x,\nT2,,x", "--teaching export"),
    ],
)
def test_it_asks_what_the_sheet_does_not_settle(sheet, question):
    assert question in refusal(sheet, "--hours", "2")


def test_a_legend_a_survey_and_totals_need_no_question():
    sheet = """
        "Wishes for autumn (1 = first choice, blank = cannot)"
        Timestamp,Name,How keen? [CS101 Programming],How keen? [Logic],How keen? [CS999],Max hours,Total
        2027-03-01 09:15,T1,1,,1,6,2
        2027-03-01 10:15,T2,3,1,,4.5,2
        2027-03-02 11:15,T3,,2,,,1
        ,Total,2,2,1,,
        """
    said = imported(LIST, sheet)
    assert candidates() == OFFERED
    assert {one.id: one.max_load for one in soft_tt.load("out").instructors} == {"T1": 6, "T2": 4.5}
    assert "no class is of CS999" in said


@pytest.mark.parametrize("turn", [str, turned])
def test_a_sheet_alone_gives_the_classes_too(turn):
    sheet = "Teacher / course,Sections,Hours,T1,T2\nCS101,2,3,x,x\nCS102,1,2,,x\nCS103,0,2,x,"
    imported(turn(sheet), "Teacher,Min sections,Max sections\nT1,1,1\nT2,,2")
    problem = soft_tt.load("out")
    assert [(post.course, post.share, [*post.candidates]) for post in problem.staffing.posts] == [
        ("CS101", 1, ["T1", "T2"]),
        ("CS101", 1, ["T1", "T2"]),
        ("CS102", 1, ["T2"]),
    ]
    assert [(one.min_load, one.max_load) for one in problem.instructors] == [(1, 1), (0, 2)]
    assert sum(next(iter(cls.times)).minutes for cls in problem.classes) == 8 * 60


@pytest.mark.parametrize(
    ("first", "second", "flags"), [("Dr T1", "Dr T2", []), ("Lee", "Ray", []), ("AL", "BR", ["--yes"])]
)
def test_a_lone_sheet_with_ratings_is_recognised_by_titles_surnames_or_initials(first, second, flags):
    imported(f"Course,Hours,{first},{second}\nCS101,3,5,3\nCS102,2,,4", flags=["--ratings", "high", *flags])
    assert candidates() == {"CS101": {first: 0, second: 2}, "CS102": {second: 1}}


def test_alternatives_in_a_list():
    imported(
        'Course,Teacher,Hours\nCS101,T1 or T2,2\nCS102,"T1, T2 or T3",2\nCS103,T1; T2 or T3,2\nCS104,T3,2'
    )
    assert {name: [*its] for name, its in candidates().items()} == {
        "CS101": ["T1", "T2"],
        "CS102": ["T1", "T2", "T3"],
        "CS103": ["T2", "T3"],
    }
    assert soft_tt.load("out").class_by_id["CS103"].instructors == ("T1",)


def test_an_unclear_choice_is_not_guessed():
    assert "among whom to choose" in refusal("Course,Teacher,Hours\nCS101,T1 and T2 or T3,2\nCS102,T1,2")


def test_a_timetable_with_vacancies_alternatives_and_availability():
    export = """
        Course,Section,Instructor,Days,Time,Room
        CS101,01,TBA,Mon,09:00-10:00,B101
        CS101,01,TBA,Wed,11:00-12:00,B101
        CS101,02,T1 or T3,Mon,11:00-12:00,B101
        CS102,01,T2,Tue,09:00-10:00,B102
        """
    sheet = "Instructor,CS101,CS102,Max classes\nT1,1,0,1\nT2,0,1,1\nT4,1,1,1"
    imported(export, sheet, "Instructor,Unavailable day,Time\nT4,Fri,09:00-12:00\nT1,Thu,09:00-12:00")
    assert candidates() == {"CS101-01": {"T1": 0, "T4": 0}, "CS101-02": {"T1": 0, "T3": 0}}
    staffing = soft_tt.load("out").staffing
    assert [post.share for post in staffing.posts] == [1, 1, 1]
    assert staffing.instructors["T4"].wishes


@pytest.mark.parametrize(
    "sheet",
    [
        "Student,CS101,CS102\nS1001,x,\nS1002,x,x",
        "Course,Year 1,Year 2\nCS101,x,\nCS102,x,x",
        "Instructor,Mon,Tue,Wed\nT3,x,,x\nT1,x,x,",
        "Course,Lecture,Tutorial,Lab\nCS101,2,1,\nCS102,2,,1",
    ],
)
def test_other_sheets_of_marks_are_not_taken_for_one(sheet):
    imported(LIST, sheet, flags=["--sheet", "sheet0"])
    assert not Path("out/teaching.csv").exists()
