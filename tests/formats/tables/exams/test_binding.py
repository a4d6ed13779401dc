"""Tests the rows of preferences, availability and rules that bind exams."""

import pytest

from soft_tt.errors import InputError
from soft_tt.formats.loading import load_any
from soft_tt.model.exams.rules import EXAM_KINDS
from soft_tt.model.kinds import Kind
from soft_tt.model.rules import spell_rule
from tests.formats.tables.exams.reading import BASE, HOURS, refusal, session

TERM = {
    "courses": "course,type,instructor\nA,lecture,T1\nB,lecture,T2\nC,lecture,T2",
    "rooms": "room\nR\nQ",
    "settings": "[term]\nstart = 2027-04-26\nweeks = 2\n" + HOURS,
}
EXAMS = BASE | TERM | {"exams": "exam,instructor\nA,T1\nB,T3\nC2,", "invigilators": "invigilator\nI1"}
WITHIN = TERM["settings"].replace("weeks = 2", "weeks = 3")


def _content(problem):
    return problem.model_dump(exclude={"name", "warnings"})


@pytest.mark.parametrize(
    ("table", "settings", "binds"),
    [
        ("course,days,penalty\nA,Mon,1", None, "classes"),
        ("exam,days,penalty\nA,Mon,1", None, "exams"),
        ("exams,days,penalty\nC*,Mon,1", None, "exams"),
        ("course,exam,days,penalty\nA,yes,Mon,1", None, "exams"),
        ("course,exam,days,penalty\nA,too,Mon,1", None, "classes exams"),
        ("course,applies to,days,penalty\nA,both,Mon,1", None, "classes exams"),
        ("course,type,days,penalty\nA,Exam,Mon,1", None, "exams"),
        ("course,type,days,penalty\nA,lecture;exam,Mon,1", None, "classes exams"),
        ("class,days,penalty\nC2,Mon,1", None, "exams"),
        ("instructor,days,penalty\nT3,Mon,1", None, "exams"),
        ("instructor,days,penalty\nI1,Mon,prohibited", None, "exams"),
        ("invigilator,days,penalty\nI1,Mon,prohibited", None, "exams"),
        ("instructor,date,penalty\nT1,2027-05-10,1", None, "exams"),
        ("instructor,date,penalty\nT1,2027-05-10,1", HOURS, "exams"),
        ("instructor,date,penalty\nT1,2027-05-03,1", None, "classes"),
        ("instructor,date,penalty\nT1,2027-05-10,1", WITHIN, "classes exams"),
        ("room,start_date,end_date,penalty\nR,2027-05-03,2027-05-10,prohibited", None, "classes exams"),
        ("instructor,days,start_date,end_date,penalty\nT1,Mon,2027-04-26,2027-05-11,1", None, "classes"),
        ("rule,classes\nsame_days,A;B", None, "classes"),
        ("rule,exams\nsame_days,A;B", None, "exams"),
        ("rule,classes,type\nsame_days,A;B,exam", None, "exams"),
        ('rule,penalty\n"max_exams(1,2)",3', None, "exams"),
    ],
)
def test_each_row_binds_what_it_says_without_complaint(tables, table, settings, binds):
    texts = EXAMS | {"settings": settings or TERM["settings"]}
    without, given = (
        tables(**texts),
        tables(**texts, **{"rules" if "rule" in table else "preferences": table}),
    )
    changed = []
    for kind in ("classes", "exams"):
        before, after = (load_any(folder, exams=kind == "exams") for folder in (without, given))
        assert after.warnings == before.warnings
        changed += [kind] if _content(before) != _content(after) else []
    assert changed == binds.split()


def test_a_date_in_neither_the_term_nor_the_session_is_reported_by_both(tables):
    folder = tables(**EXAMS, preferences="instructor,date,penalty\nT1,2026-05-10,1")
    with pytest.raises(InputError, match="outside the term"):
        load_any(folder)
    assert "row 2, column date: no exam is held then" in " ".join(load_any(folder, exams=True).warnings)


def test_classes_of_the_type_exam_keep_their_rows(tables):
    texts = EXAMS | {"courses": "course,type\nA,exam\nB,\nC,", "preferences": "type,days,penalty\nexam,Mon,1"}
    assert any(load_any(tables(**texts)).classes[0].times.values())
    assert not any(exam.period_penalties for exam in load_any(tables(**texts), exams=True).exams)


def test_the_sessions_tables_change_nothing_for_classes(tables):
    further = {
        "rooms": "room,exam_seats,exam_penalty\nR,5,1\nQ,,0",
        "periods": "date,start,end\n2027-05-10,09:00,12:00",
        "students": "student,extra_time\nS1,25%",
        "exam_rules": "rule,exams\nsame_days,A;B",
        "settings": TERM["settings"] + "nonsense = 1",
    }
    before = load_any(tables(**TERM, enrollments=BASE["enrollments"]))
    after = load_any(tables(**EXAMS | further))
    assert (_content(after), after.warnings) == (_content(before), ())


