from pathlib import Path

import pytest

import soft_tt
from tests.helpers import softtt, softtt_json, squeezed

PROBLEM = """Name: Tiny
Courses: 3
Rooms: 2
Days: 2
Periods_per_day: 3
Curricula: 2
Constraints: 1

COURSES:
Art ann 3 2 30
Bio bob 1 1 10
Law ann 2 1 20

ROOMS:
big 25
small 10

CURRICULA:
one 2 Art Bio
two 1 Art

UNAVAILABILITY_CONSTRAINTS:
Bio 1 2

END.
"""
SOLUTION = "Art big 0 0\nArt big 0 1\nArt small 0 2\nBio small 1 0\nLaw big 1 0\nLaw big 1 2\n"


def check(problem=PROBLEM, solution=SOLUTION):
    Path("problem").write_text(problem)
    Path("given").write_text(solution)
    return "check", "problem", "--timetable", "given", "--format", "json"


@pytest.mark.parametrize("newline", ["\n", " \r\n"])
def test_each_cost_is_the_competitions(newline):
    report = softtt_json(*check(PROBLEM.replace("\n", newline), SOLUTION.replace("\n", newline)))
    costs = {rule["rule"]: rule["cost"] for rule in report["rules"]}
    assert costs == {
        "min_days(2) for course Art": 5,
        "no_lone_class(0) for group one": 2,
        "max_rooms(1) for course Art": 1,
    }
    assert (report["score"]["capacity_penalty"], report["score"]["total"]) == (5 + 5 + 20, 38)


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("Bio small 1 0", "Bio small 1 2", "unavailable (problem, line 23)"),
        ("Bio small 1 0", "Bio small 0 0", "group one has Art#1 and Bio at once"),
        ("Law big 1 0", "Law small 0 0", "instructor ann"),
        ("Law big 1 2\n", "", "Law#2 is not placed"),
    ],
)
def test_hard_constraints(old, new, fault):
    report = softtt_json(*check(solution=SOLUTION.replace(old, new)), status=1)
    assert fault in str(report["hard_violations"])


@pytest.mark.parametrize(
    ("old", "new", "error"),
    [
        ("Days: 2", "Days: 9", "problem, line 4: Days is '9'"),
        ("Days: 2\n", "", "has no line `Days:`"),
        ("Bio 1 2\n", "", "line 7: Constraints is 1, and UNAVAILABILITY_CONSTRAINTS lists 0"),
        ("Bio 1 2", "Bio 1 3", "line 23: the period is '3'"),
        ("bob 1 1 10", "bob 1 1", "line 11: is too short"),
        ("Law ann", "Bio ann", "line 12: course Bio is listed twice"),
        ("two 1 Art", "two 1 Zoo", "line 20: unknown course Zoo"),
        ("two 1 Art", "two 2 Art", "line 20: curriculum two should have 2 courses"),
        ("ROOMS:", "HALLS:", "line 14: unknown section HALLS"),
        ("Law big 1 0", "Law huge 1 0", "given, line 5: unknown room huge"),
        ("Law big 1 0", "Bio big 1 1", "given, line 5: course Bio has only 1"),
        ("Law big 1 0", "Law big 1", "given, line 5: is not a lecture"),
    ],
)
def test_errors_name_the_line(old, new, error):
    assert error in softtt(*check(PROBLEM.replace(old, new), SOLUTION.replace(old, new)), status=2).stderr


@pytest.mark.parametrize("periods", [3, 18])
def test_a_solution_is_exported_and_read_back(periods):
    check(PROBLEM.replace("day: 3", f"day: {periods}"))
    summary = softtt("solve", "problem", "--resume", "given", "--iterations", 20_000, "--workers", 1).stderr
    softtt("export", "solution.json", "-o", "best.sol")
    total = soft_tt.load_solution("solution.json").score.total
    assert (
        softtt_json("check", "problem", "--timetable", "best.sol", "--format", "json")["score"]["total"]
        == total
    )
    assert all(0 <= int(line.split()[3]) < periods for line in Path("best.sol").read_text().splitlines())
    assert total < 38 and f"total 38 {total}" in squeezed(summary) and "0 of 0" not in summary


def test_other_problems_are_not_exported(faculty):
    assert "not one whole hour" in softtt("export", faculty, "--format", "itc2007", status=2).stderr


def test_published_solutions_get_their_totals(shared):
    folder = shared / "data" / "itc2007"
    solutions = sorted(folder.glob("solutions/*.sol"))
    for path in solutions:
        name, total = path.stem.split("_")
        report = softtt_json("check", folder / f"{name}.ctt", "--timetable", path, "--format", "json")
        assert report["score"]["total"] == int(total)
    assert solutions


def test_two_solutions_are_compared_without_their_problem():
    Path("a.sol").write_text(SOLUTION)
    Path("b.sol").write_text(SOLUTION.replace("Bio small 1 0", "Bio big 1 1"))
    assert softtt_json("diff", "a.sol", "b.sol", "--format", "json")["moved"] == [
        {"class": "Bio#1", "from": "Tue 08:00-09:00 in small", "to": "Tue 09:00-10:00 in big"}
    ]
