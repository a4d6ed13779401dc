"""Tests the tables and settings that only an exam session has."""

from datetime import date

import pytest

from soft_tt.errors import InputError
from soft_tt.formats.loading import load_any, load_problem
from soft_tt.formats.values.exams import parse_extra_time
from soft_tt.formats.workbook import write_workbook
from tests.formats.tables.exams.reading import HOURS, refusal, session, students


def test_exams_take_the_students_of_their_courses(tables):
    problem = session(
        tables,
        exams="exam,course,duration,size\nA,,1:30,\nA2,A,2h,\nJ,B;C,90 min,\nK,,,2\nL,,,",
        enrollments="student,course,section\nS1,A B X,1\nS2,C,2\nS2,B,1",
    )
    assert students(problem) == {
        "A": {"S1"},
        "A2": {"S1"},
        "J": {"S1", "S2"},
        "K": {"K #1", "K #2"},
        "L": set(),
    }
    assert [exam.duration for exam in problem.exams] == [90, 120, 90, None, None]
    assert [warning.split(". ")[0] for warning in problem.warnings] == [
        "exams.csv, row 6: exam 'L' has no students",
        "1 course with students has no exam: X",
    ]


def test_an_enrolment_may_name_one_exam_of_a_course(tables):
    problem = session(
        tables, exams="exam,course\nA,\nresit,A", enrollments="student,course,exam\nS1,A,\nS2,,A\nS3,A,resit"
    )
    assert students(problem) == {"A": {"S1", "S2"}, "resit": {"S1", "S3"}}


def test_the_terms_courses_give_codes_titles_groups_and_sections(tables):
    problem = session(
        tables,
        courses="course,class,title,cross_listed,groups,days\nA,A,Art,AX,,online\nB,B1,,,,\nB,B2,,,,\nC,C,,,Y,",
        groups="group,size\nY,2",
        enrollments="student,course,class\nS1,AX,\nS1,B,B1\nS2,B,B2",
        exams="exam,course\nAX,\nfirst,B1\nC,",
    )
    assert students(problem) == {"AX": {"S1"}, "first": {"S1"}, "C": {"Y #1", "Y #2"}}
    assert (problem.exams[0].title, problem.warnings) == ("Art", ())


def test_groups_get_members_whose_electives_overlap_in_proportion(tables):
    problem = session(
        tables,
        exams="exam\nA\nB\nF\nG\nH",
        enrollments=None,
        groups="group,size,parent,courses,electives\nY,40,,A,F:20|G:20;H:8\nYa,10,Y,B,\nYb,30,Y,,",
        students="student,group,extra_time\nS1,Ya,25%",
    )
    sit = students(problem)
    assert [len(sit[name]) for name in "ABFGH"] == [40, 10, 20, 20, 8]
    assert "S1" in sit["B"] < sit["A"]
    assert [len(sit["F"] & sit[name]) for name in "GHB"] == [0, 4, 5]


def test_subgroups_that_add_up_to_more_than_their_group_share_students(tables):
    groups = "group,size,parent,courses\nY,20,,A\nP,10,Y,B\nQ,10,Y,\nR,10,Y,C\nS,10,Y,"
    sit = students(session(tables, enrollments=None, groups=groups))
    assert (len(sit["A"]), len(sit["B"]), len(sit["C"]), len(sit["B"] & sit["C"])) == (20, 10, 10, 5)


def test_dates_and_hours_skip_weekends_and_holidays(tables):
    settings = """
        [term]
        start = 2027-02-15
        holidays = [2027-05-17]
        [exams]
        start_date = "14 May 2027"
        end = 2027-05-18
        times = "9:00, 2:00"
        duration = "2h"
    """
    periods = session(tables, settings=settings).periods
    assert [(period.date.day, period.start, period.end) for period in periods] == [
        (day, start, start + 120) for day in (14, 18) for start in (540, 840)
    ]


def test_periods_are_sorted_and_may_be_ranges(tables):
    table = "date,start,end,penalty\n17/05/2027,14:00,16:00,3\n14/05/2027..17/05/2027,09:00,12:00,"
    periods = session(tables, periods=table, settings=None).periods
    assert [(period.date.day, period.penalty) for period in periods] == [(14, 0), (17, 0), (17, 3)]


