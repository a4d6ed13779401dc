"""With an earlier timetable, the filters pick the classes that may move."""

from pathlib import Path

import pytest

from tests.helpers import enrolments, periods, softtt, solved, squeezed

COURSES = (
    "course,department,instructor,groups\nART1,Art,Ames,\nART2,Art,Ames,Y1\nLAW1,Law,Lowe,\nLAW2,Law,Lowe,"
)
DRAFT = "class,days,start,room\nART1,Mon,9:00,R\nART2,Mon,10:00,R\nLAW1,Mon,9:00,S\nLAW2,Mon,10:00,S\n"
LAW = {"LAW1": ("09:00", "S"), "LAW2": ("10:00", "S")}


@pytest.fixture
def term(tables):
    Path("draft.csv").write_text(DRAFT)
    texts = {
        "courses": COURSES,
        "groups": "group,size\nY1,1",
        "rooms": "room\nR\nS",
        "times": periods(4),
        "enrollments": enrolments(ART1_LAW1=3, ART2_LAW2=2, ART1=1),
    }
    return lambda **changes: tables(**texts | changes)


def places(solution):
    return {entry["class"]: (entry["start"], entry["room"]) for entry in solution["classes"]}


@pytest.mark.parametrize(
    ("flags", "moved", "total"),
    [
        (["--department", "art"], {"ART1", "ART2"}, 0),
        (["--instructor", "Lowe"], {"LAW1", "LAW2"}, 0),
        (["--room", "S"], {"LAW1", "LAW2"}, 0),
        (["--course", "*2", "--department", "Law"], {"LAW2"}, 3),
        (["--group", "Y1"], {"ART2"}, 3),
        (["--student", "ART10"], {"ART1"}, 2),
    ],
)
def test_only_the_chosen_classes_move(term, flags, moved, total):
    solution = solved(term(), "--resume", "draft.csv", *flags)
    assert {line.split(":")[0] for line in solution["moved"][1:]} == moved
    assert solution["score"]["total"] == total


def test_a_least_change_moves_the_chosen_class(term):
    folder = term(courses=COURSES.replace("LAW1,Law,Lowe", "LAW1,Law,Ames"))
    assert places(solved(folder, "--from", "draft.csv", "--department", "Art")).items() >= LAW.items()


def test_keep_binds_the_chosen_classes_too(term):
    solution = solved(term(), "--resume", "draft.csv", "--department", "Art", "--keep", "times")
    assert solution["score"]["total"] == 5 and len(solution["moved"]) == 1


def test_a_new_class_of_another_department_gets_a_place(term):
    arguments = "--resume", "draft.csv", "--department", "Art", "--iterations", 20_000
    result = softtt("solve", term(courses=COURSES + "\nLAW3,Law,Lowe,"), *arguments)
    assert (
        "2 classes may move and 2 may not" in result.stderr and "whatever the filter: LAW3" in result.stderr
    )


@pytest.mark.parametrize("method", ["auto", "bnb"])
def test_a_class_that_cannot_fit_around_the_others_is_the_one_left_out(term, method):
    courses = "course,department,instructor,days,start,end\nART1,Art,Lowe,Mon,9:00,10:50\nART2,Art,,,,"
    folder = term(courses=courses + "\nLAW1,Law,Lowe,,,\nLAW2,Law,Lowe,,,")
    solution = solved(folder, "--resume", "draft.csv", "--department", "Art", "--method", method, status=1)
    assert solution["status"] == "infeasible"
    assert places(solution).items() >= (LAW | {"ART1": (None, None)}).items()


def test_a_frozen_place_that_is_gone_is_named(term):
    solution = solved(term(rooms="room\nR\nT"), "--resume", "draft.csv", "--department", "Art", status=1)
    assert "--department Art holds it to room S, which is gone" in solution["reasons"][0]
    assert solved(term(rooms="room\nR\nT"), "--resume", "draft.csv", "--room", "S")["score"]["total"] == 0


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["--department", "Art"], "needs an earlier timetable"),
        (["--resume", "draft.csv", "--department", "Arts"], "Did you mean Art?"),
        (["--resume", "draft.csv", "--department", "Art", "--room", "S"], "matches every filter"),
    ],
)
def test_a_filter_that_picks_nothing_is_refused(term, arguments, said):
    assert said in squeezed(softtt("solve", term(), *arguments, status=2).stderr)


def test_a_bound_that_rests_on_frozen_classes_says_so(term):
    said = softtt("solve", term(), "--resume", "draft.csv", "--course", "LAW2", "--iterations", 20_000).stderr
    for text in (said, softtt("report", "solution.json").stdout):
        assert "--course LAW2 holds ART1, ART2 and LAW1 to the earlier timetable" in squeezed(text)


def test_an_impossibility_that_rests_on_frozen_classes_says_so(term):
    folder = term(courses=COURSES.replace("Ames", "Lowe"))
    said = squeezed(softtt("solve", folder, "--resume", "draft.csv", "--course", "ART1", status=1).stderr)
    assert "proved impossible under the assumptions" in said and "leave out --course ART1" in said
    assert solved(folder, "--resume", "draft.csv")["status"] == "optimal"
