import subprocess
import sys

import pytest

import soft_tt
from soft_tt import limits
from tests.formats.tables.reading import refusal, score, warnings_of
from tests.helpers import ROOT, periods, softtt, squeezed

YEAR = "group,size,parent\nY,,\nYa,10,Y\nYb,20,Y"


def sizes(folder):
    return {cls.id: cls.size for cls in soft_tt.load(folder).classes}


@pytest.mark.parametrize("heading", ["group", "Cohort", "batch", "Programme", "curriculum"])
def test_a_group_takes_its_courses_whole(tables, heading):
    folder = tables(courses="course\nA\nB\nC", groups=f"{heading},size,courses\nY,40,A;B")
    assert sizes(folder) == {"A": 40, "B": 40, "C": 0}
    assert "1 group" in softtt("check", folder).stdout


def test_sizes_come_from_subgroups_and_enrolments_unless_stated(tables):
    folder = tables(
        courses="course,groups,size\nA,Y,\nB,Ya;Yb,\nC,Y;Ya,\nD,Y,7\nE,New,",
        groups=YEAR,
        enrollments="student,course\nS,A",
    )
    assert sizes(folder) == {"A": 31, "B": 30, "C": 30, "D": 7, "E": 1}
    assert "the size of group New is unknown" in warnings_of(folder)


@pytest.mark.parametrize(("groups", "is_valid"), [("Ya,Yb", True), ("Y,Yb", False), ("Ya,Ya", False)])
def test_only_subgroups_meet_at_once(tables, groups, is_valid):
    folder = tables(courses="course,groups\nA,{}\nB,{}".format(*groups.split(",")), groups=YEAR)
    assert (score(folder, "A,Mon,9:00", "B,Mon,9:00") is not None) == is_valid


def test_a_group_needs_time_to_walk(tables):
    folder = tables(
        courses="course,groups\nA,Y\nB,Y", rooms="room\nN\nS", travel="from,to,minutes\nN,S,20", groups=YEAR
    )
    assert score(folder, "A,Mon,9:00,N", "B,Mon,10:00,N")
    assert not score(folder, "A,Mon,9:00,N", "B,Mon,10:00,S")


def test_a_soft_clash_costs_the_size(tables):
    folder = tables(courses="course,groups\nA,Y\nB,Yb", groups=YEAR, settings='[groups]\nclashes = "soft"')
    assert score(folder, "A,Mon,9:00", "B,Mon,9:00")["student_conflicts"] == 20


def test_a_sized_row_of_enrolments_is_a_group_that_may_clash(tables):
    folder = tables(courses="course\nA\nB", enrollments="student,size,courses\nY,25,A;B")
    assert sizes(folder) == {"A": 25, "B": 25}
    assert score(folder, "A,Mon,9:00", "B,Mon,9:00")["student_conflicts"] == 25


@pytest.mark.parametrize(("together", "conflicts"), [("CE", 12), ("EF", 3), ("CEF", 12 + 8 + 3)])
def test_electives_cost_their_expected_overlap(tables, together, conflicts):
    folder = tables(courses="course\nC\nE\nF", groups="group,size,courses,electives\nY,40,C,E:12;F:8")
    rows = [f"{name},Mon,{9 if name in together else 11}:00" for name in "CEF"]
    assert score(folder, *rows)["student_conflicts"] == conflicts


def test_rows_with_groups_are_not_alternatives(tables):
    problem = soft_tt.load(tables(courses="course,type,groups\nA,lab,Ya\nA,lab,Yb", groups=YEAR))
    assert [cls.size for cls in problem.classes] == [10, 20] and not problem.has_sections


@pytest.mark.parametrize(("size", "parts"), [(30, [30]), (20, [10, 20]), (12, [10, 10, 10])])
def test_a_group_splits_into_the_fewest_parts(tables, size, parts):
    folder = tables(
        courses="course,size" + f"\nA,{size}" * 3,
        groups=YEAR.replace("Y,,", "Y,,,A", 1).replace("parent", "parent,courses"),
    )
    assert sorted(party.crowd.students for party in soft_tt.load(folder).attendance.parties.values()) == parts


