"""`softtt move`, and what `solve` makes of its locks."""

import json
from pathlib import Path

import pytest

import soft_tt
from tests.helpers import enrolments, periods, softtt, softtt_json, squeezed

COURSES = "course,instructor,size\nA,Ann,10\nB,Ann,10\nC,Bob,10\nD,Cy,10\n"
TIMETABLE = "class,days,start,room\nA,Mon,9:00,R1\nB,Mon,10:00,R1\nC,Mon,10:00,R2\nD,Mon,11:00,R2\n"
SEARCH = ("--iterations", 20_000, "--workers", 1)


@pytest.fixture
def folder(tables):
    """Four classes in four periods and two rooms, solved as `old.json`. Three students take A and D."""
    folder = tables(
        courses=COURSES,
        rooms="room,capacity\nR1,20\nR2,30\n",
        times=periods(4),
        enrollments=enrolments(A_D=3, B=1, C=1),
    )
    Path("given.csv").write_text(TIMETABLE)
    softtt("solve", folder, "--from", "given.csv", "-o", "old.json", *SEARCH)
    return folder


def move(*arguments, status=0, source="old.json", output="out/new.json"):
    return softtt("move", source, *arguments, "-o", output, status=status)


def classes(path="out/new.json"):
    soft_tt.load_solution(path)  # it refuses a file whose score or status is not the plain scorer's
    entries = json.loads(Path(path).read_text())["classes"]
    return {entry["class"]: (entry["start"], entry["room"], entry.get("locked")) for entry in entries}


def test_a_move_keeps_its_room_and_prints_each_cost(folder):
    printed = squeezed(move("A", "--start", "11:00").stdout)
    assert classes() == classes("old.json") | {"A": ("11:00", "R1", None)}
    assert "Move A from Mon 09:00-09:50 to Mon 11:00-11:50 in R1." in printed
    assert "conflicts 0 3 +3" in printed and "total 0 3 +3" in printed
    assert Path("out/timetable.csv").read_text("utf-8").count(",11:00,") == 2
    assert "1 class moved" in squeezed(softtt("report", "out/new.json").stdout)


def test_a_class_whose_room_is_taken_gets_a_free_one(folder):
    move("C", "--days", "monday", "--start", "11")
    assert classes()["C"] == ("11:00", "R1", None)


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (("A", "--start", "10:00"), "instructor Ann teaches A and B at once"),
        (("C", "--room", "R1"), "C and B are in room R1 at once"),
        (("A", "--days", "Sun"), "A may not meet at Sun 09:00-09:50"),
        (("A", "--swap", "C"), "instructor Ann teaches A and B at once"),
    ],
)
def test_a_move_that_breaks_a_hard_constraint_needs_force(folder, arguments, reason):
    assert reason in move(*arguments, status=1).stderr
    assert not Path("out/new.json").exists()
    assert reason in squeezed(move(*arguments, "--force").stdout)
    assert soft_tt.load_solution("out/new.json").status == "incomplete"


def test_a_refusal_suggests_a_chain(folder):
    assert "Possible, at +0: Move A from Mon 09:00-09:50 to Mon 10:00-10:50 in R1; B goes" in (
        move("A", "--start", "10:00", status=1).stderr
    )


def test_a_refusal_names_the_option_that_held_a_class(folder):
    softtt("solve", folder, "--resume", "old.json", "--keep", "times", "-o", "kept.json", *SEARCH)
    assert "made with --keep times" in move("A", "--start", "12:00", source="kept.json", status=1).stderr


def test_a_swap_exchanges_times_and_rooms(folder):
    move("A", "--swap", "D")
    assert classes() == classes("old.json") | {"A": ("11:00", "R2", None), "D": ("09:00", "R1", None)}
    move("B", "--swap", "C")
    assert classes() == classes("old.json") | {"B": ("10:00", "R2", None), "C": ("10:00", "R1", None)}


