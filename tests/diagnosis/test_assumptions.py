from math import inf

import pytest

import soft_tt
from soft_tt.model.attending import packing
from tests.diagnosis.small_terms import Narrowing, fewest_conflicts, small_term
from tests.helpers import enrolments, periods, softtt, softtt_json, solved, squeezed


def owned_up_to(solution):
    """Reads from the verdict's own words which choices it says that it rests on."""
    problem, text, narrowing = solution.problem, " ".join(solution.assumptions), Narrowing()
    if "takes its share" in text:
        narrowing.sizes = {cls.id: cls.size for cls in problem.classes}
    if "needs seats for its share" in text:
        narrowing.seats = {cls.id: cls.seats for cls in problem.classes}
    if "each group splits" in text:
        people = [
            (person.name, next(filter(None, person.classes.values())))
            for person in problem.members
            for _ in range(person.students)
        ]
        narrowing.split = (
            people,
            {name: set(party.pins) for name, party in problem.attendance.parties.items()},
        )
    narrowing.keeps_to_grid, narrowing.spreads_lessons = "default grid" in text, "different days" in text
    return narrowing


@pytest.mark.parametrize("seed", range(150))
def test_a_proof_holds_with_no_assumptions_but_those_that_it_names(tables, seed):
    term = small_term(seed)
    problem = soft_tt.load(tables(**term.tables()))
    solution = soft_tt.solve(problem, method=("auto", "bnb")[seed % 2], iterations=50_000, workers=1)
    best = fewest_conflicts(term, owned_up_to(solution))
    assert solution.status in ("optimal", "infeasible") or solution.problem.assumed.raised_from
    if solution.status == "infeasible":
        assert best == inf
        assert term.rooms or not owned_up_to(solution).sizes
    else:
        assert solution.is_complete
        assert fewest_conflicts(term, Narrowing()) <= solution.score.total
        assert solution.score.lower_bound <= best


BLOCKED = "course,class,days,start,room\nLAW,early,Tue,9:00,{}\nLAW,late,Tue,11:00,{}\nTAX,tax,Tue,9:00,{}"
GROUP = "group,size,courses\nY,18,LAW;TAX"
NEEDS_LARGER_SECTIONS = {
    "a section that clashes": {"courses": BLOCKED.format("", "", ""), "groups": GROUP},
    "a larger room for the other": {
        "courses": BLOCKED.format("", "", ""),
        "groups": GROUP,
        "rooms": "room,capacity\nSmall,9\nLarge,20",
    },
    "a section that only the search finds blocked": {
        "courses": "course,instructor\nLAW,T\nLAW,T\nTAX,",
        "groups": GROUP,
        "times": periods(2),
    },
    "a section when the group is away": {
        "courses": "course,days\nLAW,Mon\nLAW,Tue\nTAX,",
        "groups": GROUP,
        "availability": "group,days\nY,Tue",
    },
    "a lecture that the parts were held to": {
        "courses": "course,type,size,start\nLAW,lecture,18,9:00\nLAW,lecture,18,10:00\n"
        "LAW,lab,9,11:00\nLAW,lab,9,11:00\nTAX,,18,9:00",
        "groups": GROUP,
        "times": periods(3),
    },
    "rooms of unlike size": {
        "courses": "course,room\nLAW,Small\nLAW,Large",
        "rooms": "room,capacity\nSmall,2\nLarge,8",
        "enrollments": enrolments(LAW=10),
    },
    "a small section beside it": {"courses": "course,size\nLAW,2\nLAW,\nTAX,", "groups": GROUP},
    "lectures with unlike numbers of labs": {
        "courses": "course,class,type,parent\nA,L1,lec,\nA,L2,lec,\nA,W,lab,L1\n"
        "A,X,lab,L2\nA,Y,lab,L2\nA,Z,lab,L2",
        "enrollments": enrolments(A=12),
    },
    "a cap on conflicts": {"courses": BLOCKED.format("", "", ""), "enrollments": enrolments(LAW_TAX=4)},
}


@pytest.mark.parametrize("case", NEEDS_LARGER_SECTIONS)
def test_an_assumed_size_gives_way_and_check_accepts_the_result(tables, tmp_path, case):
    folder = tables(**NEEDS_LARGER_SECTIONS[case])
    softtt("check", folder)
    softtt("solve", folder, "--iterations", 50_000, "--workers", 1, *["--max-conflicts", 0] * ("cap" in case))
    total = soft_tt.load_solution("solution.json").score.total
    for name in ("solution.json", "timetable.csv"):
        assert (
            softtt_json("check", folder, "--timetable", name, "--format", "json")["score"]["total"] == total
        )
    (tmp_path / "sectioning.csv").unlink()
    softtt("check", folder, "--timetable", "timetable.csv")


def test_only_the_section_that_needs_it_grows_and_the_summary_says_so(tables):
    courses = BLOCKED.format("", "", "") + "\nART,art1,Wed,9:00,\nART,art2,Thu,9:00,"
    folder = tables(courses=courses, groups=GROUP + ";ART")
    shown = squeezed(softtt("solve", folder, "--iterations", 50_000, "--workers", 1).stderr)
    solution = soft_tt.load_solution("solution.json")
    assert [cls.id for cls in solution.classes if cls.groups] == ["late", "tax", "art1", "art2"]
    assert "larger than an even share: late from 9 to 18." in shown