@pytest.mark.parametrize(
    ("named", "expected"),
    [
        ("", (1000, 10, 5)),
        ('clashes = "hard"', (None, 10, 5)),
        ("two_in_a_row = 700", (7000, 700, 0)),
        ('two_in_a_row = "hard"\nclashes = 3', (3, None, 0)),
    ],
)
def test_weights_default_until_one_is_named(tables, named, expected):
    weights = session(tables, settings=HOURS + named).weights
    assert (weights.clashes, weights.two_in_a_row, weights.split) == expected


def test_a_clash_outweighs_the_tables_penalties(tables):
    assert session(tables, rules="rule,exams,penalty\nsame_days,A;B,5000").weights.clashes > 5000


def test_pins_rooms_and_earliness(tables):
    problem = session(
        tables,
        rooms="room,capacity,exam_seats,exam_penalty\nR,10,4,1\nQ,6,,0\nLab,9,no,0",
        exams="exam,date,start,room,exclusive,max_rooms,early\nA,2027-05-11,14:00,R,yes,1,\nB,,9:00,online,,,\nC,,,,,,7",
    )
    a, b, c = problem.exams
    assert [problem.periods_for(exam) for exam in (a, b)] == [[3], [0, 2]]
    assert (a.rooms, a.exclusive, a.max_rooms, b.rooms, c.period_penalties) == (
        ("R",),
        True,
        1,
        (),
        {2: 7, 3: 7},
    )
    assert [(room.seats, room.penalty, room.features) for room in problem.rooms] == [
        (4, 1, ()),
        (6, 0, ()),
        (0, 0, ()),
    ]


@pytest.mark.parametrize(
    ("text", "minutes"),
    [
        ("25%", 150),
        ("0.25", 150),
        ("1.5x", 180),
        ("30", 150),
        ("0:30", 150),
        ("10 min/h", 140),
        ("50% + 5", 185),
        ("25% extra time", 150),
        ("Time and a half", 180),
    ],
)
def test_extra_time(tables, text, minutes):
    assert session(tables, students=f"student,extra_time\nS1,{text}").needs["S1"].stretch(120) == minutes


@pytest.mark.parametrize("text", ["1.25", "1", "lots", "-5", "extra time"])
def test_doubtful_extra_time_is_refused(text):
    with pytest.raises(InputError):
        parse_extra_time(text)


@pytest.mark.parametrize(
    ("heading", "text", "minutes"),
    [
        ("Extra time (%)", "25", 150),
        ("Extra time (%)", "0.25", 150),
        ("Extra time (mins per hour)", "15", 150),
        ("Extra time (hours)", "0.5", 150),
        ("Extra time (hours)", "1", 180),
        ("Extra time (minutes)", "15", 135),
        ("Time multiplier", "1.5", 180),
    ],
)
def test_a_heading_may_give_the_unit_of_extra_time(tables, heading, text, minutes):
    needs = session(tables, students=f"Candidate,{heading}\nS1,{text}\nS2,0").needs
    assert {student: own.stretch(120) for student, own in needs.items()} == {"S1": minutes}


def test_a_percentage_that_may_be_the_whole_time_gets_a_warning(tables):
    (warning,) = session(tables, students="student,extra_time\nS1,150%").warnings
    assert "2.5 times the exam's length" in warning and "write 1.5x" in warning


def test_an_unknown_column_of_arrangements_is_named(tables):
    assert "Zuschlag" in session(tables, students="student,Zuschlag\nS1,25%").warnings[0]


def test_cells_that_do_not_apply_are_blank(tables):
    problem = session(
        tables,
        exams="exam,features,exclusive,max_rooms,rooms\nA,none,n/a,-,any\nB,,,,\nC,,,,",
        students="student,extra_time,features,alone\nS1,N/A,-,N/A",
        rooms="room,capacity,exam_seats,exam_penalty\nR,9,yes,-",
    )
    exam, room = problem.exams[0], problem.rooms[0]
    assert (exam.features, exam.exclusive, exam.max_rooms, exam.rooms) == ((), False, None, None)
    assert (room.seats, room.penalty, problem.needs, problem.warnings) == (9, 0, {}, ())


@pytest.mark.parametrize("heading", ["Capacity (exam)", "Exam capacity", "Exam desks"])
def test_the_exam_seats_are_found_beside_the_capacity(tables, heading):
    problem = session(tables, rooms=f"Room,Capacity,{heading}\nR,100,40")
    assert (problem.rooms[0].seats, problem.warnings) == (40, ())


def test_invigilators_may_have_two_columns_of_names(tables):
    problem = session(tables, invigilators="First name,Last name\nA,X\nB,X")
    assert [person.id for person in problem.invigilators] == ["X, A", "X, B"]


