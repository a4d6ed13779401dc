"""Columns that are joined, converted or translated."""

import pytest

import soft_tt


@pytest.fixture
def load(tables):
    return lambda **texts: soft_tt.load(tables(**texts))


def times(problem):
    return [time.label() for cls in problem.classes for time in cls.times]


def ids(problem):
    return [cls.id for cls in problem.classes]


@pytest.mark.parametrize(
    "courses",
    [
        "Course,Days,Start Time,End Time\nA,TR,13:00,14:30",
        "Course,Days,End,Length\nA,TR,14:30,90",
        "Course,M,T,W,T,F,Begin Time,End Time\nA,,X,,X,,1300,1430",
        "Course,MONDAY_IND,TUESDAY_IND,THURSDAY_IND,Time\nA,,T,R,1:00 pm-2:30 pm",
        "Course,Mon,Tues,Thurs,Mtg Start,Mtg End\nA,N,Y,Y,13:00,14:30",
        "Course,Monday,Tuesday,Thursday\nA,,13:00-14:30,13:00-14:30",
        "Course,Days & Times\nA,TuTh 1:00PM - 2:30PM",
        "Course,Meeting Pattern,Meeting Time Start,Meeting Time End\nA,T TH,13:00:00 P,14:30:00 P",
        "Course,Days,Start,Duration (hours)\nA,TR,13:00,1.5",
        'Course,Days,Start,Length in hrs\nA,TR,13:00,"1,5"',
        "Course,Days,Start,Duration (hh:mm),End\nA,TR,13:00,1:30,2027-05-01",
        *(
            f"course,days,start\nA,{days},13:00-14:30"
            for days in ("Di Do", "terça-feira e quinta-feira", "mar. jeu.", "Út/Čt", "火木")
        ),
    ],
)
def test_one_time_in_many_layouts(load, courses):
    assert times(load(courses=courses)) == ["Tue Thu 13:00-14:30"]


def test_days_named_in_the_settings(load):
    settings = '[days]\nMon = ["Lundo", "2"]\nWed = 4\n[files]\nlanguage = "es"\n[grid]\ndays = "L-V"'
    problem = load(courses="course,days,start\nA,2 4,9:00\nB,lundo,9:00\nC,M,9:00", settings=settings)
    assert [label[:-12] for label in times(problem)] == ["Mon Wed", "Mon", "Tue"] and not problem.warnings


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        ({"settings": '[days]\nMon = "1"\nTue = "1"'}, "names two days"),
        ({"settings": '[days]\nFunday = "1"'}, "not one of Mon"),
        ({"settings": '[files]\nlanguage = "zz"'}, "not the code of a language"),
        ({"courses": "course,days\nA,2"}, r"\[days\]"),
        ({"courses": "course,Mon,Tue\nA,maybe,"}, "column Mon . Tue"),
        ({"courses": "course,Mon,Tue\nA,9:00-9:50,10:00-10:50"}, "several times. Give each a row"),
        *(
            ({"courses": f"course,instructor\nA,{text}"}, "row 2, column instructor: holds the error")
            for text in ("#NV", "#N/D", "#¡VALOR!", "#ИМЯ?", "Err:502")
        ),
        ({"courses": "course,class\nA,X1\nB,X1"}, "also in row 2"),
        ({"courses": "course,building,room\nA,S,1", "rooms": "building,room\nN,1\nS,2"}, "'S 1' is not in"),
    ],
)
def test_what_is_unclear_is_refused(load, texts, message):
    with pytest.raises(soft_tt.InputError, match=message):
        load(**{"courses": "course\nA"} | texts)


def test_early_hours_are_in_the_afternoon_in_every_table(load):
    problem = load(courses="course,start\nA,2:00\nB,02:00", preferences="start,end,penalty\n1:00,5:00,1")
    assert [min(cls.times).start // 60 for cls in problem.classes] == [14, 2]
    assert [set(cls.times.values()) for cls in problem.classes] == [{1}, {0}]
    assert [line.partition(", column")[0] for line in problem.warnings if "at night" in line] == [
        "courses.csv, row 2",
        "preferences.csv, row 2",
    ]


@pytest.mark.parametrize(
    "header", ["Subject,Course Number", "Subj,Crse", "Subject,Catalog Nbr", "Dept,Number", "Dept,Course"]
)
def test_a_subject_beside_a_number(load, header):
    problem = load(courses=f"{header}\nGEO,110\nLAW,110", enrollments=f"student,{header}\ns,LAW,110")
    assert list(problem.courses) == ["GEO 110", "LAW 110"] and problem.enrollments == {"s": ("LAW 110",)}


def test_whole_codes_stay_and_bare_numbers_are_still_found(load):
    assert ids(load(courses="Subject,Course\nGeography,GEO110")) == ["GEO110"]
    problem = load(courses="Subject,Course\nGEO,110", enrollments="student,course\ns,110")
    assert problem.enrollments == {"s": ("GEO 110",)}


@pytest.mark.parametrize(
    ("courses", "expected"),
    [
        ("Course,Section\nA,01\nA,02\nB,01", ["A-01", "A-02", "B-01"]),
        ("Course,Section,CRN\nA,01,7001\nA,02,7002\nB,01,7003", ["7001", "7002", "7003"]),
    ],
)
def test_section_numbers_that_repeat(load, courses, expected):
    problem = load(courses=courses, enrollments="student,course,section\ns,A,02")
    assert ids(problem) == expected and problem.section_pins == {"s": (expected[1],)}


def test_a_building_beside_a_room(load):
    problem = load(
        courses="course,Bldg,Room\nA,West,12\nB,,",
        rooms="building,room\nEast,12\nWest,12",
        preferences="course,building,penalty\nB,East,3",
    )
    assert [cls.rooms for cls in problem.classes] == [{"West 12": 0}, {"East 12": 3, "West 12": 0}]


def test_rooms_without_a_table(load):
    problem = load(courses="course,room\nA,Hall\nB,hall\nC,ON-LINE\nD,TBA\nE,")
    assert [cls.rooms for cls in problem.classes] == [{"Hall": 0}, {"Hall": 0}, None, None, None]


@pytest.mark.parametrize("size", ["Enrl Cap", "SSBSECT_MAX_ENRL", "LocalMax", "Enrollment Max Cap"])
def test_a_limit_is_preferred_to_a_head_count(load, size):
    problem = load(
        courses=f"course,Tot Enrl,{size},Primary Instructor,Instructor 2\nA,7,30,T,U",
        rooms="room,Max Seats\nR,40",
    )
    (cls,) = problem.classes
    assert (cls.size, cls.instructors, problem.rooms[0].capacity) == (30, ("T", "U"), 40)


@pytest.mark.parametrize("headings", ['["Fach", "Nr"]', '"Fach+Nr"'])
def test_settings_join_headings_and_use_one_twice(load, headings):
    problem = load(
        courses="Nr,Fach,Size\n1,Bio,big",
        settings=f'[columns.courses]\ncourse = {headings}\ntitle = "Fach"\nignore = "Size"',
    )
    assert (ids(problem), problem.classes[0].title, problem.warnings) == (["Bio 1"], "Bio", ())


def test_a_section_name_tells_its_course(load):
    problem = load(
        courses="Section Name,Expected headcount\nGEO*210*A,5\nGEO*210*B,6\nART-1-01,7",
        enrollments="Student,Section Name\ns,GEO*210*B",
    )
    assert [(cls.course, cls.size) for cls in problem.classes] == [
        ("GEO*210", 5),
        ("GEO*210", 6),
        ("ART-1", 7),
    ]
    assert problem.section_pins == {"s": ("GEO*210*B",)}