def test_a_window_binds_an_exam_only_while_it_runs(tables):
    problem = session(
        tables,
        exams="exam,duration\nA,120\nB,180\nC,120",
        students="student,extra_time\nS2,30",
        preferences="exam,student,days,start,end,penalty\nA;B,,Mon,11:00,12:00,4\n,S2,Tue,11:00,12:00,prohibited",
    )
    assert [(exam.period_penalties, list(exam.ruled_out)) for exam in problem.exams] == [
        ({}, []),
        ({0: 4}, [2]),
        ({}, [2]),
    ]


def test_availability_rules_out_all_other_times(tables):
    problem = session(
        tables,
        exams="exam,instructor\nA,T1\nB,T2\nC,",
        invigilators="invigilator\nT1\nT2",
        availability="instructor,invigilator,date,start,end\nT1,,2027-05-11,13:00,17:00\n,T2,2027-05-10,,",
    )
    assert [problem.periods_for(exam) for exam in problem.exams[:2]] == [[3], [0, 1, 2, 3]]
    away = [
        [(span.date.day, span.start, span.end) for span in one.unavailable] for one in problem.invigilators
    ]
    assert away == [[(10, 0, 1440), (11, 0, 780), (11, 1020, 1440)], [(11, 0, 1440)]]


def test_rooms_are_closed_with_their_wholes_and_charged_for(tables):
    problem = session(
        tables,
        rooms="room,parent\nHall,\nEast,Hall\nWest,Hall",
        preferences="exam,room,days,penalty\n,East,Mon,prohibited\n,West,Tue,2\nA,West,,prohibited\nB,Hall,,3",
    )
    assert [(len(room.closed), room.period_penalties) for room in problem.rooms] == [
        (1, {}),
        (1, {}),
        (0, {2: 2, 3: 2}),
    ]
    assert (problem.exams[0].barred_rooms, problem.exams[1].room_penalties) == (("West",), {"Hall": 3})


def test_rules_keep_their_order_stages_and_owners(tables):
    problem = session(
        tables,
        exams="exam,course,instructor\nA1,A,T1\nA2,A,T2\nB,,T1\nC,,",
        rules="rule,exams,each,student\nprecedence,C;A*,,\ndifferent_days,,instructor,\nmin_gap(60),,student,\n"
        '"max_exams(1,2)",A?,,S1',
    )
    order, taught, personal = problem.rules
    assert list(order.pairs()) == [("C", "A1"), ("C", "A2")]
    assert (taught.exams, taught.subject, personal.exams, personal.each_student) == (
        ("A1", "B"),
        "instructor T1",
        (),
        (),
    )
    (limit,) = problem.load_limits
    assert (limit.label, limit.penalty, limit.students, limit.exams) == (
        "max_exams(1,2)",
        None,
        ("S1",),
        ("A1", "A2"),
    )


def test_each_rule_is_read_or_refused_by_name(tables):
    def table(kinds):
        return "rule,exams\n" + "".join(f'"{spell_rule(k, (2,) * len(k.parameters))}",A;B\n' for k in kinds)

    assert {rule.kind for rule in session(tables, rules=table(EXAM_KINDS)).rules} == EXAM_KINDS
    for kind in set(Kind) - EXAM_KINDS:
        assert f"column rule: {kind} makes no sense for exams" in refusal(tables, rules=table([kind]))


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        (
            {"preferences": "exam,days,penalty\nD,Mon,1"},
            "row 2, column exam: exam 'D' is not in the exams table",
        ),
        ({"preferences": "exam,days,penalty\nD*,Mon,1"}, "no exam matches 'D*'"),
        ({"preferences": "exam,course,penalty\nA,B,1"}, "no exam matches all of its exam and course"),
        ({"preferences": "course,penalty\nD,1"}, "course 'D' is not in"),
        ({"preferences": "exam,weeks,penalty\nA,1,1"}, "column weeks: exams go by dates"),
        ({"preferences": "exam,date,penalty\nA,soon,1"}, "column date"),
        ({"preferences": "paper,days,penalty\nA,Mon,1"}, "would bind more than it says"),
        ({"availability": "invigilator,days\nI9,Mon"}, "invigilator 'I9' is not in the invigilators table"),
        ({"rules": "rule,exams,days\nsame_days,A;B,Mon"}, "column days: a rule for exams holds throughout"),
        ({"rules": "rule,exams\nsame_days,"}, "column exams: is blank"),
        ({"rules": "rule\nmax_exams(2)"}, "Write max_exams(n,days)"),
    ],
)
def test_bad_rows_are_refused_with_their_place(tables, texts, message):
    assert message in refusal(tables, **texts)


def test_a_room_that_is_unavailable_with_no_date_is_lost_throughout(tables):
    problem = session(tables, rooms="room\nR\nQ", availability="room,available\nR,no\nQ,yes")
    assert {exam.barred_rooms for exam in problem.exams} == {("R",)}
