"""The tables that say who may teach what, and how much."""

from fractions import Fraction

import pytest

import soft_tt
from soft_tt.formats.values.loads import parse_load, write_load
from soft_tt.model.staffing.staffing import by_lesson
from soft_tt.model.timetable import Placement, Timetable
from soft_tt.scoring.assessment import assess
from tests.formats.tables.reading import refusal, warnings_of
from tests.helpers import periods

COURSES = "course,type\nA,lecture\nA,lab\nB,"
TEACHING = "instructor,course\nT1,A\nT2,A;B"


def choices(folder):
    return {post.name: (post.needs, post.candidates) for post in soft_tt.load(folder).staffing.posts}


def assessed(folder, **classes):
    """Each class is given as the number of its time, and its chosen instructors."""
    problem = soft_tt.load(folder)
    places = {
        name: Placement(sorted([*cls.times, *cls.ruled_out])[number], next(iter(cls.room_choices)))
        for name, (number, *_) in classes.items()
        if (cls := problem.class_by_id.get(name))
    }
    chosen = by_lesson({problem.staffing.post_of[name]: people for name, (_, *people) in classes.items()})
    students = {
        cls.id: tuple(name for name, courses in problem.enrollments.items() if cls.course in courses)
        for cls in problem.classes
    }
    return assess(problem, Timetable(places, students, instructors=chosen))


def faults(folder, **classes):
    return [fault.kind for fault in assessed(folder, **classes).faults]


@pytest.mark.parametrize(
    "teaching",
    [
        "instructor,course,type,penalty\nT1,A,,2\nT2,A,lab,\nT2,B,,1",
        "Teacher,Course Code,Class,Cost\nT1,A,,2\nT2,A,,0\nT2,,A-lecture-1,prohibited\nT2,b,,1",
        "instructor,A,A lab,B\nT1,2,,\nT2,no,x,1",
        ",A,A-lab-1,B,notes\nT1,2,,-,on leave in May\nT2,,0,1,",
        "course,type,T1,T2\nA,,2,\nA,lab,,0\nB,,,1",
        "course,type,Credits,No. of sections,T1,T2,Total\nA,,3,1,2,,2\nA,lab,1,1,,0,0\nB,,4,1,,1,1",
        "instructor,Max load,A,A LAB,B,Total\nT1,2,2,,,2\nT2,3,,0,1,1",
        "instructor,course,type,penalty,Can teach?\nT1,A,,2,yes\nT1,B,,,0\nT2,A,lab,,1\nT2,B,,1,x\nT3,B,,,",
    ],
)
def test_each_layout_of_the_teaching_table_means_the_same(tables, teaching):
    assert choices(tables(courses=COURSES, teaching=teaching)) == {
        "A-lecture-1": (1, {"T1": 2}),
        "A-lab-1": (1, {"T1": 2, "T2": 0}),
        "B": (1, {"T2": 1}),
    }


@pytest.mark.parametrize("teaching", ["instructor,type\nT1,LAB", "instructor,A lab,B lab\nT1,x,x"])
def test_a_type_is_matched_however_each_course_spells_it(tables, teaching):
    found = choices(tables(courses="course,type\nA,lab\nB,Lab", teaching=teaching))
    assert found == {"A": (1, {"T1": 0}), "B": (1, {"T1": 0})}


@pytest.mark.parametrize(
    ("cell", "needs", "given", "choice"),
    [
        ("T1 or T2", "", (), (1, {"T1": 4, "T2": 0})),
        ("either T1 or T2", "", (), (1, {"T1": 4, "T2": 0})),
        ('"T1, T2 or T4"', "2", (), (2, {"T1": 4, "T2": 0, "T4": 0})),
        ('"Lee, A. or Ray, B."', "", (), (1, {"Lee, A.": 0, "Ray, B.": 0})),
        ("T1; T2 or T3", "", ("T1",), (1, {"T2": 0, "T3": 1})),
        ("Staff", "", (), (1, {"T1": 4, "T3": 1})),
        ("T2", "", ("T2",), (0, {})),
        ("T2", "1", ("T2",), (0, {})),
        ("T1", "2", ("T1",), (1, {"T3": 1})),
        ("", "0", (), (0, {})),
    ],
)
def test_a_row_of_the_courses_table_says_who_is_given_and_who_is_chosen(tables, cell, needs, given, choice):
    teaching = "instructor,course,penalty\nT1,A,4\nT3,A,1"
    (cls,) = soft_tt.load(
        tables(courses=f"course,instructor,needs\nA,{cell},{needs}", teaching=teaching)
    ).classes
    assert (cls.instructors, (cls.needs, cls.candidates)) == (given, choice)


