from pathlib import Path

import pytest

import soft_tt
from tests.helpers import periods, softtt, solved

OLD = "class,days,start,room\nA,Mon,9:00,Small\nB,Mon,9:00,Big\n"


@pytest.fixture
def term(tables):
    Path("old.csv").write_text(OLD)

    def make(**changes):
        texts = {
            "courses": "course,size\nA,30\nB,5\n",
            "rooms": "room,capacity\nSmall,10\nBig,30\n",
            "times": periods(2),
            "joint_enrollments": "class_a,class_b,students\nA,B,3\n",
            "settings": "[weights]\nover_capacity = 1\n",
        }
        return tables(**texts | changes)

    return make


def places(solution):
    return {entry["class"]: (entry["start"], entry["room"]) for entry in solution["classes"]}


def test_only_the_other_changes(term):
    by_rooms, by_times = (
        solved(term(), "--resume", "old.csv", "--keep", keep) for keep in ("times", "rooms")
    )
    assert places(by_rooms) == {"A": ("09:00", "Big"), "B": ("09:00", "Small")}
    assert [room for _, room in places(by_times).values()] == ["Small", "Big"]
    assert [solution["score"]["total"] for solution in (by_rooms, by_times)] == [3, 20]


def test_a_least_change_keeps_too_and_new_classes_are_free(term):
    folder = term(courses="course,size,instructor\nA,9,T\nB,5,T\nC,5,\n")
    found = places(solved(folder, "--from", "old.csv", "--keep", "rooms"))
    assert (
        (found["A"][1], found["B"][1]) == ("Small", "Big") and found["A"][0] != found["B"][0] and "C" in found
    )
    assert (
        soft_tt.solve(soft_tt.load(folder), previous="old.csv", keep="times", workers=1).status
        == "infeasible"
    )


@pytest.mark.parametrize(
    "keep, changes, said",
    [
        ("rooms", {"rooms": "room,capacity\nBig,30\n"}, "--keep rooms holds it to room Small, which is gone"),
        (
            "times",
            {"preferences": "course,start,end,penalty\nA,9:00,9:30,prohibited\n"},
            "prohibited in pref",
        ),
    ],
)
def test_a_place_that_cannot_be_kept_is_named(term, keep, changes, said):
    solution = solved(term(**changes), "--from", "old.csv", "--keep", keep, status=1)
    assert solution["status"] == "infeasible" and said in solution["reasons"][0]


def test_there_must_be_something_to_keep(term):
    assert "needs an earlier timetable" in softtt("solve", term(), "--keep", "times", status=2).output
    with pytest.raises(soft_tt.InputError, match="previous"):
        soft_tt.solve(soft_tt.load(term()), keep="times")
