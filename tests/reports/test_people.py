import csv
import random

import pytest
from python_calamine import CalamineWorkbook

from soft_tt.model.parts import Group, Room, Term
from soft_tt.model.problem import Problem
from soft_tt.model.rules import Rule
from soft_tt.model.times import Time
from soft_tt.model.timetable import Placement, Timetable
from soft_tt.reports.html import render_page
from soft_tt.reports.json_and_csv import as_json, violations
from soft_tt.reports.selection import select
from soft_tt.reports.sheets import render_workbook
from soft_tt.reports.week import attending
from soft_tt.scoring.lunch import dates_without_lunch, lunches_of
from soft_tt.scoring.rules.dates import date_excess
from tests.cohorts import at, lesson, moved, report_of, saved, year
from tests.helpers import softtt, softtt_json, squeezed
from tests.random_problems import every_sectioning, random_problem


def random_report(seed):
    problem, chance = random_problem(seed, classes=7, rules=8), random.Random(seed)
    places = {
        cls.id: Placement(chance.choice(list(cls.times)), chance.choice(list(cls.room_choices)))
        for cls in problem.classes
        if chance.random() < 0.9
    }
    return report_of(problem, Timetable(places, *next(every_sectioning(problem))))


@pytest.mark.parametrize("seed", range(60))
def test_the_parts_and_the_rows_add_up_to_the_total(seed):
    report = random_report(seed)
    rows = sum(row[6] or 0 for row in violations(report)[1:])
    assert rows == sum(as_json(report)["parts"].values()) == report.solution.score.total
    if seed < 12:
        assert b"Total cost" in render_page(report)
        assert render_workbook(report, select(report.result, {})).startswith(b"PK")


@pytest.mark.parametrize("seed", range(30))
def test_a_missed_lunch_is_what_the_rule_counts(seed):
    result = random_report(seed).result
    problem, places, weeks = result.problem, result.timetable.placements, result.weeks
    rule = Rule(kind="lunch", args=[20 + 3 * seed], classes=[], window=Time(3, 550, 700, 1 + seed % 2 * 6))
    lunches = lunches_of(problem.replace(rules=(rule,)), weeks)
    attended = (
        [places[n] for n in week.classes if n in places and rule.counts(places[n].time)] for week in weeks
    )
    expected = [date_excess(problem, rule, own) for own in attended]
    assert dates_without_lunch(problem, places, weeks, lunches).tolist() == expected


def test_the_figures_count_the_members_of_groups():
    file = saved(*year())
    data = softtt_json("report", file, "--format", "json")
    assert data["worst_weeks"] == [
        {"who": "group Yb", "students": 20, "idle_hours": 4.5, "days_without_lunch": 0},
        {"who": "group Ya", "students": 10, "idle_hours": 1.5, "days_without_lunch": 1},
    ]
    text = squeezed(softtt("report", file).stdout)
    for phrase in (
        "Students with a clash 0 of 30",
        "Total cost 225 penalty points",
        "idle time 210 105 hours a week of waiting between classes (105 x 2)",
        "missing seats 15 1 class in too small a room (5 seats x 3)",
        "Students without lunch 10 on some day (33.3%); 30 min in 11:30-14:00",
        "M#1 Hall 25 5 5",
        "Unscheduled classes 1 Thesis",
    ):
        assert phrase in text
    assert "0 of 0" not in text


def test_each_group_has_the_lunch_of_its_own_rule():
    problem, timetable = year()
    rules = [
        Rule(kind="lunch", args=[60], classes=[], each="group", people=[name], window=window, penalty=1)
        for name, window in (("Ya", at("Sun", 14)), ("Yb", at("Mon", 14)))
    ]
    assert report_of(problem.replace(rules=rules), timetable).people.without_lunch == 20


def test_students_with_a_clash_include_groups_and_electives():
    groups = [
        Group(id="X", size=9, courses=["A", "B"]),
        Group(id="Y", size=20, courses=["A"], electives={"B": 4}),
    ]
    problem = Problem(classes=[lesson("A"), lesson("B")], groups=groups, group_clashes="soft")
    shares = report_of(problem, Timetable(dict.fromkeys("AB", Placement(at("Mon", 8), None)))).shares
    assert (shares.students_with_a_clash, shares.students) == (13, 29)


