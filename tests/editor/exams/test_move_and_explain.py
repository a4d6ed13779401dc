"""`softtt move` and `softtt explain` on exams."""

from pathlib import Path

import pytest

from soft_tt.model.exams.parts import ExamRoom, ExamWeights, Needs
from soft_tt.model.exams.rules import ExamRule
from soft_tt.model.kinds import Kind
from soft_tt.reports.opening import read_any_report
from tests.editor.exams.session import MONDAY, TUESDAY, small_session, where
from tests.editor.web.office import small_term
from tests.helpers import softtt, softtt_json, squeezed


def move(*arguments, status=0, source="solution.json"):
    return squeezed(softtt("move", source, *arguments, "-o", "out/new.json", status=status).output)


def written():
    """Reads the new file, which is refused if its score or status is not the plain scorer's."""
    return read_any_report(Path("out/new.json").read_bytes(), "new.json").solution


def place(name):
    return where(written().timetable, name)


def test_a_move_keeps_a_free_room_and_prints_each_cost():
    small_session()
    printed = move("Algebra", "--date", TUESDAY, "--start", "2pm")
    assert place("Algebra") == (3, {"Hall": 6}) and written().status == "feasible"
    assert "Move Algebra from Mon 2027-01-11 09:00-11:00 to Tue 2027-01-12 14:00-16:00 in Hall." in printed
    assert "two in a row 10 0 -10" in printed and "total 10 0 -10" in printed and "pupil" not in printed
    assert f"pupil-1,Algebra,{TUESDAY},14:00" in Path("out/seating.csv").read_text("utf-8")


def test_an_exam_shares_a_room_or_takes_another_or_is_split():
    small_session()
    move("Drama", "--date", MONDAY, "--room", "hall")
    assert place("Drama") == (1, {"Hall": 3})
    move("BIO1", "--date", "12/1/2027", "--start", "9")
    assert place("Biology") == (2, {"Lab": 4})
    move("Algebra", "--room", "Hall", "--room", "Lab")
    assert place("Algebra") == (0, {"Hall": 4, "Lab": 2}) and written().score.split == 1
    small_session(rooms=[ExamRoom(id="Hall", seats=8), ExamRoom(id="Lab", seats=5)])
    move("Algebra", "--date", TUESDAY)
    assert place("Algebra") == (2, {"Lab": 5, "Hall": 1})


def test_students_with_needs_get_rooms_of_their_own():
    rooms = [
        ExamRoom(id="Hall", seats=8),
        ExamRoom(id="Lab", seats=4, features=["pc"]),
        ExamRoom(id="Den", seats=1),
    ]
    small_session(rooms=rooms, needs={"pupil-1": Needs(alone=True), "pupil-2": Needs(features=["pc"])})
    move("Algebra", "--date", TUESDAY, "--start", "14:00")
    assert place("Algebra") == (3, {"Hall": 4, "Lab": 1, "Den": 1}) and written().is_complete


def test_exams_that_a_hard_rule_ties_move_together():
    small_session(rules=[ExamRule(kind=Kind.SAME_TIME, exams=["Algebra", "Drama"])])
    assert "Drama goes from" not in move("Algebra", "--date", TUESDAY, "--start", "14:00")
    assert "Drama goes from" in move("Algebra", "--date", MONDAY, "--start", "9:00", source="out/new.json")
    assert (place("Algebra"), place("Drama")) == ((0, {"Hall": 6}), (0, {"Lab": 3}))


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (["Algebra", "--start", "14:00"], "2 students have Algebra and Biology at once"),
        (["Algebra", "--date", TUESDAY], "room Hall has 8 seats for 13 students"),
        (["Chemistry", "--start", "14:00"], "Chemistry lasts 180 minutes"),
    ],
)
def test_a_broken_constraint_is_refused_unless_forced(arguments, reason):
    small_session()
    printed = move(*arguments, status=1)
    assert reason in printed and "pupil" not in printed and not Path("out/new.json").exists()
    assert ("Possible, at" in printed) == (arguments[0] == "Algebra")
    assert "Incomplete" in move(*arguments, "--force") and written().status == "incomplete"


def test_swapping_unplacing_and_locking():
    small_session()
    move("Biology", "--swap", "Drama", "--lock-time")
    assert (place("Biology"), place("Drama")) == ((3, {"Lab": 4}), (1, {"Hall": 3}))
    again = {"source": "out/new.json"}
    assert "the time of Biology is locked" in move("Drama", "--swap", "Biology", "--force", status=1, **again)
    move("Biology", "--room", "Hall", **again)
    assert written().timetable.locks == {"Biology": "time"}
    move("Biology", "--unlock", "--unplace", **again)
    assert place("Biology") is None and written().status == "incomplete"
    assert "has several periods" in move("Biology", "--date", TUESDAY, status=2, **again)
    move("Biology", "--date", TUESDAY, "--start", "14:00", **again)
    assert written().is_complete


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["Algebra", "--date", "2027-01-13"], f"Its dates are {MONDAY} and {TUESDAY}"),
        (["Algebra", "--date", "soon"], "is not a date"),
        (["Algebra", "--start", "10:00"], "Give --start 09:00 or 14:00"),
        (["Algebra", "--days", "Tue"], "Give --date"),
        (["Algebra", "--room", "Hall", "--room", "Hall"], "given twice"),
        (["Algebra", "--room", "Hal"], "Did you mean Hall?"),
        (["Algebr", "--unplace"], "there is no exam 'Algebr'"),
        (["Algebra", "--swap", "Algebra"], "cannot swap with itself"),
    ],
)
def test_a_wrong_request_gets_a_remedy(arguments, message):
    small_session()
    assert message in move(*arguments, status=2)


def test_a_class_takes_no_date_and_one_room():
    small_term()
    assert "Give --days" in move("Algebra", "--date", MONDAY, status=2)
    assert "only an exam can be split" in move("Algebra", "--room", "Hall", "--room", "Lab", status=2)


def test_explain_prices_each_period_and_says_what_forbids_it():
    small_session()
    printed = squeezed(softtt("explain", "solution.json", "Algebra").stdout)
    assert "would lower the total by 10" in printed and "pupil" not in printed
    for line in (
        "09:00 now two in a row 10",
        "14:00 -10 nothing",
        "clash clashes with Biology (2)",
        "no room",
    ):
        assert line in printed
    found = softtt_json("explain", "solution.json", "Algebra", "--format", "json")
    assert [bool(entry["forbidden_by"]) for entry in found["times"]] == [False, True, True, False]
    assert found["moves"][0]["changes"] == [
        {"class": "Algebra", "date": TUESDAY, "start": "14:00", "end": "16:00"}
        | {"rooms": [{"room": "Hall", "seats": 6}]}
    ]
    assert [(swap["changes"][1]["class"], swap["total"]) for swap in found["swaps"]] == [
        ("Chemistry", 0),
        ("Biology", 10),
    ]


def test_explain_prices_a_clash_that_has_a_weight():
    small_session(weights=ExamWeights(clashes=100))
    clash = softtt_json("explain", "solution.json", "Algebra", "--format", "json")["times"][1]
    assert (clash["difference"], clash["clashes"]) == (200, [{"class": "Biology", "students": 2}])
    assert clash["costs"] == {"clashes": 200} and not clash["forbidden_by"]
