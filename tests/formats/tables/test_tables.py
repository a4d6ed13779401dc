"""What the tables mean."""

import pytest

import soft_tt
from tests.helpers import enrolments, softtt


def labels(cls, weeks=1):
    return {time.label(weeks): penalty for time, penalty in cls.times.items()}


def test_one_column_is_enough_and_the_lack_of_enrolments_is_said(tables):
    folder = tables(courses="course\n007\n7")
    first, second = soft_tt.load(folder).classes
    assert (first.id, second.id, len(first.times), first.rooms) == ("007", "7", 50, None)
    assert "not measured" in softtt("solve", folder).stderr
    assert "not measured" in softtt("report", "solution.json").stdout


def test_ids_and_sizes_by_default(tables):
    problem = soft_tt.load(
        tables(courses="course,type\nA,lecture\nA,lab\nA,lab\nB,", enrollments=enrolments(A=5) + "A0,A\n")
    )
    sizes = {cls.id: (cls.size, cls.seats) for cls in problem.classes}
    assert sizes == {"A-lecture-1": (5, 5), "A-lab-1": (3, 3), "A-lab-2": (3, 3), "B": (0, 0)}


def test_the_default_grid(tables):
    folder = tables(
        courses="course,meetings,duration,days,start\nA,2,50;75,,\nB,3,,,\nC,,,Sat,19:30",
        settings='[grid]\nstart = "9:00"\nend = "11:00"',
    )
    a, b, c = map(labels, soft_tt.load(folder).classes)
    assert set(a) == {
        f"{days} {span}"
        for days in ("Mon Wed", "Tue Thu")
        for span in ("09:00-09:50", "09:00-10:15", "10:00-10:50")
    }
    assert list(b) == ["Mon Wed Fri 09:00-09:50", "Mon Wed Fri 10:00-10:50"]
    assert list(c) == ["Sat 19:30-20:20"]


def test_patterns_weeks_and_preferences(tables):
    folder = tables(
        courses="course,pattern,weeks,instructor\nA,,odd,T\nB,long,,T;U",
        times="""
            pattern,days,start,end,weeks,penalty
            ,Mon Wed,9:00,9:50,,1
            ,Tue,9:00,9:50,1-2,
            ,Fri,9:00,9:50,2,
            long,Wed,8:00,11:00,,
            long,Thu,8:00,11:00,,
            """,
        preferences="instructor,course,days,start,end,penalty\nT,,Mon Wed,9:30,,5\n"
        ",B,Thu,,,prohibited\nU,,,,,2",
        settings="[term]\nweeks = 3",
    )
    a, b = soft_tt.load(folder).classes
    assert labels(a, 3) == {"Mon Wed 09:00-09:50 weeks 1;3": 6, "Tue 09:00-09:50 weeks 1": 0}
    assert labels(b, 3) == {"Wed 08:00-11:00": 7}


def test_rooms_features_closures_and_travel(tables):
    folder = tables(
        courses="course,size,seats,features,rooms,room\nA,50,,,,\nB,50,10,sink,,\nC,1,,,S;T,\nD,1,,,,online",
        rooms="room,capacity,features,building\nR,60,,North\nS,20,sink;fan,South\nT,,,South",
        preferences="course,room,days,penalty\nA,T,,3\nC,S,,prohibited\n,R,Fri,prohibited",
        travel="from,to,minutes\nNorth,South,10\nT,R,4\nSouth,South,2",
    )
    problem = soft_tt.load(folder)
    assert [cls.rooms for cls in problem.classes] == [{"R": 0, "T": 3}, {"S": 0}, {"T": 0}, None]
    assert [time.label() for time in problem.rooms[0].closed] == ["Fri 00:00-24:00"]
    assert [problem.walk(*pair) for pair in ("RS", "RT", "TS", "SS")] == [10, 4, 2, 0]


def test_rules_may_select_by_instructor_or_course(tables):
    folder = tables(
        courses="course,instructor\nA,T\nA,\nB,T",
        rules="rule,classes,instructor,course,penalty\nprecedence,B;A-1,,,\nmax_days(2),,T,,3\nsame_room,,,A,required",
    )
    rules = [(rule.label, rule.classes, rule.penalty) for rule in soft_tt.load(folder).rules]
    assert rules == [
        ("precedence", ("B", "A-1"), None),
        ("max_days(2)", ("A-1", "B"), 3),
        ("same_room", ("A-1", "A-2"), None),
    ]


def test_a_resource_without_a_window_holds_in_all_teaching_hours(tables):
    folder = tables(
        courses="course,uses\nA,van:2",
        times="days,start,end\nMon,9:00,10:00\nMon,9:30,11:00\nTue,14:00,15:00",
        resources="resource,days,start,end,min,max\nvan,,,,,2\nall,Tue,,,1,",
    )
    problem = soft_tt.load(folder)
    windows = [[window.label() for window in limit.windows] for limit in problem.resources]
    assert windows == [["Mon 09:00-11:00", "Tue 14:00-15:00"], ["Tue 14:00-15:00"]]
    assert soft_tt.solve(problem).classes[0].days == ("Tue",)


def test_every_error_is_listed_with_file_row_column_and_remedy(tables):
    folder = tables(
        courses="course,size,days,room\nMATH101,many,,\nCS101,,Funday,Attic\n,3,,",
        rooms="room,capacity\nR,10\nR,20",
        enrollments="student,course\n1,MATH1O1\n2,MATH1O1",
        rules="rule,classes\nsame_dais,MATH101;CS101",
    )
    result = softtt("solve", folder, status=2)
    for phrase in (
        "rooms.csv, row 3, column room",
        "courses.csv, row 2, column size",
        "courses.csv, row 3, column days",
        "courses.csv, row 3, column room",
        "courses.csv, row 4, column course",
        "enrollments.csv, row 2, column course: course 'MATH1O1' (2 enrolments)",
        "Did you mean MATH101?",
        "Did you mean same_days",
        "7 errors",
    ):
        assert phrase in result.stderr
    with pytest.raises(soft_tt.InputError) as caught:
        soft_tt.load(folder)
    assert all(finding.remedy for finding in caught.value.findings)


def test_unknown_courses_can_be_skipped(tables):
    folder = tables(courses="course\nA", enrollments="student,course\n1,A\n1,Z")
    assert "'Z' (1 enrolment)" in softtt("check", folder, "--skip-unknown").stderr
    assert soft_tt.load(folder, skip_unknown=True).enrollments == {"1": ("A",)}


def test_a_cross_listed_course_is_one_meeting_under_all_its_codes(tables):
    folder = tables(
        courses="course,cross_listed\nSTAT1,ECON1;PSY1",
        enrollments="student,course\n1,ECON1\n2,STAT1\n2,PSY1",
    )
    softtt("solve", folder)
    assert soft_tt.load_solution("solution.json").classes[0].students == ("1", "2")
    for code in ("STAT1", "ECON1", "PSY1"):
        assert "STAT1" in softtt("report", "solution.json", "--course", code).stdout
        assert "ECON1;PSY1" in softtt("export", "solution.json", "--course", code).stdout


def test_the_matrix_reads_back_as_joint_enrollments(tables):
    courses = "course\nA\nB\nC"
    folder = tables(
        courses=courses,
        enrollments=enrolments(A_B=2, A_B_C=1),
        joint_enrollments="class_a,class_b,students\nC,B,4",
    )
    printed = softtt("matrix", folder).stdout
    assert printed == "class_a,class_b,students\nA,B,3\nA,C,1\nB,C,5\n"
    assert softtt("matrix", tables(courses=courses, joint_enrollments=printed)).stdout == printed
