import csv
import io
import random
import re
from pathlib import Path

import pytest

from soft_tt.exam_verdict import conclude_exams
from soft_tt.model.exams.parts import ExamWeights, Invigilator
from soft_tt.model.exams.rules import ExamRule, LoadLimit
from soft_tt.model.exams.timetable import Allocation, ExamPlacement, ExamTimetable
from soft_tt.model.kinds import Kind
from soft_tt.model.solution import Run
from soft_tt.reports.exams.as_json import exam_report_json
from soft_tt.reports.exams.html import render_exam_page
from soft_tt.reports.exams.moves import describe_exam_moves
from soft_tt.reports.exams.printed import print_exam_report
from soft_tt.reports.exams.summary import print_exam_summary
from soft_tt.reports.exams.violations import exam_violations
from soft_tt.reports.exams.wording import describe_breach, students_counted, students_hurt
from soft_tt.reports.terminal import make_console
from soft_tt.scoring.exams.breach import BreachKind
from tests.exam_sessions import random_session
from tests.helpers import softtt, softtt_json, squeezed
from tests.reports.exams.january import january, place, saved, timetable


def summary_of(problem, held, **options):
    stream = io.StringIO()
    print_exam_summary(make_console(stream), conclude_exams(problem, held, **options))
    return squeezed(stream.getvalue())


def text_of(*options, file=None):
    return squeezed(softtt("report", file or saved(), *options).stdout)


def scattered(seed):
    """Scores a timetable that keeps no rule on purpose, so that many seeds break everything."""
    problem, rng, places = random_session(seed, exams=5, rooms=3, students=8), random.Random(seed), {}
    for exam in problem.exams[seed % 5 == 0 :]:
        rooms = rng.sample(problem.rooms, min(len(problem.rooms), rng.choice([0, 1, 1, 1, 2, 3])))
        seated = exam.students[rng.random() < 0.05 :]
        held = tuple(Allocation(room.id, seated[n :: len(rooms)]) for n, room in enumerate(rooms))
        places[exam.id] = ExamPlacement(rng.randrange(len(problem.periods)), held)
    return conclude_exams(problem, ExamTimetable(places))


def test_every_kind_of_breach_has_words_and_every_view_adds_up_to_the_total():
    seen = set()
    for seed in range(150):
        report = scattered(seed)
        problem, total = report.result.problem, report.solution.score.total
        for breach in (*report.result.breaches, *report.faults, *report.costs):
            seen.add(breach.kind)
            assert any(exam in describe_breach(problem, breach) for exam in breach.exams)
            assert len(students_hurt(problem, breach)) == students_counted(problem, breach)
        assert sum(row[6] or 0 for row in exam_violations(report)[1:]) == total
        found = exam_report_json(report)
        lists = ("conflicts", "crowded_days", "close_exams", "rules", "preferences", "split_exams")
        assert sum(entry["cost"] or 0 for key in lists for entry in found[key]) == total
        assert sum(found["parts"].values()) == total
    assert seen == set(BreachKind)


@pytest.mark.parametrize("seed", range(12))
def test_no_view_of_a_random_timetable_names_a_student(seed):
    report, stream = scattered(seed), io.StringIO()
    print_exam_report(make_console(stream), report, everything=True, with_students=False)
    views = [stream.getvalue(), exam_report_json(report), exam_violations(report), render_exam_page(report)]
    # S0 may also be an instructor, who is named. The page's own hash could spell anything.
    assert not re.search(r"\bS[1-7]\b", re.sub(r"sha256-\S+", "", str(views)))


def test_the_summary_counts_who_is_hurt_and_explains_each_part():
    text = summary_of(january(), timetable(), bound=100, run=Run())
    assert text.startswith("Feasible: 5 exams placed, and no hard constraint is broken.")
    assert "Students with a clash 1 of 6 (16.7%) Students with a crowded day 1 of 6" in text
    assert "Most seats in use 4 of 5 in 2 rooms, Mon 11 Jan 09:00" in text
    assert "Total cost 155" in text and "two in a row 21 3 cases of exams in adjacent periods (x 7)" in text
    assert "No timetable costs less than 100 (the bound), so at most 55 can be saved." in text
    assert "Soft rules broken: precedence (cost 4)." in text


def test_a_clash_and_a_crowded_day_are_shown_even_if_they_cost_nothing():
    file = saved(january(weights=ExamWeights(clashes=0)))
    assert "PHYS1 PHYS2 Mon 11 Jan 15:00 1" in text_of(file=file)
    assert "Mon 11 Jan MATH1, MATH2, PHYS1 1" in text_of(file=file)


def test_an_incomplete_and_an_impossible_session_say_why():
    held = timetable(ART1=None, MATH1=place(0, Hall="Stu1 Stu2 Stu3 Stu4"))
    text = summary_of(january(), held, run=Run(ran_out="time"))
    assert text.startswith("Incomplete: none found in time, but not proved impossible; 4 of 5 exams placed.")
    assert "Not placed: ART1. - room Hall has 3 seats for 4 students of MATH1, on Mon 2027-01-11" in text
    assert "for the placed exams alone" in text and "bound" not in text
    text = summary_of(january(), ExamTimetable(), claim="infeasible", reasons=["Too few periods."], run=Run())
    assert "proved impossible; 0 of 5 exams placed." in text and "- Too few periods." in text
    assert "Students with" not in text