@pytest.mark.parametrize("penalty", [2, None])
def test_a_rule_broken_for_many_is_one_line_and_names_no_student_in_the_page(penalty):
    students = tuple(f"pupil{number}" for number in range(40))
    problem = Problem(
        classes=[lesson(name, 180, size=40) for name in "AB"],
        enrollments={name: ["AB"[number % 2]] for number, name in enumerate(students)},
        rules=[Rule(kind="max_day_load", args=[175], classes=[], each="student", penalty=penalty)],
    )
    places = dict.fromkeys("AB", Placement(at("Mon", 11, 180), None))
    report = report_of(problem, Timetable(places, {"A": students[::2], "B": students[1::2]}))
    (row,) = violations(report)[1:]
    assert "max_day_load(175) for 40 students" in row[7] and row[6] == (80 if penalty else "")
    if penalty:
        assert "pupil39" in softtt("report", saved(problem, report.result.timetable), "--all").stdout
    assert b"pupil" not in render_page(report) and b"student pupil0" in render_page(report, True)


def test_a_group_selects_its_own_its_parents_and_its_subgroups_classes():
    file = saved(*year())
    for group, classes in (("ya", ["M#1", "M#2", "P-1"]), ("Y", ["M#1", "M#2", "P-1", "P-2"])):
        assert [
            row.split(",")[0] for row in softtt("export", file, "--group", group).stdout.split()[1:]
        ] == classes
    assert "Sun │ Mon │ Tue │ Wed │ Thu │ ├" in squeezed(softtt("report", file, "--group", "Y").stdout)
    text = squeezed(softtt("explain", file, "P", "--group", "Yb", "--all").stdout)
    assert text.startswith("P-2") and "Attended by Yb" in text and "group Yb has M#2 and P-2 at once" in text
    assert "Name one of M#1 and M#2" in softtt("explain", file, "M", status=2).stderr


def test_the_workbook_has_each_groups_week_and_all_rooms():
    softtt("export", saved(*year()), "-o", "book.xlsx")
    book = CalamineWorkbook.from_path("book.xlsx")
    groups, rooms = (book.get_sheet_by_name(name).to_python() for name in ("By group", "All rooms"))
    assert (
        groups[0][2:4] == ["Sun", "Mon"]
        and ["Y", "11:00", "P-1\nto 14:00, East, Ya", "", "", "", ""] in groups
    )
    assert rooms[:3] == [
        ["day", "room", "08:00", "11:00", "14:00"],
        ["Sun", "Hall", "M#1\n08:00-09:00", "(P-1 in East)", ""],
        ["Sun", "East", "(M#1 in Hall)", "P-1\n11:00-14:00", ""],
    ]
    assert book.sheet_names[-4:] == ["Summary", "Missing seats", "Worst weeks", "Unscheduled"]


def test_a_part_of_a_group_goes_by_its_subgroups():
    groups = [
        Group(id="Y", courses=["S"]),
        *(Group(id=name, size=size, parents=["Y"]) for name, size in (("Ya", 20), ("Yb", 25))),
    ]
    problem = Problem(classes=[lesson("S-1"), lesson("S-2")], groups=groups)
    seats = {party.first_way[0]: (name,) for name, party in problem.attendance.parties.items()}
    report = report_of(problem, Timetable(dict.fromkeys(seats, Placement(at("Mon", 8), None)), {}, seats))
    assert sorted(attending(report, name) for name in seats) == [["Ya"], ["Yb"]]


def test_explain_tells_how_idle_hours_change():
    text = squeezed(softtt("explain", saved(*year()), "P-2", "--all").stdout)
    assert "Tue 08:00-11:00 in Lab -180 idle hours -90" in text


def test_like_lessons_are_not_offered_each_others_place():
    swaps = softtt_json("explain", saved(*year()), "M#1", "--format", "json")["swaps"]
    assert [[(move["days"], move["room"]) for move in swap["changes"]] for swap in swaps] == [
        [(["Mon"], "Hall"), (["Sun"], "Lab")]
    ]


def test_an_unscheduled_class_can_be_asked_for():
    file = saved(*year())
    assert "Unscheduled: Thesis" in softtt("report", file, "--course", "Thesis").stdout
    assert "Unscheduled" not in softtt("report", file, "--course", "M").stdout
    assert "no row is written for Thesis" in softtt("export", file).stderr
    assert "Thesis is unscheduled" in softtt("explain", file, "Thesis", status=2).stderr