def test_a_load_is_the_weekly_hours_unless_stated_and_is_shared_equally(tables):
    courses = 'course,lessons,load,instructor,days\nA,3x50,,T1;T2,\nB,2x60,"1,5",T1,\nC,,2,T2,TBA\nD,,,T2,TBA'
    staffing = soft_tt.load(tables(courses=courses, instructors="instructor,max_load\nT1,9")).staffing
    assert staffing.given_load == {"T1": Fraction(11, 4), "T2": Fraction(13, 4)}
    assert [staffing.units(load) for load in staffing.given_load.values()] == [11, 13]


@pytest.mark.parametrize(
    "text", ["2.5", "2,5", "5/2", "2 1/2", "2½", "2:30", "2h30", "150 min", "2.5 h", "2.5E+00"]
)
def test_a_load_may_be_written_in_many_ways(text):
    assert parse_load(text) == Fraction(5, 2)


def test_a_written_load_reads_back_exactly():
    assert all(parse_load(write_load(Fraction(n, 3000))) == Fraction(n, 3000) for n in range(0, 33001, 25))


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"teaching": "instructor,course\nT1,AA"}, "teaching.csv, row 2, column course: course 'AA' is not"),
        ({"teaching": "instructor,A,C\nT1,1,2"}, "teaching.csv, row 1, column C: course 'C' is not"),
        ({"teaching": "instructor,A,B\nT1,1,often"}, "teaching.csv, row 2, column B: 'often' is not a"),
        ({"teaching": "instructor,course\nT1,"}, "teaching.csv, row 2, column course: is blank"),
        ({"teaching": "instructor,course\n,A"}, "teaching.csv, row 2, column instructor: is blank"),
        ({"teaching": "instructor,course,type\nT1,B,lab"}, "row 2: no class matches"),
        ({"teaching": "instructor,course,penalty\nT1,A,1\nT1,A,2"}, "row 3, column penalty: T1 has another"),
        ({"teaching": "instructor,course,penalty\nT1,A,required"}, "name them under instructor"),
        ({"teaching": "course,T1,T2\nA,1,1\nB,?,1"}, "teaching.csv, row 3, column T1: '?' is not a"),
        ({"teaching": "instructor,course,qualified\nT1,A,soon"}, "row 2, column qualified: 'soon' does not"),
        ({"courses": "course", "enrollments": "student,course\nT1,A"}, "course 'A' is not"),
        ({"teaching": "who,what\nT1,A"}, "teaching.csv, row 1"),
        ({"instructors": "instructor,min_load,max_load\nT1,3,2"}, "row 2, column min_load: the minimum, 3,"),
        ({"instructors": "instructor,max_load\nT1,-1"}, "row 2, column max_load: '-1' is not a load"),
        ({"instructors": "instructor,max_load\nT1,1\nt1,2"}, "row 3, column instructor: T1 is also in row 2"),
        ({"courses": "course,needs\nA,\nB,\nC,1"}, "row 4, column needs: C needs 1 instructor, and nobody"),
        ({"courses": "course,instructor\nA,T1 and T2 or T3\nB,"}, "row 2, column instructor: 'T1 and T2 or"),
        ({"courses": "course,class,load\nA,a,1\nA,a,2\nB,,"}, "row 3, column load: class 'a' has another"),
        ({"courses": "course,class,instructor\nA,a,T1 or T2\nA,a,T3\nB,,"}, "has other candidates in row 2"),
        ({"rules": "rule,each\nsame_instructor,instructor"}, "row 2, column each: same_instructor cannot"),
        ({"rules": "rule,instructor\nmay_overlap,T1"}, "row 2, column instructor: may_overlap cannot"),
    ],
)
def test_bad_input_is_refused_with_its_place(tables, files, message):
    assert message in refusal(tables(**{"courses": COURSES, "teaching": TEACHING} | files))


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"teaching": "instructor,course\nT1,A"}, "row 4, column instructor: nobody may teach B"),
        ({"teaching": "instructor,A,B\nT1,1,0\nT2,0,1"}, "holds only 0 and 1"),
        ({"instructors": "instructor,max_load\nT1,1\nT22,1"}, "T22 is given no class"),
        ({"instructors": "instructor,max_load\nT1,1"}, "does not list T2"),
        ({"enrollments": "student,course\nt1,B"}, "almost a student's are taken to be other people: T1"),
        ({"teaching": "instructor,Max load,A,B\nT1,2,1,3"}, "Move it to instructors.csv"),
        (
            {"courses": "course,load,duration\nA,1,180\nB,,180", "instructors": "instructor,max_load\nT1,2"},
            "row 3, column load: is blank for B, so the load is the weekly hours (3 here)",
        ),
        ({"instructors": "instructor,min_load,load\nT1,0,2"}, "no column gives the max_load"),
    ],
)
def test_what_may_be_a_slip_gets_a_warning(tables, files, message):
    assert message in warnings_of(tables(**{"courses": COURSES, "teaching": TEACHING} | files))


