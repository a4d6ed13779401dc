"""The rule `may_overlap`, from the tables to the search, the diagnosis and other formats."""

import random
from pathlib import Path

import pytest

import soft_tt
from soft_tt.errors import InputError
from soft_tt.formats.itc2019 import reading, writing
from soft_tt.model.goal import Goal
from soft_tt.model.kinds import Kind
from soft_tt.model.parts import Group, Room
from soft_tt.model.problem import Problem
from soft_tt.model.rules import Rule
from soft_tt.model.timetable import Placement, Timetable
from soft_tt.scoring.assessment import assess
from soft_tt.scoring.shares import shares
from soft_tt.scoring.what_if import WhatIf
from soft_tt.solver.options import Watcher
from soft_tt.solver.sectioning_alone import seat_students
from tests.cohorts import at, lesson, saved
from tests.helpers import enrolments, periods, softtt, softtt_json, solved, squeezed

GROUP = "group,size\nY,10"
ONE_HOUR = {"times": periods(1)}
# None of these has a timetable until its two classes may overlap.
DOUBLE_BOOKINGS = {
    "instructor": ONE_HOUR | {"courses": "course,instructor\nA,T\nB,T"},
    "group": ONE_HOUR | {"courses": "course,groups\nA,Y\nB,Y", "groups": GROUP},
    "room": ONE_HOUR | {"courses": "course\nA\nB", "rooms": "room\nR"},
    "part of a room": ONE_HOUR
    | {"courses": "course,room\nA,Hall\nB,East", "rooms": "room,parent\nHall,\nEast,Hall"},
    "walk": {
        "courses": "course,instructor,groups,room\nA,T,Y,East\nB,T,Y,West",
        "groups": GROUP,
        "rooms": "room\nEast\nWest",
        "travel": "from,to,minutes\nEast,West,25",
        "times": periods(2),
    },
}


def permit(*rows):
    return "rule,classes\n" + "".join(f"may_overlap,{row}\n" for row in rows)


def permission(*names):
    return Rule(kind=Kind.MAY_OVERLAP, classes=names)


def at_once(problem, room=None):
    return Timetable({name: Placement(at("Mon", 9), room) for name in problem.class_by_id})


@pytest.mark.parametrize("method", ["auto", "anneal", "bnb"])
@pytest.mark.parametrize("case", DOUBLE_BOOKINGS)
def test_the_rule_allows_each_kind_of_double_booking(tables, case, method):
    files = DOUBLE_BOOKINGS[case]
    assert solved(tables(**files), "--method", method, status=1)["status"] == "infeasible"
    folder = tables(**files, rules=permit("A;B"))
    softtt("check", folder)
    assert solved(folder, "--method", method)["score"]["total"] == 0


@pytest.mark.parametrize("files", [{"rooms": "room\nR"}, {"courses": "course,instructor\nA,T\nB,T\nC,T"}])
def test_two_rows_do_not_permit_a_third_pair(tables, files):
    files = ONE_HOUR | {"courses": "course\nA\nB\nC"} | files
    assert solved(tables(**files, rules=permit("A;B", "B;C")), status=1)["status"] == "infeasible"
    assert solved(tables(**files, rules=permit("A;B;C")))["status"] == "optimal"


def test_the_classes_stay_free_to_move_apart(tables):
    folder = tables(
        courses="course,instructor\nA,T\nB,T",
        times=periods(2),
        enrollments=enrolments(A_B=3),
        rules=permit("A;B"),
    )
    assert len({cls["start"] for cls in solved(folder)["classes"]}) == 2


def test_a_soft_clash_of_a_group_is_free_and_that_of_an_enrolled_student_is_not():
    problem = Problem(
        groups=[Group(id="Y", size=10)],
        group_clashes="soft",
        classes=[lesson(name, groups=["Y"]) for name in "AB"],
        enrollments={"s": ["A", "B"]},
    )
    timetable = Timetable(at_once(problem).placements, {"A": ("s",), "B": ("s",)})
    assert assess(problem, timetable).score().student_conflicts == 11
    result = assess(problem.replace(rules=(permission("A", "B"),)), timetable)
    assert result.score().student_conflicts == shares(result).students_with_a_clash == 1