def test_a_preference_binds_only_its_group_or_student(tables):
    folder = tables(
        courses="course,groups\nA,Y\nB,Ya\nC,Yb\nD,",
        groups=YEAR,
        enrollments="student,course\nS,D",
        times=periods(2),
        preferences="group,student,start,end,penalty\nYa,,9:00,10:00,3\n,S,10:00,11:00,5",
    )
    assert [[*cls.times.values()] for cls in soft_tt.load(folder).classes] == [[3, 0], [3, 0], [0, 0], [0, 5]]


@pytest.mark.parametrize(
    ("groups", "message"),
    [
        ("group,parent\nA,B\nB,A", "column parent: group '"),
        ("group,parent\nA,A", "row 2, column parent: group 'A' is part of itself. Remove"),
        ("group,parent\nYear1,\nA,Yaer1", "row 3, column parent: group 'Yaer1' is not in"),
        ("group,size,electives\nY,10,K:11", "row 2, column electives: 11 take K, and group 'Y' has only 10."),
        ("group,size,electives\nY,10,K", "row 2, column electives: 'K' does not say how many"),
        ("group,size,courses\nY,10,Z", "row 2, column courses: course 'Z' is not in"),
        ("group,size\nY,10\nY,11", "row 3, column size: group 'Y' has the size 10"),
        ("group,size\nY,many", "row 2, column size: 'many' is not a whole number"),
        ("group,parent\nG0,\n" + "\n".join(f"G{n + 1},G{n}" for n in range(3000)), "limit of 12 levels"),
    ],
    ids=lambda text: text[:30],
)
def test_bad_groups_are_refused_where_they_are(tables, groups, message):
    text = refusal(tables(courses="course\nK", groups=groups))
    assert text.startswith("groups.csv, row") and message in text


def test_too_many_groups_are_refused_at_the_first_row_beyond(tables, monkeypatch):
    monkeypatch.setattr(limits, "GROUPS", 2)
    text = refusal(tables(courses="course\nK", groups="group,size\nA,1\nB,1\nC,1\nD,1"))
    assert "row 4, column group: 3 groups are more than the limit of 2" in text


def test_too_dense_a_web_of_parents_is_refused(tables, monkeypatch):
    monkeypatch.setattr(limits, "NESTED_PAIRS", 2)
    assert "limit of 2 pairs" in refusal(tables(courses="course\nK", groups="group,parent\nA,\nB,A\nC,B"))


def test_the_university_of_cohorts_has_the_timetable_that_it_was_built_around():
    script = ROOT / "scripts" / "make_university.py"
    subprocess.run([sys.executable, script, "made", "--lessons", "120"], check=True)
    shown = softtt("check", "made", "--timetable", "made/timetable.csv").stdout
    assert "(120 lessons) placed" in shown and len(soft_tt.load("made").groups) == 20


def test_check_shows_that_groups_were_read(tables):
    shown = squeezed(softtt("check", tables(courses="course,Cohort\nA,Y", groups=YEAR)).stdout)
    assert "Cohort groups Y" in shown and "groups.csv read as" in shown


def test_a_column_of_section_labels_is_not_taken_for_groups(tables):
    folder = tables(courses="course,Group\nA,1\nB,1", enrollments="student,course\nS,A")
    assert not soft_tt.load(folder).groups and "Head it groups" in warnings_of(folder)


def test_groups_that_add_up_past_the_limit_are_an_error_of_their_class(tables):
    folder = tables(courses="course,groups\nA,G;H", groups="group,size\nG,1000000\nH,1000000")
    assert "row 2: it has 2,000,000 students" in softtt("check", folder, status=2).output