def test_an_unreadable_period_does_not_make_its_pins_look_wrong(tables):
    periods = "date,start,end,penalty\n2027-05-10,09:00,12:00,some\n2027-05-11,09:00,12:00,"
    assert "exams.csv" not in refusal(tables, periods=periods, exams="exam,date\nA,2027-05-10")


def test_one_students_table_may_hold_enrolments_and_arrangements(tables):
    problem = session(tables, enrollments=None, students="student,courses,alone\nS1,A;B;C,yes")
    assert (problem.exams_of, problem.needs["S1"].alone, problem.warnings) == (
        {"S1": ["A", "B", "C"]},
        True,
        (),
    )


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        ({"exams": "exam\nA\nA"}, "exams.csv, row 3, column exam: exam 'A' is also in row 2"),
        ({"exams": "exam,duration\nA,2"}, "row 2, column duration: '2' is not the length of an exam"),
        ({"exams": "exam,date\nA,2027-05-12"}, "row 2, column date: '2027-05-12' has no period"),
        ({"exams": "exam,start\nA,10:00"}, "row 2, column start: no period starts at 10:00, only at 09:00"),
        ({"exams": "exam,max_rooms\nA,0"}, "row 2, column max_rooms"),
        ({"exams": "exam,room\nA,Q", "rooms": "room\nR"}, "row 2, column room: room 'Q' is not in"),
        ({"exams": "exam"}, "has no exams"),
        ({"exams": None}, "has no exams table"),
        ({"settings": None}, "there is no periods table"),
        (
            {"settings": HOURS + "two_in_row = 1"},
            "exams.two_in_row: is not a setting. Did you mean two_in_a_row",
        ),
        ({"settings": HOURS + 'split = "hard"'}, "exams.split: 'hard' is not a weight"),
        ({"settings": HOURS + "late_large = [1, 2]"}, "exams.late_large"),
        ({"settings": HOURS.replace("last = 2027", "last = 2072")}, "Check the years"),
        ({"settings": HOURS.replace("14:00", "11:00")}, "may still be running"),
        ({"periods": "date,start\n2027-05-10,09:00"}, "periods.csv, row 2, column end: is not given"),
        ({"periods": "date,start,end\n2027-05-10,9:00,11:00\n2027-05-10,9:00,12:00"}, "starts together"),
        ({"periods": "date,start,end,penalty\n2027-05-10,9:00,11:00,required"}, "is no penalty here"),
        ({"students": "student,extra_time\nS1,2\x005%"}, "students.csv: is not a text file"),
        ({"students": "student,alone\nS1,maybe"}, "students.csv, row 2, column alone"),
        ({"invigilators": "invigilator\nI1\nI1"}, "invigilators.csv, row 3"),
        ({"courses": "course\nA\nB", "exams": "exam\nA"}, "course 'C' (1 enrolment) is not in"),
        (
            {"courses": "course,class\nA,A\nB,B1\nB,B2\nC,C", "exams": "exam\nB1"},
            "section of 2 students of B",
        ),
    ],
)
def test_bad_input_is_refused_with_its_place(tables, texts, message):
    assert message in refusal(tables, **texts)


def test_the_flag_is_needed_only_beside_courses(tables):
    folder = tables(exams="exam\nA", settings=HOURS)
    assert load_any(folder).exams[0].id == load_any(folder / "exams.csv").exams[0].id == "A"
    with pytest.raises(InputError, match="holds exams, not classes"):
        load_problem(folder)
    (folder / "courses.csv").write_text("course\nA")
    assert load_any(folder).classes[0].id == "A"


def test_the_exams_own_workbook_leaves_the_terms_tables_alone(tables):
    folder = tables(
        courses="course\nA",
        periods="days,start,end\nMon,9:00,10:00",
        rooms="room\nR",
        availability="room,date,available\nHall,2027-05-10,no",
    )
    sheets = {
        "exams": [["exam", "size"], ["A", 1]],
        "periods": [["date", "start", "end"], ["2027-05-10", "09:00", "12:00"]],
        "rooms": [["room"], ["Hall"]],
    }
    (folder / "exams.xlsx").write_bytes(write_workbook(sheets))
    term, (hall,) = load_any(folder), load_any(folder, exams=True).rooms
    assert ([room.id for room in term.rooms], term.warnings) == (["R"], ())
    assert (hall.id, hall.closed[0].date) == ("Hall", date(2027, 5, 10))
