"""Each kind of impossible session, from its tables to its sentence."""

import pytest

from soft_tt.diagnosis.exams.causes import causes_of_clashes, exam_causes
from soft_tt.diagnosis.exams.cores import impossible_core
from soft_tt.formats.loading import load_any
from soft_tt.reports.exams.causes.sentences import describe_exam_cause, describe_forced_clashes
from tests.helpers import write_tables


def periods(days, hours=("09:00,12:00", "13:00,15:00")):
    rows = [f"2027-01-{11 + day},{span}" for day in range(days) for span in hours]
    return "\n".join(["date,start,end", *rows])


def pairs_of(names):
    """Gives every two of some exams a student of their own."""
    return [f"{one} {other}" for index, one in enumerate(names) for other in names[index + 1 :]]


@pytest.fixture
def session(tmp_path):
    def load(exams, sits, settings='clashes = "hard"', **tables):
        rows = [f"Stu{number},{exam}" for number, own in enumerate(sits) for exam in own.split()]
        tables = {"periods": periods(2), "enrollments": "\n".join(["student,course", *rows])} | tables
        write_tables(tmp_path, exams=exams, **tables)
        (tmp_path / "softtt.toml").write_text(f"[exams]\n{settings}\n")
        return load_any(tmp_path, exams=True)

    return load


def words(problem):
    text = " ".join(describe_exam_cause(problem, cause) for cause in exam_causes(problem))
    assert "Stu" not in text
    return text


def listed(names):
    return "\n".join(["exam", *names])


def test_an_exam_that_is_longer_than_every_period(session):
    assert words(session("exam,duration\nA,200", ["A"])) == (
        "Exam A (exams.csv, row 2) lasts 200 minutes, and the longest period has 180 (periods.csv, row 2). "
        "Lengthen a period, or shorten the exam."
    )


def test_an_exam_with_no_period_left(session):
    away = "instructor,date,available\nT1,2027-01-11,no\nT1,2027-01-12,no"
    text = words(session("exam,instructor\nA,T1", ["A"], availability=away))
    assert "Exam A (exams.csv, row 2) has no period left" in text
    assert "availability.csv, row 3" in text


@pytest.mark.parametrize(
    ("exams", "expected"),
    [
        ("exam\nA", "needs 12 seats at once, and there are 11 in all the rooms"),
        (
            "exam,features\nA,pc",
            "needs 12 seats with pc at once, and there are 3 in room Lab (rooms.csv, row 3)",
        ),
    ],
)
def test_an_exam_that_the_rooms_do_not_seat(session, exams, expected):
    assert expected in words(session(exams, ["A"] * 12, rooms="room,capacity,features\nHall,8,\nLab,3,pc"))


def test_an_exam_that_may_not_be_split(session):
    text = words(session("exam,max_rooms\nA,1", ["A"] * 9, rooms="room,capacity\nHall,8\nLab,3"))
    assert "there are 8 in the largest room that it may take, as its max_rooms is 1" in text


def test_a_room_does_not_count_beside_its_own_parts(session):
    rooms = "room,capacity,parent\nHall,8,\nEast,3,Hall\nWest,3,Hall"
    assert "needs 9 seats at once, and there are 8" in words(session("exam\nA", ["A"] * 9, rooms=rooms))


def test_students_who_sit_alone_take_whole_rooms(session):
    tables = {"rooms": "room,capacity\nHall,8\nLab,3", "students": "student,alone\nStu0,yes"}
    text = words(session("exam\nA", ["A"] * 10, **tables))
    assert "needs 9 seats at once, and there are 8 in all the rooms, without 1 room for students" in text
    tables["students"] += "\nStu1,yes\nStu2,yes"
    text = words(session("exam\nA", ["A"] * 3, **tables))
    assert "needs 3 rooms for 3 students (students.csv, row 2" in text


def test_more_exams_that_share_students_than_periods(session):
    names = [f"E{number}" for number in range(19)]
    text = words(session(listed(names), pairs_of(names), periods=periods(9)))
    assert text.startswith("These 19 exams all share students, and there are 18 periods: E0, E1, ")
    assert not exam_causes(session(listed(names), pairs_of(names)[1:], periods=periods(9)))


def test_long_exams_have_only_the_long_periods(session):
    text = words(
        session("exam,duration\nA,180\nB,180\nC,180\nD,180\nE,60", ["A B C D E"], periods=periods(3))
    )
    assert "These 4 exams all share students, and they may take only 3 periods" in text
    assert "some periods are too short" in text


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"settings": 'clashes = "hard"\ntwo_in_a_row = "hard"'}, 'two_in_a_row = "hard"'),
        (
            {"rules": "rule,exams,each,penalty\nmin_gap(120),,student,required"},
            "min_gap(120) (rules.csv, row 2)",
        ),
    ],
)
def test_students_who_must_rest_leave_fewer_periods(session, change, expected):
    text = words(session(listed("ABCD"), pairs_of("ABCD"), periods=periods(3), **change))
    assert "there are 6 periods, which hold only 3 of them" in text
    assert expected in text


