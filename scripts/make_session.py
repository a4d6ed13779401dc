"""Makes the synthetic exam session of data/, for the faculty that make_faculty.py makes."""

import random
from collections import Counter
from datetime import date, timedelta

Rows = list[list[object]]

FIRST_DAY = date(2027, 5, 24)  # the Monday after the term
HOURS = (("09:00", "12:00", 0), ("13:00", "15:30", 0), ("16:30", "18:30", 2))  # with their penalties
SETTINGS = """
[exams]
name = "Synthetic faculty, exams"
clashes = "hard"
two_in_a_row = 10
two_in_a_day = 3
overnight = 1
three_in_a_day = 50
split = 5
split_buildings = 10
mixed_durations = 2
late_large = [20, 6, 10]
overrun = 5
"""


def day(number: int) -> str:
    """Gives the date of the session's nth weekday, counted from 0."""
    return str(FIRST_DAY + timedelta(7 * (number // 5) + number % 5))


def with_exam_seats(rooms: Rows) -> Rows:
    """Leaves every other seat empty, but uses every computer. The laboratories with benches hold no exams."""
    header, *rows = rooms
    seats = [
        {"benches": 0, "computers": capacity}.get(str(features), int(str(capacity)) // 2)
        for _, capacity, features, _ in rows
    ]
    return [[*header, "exam_seats"], *([*row, number] for row, number in zip(rows, seats))]


def session(courses: Rows, enrollments: Rows, seed: int) -> dict[str, Rows]:
    """Gives most courses an exam. The eighth course of each year is assessed by coursework."""
    chance, demand = random.Random(seed), Counter(course for _, course in enrollments[1:])
    exams: Rows = [["exam", "course", "department", "duration", "instructor", "features", "date", "start"]]
    for course, _, _, kind, _, _, lecturer, _ in courses[1:]:
        if kind == "lecture" and not str(course).endswith("08"):
            lengths = (120, 120, 150, 180) if demand[course] > 100 else (90, 90, 120)
            pin = [day(0), "09:00"] if course == "GEN101" else ["", ""]
            exams.append([course, "", str(course)[:-3], chance.choice(lengths), lecturer, "", *pin])
    exams.append(["CS405-practical", "CS405", "CS", 90, "", "computers", "", ""])
    enrolled = sorted({str(student) for student, _ in enrollments[1:]})
    students: Rows = [["student", "extra_time", "alone"]]
    for number, student in enumerate(sorted(chance.sample(enrolled, 40))):
        is_alone = number % 10 == 0 and [student, "CS405"] not in enrollments
        students.append([student, chance.choice(("25%", "25%", "30 min")), "yes" if is_alone else ""])
    availability: Rows = [
        ["instructor", "invigilator", "room", "date", "start", "end", "available"],
        ["MATH lecturer 10", "", "", f"{day(0)}..{day(2)}", "", "", "no"],
        ["", "", "N101", day(4), "13:00", "19:00", "no"],
        *(["", f"I{number:02}", "", day(chance.randrange(10)), "", "", "no"] for number in range(1, 11)),
    ]
    return {
        "exams": exams,
        "periods": [
            ["date", "start", "end", "penalty"],
            *([day(n), *hours] for n in range(10) for hours in HOURS),
        ],
        "students": students,
        "invigilators": [["invigilator", "max_duties"], *([f"I{number:02}", 15] for number in range(1, 61))],
        "availability": availability,
        "exam_rules": [
            ["rule", "exams", "penalty"],
            ["precedence", "CS405;CS405-practical", "required"],
            ["min_days_apart(2)", "MATH101;MATH102", 100],
            ["max_exams(3,2)", "", 20],
        ],
    }
