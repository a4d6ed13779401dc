"""What `report`, `explain`, `move`, `diff` and `export` make of chosen instructors."""

import csv
import io
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

from tests.helpers import softtt, softtt_json, squeezed
from tests.staffed_department import write_department


@pytest.fixture(autouse=True)
def solution():
    write_department(Path("dept"), Path("a.json"))


def said(*arguments, status=0):
    return squeezed(softtt(*arguments, status=status).output)


def moved(*arguments, status=0, source="a.json"):
    return said("move", source, *arguments, "-o", "b.json", status=status)


def teachers(file="b.json"):
    people = softtt_json("report", file, "--format", "json")["instructors"]
    return {one["instructor"]: sorted(one["classes"]) for one in people if one["classes"]}


def test_the_report_gives_loads_wishes_and_vacancies():
    report = softtt_json("report", "a.json", "--format", "json")
    assert [(one["instructor"], one["load"], one["cost"]) for one in report["instructors"]] == [
        ("T4", 0, 1),
        ("T2", 1.5, 5),
        ("T1", 2, 2),
        ("T3", 1, 0),
    ]
    assert report["served_worst"] == ["T2"]
    assert [(one["kind"], one["cost"]) for one in report["wishes_not_met"] if one["instructor"] == "T2"] == [
        ("time", 4),
        ("course", 1),
    ]
    assert report["unstaffed"] == [{"class": "NET", "needs": 1, "candidates": ["T2"]}]
    text = said("report", "a.json", "--all")
    assert "Loads outside limits 1 of 4: T4 (1 under)" in text and "teaches CS2, and prefers CS1" in text
    page = softtt("report", "a.json", "--format", "html").stdout
    assert all(f'id="{name}"' in page for name in ("to-be-staffed", "loads", "wishes-not-met"))


def test_views_and_exports_name_those_who_were_chosen():
    week = said("report", "a.json", "--instructor", "T2")
    assert "CS1" in week and "PROJECT" in week and "CS2" not in week
    assert "T2 has a load of 1.5 (1 to 2)." in week
    assert "T4" in said("report", "a.json", "--instructor", "T4")
    listed = softtt("export", "a.json", "--instructor", "T1", "--own-columns").stdout
    assert [(row["class"], row["instructor"]) for row in csv.DictReader(io.StringIO(listed))] == [
        ("CS2", "T1"),
        ("ETHICS", "T1"),
    ]
    softtt("export", "a.json", "-o", "a.xlsx")
    book = CalamineWorkbook.from_path("a.xlsx")
    assert ["T2", 1.5, "1 to 2", "CS1 and PROJECT", 5] in book.get_sheet_by_name("Loads").to_python()
    assert {"To be staffed", "Wishes not met"} <= {*book.sheet_names}
    assert "<Teacher>T3</Teacher>" in softtt("export", "a.json", "--format", "fet").stdout
    calendar = softtt("export", "a.json", "--format", "ics", "--instructor", "T3", "--start", "2027-09-06")
    assert calendar.stdout.count("BEGIN:VEVENT") == 2 and "T3" in calendar.stdout


def test_explain_prices_each_candidate():
    explained = softtt_json("explain", "a.json", "CS1", "--format", "json")
    under = "instructor T2 has a load of 0.5, below their min_load of 1 (instructors.csv, row 3)"
    over = "instructor T1 has a load of 3, above their max_load of 2 (instructors.csv, row 2)"
    forbidden = {one["instructor"]: one["forbidden_by"] for one in explained["candidates"]}
    assert forbidden == {"T1": [over, under], "T4": [under]}
    assert [one["difference"] for one in explained["instructor_swaps"]] == [-7]
    assert "CS1 goes from T2 to T1; CS2 goes from T1 to T2" in said("explain", "a.json", "CS1")
    assert "T2 teaches PROJECT" in said("explain", "a.json", "PROJECT")


def test_a_refusal_names_the_reason_and_a_swap():
    text = moved("CS1", "--instructor", "T1", status=1)
    assert "above their max_load" in text and "--swap-instructors CS2" in text
    assert not Path("b.json").exists()
    assert "Incomplete" in moved("CS1", "--instructor", "T1", "--force")
    assert teachers()["T1"] == ["CS1", "CS2", "ETHICS"]


def test_a_swap_is_a_change_of_instructors_and_no_move():
    moved("CS1", "--swap-instructors", "CS2")
    moved("PROJECT", "--instructor", "t3", source="b.json")
    found = softtt_json("diff", "a.json", "b.json", "--format", "json")
    assert found["instructors_changed"] == [
        {"class": "CS1", "from": ["T2"], "to": ["T1"]},
        {"class": "CS2", "from": ["T1"], "to": ["T2"]},
        {"class": "PROJECT", "from": ["T2"], "to": ["T3"]},
    ]
    assert (found["moved"], found["change_in_total"]) == ([], -4)
    from_table = softtt_json("diff", "a.json", "timetable.csv", "--format", "json")
    assert from_table["instructors_changed"] == found["instructors_changed"][:2]


def test_a_time_and_an_instructor_are_judged_together():
    moved("PROJECT", "--no-instructor")
    assert "at once" in moved("NET", "--instructor", "T2", source="b.json", status=1)
    moved("NET", "--instructor", "T2", "--days", "Fri", source="b.json")
    assert teachers()["T2"] == ["CS1", "NET"]


def test_all_lessons_change_hands_unless_one_is_locked():
    moved("DB#1", "--lock")
    assert "DB#1 is locked" in moved("DB", "--instructor", "T4", source="b.json", status=1)
    moved("DB", "--instructor", "T4", "--force", source="b.json")
    assert teachers()["T4"] == ["DB"] and '"locked":true' in Path("b.json").read_text()


@pytest.mark.parametrize(
    "arguments, status, words",
    [
        (["ETHICS", "--instructor", "T2"], 2, "is given T1 by the input"),
        (["CS2", "--instructor", "T9"], 2, "no instructor 'T9'"),
        (["CS2", "--instructor", "T4"], 1, "not among those who may teach"),
        (["CS2", "--instructor", "T2", "--instructor", "T3"], 2, "needs 1 chosen instructor"),
        (["CS2", "--instructor", "T2", "--no-instructor"], 2, "cannot be used together"),
        (["CS2", "--instructor", "T3"], 1, "T3 is not available"),
    ],
)
def test_what_cannot_be_done_is_refused(arguments, status, words):
    assert words in moved(*arguments, status=status)
