import pytest

from soft_tt.diagnosis.without_search import causes_without_search
from tests.helpers import ROOT, enrolments, periods, softtt, softtt_json, solved
from tests.random_problems import every_valid_timetable, random_problem

PLAIN = {
    "room too small": (
        {"courses": "course,size\nA,120", "rooms": "room,capacity\nR,80\nS,20"},
        ["courses.csv, row 2", "needs 120 seats", "R, has 80"],
    ),
    "missing feature": ({"courses": "course,features\nA,piano", "rooms": "room\nR"}, ["no room has piano"]),
    "all times prohibited": (
        {"courses": "course,instructor\nA,T", "preferences": "instructor,penalty\nT,prohibited"},
        ["every time left to it is prohibited", "preferences.csv, row 2"],
    ),
    "room always closed": (
        {
            "courses": "course,days\nA,Mon",
            "rooms": "room\nR",
            "preferences": "room,days,penalty\nR,Mon,prohibited",
        },
        ["no time left", "preferences.csv, row 2"],
    ),
    "pins in one room": (
        {"courses": "course,days,start,room\nA,Mon,9:00,R\nB,Mon,9:00,R", "rooms": "room\nR\nS"},
        ["row 2", "row 3", "pinned to Mon 09:00-09:50", "room R"],
    ),
    "pins of one instructor": (
        {"courses": "course,days,start,instructor\nA,Mon,9:00,T\nB,Mon,9:00,T"},
        ["pinned", "instructor T"],
    ),
    "instructor's hours": (
        {"courses": "course,instructor\n" + "".join(f"C{n},T\n" for n in range(7)), "times": periods(6)},
        ["Instructor T", "5.8 h a week", "only 5 h a week", "7 classes"],
    ),
    "a group's hours, with those of its parent": (
        {
            "courses": "course,groups,lessons\nA,Y2,4x60\nB,Y2a,3x60\nC,Y2b,2x60",
            "groups": "group,size,parent\nY2,,\nY2a,10,Y2\nY2b,10,Y2",
            "times": "days,start,end\nMon,9:00,10:00\nMon,10:00,11:00\nMon,11:00,12:00\n"
            "Tue,9:00,10:00\nTue,10:00,11:00\nTue,11:00,12:00",
        },
        ["Group Y2a", "has 7 h a week of lessons and only 6 h a week to put them in"],
    ),
    "large rooms' hours": (
        {
            "courses": "course,size\n" + "".join(f"C{n},{100 if n < 13 else 5}\n" for n in range(15)),
            "times": periods(6),
            "rooms": "room,capacity\nH1,100\nH2,100\nS,10",
        },
        ["2 rooms H1 and H2", "10.8 h a week", "only 10 h", "13 classes"],
    ),
    "too few places": (
        {"courses": "course,size\nA,2\nA,2", "enrollments": enrolments(A=5)},
        ["5 students", "only 4 places", "row 3"],
    ),
    "too few places under a parent": (
        {
            "courses": "course,class,type,parent,size\nA,L1,lec,,1\nA,L2,lec,,9\nA,X,lab,L1,9\nA,Y,lab,L2,1",
            "enrollments": enrolments(A=5),
        },
        ["5 students", "only 2 places"],
    ),
    "resource minimum": (
        {"courses": "course\nA", "resources": "resource,days,start,end,min\nall,Mon,9:00,9:50,2"},
        ["must have 2", "resources.csv, row 2"],
    ),
    "resource maximum": (
        {"courses": "course\nA\nB\nC", "times": periods(2), "resources": "resource,max\nall,1"},
        ["Resource all", "3 classes"],
    ),
}


@pytest.mark.parametrize("case", PLAIN)
def test_plain_causes_are_named_by_check_and_by_solve(tables, case):
    files, phrases = PLAIN[case]
    folder = tables(**files)
    checked, solution = softtt_json("check", folder, "--format", "json", status=1), solved(folder, status=1)
    assert checked["status"] == solution["status"] == "infeasible"
    assert checked["reasons"] == solution["reasons"]
    for phrase in phrases:
        assert phrase in checked["reasons"][0]


def with_harmless_rules(*culprits):
    harmless = [
        f"{('different_days', 'no_overlap', 'precedence')[n % 3]},C{n + 10};C{n + 11}" for n in range(30)
    ]
    harmless[:3] = ["no_overlap,C0;C9", "no_overlap,C1;C9", "same_room,C2;C9"]
    return {
        "courses": "course\n" + "\n".join(f"C{n}" for n in range(90)),
        "rooms": "room\n" + "\n".join(f"R{n}" for n in range(12)),
        "rules": "\n".join(["rule,classes", *harmless[:10], culprits[0], *harmless[10:], *culprits[1:]]),
    }


@pytest.mark.parametrize(
    "culprits",
    [
        ("same_days,C0;C1", "different_days,C0;C1"),
        ("same_days,C0;C1;C2", "different_days,C2;C0"),
        ("precedence,C0;C1", "precedence,C1;C2", "precedence,C2;C0"),
        ("max_days(1),C0;C1;C2", "max_day_load(100),C0;C1;C2"),
        ("overlap,C0;C1", "same_room,C0;C1"),
        ("same_days,C0;C1", "same_days,C1;C2", "different_days,C0;C2"),
    ],
)
def test_contradictory_rules_among_thirty_harmless_ones_are_reported_alone(tables, culprits):
    solution = solved(tables(**with_harmless_rules(*culprits)), status=1)
    text = " ".join(solution["reasons"])
    assert solution["status"] == "infeasible"
    assert [row for row in range(40) if f"rules.csv, row {row})" in text] == [12, 33, 34][: len(culprits)]
    assert "C9" not in text and "Relax" in text


def test_a_cap_that_cannot_be_met_is_named(tables):
    folder = tables(courses="course\nA\nB\nC\nD", times=periods(2), enrollments=enrolments(A_B_C=2, A_D=1))
    text = " ".join(solved(folder, "--max-conflicts", 1, status=1)["reasons"])
    assert "3 classes" in text and "cap" in text and "D (" not in text


def test_not_found_in_time_is_not_called_impossible():
    solution = solved(ROOT / "data", "--iterations", 150, status=1)
    unplaced = [item["class"] for item in solution["classes"] if item["start"] is None]
    assert solution["status"] == "incomplete" and unplaced
    assert solution["reasons"][0].startswith(unplaced[0])


def test_what_blocks_an_unplaced_class_is_said(tables):
    """Fourteen classes on different days: impossible, but beyond this small budget to prove."""
    rules = "".join(f"different_days,C{a};C{b}\n" for a in range(14) for b in range(a))
    times = "days,start,end\n" + "".join(
        f"{day},{hour}:00,{hour}:50\n" for day in ("M", "T", "W", "R", "F") for hour in range(8, 18)
    )
    folder = tables(
        courses="course\n" + "\n".join(f"C{n}" for n in range(14)),
        times=times,
        rules="rule,classes\n" + rules,
    )
    result = softtt("solve", folder, "--iterations", 5000, "--workers", 1, status=1)
    assert "not proved impossible" in result.stderr and "a required rule at 50" in " ".join(
        result.stderr.split()
    )


@pytest.mark.parametrize("seed", range(1000, 1150))
def test_a_plain_cause_is_never_given_for_a_feasible_problem(seed):
    problem = random_problem(seed, times=2)
    assert not (causes_without_search(problem) and next(every_valid_timetable(problem), None))
