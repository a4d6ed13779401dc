import csv
import io
import os
from datetime import datetime, timedelta
from pathlib import Path

import pytest
from dateutil.rrule import rrulestr
from icalendar import Calendar
from python_calamine import CalamineWorkbook

import soft_tt
from tests.helpers import ROOT, in_subprocess, softtt, softtt_json

TITLE = "Tea, cake;\nand more"


@pytest.fixture
def spring(tables):
    """The clocks in Prague go forward in week 3."""

    def solve(start="9:00"):
        folder = tables(
            courses=f"course,title,days,start,weeks,instructor\n"
            f"=SUM(A1),\"{TITLE}\",Mon Wed,{start},1-3;5,@T\n''-B,,Fri,9:00,,U",
            rooms="room\n+R",
            settings='[term]\nweeks = 5\nstart = 2027-03-15\ntimezone = "Europe/Prague"',
        )
        softtt("solve", folder)
        return folder

    return solve


def events(text):
    return Calendar.from_ical(text).walk("VEVENT")


@pytest.mark.parametrize("zone", ["UTC", "America/Los_Angeles"])
def test_nine_stays_nine_across_a_change_of_the_clocks(spring, zone):
    spring()
    text = in_subprocess(
        "export", "solution.json", "--format", "ics", "--instructor", "@T", env=os.environ | {"TZ": zone}
    ).stdout
    monday, wednesday = events(text)
    skipped = [moment.dt for moment in monday["exdate"].dts]
    held = [
        moment
        for moment in rrulestr(monday["rrule"].to_ical().decode(), dtstart=monday["dtstart"].dt)
        if moment not in skipped
    ]
    assert [moment.strftime("%m-%d %H:%M %z") for moment in held] == [
        "03-15 09:00 +0100",
        "03-22 09:00 +0100",
        "03-29 09:00 +0200",
        "04-12 09:00 +0200",
    ]
    assert wednesday["dtend"].dt - monday["dtstart"].dt == timedelta(days=2, minutes=50)
    assert monday["summary"] == f"=SUM(A1) {TITLE}" and "BEGIN:VTIMEZONE" in text


def test_uids_are_distinct_and_survive_a_move(spring):
    uids = []
    for start in ("9:00", "14:00"):
        spring(start)
        uids.append(
            [event["uid"] for event in events(softtt("export", "solution.json", "--format", "ics").stdout)]
        )
    assert uids[0] == uids[1] and len(set(uids[0])) == 3


def test_a_calendar_needs_a_start_and_can_repeat_one_week(tables):
    softtt("solve", tables(courses="course,days,start\nA,Mon,9:00"))
    assert "--start" in softtt("export", "solution.json", "--format", "ics", status=2).stderr
    (event,) = events(
        softtt("export", "solution.json", "--format", "ics", "--start", "2027-01-13", "--weeks", 4).stdout
    )
    assert (event["dtstart"].dt, event["rrule"]["count"]) == (datetime(2027, 1, 18, 9), [3])


def test_formulas_stay_text_and_read_back_unchanged(spring):
    folder = spring()
    cells = [cell for row in csv.reader(io.StringIO(Path("timetable.csv").read_text())) for cell in row]
    assert "'=SUM(A1)" in cells and not any(cell.startswith(tuple("=+-@")) for cell in cells)
    softtt("export", "solution.json", "-o", "book.xlsx")
    assert CalamineWorkbook.from_path("book.xlsx").get_sheet_by_index(0).to_python()[1][:3] == [
        "=SUM(A1)",
        "=SUM(A1)",
        TITLE,
    ]
    for name in ("timetable.csv", "book.xlsx"):
        assert softtt_json("check", folder, "--timetable", name, "--format", "json")["status"] == "feasible"
    softtt("convert", folder, "--to", "csv", "-o", "again")
    assert [(cls.id, cls.title) for cls in soft_tt.load("again").classes] == [
        ("=SUM(A1)", TITLE),
        ("'-B", ""),
    ]


def test_the_workbook_has_a_list_grids_and_violations(faculty):
    softtt("export", faculty, "--format", "xlsx", "-o", "book.xlsx")
    book, solution = CalamineWorkbook.from_path("book.xlsx"), soft_tt.load_solution(faculty)
    assert book.sheet_names == ["Timetable", "By room", "By instructor", "By course", "Violations"]
    assert sum(row[6] for row in book.get_sheet_by_name("Violations").to_python()[1:]) == solution.score.total
    assert len(book.get_sheet_by_name("Timetable").to_python()) == len(solution.classes) + 1


def test_a_timetable_scores_the_same_with_its_sectioning_and_is_sectioned_without(faculty):
    arguments = ("check", ROOT / "data", "--format", "json", "--timetable")
    score = soft_tt.load_solution(faculty).score.model_dump() | {"lower_bound": 0}
    assert softtt_json(*arguments, faculty.with_name("timetable.csv"))["score"] == score
    softtt("export", faculty, "-o", "alone.csv")
    assert "sectioned first" in softtt(*arguments, "alone.csv").stderr
    assert softtt_json(*arguments, "alone.csv")["score"]["total"] <= 1.1 * score["total"]
