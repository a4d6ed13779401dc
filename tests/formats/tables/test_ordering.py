"""The order that precedence, back_to_back and min_gap_after take from a row."""

from itertools import permutations, product
from pathlib import Path

import pytest

import soft_tt
from soft_tt.formats import json_files
from soft_tt.model.rules import Rule
from tests.formats.tables.reading import score, warnings_of
from tests.helpers import softtt, solved

DAYS = ("Mon", "Tue", "Wed", "Thu")
GROUPS = "group,size,parent\nY,,\nYa,10,Y\nYb,10,Y"
PARALLEL = "course,class,type,groups\nK,La,lab,Ya\nK,Lb,lab,Yb\nK,T,talk,Y"
LESSONS = "course,class,type,lessons,groups\nK,D,drill,2x50,Y\nK,T,talk,2x50,Y"


def penalty(folder, **places):
    """`T_1="Mon,9:00"` places the lesson T#1."""
    result = score(folder, *(f"{name.replace('_', '#')},{place}" for name, place in places.items()))
    return result and result["rule_penalty"]


@pytest.mark.parametrize("each", ["course", "group", ""])
@pytest.mark.parametrize("rows", [*permutations("abc")][::2])
def test_precedence_takes_the_order_of_its_types(tables, rows, each):
    folder = tables(
        courses="course,class,type,groups\n" + "\n".join(f"K,{kind.upper()},{kind},Y" for kind in rows),
        groups="group,size\nY,10",
        rules=f"rule,each,type,penalty\nprecedence,{each},b;c;a,1",
    )
    assert penalty(folder, B="Mon,9:00", C="Tue,9:00", A="Wed,9:00") == 0
    assert penalty(folder, B="Wed,9:00", C="Tue,9:00", A="Mon,9:00") == 3
    assert not warnings_of(folder)


@pytest.mark.parametrize(
    ("rule", "good", "bad"),
    [
        ("precedence", "Tue,9:00", "Mon,8:00"),
        ("back_to_back(10)", "Mon,10:00", "Mon,8:00"),
        ("min_gap_after(60)", "Mon,11:00", "Mon,10:00"),
    ],
)
def test_parallel_classes_follow_the_type_before_and_not_each_other(tables, rule, good, bad):
    folder = tables(
        courses=PARALLEL, groups=GROUPS, rules=f"rule,each,type,penalty\n{rule},course,talk;lab,1"
    )
    assert penalty(folder, T="Mon,9:00", La=good, Lb=good) == 0
    assert penalty(folder, T="Mon,9:00", La=good, Lb=bad) == 1


def test_back_to_back_keeps_to_each_stream(tables):
    folder = tables(
        courses="course,class,type,groups\nK,La,lab,Ya\nK,Lb,lab,Yb\nK,Ta,talk,Ya\nK,Tb,talk,Yb",
        groups=GROUPS,
        rules="rule,each,type,penalty\nback_to_back(10),course,talk;lab,1",
    )
    assert penalty(folder, Ta="Mon,9:00", La="Mon,10:00", Tb="Tue,9:00", Lb="Tue,10:00") == 0
    assert penalty(folder, Ta="Mon,9:00", Lb="Mon,10:00", Tb="Tue,9:00", La="Tue,10:00") == 2


def test_a_list_of_courses_orders_only_the_courses(tables):
    folder = tables(
        courses=f"{PARALLEL}\nM,M,,", groups=GROUPS, rules="rule,course,penalty\nprecedence,M;K,1"
    )
    assert penalty(folder, M="Mon,9:00", T="Tue,9:00", La="Wed,9:00", Lb="Wed,9:00") == 0
    assert penalty(folder, M="Thu,9:00", T="Tue,9:00", La="Wed,9:00", Lb="Wed,9:00") == 3


def test_classes_that_are_listed_keep_their_order_though_of_one_type(tables):
    folder = tables(courses=PARALLEL, groups=GROUPS, rules="rule,classes,penalty\nprecedence,T;Lb;La,1")
    assert penalty(folder, T="Mon,9:00", La="Tue,9:00", Lb="Wed,9:00") == 1


@pytest.mark.parametrize("cells", ["T;D,,", ",course,talk;drill", ",group,talk;drill"])
def test_a_class_first_meets_at_whichever_lesson_is_earliest(tables, cells):
    folder = tables(
        courses=LESSONS,
        groups="group,size\nY,10",
        rules=f"rule,classes,each,type,penalty\nprecedence,{cells},1",
    )
    softtt("convert", folder, "--to", "csv", "-o", "again")
    for week, source in product([*permutations(range(4))][::2], (folder, Path("again"))):
        places = {name: f"{DAYS[day]},9:00" for name, day in zip(("T_1", "T_2", "D_1", "D_2"), week)}
        assert penalty(source, **places) == sum(day < min(week[:2]) for day in week[2:])


def test_the_search_lets_the_second_lesson_be_the_first_meeting(tables):
    folder = tables(
        courses="course,class,days,duration\nK,T,Thu,50\nK,T,,50\nM,D,Tue,50",
        times="days,start,end\n" + "\n".join(f"{day},9:00,9:50" for day in DAYS),
        preferences="class,days,penalty\nT,Mon,3",
        rules="rule,classes\nprecedence,T;D",
    )
    solution = solved(folder)
    assert {cls["class"]: cls["days"] for cls in solution["classes"]}["T#2"] == ["Mon"]
    assert (solution["status"], solution["score"]["total"]) == ("optimal", 3)


def test_a_stored_rule_on_every_lesson_keeps_its_meaning_as_tables(tables):
    problem = soft_tt.load(tables(courses=LESSONS, groups="group,size\nY,10"))
    rule = Rule(kind="precedence", classes=("D#1", "D#2", "T#1", "T#2"), penalty=1, subject="course K")
    Path("stored.json").write_bytes(json_files.write_problem(problem.replace(rules=(rule,))))
    softtt("convert", "stored.json", "--to", "csv", "-o", "again")
    for source in (Path("stored.json"), Path("again")):
        assert penalty(source, D_1="Mon,9:00", T_1="Tue,9:00", D_2="Wed,9:00", T_2="Thu,9:00") == 1


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ("precedence,,course,", "is given no order, so it takes that of the rows"),
        ("back_to_back(10),,group,", "is given no order"),
        ("precedence,,,talk;lab", "from each talk to each lab, even of another course"),
        ("precedence,,course,lab", "orders nothing here"),
        ("precedence,La;T,,talk;lab", "the classes' order holds"),
        (
            "same_days,T;M,,",
            "also holds between those of one class. Name the lessons that it is for, like M#1",
        ),
    ],
)
def test_an_order_that_may_not_be_meant_is_pointed_out(tables, cells, message):
    courses = PARALLEL.replace("groups", "groups,lessons") + "\nM,M,lab,,2x50"
    assert message in warnings_of(
        tables(courses=courses, groups=GROUPS, rules=f"rule,classes,each,type\n{cells}")
    )