def test_a_shortage_of_invigilators_is_named():
    problem = january(invigilators=[Invigilator(id="V1")])
    text = summary_of(problem, timetable())
    assert "Mon 2027-01-11 09:00-11:30 lacks 1 invigilator" in text and "4 of 6 duties covered" in text
    assert len(softtt_json("report", saved(problem), "--format", "json")["invigilator_shortages"]) == 2


def test_before_and_after_and_why_each_exam_moved():
    old = timetable(ART1=place(3, Shed="Stu6"))
    new = timetable(PHYS2=place(0, Attic="Stu5 Stu6"), MATH2=None)
    assert describe_exam_moves(january(), old, new) == [
        "Against the earlier timetable: 2 exams moved, 0 added, 0 removed. 1 exam that had a place has none. "
        "1 exam only changed room.",
        "PHYS2: from Mon 2027-01-11 15:00-17:00 in Lab to Mon 2027-01-11 09:00-11:00 in Attic; "
        "otherwise 1 student has PHYS1 and PHYS2 at once, on Mon 2027-01-11 15:00-17:30.",
        "ART1: from Shed to Hall, on Tue 2027-01-12 09:00-11:00; room Shed is gone.",
    ]
    text = summary_of(january(), new, earlier=timetable())
    assert "clashes 100 0 -100" in text and "exams not placed 0 1 +1" in text


@pytest.mark.parametrize("form", ["text", "json", "csv", "html"])
def test_students_are_named_only_when_asked_for(form):
    rule = ExamRule(
        kind=Kind.DIFFERENT_DAYS, exams=(), penalty=1, each_student=("Stu2",), subject="student Stu2"
    )
    file = saved(january(rules=[rule], load_limits=[LoadLimit(most=2, days=2)]))
    assert not re.search(r"Stu\d", text_of("--format", form, "--all", file=file))
    named = text_of("--format", form, "--all", "--with-students", file=file)
    assert all(student in named for student in ("Stu1", "Stu2", "Stu5"))


def test_the_report_is_cut_to_the_worst_unless_all_is_asked_for():
    short, whole = text_of(), text_of("--all")
    assert (
        "Pass --all for every line, and for broken rules" in short
        and "MATH1 Mon 11 Jan MATH2 in a row 2 14" in short
    )
    assert short.endswith("softtt report solution.json --with-students") and "Hall (3)" not in short
    assert "MATH1 Mon 11 Jan PHYS1 same day 1 3" in whole and "MATH1 Hall (3) and Lab (1) 5" in whole
    assert "precedence ART1 and MATH1 rules.csv, row 2 4" in whole
    assert "Mon 2027-01-11 15:00-17:30 2 4 2 5 2" in whole


def test_students_with_the_same_crowded_day_share_a_row():
    exams = [exam.model_copy(update={"students": ("Stu1", "Stu2")}) for exam in january().exams[:3]]
    held = ExamTimetable({exam.id: place(period) for period, exam in enumerate(exams)})
    file = saved(january(exams=exams, rooms=(), rules=()), held)
    rows = csv.DictReader(softtt("report", file, "--format", "csv").stdout.splitlines())
    assert [(row["students"], row["cost"]) for row in rows if row["kind"] == "three_in_a_day"] == [
        ("2", "40")
    ]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("--room hall", "Room Hall: 4 exams Date time exam room students Mon 2027-01-11 09:00-11:00 MATH1"),
        ("--room Lab", "MATH1 Algebra Lab 1 of 4 15:00-17:00 PHYS2 Lab 2 - 1 student has PHYS1 and PHYS2"),
        ("--room Attic", "Room Attic: 0 exams"),
        ("--student Stu2", "09:00-11:30 MATH1 Algebra Hall 2 12:00-14:30 MATH2 Hall 2"),
        ("--student Stu4", "09:00-11:00 MATH1 Algebra Lab 1"),
        ("--student Stu1", "- Mon 2027-01-11: 3 in a day (MATH1, MATH2 and PHYS1)."),
        ("--instructor T1", "Instructor T1: 1 exam"),
        ("--group Y2", "Group Y2: 3 exams"),
        ("--course PHYS*", "Courses PHYS1 and PHYS2: 2 exams"),
        ("--department MATH --room Lab", ": 1 exam Date"),
    ],
)
def test_a_filter_lists_its_exams_by_date(options, expected):
    assert expected in text_of(*options.split())


def test_a_filter_tells_of_unplaced_exams_and_not_of_other_groups_troubles():
    assert "Not placed: ART1." in text_of("--student", "Stu6", file=saved(held=timetable(ART1=None)))
    assert "one day" not in text_of("--group", "Y1") and "one day" in text_of("--course", "MATH1")
    assert "Did you mean Hall?" in softtt("report", saved(), "--room", "Hal", status=2).stderr


def test_a_students_list_tells_of_a_limit_that_is_broken_for_them_alone():
    file = saved(january(load_limits=[LoadLimit(most=2, days=2, penalty=9)]))
    assert "max_exams(2,2) is broken by MATH1, MATH2 and PHYS1" in text_of("--student", "Stu1", file=file)
    assert "max_exams" not in text_of("--student", "Stu2", file=file)


def test_an_edited_solution_is_refused():
    file = Path(saved())
    file.write_text(file.read_text().replace('"total":155', '"total":15'))
    assert "has been edited" in softtt("report", file, status=2).stderr