NAMED = {
    "a size that its room caps": (
        {"courses": BLOCKED.format("R", "R", "S"), "groups": GROUP, "rooms": "room,capacity\nR,12\nS,20"},
        ["12 for late", "fill in size"],
    ),
    "a group that is kept whole": (
        {
            "courses": "course,size,start,groups\nLAW,30,9:00,\nLAW,30,10:00,\nB,,9:00,Ya\nC,,10:00,Yb",
            "groups": "group,size,parent,courses\nY,,,LAW\nYa,9,Y,\nYb,9,Y,",
            "times": periods(2),
        },
        ["Y stays whole in LAW", "list the course under its subgroups"],
    ),
    "the grid": (
        {"courses": "course,instructor,days\n" + "".join(f"C{n},T,Mon\n" for n in range(11))},
        ["from 08:00, until 18:00", "set [grid]", "default length"],
    ),
    "the usual days": (
        {"courses": "course,meetings,instructor\nA,3,T", "availability": "instructor,days\nT,Mon Tue Thu"},
        ["Mon Wed Fri", "fill in days or lessons"],
    ),
    "lessons on different days": (
        {"courses": "course,lessons\nA,2x50", "rules": "rule,classes\nmax_days(1),A"},
        ["the lessons of A fall on different days", "min_days(1)"],
    ),
    "every week": (
        {"courses": "course\nA\nB", "rules": "rule,classes\ndifferent_weeks,A;B"},
        ["every week of the term", "offer times with weeks"],
    ),
    "whole weeks": (
        {
            "courses": "course,instructor,days,start,start_date,end_date\n"
            "A,T,Mon Thu,9:00,2027-01-11,2027-01-19\nB,T,Thu,9:00,2027-01-21,2027-01-21",
            "settings": "[term]\nstart = 2027-01-11\nweeks = 4",
        },
        ["dates take in their whole weeks (courses.csv, row 2)", "a row of its own"],
    ),
    "a group's clashes": (
        {"courses": "course,groups\nA,Y\nB,Y", "times": periods(1)},
        ['clashes = "soft"'],
    ),
}


@pytest.mark.parametrize("case", NAMED)
def test_an_impossibility_names_what_it_assumes(tables, case):
    files, phrases = NAMED[case]
    shown = squeezed(
        softtt("solve", tables(**files), "--iterations", 50_000, "--workers", 1, status=1).stderr
    )
    reasons = " ".join(soft_tt.load_solution("solution.json").reasons)
    assert "proved impossible under the assumptions below" in shown
    for phrase in phrases:
        assert shown.count(phrase) == 1 and phrase in reasons


def test_a_proof_from_stated_values_names_no_assumption(tables):
    solution = solved(tables(courses="course,instructor\nA,T\nB,T\nC,", times=periods(1)), status=1)
    assert solution["status"] == "infeasible" and not solution["assumptions"]


@pytest.mark.parametrize(("size", "total"), [("", 2), ("4", 0)])
def test_a_bound_names_the_sizes_that_it_rests_on(tables, size, total):
    courses = f"course,start,size\nLAW,9:00,{size}\nLAW,10:00,{size}\nTAX,9:00,"
    solution = solved(tables(courses=courses, times=periods(2), enrollments=enrolments(LAW_TAX=4)))
    assert (solution["status"], solution["score"]["total"]) == ("optimal", total)
    assert ["2 for LAW-1" in text for text in solution["assumptions"]] == [True] * bool(total)


def test_a_count_of_conflicts_names_the_headcounts_that_it_rests_on(tables):
    groups = "group,size,courses,electives\nY,,A;B,\nZ,10,,A:5;B:5"
    folder = tables(
        courses="course\nA\nB", groups=groups, times=periods(1), settings='[groups]\nclashes="soft"'
    )
    first, second = solved(folder)["assumptions"]
    assert "has one student: Y" in first and "Z combine their electives at random" in second


def test_a_valid_timetable_with_uneven_sections_is_a_valid_start(tables):
    courses = "course,start\nLAW,9:00\nLAW,10:00\nTAX,9:00"
    folder = tables(courses=courses, times=periods(2), enrollments=enrolments(LAW_TAX=4))
    seats = "".join(f"LAW_TAX{number},{name}\n" for number in range(4) for name in ("LAW-2", "TAX"))
    old = tables(
        timetable="class,days,start\nLAW-1,Mon,9:00\nLAW-2,Mon,10:00\nTAX,Mon,9:00",
        sectioning=f"student,class\n{seats}",
    )
    softtt("check", folder, "--timetable", old / "timetable.csv")
    assert solved(folder, "--resume", old / "timetable.csv")["score"]["total"] == 0


def test_a_proof_names_the_option_that_holds_classes_still(tables):
    old = tables(timetable="class,days,start\nA,Mon,9:00\nB,Mon,9:00") / "timetable.csv"
    folder = tables(courses="course,instructor\nA,T\nB,T", times=periods(2))
    (assumed,) = solved(folder, "--resume", old, "--keep", "times", status=1)["assumptions"]
    assert "--keep times holds A and B" in assumed and "leave out --keep times" in assumed


def test_a_proof_names_a_course_of_which_only_some_ways_were_looked_at(tables, monkeypatch):
    monkeypatch.setattr(packing, "MOST_WAYS", 2)
    courses = "course,size,start\nLAW,18,9:00\nLAW,18,9:00\nLAW,18,10:00\nTAX,18,9:00"
    reasons = " ".join(solved(tables(courses=courses, groups=GROUP, times=periods(2)), status=1)["reasons"])
    assert "combinations of sections in LAW" in reasons and "can attend no section" not in reasons


def test_a_count_of_conflicts_names_subgroups_whose_overlap_is_estimated(tables):
    groups = "group,size,parent\nY,10,\nYa,8,Y\nYb,8,Y"
    solution = solved(tables(courses="course,groups\nA,Ya\nB,Yb", groups=groups, times=periods(1)))
    assert "the subgroups of Y overlap at random" in solution["assumptions"][-1]