def test_a_folder_that_chooses_nobody_keeps_its_meaning(tables):
    problem = soft_tt.load(
        tables(
            courses="course,instructor,needs,load\nA,7,projector,heavy\nB,8,,",
            rooms="room,features\nR1,\nR2,projector",
            enrollments="student,course\n7,B",
            instructors="name,email\n7,seven@example.org",
        )
    )
    assert list(problem.classes[0].rooms) == ["R2"]
    assert not problem.staffing.is_active and not problem.instructors


def test_an_unrelated_file_called_teaching_is_passed_over(tables):
    folder = tables(courses="course,instructor\nA,T1\nB,", teaching="Week,Topic\n1,Sorting")
    assert "teaching.csv: names no course" in warnings_of(folder)
    assert not soft_tt.load(folder).staffing.is_active


def test_a_lone_list_of_classes_may_be_called_teaching(tables):
    folder = tables(teaching="course,instructor\nA,T1")
    for path in (folder, folder / "teaching.csv"):
        assert soft_tt.load(path).classes[0].instructors == ("T1",)


def test_all_that_binds_a_given_instructor_binds_a_chosen_one(tables):
    rest = {
        "times": periods(3) + "Tue,9:00,9:50",
        "rooms": "room\nR1\nR2",
        "travel": "from,to,minutes\nR1,R2,20",
        "preferences": "instructor,course,start,end,room,penalty\nT1,,9:00,10:00,,3\nT2,B,,,,5\nT2,,,,R1,7",
        "availability": "instructor,days\nT2,Mon",
        "rules": "rule,each,instructor,penalty\nmax_days(1),instructor,,11\nmin_days(2),,T2,13",
    }
    chosen = tables(courses="course,instructor,room\nA,T1 or T2,R1\nB,T1 or T2,R2", **rest)
    seen = set()
    for one, other in ((a, b) for a in ("T1", "T2") for b in ("T1", "T2")):
        # A class that never meets keeps both names known.
        given = tables(courses=f"course,instructor,room,days\nA,{one},R1\nB,{other},R2\nB,T1;T2,,TBA", **rest)
        for first, second in ((a, b) for a in range(4) for b in range(4)):
            ours = assessed(chosen, A=(first, one), B=(second, other))
            theirs = assessed(given, **{"A": (first,), "B-1": (second,)})
            assert [fault.kind for fault in ours.faults] == [fault.kind for fault in theirs.faults]
            assert ours.score() == theirs.score()
            seen.add((ours.is_valid, ours.score().total))
    assert len(seen) > 12


def test_loads_and_courses_are_limited_or_paid_for(tables):
    def folder(limits, settings=""):
        return tables(
            courses="course,load,days\nA,1.5,\nB,1,TBA",
            times=periods(1),
            teaching="instructor,course,penalty\nT1,A;B,2\nT2,A;B,0",
            instructors=f"instructor,min_load,max_load,max_courses,penalty\n{limits}",
            settings=settings,
        )

    both = {"A": (0, "T1"), "B": (0, "T1")}
    assert faults(folder("T1,,2,1\nT2,1"), **both) == ["load maximum", "courses maximum", "load minimum"]
    score = assessed(folder("T1,,2,1,3\nT2,1,,,4", "[weights]\nteaching = 2"), **both).score()
    assert (score.teaching_penalty, score.total) == (4 + 5 + 4, 26)  # One and a half times 3 is rounded up.
    assert faults(folder("T1"), A=(0,), B=(0, "T3")) == ["candidate", "unstaffed"]
    result = assessed(folder("T1", "[weights]\nunstaffed = 9"), A=(0,))
    assert result.is_valid and (result.score().unstaffed, result.score().total) == (2, 18)


def test_rules_compare_the_instructors_of_classes_that_need_not_meet(tables):
    rules = "rule,classes,penalty\nsame_instructor,A;B,4\ndifferent_instructor,A;C,required"
    folder = tables(
        courses="course,days\nA,\nB,TBA\nC,", teaching="instructor,course\nT1;T2,A;B;C", rules=rules
    )
    result = assessed(folder, A=(0, "T1"), B=(0, "T2"), C=(1, "T2"))
    assert result.is_valid and result.score().rule_penalty == 4
    result = assessed(folder, A=(0, "T1"), B=(0, "T1"), C=(1, "T1"))
    assert [fault.classes for fault in result.faults] == [("A", "C")] and result.score().total == 0


def test_a_student_cannot_teach_during_their_own_classes(tables):
    folder = tables(
        courses="course,instructor\nA,S1 or T1\nB,S1 or T2",
        enrollments="student,course\nS1,B",
        times=periods(2),
    )
    assert faults(folder, A=(0, "S1"), B=(0, "T2")) == ["rule"]
    assert faults(folder, A=(1, "T1"), B=(0, "S1")) == ["rule"]
    assert faults(folder, A=(1, "S1"), B=(0, "T2")) == faults(folder, A=(0, "T1"), B=(0, "T2")) == []


def test_the_real_department_is_read(shared):
    staffing = soft_tt.load(shared / "data" / "staffing").staffing
    assert (len(staffing.open_posts), len(staffing.instructors)) == (125, 72)
