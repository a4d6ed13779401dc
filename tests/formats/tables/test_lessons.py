import pytest

import soft_tt
from tests.formats.tables.reading import labels, refusal, score, warnings_of
from tests.helpers import periods, solved


@pytest.mark.parametrize(
    ("text", "minutes"),
    [
        ("3x50", [50, 50, 50]),
        ("120+60", [120, 60]),
        ("2h+1h", [120, 60]),
        ("2 × 1.5 h + 45 min", [90, 90, 45]),
        ("1h30;1:00", [90, 60]),
        ("2", [50, 50]),
        ("1x90", [90]),
    ],
)
def test_lessons_have_their_lengths(tables, text, minutes):
    problem = soft_tt.load(tables(courses=f"course,lessons,instructor,groups\nA,{text},T,Y"))
    assert [{time.minutes for time in cls.times} for cls in problem.classes] == [{n} for n in minutes]
    assert {(cls.instructors, cls.groups) for cls in problem.classes} == {(("T",), ("Y",))}


def test_lessons_take_different_days_while_there_are_enough(tables):
    folder = tables(courses="course,lessons\nA,3x50", times=periods(3) + periods(3, "Tue")[15:])
    assert score(folder, "A#1,Mon,9:00", "A#2,Mon,10:00", "A#3,Tue,9:00")
    assert not score(folder, "A#1,Mon,9:00", "A#2,Mon,10:00", "A#3,Mon,11:00")


@pytest.mark.parametrize("selector", ["classes", "course"])
def test_min_days_replaces_the_different_days(tables, selector):
    same_day = "A#1,Mon,9:00", "A#2,Mon,10:00"
    assert not score(tables(courses="course,lessons\nA,2x50"), *same_day)
    folder = tables(courses="course,lessons\nA,2x50", rules=f"rule,{selector},penalty\nmin_days(2),A,4")
    assert score(folder, *same_day)["rule_penalty"] == 4


def test_rows_of_one_class_are_its_lessons(tables):
    folder = tables(
        courses="course,class,days,time,weeks,instructor\nA,A1,Mon,10:00-12:00,,T\nA,A1,Thu,16:00-17:00,odd,\n"
        "B,B1,Thu,16:00-18:00,,U",
        enrollments="student,course\nS,A\nS,B\nR,A",
        settings="[term]\nweeks = 4",
    )
    problem = soft_tt.load(folder)
    assert labels(problem, "A1#2") == ["Thu 16:00-17:00 weeks 1;3"] and len(problem.teaching["T"]) == 2
    solution = solved(folder)
    assert solution["score"]["student_conflicts"] == 1
    assert [
        (c["course"], c["class"], c.get("lesson_of"), len(c["students"])) for c in solution["classes"]
    ] == [
        ("A", "A1#1", "A1", 2),
        ("A", "A1#2", "A1", 2),
        ("B", "B1", None, 1),
    ]


def test_rows_that_look_like_lessons_are_pointed_out(tables):
    folder = tables(courses="course,day,instructor\nA,Mon,T\nA,Thu,T\nB,Mon,T\nB,Thu,U")
    assert "the rows of 'A' are read as alternative" in warnings_of(folder) and "'B'" not in warnings_of(
        folder
    )


@pytest.mark.parametrize("others", ["", "\nC,Mon,9:00,"])
def test_a_class_without_a_meeting_is_unscheduled(tables, others):
    folder = tables(
        courses=f"course,days,start,room\nA,TBA,TBA,On-Line\nB,,ARRANGED,{others}",
        rooms="room\nR",
        enrollments="student,course\nS,A",
    )
    solution = solved(folder)
    assert [item["class"] for item in solution["unscheduled"]] == ["A", "B"]
    assert [item["class"] for item in solution["classes"]] == ["C"] * bool(others)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("2x50+11h", "a lesson of 660 minutes fits no time"),
        ("999999999x50", "more than the limit of 60 lessons"),
        ("3x", "is not a list of lessons"),
        ("0x50", "is not a list of lessons"),
    ],
)
def test_bad_lessons_are_refused_where_they_are(tables, text, message):
    refused = refusal(tables(courses=f"course,lessons\nA,{text}"))
    assert refused.startswith("courses.csv, row 2, column lessons:") and message in refused


def test_a_lesson_must_fit_the_times_table(tables):
    assert "Add such a time" in refusal(tables(courses="course,lessons\nA,50+100", times=periods(3)))
