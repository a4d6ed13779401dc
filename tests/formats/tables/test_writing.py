from pathlib import Path

import pytest

import soft_tt
from soft_tt.formats import json_files
from soft_tt.model.ordering import without_stages
from soft_tt.model.parts import Group, Room, Term
from soft_tt.model.problem import Problem
from soft_tt.model.rules import Rule
from tests.cohorts import lesson
from tests.helpers import softtt
from tests.random_problems import random_problem

_OWN = {"source", "ruled_out", "dead_end", "id_is_given", "closed"}  # where things were stated


def converted(problem):
    Path("p.json").write_bytes(json_files.write_problem(problem))
    return softtt("convert", "p.json", "--to", "csv", "-o", "out").stderr, soft_tt.load("out")


def fields(items, *others):
    return [item.model_dump(exclude=_OWN.union(others)) for item in items]


@pytest.mark.parametrize("seed", [2, 3, 6, 7, 10, 11])
def test_every_field_is_kept(seed):
    problem = random_problem(seed, classes=9, times=4, rooms=4, students=6, rules=12)
    labels = {"day_labels": ("Luni", 'a "b"'), "hour_labels": {480: "I"}, "count_weeks": "teaching"}
    problem = problem.replace(term=problem.term.model_copy(update=labels))
    _, back = converted(problem)
    assert (back.term, back.weights, back.pause) == (problem.term, problem.weights, problem.pause)
    assert fields(back.classes, "seats") == fields(problem.classes, "seats")
    for part in ("groups", "rooms"):
        assert fields(getattr(back, part)) == fields(getattr(problem, part))
    assert fields(back.rules) == fields(
        some for rule in problem.rules for some in without_stages(problem, rule)
    )


def test_the_tables_are_those_that_a_person_would_write(tables):
    folder = tables(
        courses="course,lessons,instructor,groups,days\nA,2x60+120,T,Y,\nB,,U,Y,TBA\nC,60,U,Y,",
        groups="group,size\nY,30",
        preferences="instructor,days,penalty\nT,Fri,prohibited",
        rules="rule,each,penalty\nmax_days(3),instructor,2",
    )
    softtt("convert", folder, "--to", "csv", "-o", "out")
    courses, preferences, rules = (
        Path(f"out/{name}.csv").read_text().splitlines() for name in ("courses", "preferences", "rules")
    )
    assert courses[:2] == [
        "course,class,groups,size,lessons,duration,instructor,days",
        "A,A,Y,30,2x60+1x120,,T,",
    ]
    assert preferences[1:] == ["A#1;A#2,Fri,08:00,18:00,prohibited"]
    assert rules == ["rule,each,penalty", "max_days(3),instructor,2"]
    assert [item.id for item in soft_tt.load("out").unscheduled] == ["B"]


def test_one_rule_for_several_groups_is_one_row():
    rules = [Rule(kind="max_days", args=[1], classes=[name], subject=f"group {name}") for name in "AB"]
    groups = [Group(id=name, size=5) for name in "ABC"]
    converted(Problem(groups=groups, classes=[lesson(name, groups=[name]) for name in "ABC"], rules=rules))
    assert Path("out/rules.csv").read_text() == "rule,each,group,penalty\nmax_days(1),group,A;B,required\n"


def test_names_that_a_table_would_misread_are_changed_and_said():
    problem = Problem(
        term=Term(),
        groups=[Group(id="1a", size=3), Group(id="1A", size=4), Group(id="x;y", size=5)],
        rooms=[Room(id="none")],
        classes=[
            lesson("A", groups=["1a"], instructors=["Staff"], rooms={"none": 0}),
            lesson("B", groups=["1A", "x;y"], instructors=["Lee, Ann", "Ann Lee"]),
        ],
    )
    said, back = converted(problem)
    assert "'1A' is now '1A (2)'" in said and len(back.teaching) == 3
    assert [(cls.groups, cls.rooms) for cls in back.classes] == [
        (("1a",), {"none (2)": 0}),
        (("1A (2)", "x,y"), None),
    ]


def test_itc_2007_files_keep_their_choices_and_rules(shared):
    original = soft_tt.load(min((shared / "data" / "itc2007").glob("*.ctt")))
    _, back = converted(original)
    assert fields(back.classes) == fields(original.classes)
    assert sorted(map(str, fields(back.rules))) == sorted(map(str, fields(original.rules)))
