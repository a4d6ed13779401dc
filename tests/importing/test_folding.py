"""What rows become, and that the export is a timetable of the tables."""

import random
from datetime import date, timedelta

import pytest

from soft_tt.importing.planning import time_offers
from soft_tt.model.times import DAY_NAMES, members
from tests.helpers import solved
from tests.importing.exports import Imported, save

HEADER = "Course,Section,Title,Days,Start,End,Room,Instructor,Enrolled,Room Capacity\n"


def test_cross_listed_rows_meet_together_and_add_their_seats():
    imported = Imported(
        HEADER + "HIS 210,1,Rome,MW,10:00,11:15,R1,Lee,20,30\nCLA 210,1,Rome,MW,10:00,11:15,R1,Lee,15,30\n"
    )
    assert imported.problem.are_mates("HIS 210-1", "CLA 210-1") and not imported.faults
    assert imported.result.score().capacity_penalty == 2 * 5
    assert "by 10 seats in 2 meetings, so over_capacity = 1 is set" in imported.said


def test_double_bookings_are_findings_that_a_solve_undoes():
    imported = Imported(
        HEADER + "A 1,1,,Mon,9:00,10:00,R1,Lee,5,30\nB 1,1,,Mon,9:00,10:00,R1,Ray,5,30\n"
        "C 1,1,,Mon,9:30,10:30,R2,Ray,5,30\nD 1,1,,Tue,9:00,10:00,R2,Fox,5,30\n"
    )
    assert "Room R1 has A 1-1 (row 2) and B 1-1 (row 3) on Mon 09:00-10:00." in imported.said
    assert "Instructor Ray has B 1-1 (row 3) and C 1-1 (row 4) on Mon 09:30-10:00." in imported.said
    assert len(imported.faults) == 2 and not imported.problem.weights.over_capacity
    assert solved("out", "--resume", "out/timetable.csv")["status"] in ("optimal", "feasible")


def test_a_meeting_in_two_rooms_shares_its_students_and_stays_at_one_time():
    imported = Imported(HEADER + "A 1,1,,Mon,9:00,10:00,R1,Lee,45,20\nA 1,1,,Mon,9:00,10:00,R2,Lee,45,40\n")
    assert imported.meetings == ["A 1 | Mon 09:00-10:00 in R1 | Lee | 15", "A 1 | Mon 09:00-10:00 in R2 | 30"]
    assert {rule["rule"] for rule in imported.table("rules")} == {"same_start", "same_days"}
    assert not imported.faults


def test_repeated_days_count_once_and_two_lessons_may_share_a_day():
    rows = ["T WE,6:30,8:30", "TU,6:30,8:30", "WE,14:00,15:00", "TBA,TBA,TBA"]
    imported = Imported(HEADER + "".join(f"A 1,1,,{row},R1,Lee,5,30\n" for row in rows))
    assert imported.meetings == [
        "A 1 | Tue Wed 06:30-08:30 in R1 | Lee | 5",
        "A 1 | Wed 14:00-15:00 in R1 | Lee | 5",
    ]
    assert not imported.faults and not imported.unscheduled


def test_a_lesson_without_a_teacher_takes_none_from_the_others():
    imported = Imported(HEADER + "A 1,1,,Mon,9:00,10:00,R1,Lee,5,30\nA 1,1,,Tue,9:00,10:00,R1,Staff,5,30\n")
    assert [cls.instructors for cls in imported.problem.classes] == [("Lee",), ()]


def test_a_blank_size_is_that_of_the_other_lessons_and_may_overfill_a_room():
    imported = Imported(HEADER + "A 1,1,,Mon,9:00,10:00,R1,Lee,25,30\nA 1,1,,Tue,9:00,10:00,R2,Lee,,10\n")
    assert not imported.faults and imported.result.score().capacity_penalty == 15


def test_a_class_that_takes_over_in_midweek_does_not_clash():
    imported = Imported("""
        Course,Days,Time,Room,Start Date,End Date
        A 1,MW,9:00-9:50,R1,2027-01-12,2027-02-01
        B 1,MW,9:00-9:50,R1,2027-02-02,2027-02-24
        """)
    assert imported.meetings == [
        "A 1 | Mon 09:00-09:50 weeks 4 in R1",
        "A 1 | Mon Wed 09:00-09:50 weeks 1-3 in R1",
        "B 1 | Mon Wed 09:00-09:50 weeks 5-7 in R1",
        "B 1 | Wed 09:00-09:50 weeks 4 in R1",
    ]
    assert not imported.faults