@pytest.mark.parametrize("clashes", ["hard", "soft"])
@pytest.mark.parametrize("section", ["B-1", "B-2"])
def test_a_group_is_seated_in_the_section_that_may_overlap(clashes, section):
    nine = {at("Mon", 9): 0}
    problem = Problem(
        groups=[Group(id="Y", size=10, courses=["A", "B"])],
        group_clashes=clashes,
        classes=[lesson(name, times=nine) for name in ("A", "B-1", "B-2")],
        rules=[permission("A", section)],
    )
    found = [soft_tt.solve(problem, method=name, workers=1, iterations=20_000) for name in ("anneal", "bnb")]
    for timetable in [*(one.timetable for one in found), seat_students(problem, at_once(problem), Watcher())]:
        result = assess(problem, timetable)
        assert (list(timetable.parties), result.is_valid, result.score().total) == ([section], True, 0)


@pytest.mark.parametrize(("kind", "is_valid"), [(Kind.SAME_ATTENDEES, True), (Kind.NO_OVERLAP, False)])
def test_a_stated_no_overlap_still_holds(kind, is_valid):
    problem = Problem(
        classes=[lesson(name, times={at("Mon", 9): 0}) for name in "AB"],
        rules=[permission("A", "B"), Rule(kind=kind, classes=("A", "B"))],
    )
    assert assess(problem, at_once(problem)).is_valid == is_valid
    assert soft_tt.solve(problem, workers=1, iterations=20_000).is_complete == is_valid


@pytest.mark.parametrize(
    ("days", "pairs", "is_valid"),
    [
        ("Mon Mon Tue", [], False),
        ("Mon Mon Tue", ["12"], True),
        ("Mon Tue Mon", ["12"], False),
        # Four lessons in three days must use every day, unless more than one pair may overlap.
        ("Mon Mon Tue Tue", ["12"], False),
        ("Mon Mon Tue Tue", ["12", "34"], True),
    ],
)
def test_lessons_that_may_overlap_may_share_a_day(days, pairs, is_valid):
    names = [f"A#{number}" for number in range(1, len(days.split()) + 1)]
    rules = [permission(f"A#{a}", f"A#{b}") for a, b in pairs]
    problem = Problem(classes=list(map(lesson, names)), rules=rules)
    places = {name: Placement(at(day, 9), None) for name, day in zip(names, days.split())}
    assert assess(problem, Timetable(places)).is_valid == is_valid


def test_a_class_stands_for_all_its_lessons(tables):
    problem = soft_tt.load(tables(courses="course,lessons\nA,2x60\nB,2x60", rules=permit("A;B#2")))
    assert problem.partners == {"A#1": {"A#2", "B#2"}, "A#2": {"A#1", "B#2"}, "B#2": {"A#1", "A#2"}}


def test_the_rule_takes_no_penalty_and_no_window(tables):
    courses = "course\nA\nB"
    problem = soft_tt.load(tables(courses=courses, rules="rule,classes,penalty\nmay_overlap,A;B,3"))
    assert problem.rules[0].penalty is None and "is a permission" in problem.warnings[0]
    with pytest.raises(InputError, match="may_overlap takes no window"):
        soft_tt.load(tables(courses=courses, rules="rule,classes,days\nmay_overlap,A;B,Mon"))


@pytest.mark.parametrize("keep", [[], ["--keep", "times"], ["--keep", "rooms"]])
def test_a_double_booked_timetable_is_valid_and_can_be_resumed(tables, keep):
    files = {
        "courses": "course,lessons,instructor,groups\nA,2x50,T,Y\nB,1x50,T,\nC,1x50,,Y\nD,1x50,,",
        "groups": GROUP,
        "rooms": "room\nR",
        "times": periods(1) + "Tue,9:00,9:50\n",
    }
    rows = "A#1,Mon", "A#2,Mon", "B,Mon", "C,Tue", "D,Tue"
    Path("old.csv").write_text("class,days,start,room\n" + "".join(f"{row},9:00,R\n" for row in rows))
    softtt("check", tables(**files), "--timetable", "old.csv", status=1)
    folder = tables(**files, rules=permit("A#1;A#2", "A#1;B", "A#2;B", "C;D"))
    assert softtt_json("check", folder, "--timetable", "old.csv", "--format", "json")["score"]["total"] == 0
    solution = solved(folder, "--resume", "old.csv", *keep)
    assert [cls["days"] for cls in solution["classes"]] == [["Mon"]] * 3 + [["Tue"]] * 2