def test_a_weighted_clash_is_explained_but_is_no_cause(session):
    problem = session(listed("ABCDE"), pairs_of("ABCDE"), "clashes = 100")
    assert not exam_causes(problem)
    (cause,) = causes_of_clashes(problem)
    [text] = describe_forced_clashes(problem, [cause])
    assert text.startswith("A clash cannot be avoided. These 5 exams all share students, and there are 4")


def test_exams_that_are_pinned_to_one_period_need_too_many_seats(session):
    exams = "exam,date,start\nA,2027-01-11,09:00\nB,2027-01-11,09:00\nC,,"
    text = words(session(exams, ["A"] * 640 + ["B"] * 600 + ["C"], rooms="room,capacity\nHall,700\nGym,400"))
    assert text.startswith("1,240 seats are needed at once, and there are 1,100. They are for A (exams.csv")
    assert "pinned in exams.csv, row 3" in text


def test_exams_that_are_tied_need_too_many_seats(session):
    tables = {"rooms": "room,capacity\nHall,8", "rules": "rule,exams,penalty\nsame_time,A;B,required"}
    text = words(session(listed("AB"), ["A", "B"] * 5, **tables))
    assert "10 seats are needed at once, and there are 8" in text
    assert "which share a period under the rule same_time (rules.csv, row 2)" in text


def test_the_long_periods_have_too_few_seats(session):
    exams = "exam,duration\nA,180\nB,180\nC,180\nD,60"
    text = words(session(exams, list("ABCD") * 6, rooms="room,capacity\nHall,8"))
    assert "18 seats are needed over 2 periods, and there are 16" in text


def test_exclusive_exams_have_too_few_rooms(session):
    exams = "exam,exclusive\n" + "\n".join(f"{name},yes" for name in "ABCDE")
    text = words(session(exams, list("ABCDE"), rooms="room,capacity\nHall,80"))
    assert "5 rooms are needed over 4 periods, and there are 4" in text


@pytest.mark.parametrize(
    ("rules", "exams", "unused"),
    [
        (["same_time,A;B", "same_time,B;C", "no_overlap,A;C"], "ABC", ""),
        (["precedence,A;B", "precedence,B;C", "precedence,C;A", "precedence,C;D"], "ABC", "row 5"),
        (["same_days,A;B", "same_days,B;C", "different_days,A;C", "same_start,C;D"], "ABC", "row 5"),
        (["same_room,A;B", "different_room,A;B"], "AB", ""),
        (["different_days,A;B;C"], "ABC", ""),
    ],
)
def test_rules_that_contradict_one_another(session, rules, exams, unused):
    table = "\n".join(["rule,exams,penalty", *(f"{rule},required" for rule in rules)])
    names = [*"ABCD", *(f"E{number}" for number in range(12))]
    problem = session(listed(names), names, rules=table, rooms="room,capacity\nHall,80\nLab,9")
    (cause,) = exam_causes(problem)
    assert cause.exams == tuple(exams)
    assert len(cause.requirements) == len(rules) - bool(unused)
    assert "rules.csv, row 2" in words(problem)


def test_tied_exams_that_share_students(session):
    rules = "rule,exams,penalty\nsame_time,A;B,required\nsame_time,B;C,required"
    text = words(session(listed("ABC"), ["A C", "A C", "B"], rules=rules))
    assert "(rules.csv, row 3) and the 2 students that A and C share" in text


def test_a_student_who_cannot_keep_a_limit(session):
    rules = 'rule,exams,penalty\n"max_exams(2,2)",,required'
    text = words(session(listed("ABCDE"), ["A B C D E", "A B C D"], periods=periods(4), rules=rules))
    assert text.startswith(
        "1 student sits 5 exams, and only 4 can be sat in 8 periods, given the rule max_exams"
    )


def test_a_core_is_found_where_no_clique_is_to_blame(session):
    """A ring of five, around a hub, needs four periods. The chain beside it does no harm."""
    chain = [f"X{number}" for number in range(30)]
    sits = ["A B H", "B C H", "C D H", "D E H", "E A H", "A X0", *map(" ".join, zip(chain, chain[1:]))]
    problem = session(listed([*"ABCDEH", *chain]), sits, periods=periods(3, ["09:00,12:00"]))
    assert not exam_causes(problem)
    core = impossible_core(problem, ["A"])
    assert core.exams == tuple("ABCDEH")
    assert "without a clash, given the students that they share" in describe_exam_cause(problem, core)
