"""Teaching lists, which have no times yet."""

from collections import Counter
from pathlib import Path

import pytest

import soft_tt
from tests.helpers import softtt, solved, squeezed
from tests.importing.disguises import write_book
from tests.importing.exports import refusal, save

LIST = """
    Course,Teacher,Group,Hours per week
    Optics,Dr. Alder,Year 1,3
    Algebra,Dr. Birch,Year 1,4
    Acoustics,Dr. Alder,Year 2,2
    Topology,Dr. Birch,Year 2,1
    """


def weekly_minutes(folder):
    minutes = Counter()
    for cls in soft_tt.load(folder).classes:
        time = next(iter(cls.times))
        minutes[cls.course] += time.minutes * time.days.bit_count()
    return minutes


def test_a_list_goes_to_a_valid_timetable_without_editing():
    rooms = save("Venue,Seats\nNorth 1,40\nNorth 2,25\n", "places.csv")
    softtt("import", save(LIST), rooms, "-o", "out")
    assert weekly_minutes("out") == {"Optics": 180, "Algebra": 240, "Acoustics": 120, "Topology": 60}
    assert soft_tt.load("out").weights.idle == 1
    classes = solved("out")["classes"]
    assert {cls["course"] for cls in classes} == {"Optics", "Algebra", "Acoustics", "Topology"}
    assert {cls["room"] for cls in classes} <= {"North 1", "North 2"}


@pytest.mark.parametrize("header, hours", [("L-T-P", "3-1-2"), ("Lecture,Tutorial,Lab", "3,1,2")])
def test_hours_may_be_given_for_each_kind(header, hours):
    text = f"Course,Teacher,{header}\nOptics,Dr. Alder,{hours}\nAlgebra,Dr. Birch,{hours}\n"
    softtt("import", save(text), "-o", "out")
    assert weekly_minutes("out") == {"Optics": 360, "Algebra": 360}
    assert len({cls.type for cls in soft_tt.load("out").classes}) == 3


def test_missing_hours_are_asked_for():
    text = "Course,Teacher\nOptics,Dr. Alder\nAlgebra,Dr. Birch\n"
    assert "No column gives weekly hours" in refusal(text)
    softtt("import", save(text), "-o", "out", "--hours", 2)
    assert weekly_minutes("out") == {"Optics": 120, "Algebra": 120}


def test_two_columns_that_could_be_the_hours_are_both_offered():
    said = refusal("Course,Teacher,Xa,Xb\nOptics,Dr. Alder,6,3\nAlgebra,Dr. Birch,5,2\nLogic,Dr. Birch,7,4\n")
    assert "1. 'Xb' (--column weekly_hours=Xb) 2. 'Xa' (--column weekly_hours=Xa)" in said


@pytest.mark.parametrize(
    "text",
    [
        "Item,Price,Stock\nHammer,12.50,4\nPliers,9.90,11\nSaw,21.00,2\n",
        "Date,Amount,Payee\n2027-01-04,120.00,Gas\n2027-01-09,64.10,Water\n",
        "name,email\nAlder,a@example.org\nBirch,b@example.org\n",
        "1,2,3\n4,5,6\n7,8,9\n",
        "Dear all,\nthe meeting is cancelled.\n",
    ],
)
def test_a_file_that_is_no_timetable_is_refused_even_with_yes(text):
    assert "does not look like a timetable" in refusal(text, "--yes")
    assert [path.name for path in Path().iterdir()] == ["export.csv"]


@pytest.mark.parametrize(
    "names, semesters, is_asked",
    [(("Odd", "Even"), "1122", True), (("A", "B"), "1324", True), (("Physics", "Maths"), "1313", False)],
)
def test_like_sheets_that_may_be_two_terms_are_asked_about(names, semesters, is_asked):
    header = ["Course", "Teacher", "Semester", "Hours per week"]
    courses = ["Optics", "Acoustics", "Algebra", "Topology"]
    rows = [[course, "Dr. Alder", semester, "2"] for course, semester in zip(courses, semesters)]
    book = write_book({names[0]: [header, *rows[:2]], names[1]: [header, *rows[2:]]}, merged=[])
    assert ("different terms" in softtt("import", book, "-o", "out", "--yes").output) == is_asked
    assert len(weekly_minutes("out")) == (2 if is_asked else 4)


def test_a_row_that_numbers_the_columns_is_no_class():
    text = "Course,Teacher,Group,Hours per week,Students\n1,2,3,4,5\nOptics,Dr. Alder,Year 1,3,20\n"
    softtt("import", save(text + "Algebra,Dr. Birch,Year 1,2,20\n"), "-o", "out")
    assert weekly_minutes("out") == {"Optics": 180, "Algebra": 120}


def test_without_rooms_a_capacity_is_the_size_of_the_class():
    text = "Course,Teacher,Hours per week,Capacity\nOptics,Dr. Alder,1,90\nAlgebra,Dr. Birch,1,40\n"
    softtt("import", save(text), "-o", "out")
    assert [cls.size for cls in soft_tt.load("out").classes] == [90, 40]


def test_a_long_list_of_rooms_may_mix_their_styles():
    text = 'Course,Teacher,Hours per week,Rooms\nOptics,Dr. Alder,1,"A-1, A-2, B3R3, N-Lab"\n'
    softtt("import", save(text + "Logic,Dr. Birch,1,A-1\n"), "-o", "out")
    assert {room.id for room in soft_tt.load("out").rooms} == {"A-1", "A-2", "B3R3", "N-Lab"}


def test_a_teachers_subtotal_is_neither_a_class_nor_the_hours():
    text = """
        Instructor,Course,Credits,Total load
        Dr. Alder,Optics,3,
        Dr. Alder,Acoustics,2,
        Dr. Alder,,,5
        Dr. Birch,Algebra,4,
        Dr. Birch,Logic,1,
        Dr. Birch,,,5
        """
    softtt("import", save(text), "-o", "out", "--yes")
    assert weekly_minutes("out") == {"Optics": 180, "Acoustics": 120, "Algebra": 240, "Logic": 60}


def test_hours_that_most_classes_lack_are_a_question():
    text = "Course,Teacher,Hours per week\nOptics,Dr. Alder,3\nAlgebra,Dr. Birch,\nLogic,Dr. Birch,\n"
    assert "2 of 3 classes have no hours" in refusal(text)


def test_compact_days_leave_time_for_lunch():
    rows = [f"ART {100 + number},Dr. T{number},Year 1,2,20" for number in range(15)]
    softtt("import", save("\n".join(["Course,Teacher,Group,Hours per week,Students", *rows])), "-o", "out")
    said = squeezed(softtt("solve", "out", "--iterations", 200_000, "--workers", 1).output)
    assert "Students without lunch 0 " in said