def test_a_row_for_each_group_adds_their_sizes_and_their_clashes_are_soft():
    imported = Imported("""
        Course,Cohort,Students,Day,Time,Room
        LAW,Y1,20,Mon,9:00-10:00,R1
        LAW,Y2,30,Mon,9:00-10:00,R1
        TAX,Y2,30,Mon,9:30-10:30,R2
        """)
    assert imported.meetings[0] == "LAW | Mon 09:00-10:00 in R1 | Y1; Y2 | 50"
    assert imported.problem.group_clashes == "soft" and imported.result.score().total == 30
    assert "Group Y2 has LAW (row 2) and TAX (row 4) on Mon 09:30-10:00." in imported.said


def test_classes_may_take_the_times_of_their_shape_and_the_rooms_that_suit_them():
    rooms = save("Room,Seats,Piano\nR1,30,x\nR2,30,\nR3,30,x\nLab,30,\nTiny,2,x\n", "list.csv")
    imported = Imported(
        """
        Course,Type,Days,Time,Room,Features,Enrolled
        A 1,Lecture,MW,9:00-9:50,R1,piano,10
        B 1,Lecture,TR,11:00-11:50,R2,Piano,10
        C 1,Lecture,TR,13:00-14:15,Annex,,10
        D 1,Lab,F,9:00-9:50,Lab,,10
        E 1,Lecture,F,9:00-9:50,R1,organ,10
        F 1,Lecture,F,9:00-9:50,R2,organ,10
        G 1,Lecture,W,8:00-9:30,R2,organ or piano,10
        """,
        "--rooms",
        rooms,
    )
    assert {cls.id: (len(cls.times), sorted(cls.rooms)) for cls in imported.problem.classes} == {
        "A 1": (2, ["R1", "R3"]),
        "B 1": (2, ["R1", "R2", "R3"]),
        "C 1": (1, ["Annex", "R1", "R2", "R3"]),
        "D 1": (1, ["Lab"]),
        "E 1": (1, ["R1"]),
        "F 1": (1, ["R2"]),
        "G 1": (1, ["R1", "R2", "R3"]),
    }
    assert imported.problem.room_by_id["Annex"].capacity == 10 and "added: Annex" in imported.said


def test_without_a_room_list_rooms_have_what_their_classes_ask_for():
    rows = "A,M,9:00-9:50,R1,PC\nB,M,9:00-9:50,R2,PC\nC,M,9:00-9:50,R3,\n"
    classes = Imported("Course,Days,Time,Room,Features\n" + rows).problem.classes
    assert [sorted(cls.rooms) for cls in classes] == [["R1", "R2"], ["R1", "R2"], ["R1", "R2", "R3"]]


def random_rows(seed, classes):
    """Dated meetings, each of them once for each teacher. Nobody is double-booked."""
    chance, rows, busy = random.Random(seed), set(), set()
    for number in range(classes):
        for _ in range(chance.randint(1, 3)):
            day, hour = chance.randrange(6), chance.randrange(8, 12)
            for week in chance.sample(range(6), chance.randint(1, 6)):
                room = f"R{number % 5 + (chance.random() < 0.2)}"
                teachers = [f"T{number % 7}", *["T9"] * (chance.random() < 0.1)]
                when = date(2027, 1, 11) + timedelta(7 * week + day), hour
                if busy.isdisjoint(taken := {(who, when) for who in (room, *teachers)}):
                    busy |= taken
                    rows |= {(f"C{number}", *when, room, teacher) for teacher in teachers}
    return rows


@pytest.mark.parametrize("seed, most_times", [(0, 10_000), (1, 10_000), (2, 250)])
def test_dated_rows_unfold_again_to_the_same_rows(seed, most_times, monkeypatch):
    monkeypatch.setattr(time_offers, "_MOST_TIMES", most_times)
    rows = random_rows(seed, 25)
    lines = (
        f"{c},{day},{DAY_NAMES[day.weekday()]},{h}:00,{h}:50,{r},{t}\n" for c, day, h, r, t in sorted(rows)
    )
    imported = Imported("Course,Date,Day,Start,End,Room,Teacher\n" + "".join(lines))
    problem = imported.problem
    assert rows == {
        (cls.course, problem.calendar.date_of(week, day), time.start // 60, room, teacher)
        for cls in problem.classes
        for time, room in [imported.timetable.placements[cls.id]]
        for week in members(time.weeks)
        for day in members(time.days)
        for teacher in cls.instructors
    }
    assert not imported.faults and len(problem.times) <= most_times
    assert ("narrower pattern" in imported.said) == (most_times < 1000)