def test_the_bound_does_not_price_a_room_that_may_be_shared(tables):
    files = {"courses": "course\nA\nB\nC", "rooms": "room\nR"}
    files["times"] = "days,start,end,penalty\nMon,9:00,9:50,0\nMon,10:00,10:50,7\nMon,11:00,11:50,7"
    alone, sharing = (
        solved(tables(**files, **more), "--method", "anneal")["score"]
        for more in ({}, {"rules": permit("A;B")})
    )
    assert alone["total"] == 2 * sharing["total"] > 0
    assert sharing["lower_bound"] <= sharing["total"]


def test_hours_are_still_counted_for_the_classes_that_may_not_overlap(tables):
    courses = "course,instructor\n" + "".join(f"C{number},T\n" for number in range(8))
    folder = tables(courses=courses, times=periods(6), rules=permit("C0;C1"))
    assert "Instructor T" in squeezed(softtt("check", folder, status=1).stdout)
    softtt("check", tables(courses=courses, times=periods(6), rules=permit("C0;C1", "C2;C3")))


def test_a_deeper_cause_does_not_blame_classes_that_may_overlap(tables):
    rules = permit("A;B") + "same_start,A;B\nprecedence,C;D\nprecedence,D;E\nprecedence,E;C\n"
    courses = "course,instructor\nA,T\nB,T\nC,\nD,\nE,"
    reasons = solved(tables(courses=courses, times=periods(5), rules=rules), status=1)["reasons"]
    assert reasons[0].startswith("3 classes") and "instructor" not in reasons[1]


def test_reports_allow_the_move_and_count_a_shared_room_once():
    fields = {"rooms": {"R": 0}, "instructors": ["T"], "times": {at("Mon", 9): 0, at("Mon", 10): 0}}
    problem = Problem(
        rooms=[Room(id="R")], classes=[lesson(name, **fields) for name in "AB"], rules=[permission("A", "B")]
    )
    result = assess(problem, at_once(problem, "R"))
    assert shares(result).room_occupancy == 0.5
    what_if, later = WhatIf(result, Goal()), Placement(at("Mon", 10), "R")
    assert not any(outcome.faults for outcome in what_if.best_at_each_time("A"))
    assert not what_if.outcome({"A": later, "B": later}).faults


def taught_by_one(**fields):
    times = {at(day, hour): 0 for day in ("Mon", "Tue") for hour in (8, 9, 10)}
    classes = [lesson(name, instructors=["T"], times=times, **fields) for name in ("A#1", "A#2", "B", "C")]
    rules = [permission("A#1", "A#2"), permission("A#2", "B")]
    return Problem(rooms=[Room(id="R")], classes=classes, rules=rules)


def test_itc_2019_states_the_rule_where_no_room_is_shared():
    ours, chance, verdicts = taught_by_one(), random.Random(0), set()
    theirs = reading.read_problem(writing.write_problem(ours), "p.xml")
    for _ in range(300):
        places = {cls.id: Placement(chance.choice(list(cls.times)), None) for cls in ours.classes}
        a, b = (assess(side, Timetable(places)).is_valid for side in (ours, theirs))
        assert a == b
        verdicts.add(a)
    assert verdicts == {True, False}
    with pytest.raises(InputError, match=r"may_overlap for classes that could share a room \(A#1 with A#2"):
        writing.write_problem(taught_by_one(rooms={"R": 0}))


def test_tables_and_json_keep_the_rule_and_fet_says_that_it_cannot():
    problem = taught_by_one()
    solution = saved(problem, soft_tt.solve(problem, workers=1, iterations=20_000).timetable)
    softtt("convert", solution, "--to", "csv", "-o", "out")
    assert (
        soft_tt.load("out").partners == soft_tt.load_solution(solution).problem.partners == problem.partners
    )
    assert "may_overlap" in softtt("export", solution, "-o", "locked.fet").stderr