def test_a_class_of_unsized_groups_is_listed_with_its_seats():
    problem = Problem(classes=[lesson("A", groups=["G"], seats=25)], groups=[Group(id="G")])
    (row,) = csv.DictReader(softtt("export", saved(problem, Timetable())).stdout.splitlines())
    assert row["students"] == "25"


def test_a_divided_room_is_as_full_as_its_parts():
    times = {at("Mon", 8): 0, at("Mon", 9): 0}
    rooms = [Room(id="Hall"), Room(id="East", parents=["Hall"]), Room(id="West", parents=["Hall"])]
    classes = [lesson(name, times=times, rooms={"Hall": 0, "East": 0}) for name in "AB"]
    places = {"A": Placement(at("Mon", 8), "Hall"), "B": Placement(at("Mon", 9), "East")}
    assert report_of(Problem(rooms=rooms, classes=classes), Timetable(places)).shares.room_occupancy == 0.75


def test_a_class_that_lost_its_place_is_counted():
    problem, old = year()
    new = Timetable({name: place for name, place in old.placements.items() if name != "P-1"})
    assert "1 lesson that had a place has none" in report_of(problem, new, resume=old).solution.moved[0]


@pytest.mark.parametrize(
    ("names", "span"),
    [
        ("8 9", "08:00-10:00"),
        ("8-9 9-10", "08:00-10:00"),
        ("08h 09h", "08:00-10:00"),
        ("1 2", "1 (2 periods)"),
    ],
)
def test_hours_that_are_named_by_the_clock_have_ends(names, span):
    assert Term(hour_labels=dict(zip((480, 540), names.split()))).span(at("Mon", 8, 120)) == span


def test_named_days_and_periods_are_used_and_have_no_lunch_hour():
    time = at("Mon", 9, 120, weeks=2)
    term = Term(weeks=2, day_labels=[f"D{n}" for n in range(8)], hour_labels={540: "first", 600: "second"})
    problem = Problem(term=term, classes=[lesson("A", times={time: 0}, groups=["G"])], groups=[Group(id="G")])
    report = report_of(problem, Timetable({"A": Placement(time, None)}))
    assert report.when("A") == "D7 first (2 periods)"
    assert [row[0] for row in report.comforts] == ["Idle hours a week"]


def test_diff_names_the_groups_and_ignores_lessons_that_only_swapped():
    problem, old = year()
    new = moved(old, M_1=old.placements["M#2"], M_2=old.placements["M#1"], P_2=(at("Tue", 8, 180), "Lab"))
    found = softtt_json(
        "diff", saved(problem, old, "a.json"), saved(problem, new, "b.json"), "--format", "json"
    )
    assert [move["class"] for move in found["moved"]] == ["P-2"] and not found["renamed"]
    assert found["groups_affected"] == ["Y", "Yb"]


@pytest.mark.parametrize("option", ["resume", "previous"])
def test_before_and_after(option):
    problem, old = year()
    new = moved(old, M_1=(at("Sun", 8), "Lab"), P_2=(at("Tue", 8, 180), "Lab"))
    file = saved(problem, new, **{option: old})
    text = squeezed(softtt("report", file).stdout)
    assert "idle time 210 30 -180 missing seats 15 0 -15 total 225 30 -195" in text
    move = (
        "Hall to Lab, on Sun" if option == "resume" else "Sun 08:00-09:00 in Hall to Sun 08:00-09:00 in Lab"
    )
    assert "2 lessons moved" in text and f"M#1: from {move}" in text
    assert "Before and after" in softtt("report", file, "--format", "html").stdout
    softtt("export", file, "-o", "book.xlsx")
    moves = CalamineWorkbook.from_path("book.xlsx").get_sheet_by_name("Moved").to_python()[1:]
    assert [line.partition(":")[0] for (line,) in moves] == ["M#1", "P-2"]


def test_the_earlier_timetable_is_scored_with_its_own_sections():
    problem = Problem(classes=[lesson(name) for name in ("A", "B-1", "B-2")], enrollments={"s": ["A", "B"]})
    places = {name: Placement(at("Mon", 8 + (name == "B-2")), None) for name in problem.class_by_id}
    new = Timetable(places, {"A": ("s",), "B-2": ("s",)})
    for rosters, expected in (({"A": ("s",), "B-1": ("s", "gone")}, (1, False)), ({}, (0, True))):
        before = report_of(problem, new, resume=Timetable(places, rosters)).solution.before
        assert (before.score.student_conflicts, before.borrows_sections) == expected and not before.faults
