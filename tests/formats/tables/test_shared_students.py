"""Baskets of electives, and subgroups that add up to more than their parent."""

from pathlib import Path

import pytest

import soft_tt
from soft_tt.formats import json_files
from tests.formats.tables.reading import refusal, score, warnings_of
from tests.helpers import periods, softtt, solved, squeezed

COURSES = "course\nA\nB\nC\nD"
BASKETS = "group,size,electives\nY,40,A:25|B:15;C:20|D:20"


def conflicts(folder, together):
    rows = [f"{name},Mon,{9 if name in together else 11 + number}:00" for number, name in enumerate("ABCD")]
    return score(folder, *rows)["student_conflicts"]


def subgroups(*sizes):
    rows = [f"Y{course},{size},Y,{course}" for course, size in zip("ABCD", sizes)]
    return "\n".join(["group,size,parent,courses", "Y,40,,", *rows])


def again(folder):
    softtt("convert", folder, "--to", "csv", "-o", "again")
    return Path("again")


@pytest.mark.parametrize("groups", [BASKETS, subgroups(25, 15, 20, 20)], ids=["baskets", "subgroups"])
def test_only_choices_that_one_student_can_combine_clash(tables, groups):
    folder = tables(courses=COURSES, groups=groups)
    for source in (folder, again(folder)):
        assert [conflicts(source, pair) for pair in ("AB", "CD", "AC", "BD")] == [0, 0, 13, 8]
    assert soft_tt.load(folder).groups[0].baskets == soft_tt.load("again").groups[0].baskets


@pytest.mark.parametrize("groups", [BASKETS, subgroups(25, 15, 20, 20)], ids=["baskets", "subgroups"])
@pytest.mark.parametrize("courses", [COURSES, "course,size\nA,15\nA,15\nB,\nC,\nD,"], ids=["whole", "split"])
def test_the_search_puts_alternatives_side_by_side(tables, groups, courses):
    solution = solved(tables(courses=courses, groups=groups, times=periods(2)))
    starts = {cls["course"]: cls["start"] for cls in solution["classes"]}
    assert solution["score"]["total"] == 0
    assert starts["A"] == starts["B"] != starts["C"] == starts["D"]


@pytest.mark.parametrize("groups", [BASKETS, subgroups(25, 15, 20, 20)], ids=["baskets", "subgroups"])
@pytest.mark.parametrize(("hours", "hurt"), [((9, 9, 9, 9), 40), ((9, 11, 9, 11), 21), ((9, 11, 9, 13), 13)])
def test_each_student_of_the_year_counts_once(tables, groups, hours, hurt):
    rows = [f"{name},Mon,{hour}:00" for name, hour in zip("ABCD", hours)]
    Path("given.csv").write_text("\n".join(["class,days,start", *rows]))
    shown = softtt("check", tables(courses=COURSES, groups=groups), "--timetable", "given.csv").stdout
    assert f"Students with a clash {hurt} of 40" in squeezed(shown)


@pytest.mark.parametrize(
    ("cell", "baskets"),
    [
        ('"A = 25 | B = 15, C:20"', [("A", "B")]),
        ('"A:25|\nB:15\nC:20"', [("A", "B")]),
        ("A:25|B:15;A:25|C:10", [("A", "B"), ("A", "C")]),
        ("X|Z:5;A:1", []),
        ("A:1|X|Z:5", [("A", "X|Z")]),
    ],
)
def test_baskets_are_read_as_people_write_them(tables, cell, baskets):
    folder = tables(courses=f"{COURSES}\nX|Z", groups=f"group,size,electives\nY,40,{cell}")
    for source in (folder, again(folder)):
        assert list(soft_tt.load(source).groups[0].baskets) == baskets


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (",A:25|B:16", "electives: 41 take one of A and B, and group 'Y' has only 40"),
        (",A|B:15", "electives: 'A' does not say how many take it. Write it like ART1:12|MUS1:8"),
        (",A:5|A:5", "electives: A is named twice"),
        (",A:5|B:5;A:6|C:5", "electives: A is named twice for group 'Y'. Give it the same number"),
        (",A:5|Q:5", "electives: course 'Q' is not in"),
        ("A|B,", "courses: 'A|B' is a choice"),
    ],
)
def test_bad_baskets_are_refused(tables, cells, message):
    folder = tables(courses=COURSES, groups=f"group,size,courses,electives\nY,40,{cells}")
    assert f"groups.csv, row 2, column {message}" in refusal(folder)


def test_an_elective_whose_row_names_the_group_is_pointed_out(tables):
    folder = tables(courses="course,groups\nA,Y\nB,\nC,\nD,", groups=BASKETS)
    assert "all of group 'Y' attends A, since courses.csv, row 2 names it" in warnings_of(folder)


@pytest.mark.parametrize(
    ("sizes", "shared"), [((30, 30), 20), ((20, 20, 20), 7), ((14, 14, 13), 0), ((20, 20), 0), ((40, 9), 9)]
)
def test_subgroups_share_their_part_of_the_surplus(tables, sizes, shared):
    folder = tables(courses=COURSES, groups=subgroups(*sizes))
    assert conflicts(folder, "AB") == shared
    assert ("are estimated" in warnings_of(folder)) == (sum(sizes) > 40)


def test_sharing_reaches_the_subgroups_of_subgroups(tables):
    groups = "group,size,parent,courses\nY,40,,\nP,40,Y,\nQ,40,Y,\nPa,30,P,A\nPb,10,P,B\nQc,20,Q,C\nQd,20,Q,D"
    folder = tables(courses=COURSES, groups=groups)
    assert [conflicts(folder, pair) for pair in ("AB", "AC", "BD")] == [0, 15, 5]


def test_subgroups_for_each_combination_leave_nothing_to_estimate(tables):
    groups = subgroups(20, 20, 20, 20) + "\nAC,20,YA;YC,\nBD,20,YB;YD,"
    folder = tables(courses=COURSES, groups=groups)
    assert conflicts(folder, "AD") == 0 and not warnings_of(folder)
    assert score(folder, "A,Mon,9:00", "C,Mon,9:00", "B,Tue,9:00", "D,Wed,9:00") is None


def test_a_stored_problem_that_estimates_nothing_keeps_its_total(tables):
    problem = soft_tt.load(tables(courses=COURSES, groups=subgroups(30, 30)))
    Path("stored.json").write_bytes(
        json_files.write_problem(problem).replace(b',"shares_students":true', b"")
    )
    assert conflicts(Path("stored.json"), "AB") == conflicts(again("stored.json"), "AB") == 0
    assert "clashes between them are not checked" in warnings_of("again")