def test_an_unplaced_class_can_be_put_back(folder):
    move("A", "--unplace", output="less.json")
    assert classes("less.json")["A"] == (None, None, None)
    assert "Give both --days and --start" in move("A", "--days", "Mon", source="less.json", status=2).stderr
    move("D", "--start", "12:00", source="less.json", output="less.json")
    move("A", "--start", "9:00", source="less.json")
    assert soft_tt.load_solution("out/new.json").is_complete


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("A",), "no change is asked for"),
        (("AA", "--lock"), "there is no class 'AA'"),
        (("A", "--room", "R3"), "there is no room 'R3'"),
        (("A", "--start", "soon"), "--start: 'soon' is not a time of day"),
        (("A", "--days", "Someday"), "--days: "),
        (("A", "--swap", "A"), "cannot swap with itself"),
        (("A", "--swap", "B", "--room", "R1"), "--room and --swap cannot be used together"),
        (("A", "--lock", "--lock-time"), "cannot be used together"),
        (("A", "--unplace", "--lock"), "--unplace and --lock cannot be used together"),
    ],
)
def test_bad_requests(folder, arguments, message):
    assert message in move(*arguments, status=2).stderr
    assert not Path("out/new.json").exists()


def test_a_move_can_stand_in_a_pipeline(folder):
    result = softtt("move", "-", "A", "--start", "12:00", "-o", "-", stdin=Path("old.json").read_bytes())
    assert json.loads(result.stdout)["classes"][0]["start"] == "12:00"
    assert "total" in result.stderr


def test_a_lock_stops_a_move_of_what_it_holds(folder):
    move("A", "--lock-time", output="locked.json")
    assert soft_tt.load_solution("locked.json").status == soft_tt.load_solution("old.json").status
    assert "the time of A is locked" in move("A", "--start", "12:00", source="locked.json", status=1).stderr
    assert "--unlock" in move("D", "--swap", "A", "--force", source="locked.json", status=1).stderr
    for flags, expected in [
        (("--room", "R2"), ("09:00", "R2", "time")),
        (("--start", "12:00", "--force"), ("12:00", "R1", "time")),
        (("--start", "12:00", "--unlock"), ("12:00", "R1", None)),
    ]:
        move("A", *flags, source="locked.json")
        assert classes()["A"] == expected


@pytest.mark.parametrize("flag", ["--resume", "--from"])
def test_solve_keeps_locks_and_they_can_be_lifted_afterwards(folder, flag):
    move("A", "--start", "11:00", "--lock", output="one.json")
    move("D", "--lock-time", source="one.json", output="two.json")
    move("C", "--start", "11:00", "--room", "R2", "--force", "--lock-room", source="two.json")
    softtt("solve", folder, flag, "out/new.json", "-o", "solved.json", *SEARCH)
    found = classes("solved.json")
    assert (found["A"], found["D"]) == (("11:00", "R1", True), ("11:00", "R2", "time"))
    assert found["C"][0] != "11:00" and found["C"][1:] == ("R2", "room")
    move("A", "--start", "12:00", "--unlock", "--force", source="solved.json")
    assert classes()["A"][0] == "12:00"
    assert soft_tt.load_solution("solved.json").problem == soft_tt.load(folder)


def test_a_lock_that_cannot_be_kept_is_named(folder):
    move("A", "--lock", output="locked.json")
    (folder / "times.csv").write_text(periods(5).replace("Mon,9:00,9:50\n", ""))
    solution = softtt_json("solve", folder, "--from", "locked.json", "-o", "-", *SEARCH, status=1)
    assert "a lock holds it to Mon 09:00-09:50" in " ".join(solution["reasons"])


def test_a_lock_follows_a_class_whose_id_has_changed(tables):
    def folder(*teachers):
        rows = "".join(f"A,lab,{teacher}\n" for teacher in teachers)
        return tables(courses=f"course,type,instructor\n{rows}", times=periods(3))

    softtt("solve", folder("Ann", "Bob"), "-o", "old.json", *SEARCH)
    move("A-lab-2", "--lock")
    softtt("solve", folder("Cy", "Ann", "Bob"), "--resume", "out/new.json", "-o", "solved.json", *SEARCH)
    assert {name: entry for name, entry in classes("solved.json").items() if entry[2]} == {
        "A-lab-3": classes()["A-lab-2"]
    }
