import io
import os
from datetime import date, datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest
from dateutil import tz
from dateutil.rrule import rrulestr
from icalendar import Calendar

from soft_tt.formats.time_zones import describe_zone
from tests.helpers import in_subprocess, periods, softtt

TERM = '[term]\nweeks = 5\nstart = 2027-03-15\ntimezone = "Europe/Prague"'


def events(text):
    return Calendar.from_ical(text).walk("VEVENT")


def dates(event):
    skipped = [moment.dt for moment in event["exdate"].dts] if "exdate" in event else []
    moments = rrulestr(event["rrule"].to_ical().decode(), dtstart=event["dtstart"].dt)
    return [moment for moment in moments if moment not in skipped]


def exported(*options):
    return events(softtt("export", "solution.json", "--format", "ics", *options).stdout)


def uid_by_teacher(found):
    return {event["description"].split("\n")[-1]: event["uid"] for event in found if "description" in event}


@pytest.mark.parametrize("zone", ["UTC", "America/Los_Angeles"])
def test_nine_stays_nine_across_a_change_of_the_clocks(tables, zone):
    courses = 'course,title,days,start,weeks\n=A,"Tea, cake;\nand more",Mon Wed,9:00,2-3;5'
    softtt("solve", tables(courses=courses, settings=TERM))
    text = in_subprocess("export", "solution.json", "--format", "ics", env=os.environ | {"TZ": zone}).stdout
    (event,) = events(text)
    assert [moment.strftime("%m-%d %H:%M %z") for moment in dates(event)] == [
        *(f"03-{day} 09:00 +0100" for day in (22, 24)),
        *(f"{day} 09:00 +0200" for day in ("03-29", "03-31", "04-12", "04-14")),
    ]
    assert event["dtend"].dt - event["dtstart"].dt == timedelta(minutes=50)
    assert event["summary"] == "=A Tea, cake;\nand more" and "BEGIN:VTIMEZONE" in text


def test_a_calendar_needs_a_start_and_can_repeat_one_week(tables):
    softtt("solve", tables(courses="course,days,start\nA,Mon Thu,9:00\nB,Tue,9:00"))
    assert "--start" in softtt("export", "solution.json", "--format", "ics", status=2).stderr
    event, _ = exported("--start", "2027-01-13", "--weeks", 2)
    assert dates(event) == [datetime(2027, 1, day, 9) for day in (14, 18, 21)]
    assert (
        "no event is written for B"
        in softtt("export", "solution.json", "-o", "a.ics", "--start", "2027-01-13").stderr
    )


def test_a_later_export_replaces_the_event_whatever_its_days_and_start(tables):
    softtt("solve", tables(courses="course,days,start\nA,Mon Wed Fri,9:00", settings=TERM))
    (old,) = exported()
    softtt("solve", tables(courses="course,days,start\nA,Tue Thu,14:00", settings=TERM))
    (new,) = exported("--start", "2027-04-05")
    assert new["uid"] == old["uid"] and old["sequence"] < new["sequence"] < 2**31
    assert {moment.strftime("%a %H") for moment in dates(new)} == {"Tue 14", "Thu 14"}
    others = [exported("--start", "2027-09-20")[0]["uid"], exported("--term", "summer")[0]["uid"]]
    assert len({old["uid"], *others}) == 3


def test_events_stay_with_their_sections(tables):
    def solve(rows, *options):
        Path("solution.json").replace("old.json") if options else None
        softtt(
            "solve", tables(courses=f"course,instructor\n{rows}", times=periods(3), settings=TERM), *options
        )
        return uid_by_teacher(exported())

    first = solve("A,P\nA,Q\nB,R")
    second = solve("A,Q\nB,S\nB,R")
    assert (second["Q"], second["R"]) == (first["Q"], first["R"]) and second["S"] not in first.values()
    third = solve("A,U\nB,S\nB,R", "--from", "old.json")
    assert third["U"] == first["Q"]
    fourth = solve("A,U\nA,Q\nB,R", "--resume", "old.json")
    assert fourth["U"] == first["Q"] != fourth["Q"]


def test_the_calendar_that_is_out_is_updated_and_what_is_gone_is_cancelled(tables):
    softtt("solve", tables(courses='course,instructor\nA,P\nA,"Q/é;"\nB,R', settings=TERM))
    softtt("export", "solution.json", "-o", "out.ics")
    old = events(Path("out.ics").read_bytes())
    softtt("solve", tables(courses="course,instructor\nA,Q/é;\nB,S", settings=TERM))
    for _ in range(2):  # whoever missed one import is still told of the cancellation
        softtt("export", "solution.json", "--from", "out.ics", "-o", "out.ics", "--start", "2027-08-02")
        new = events(Path("out.ics").read_bytes())
        assert [event["uid"] for event in new] == [old[n]["uid"] for n in (1, 2, 0)]
        assert [event["status"] for event in new] == ["CONFIRMED", "CONFIRMED", "CANCELLED"]
        assert all(event["sequence"] > old[0]["sequence"] and "dtstart" in event for event in new)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "a,b",
        "BEGIN:VCALENDAR\nPRODID:other\nEND:VCALENDAR",
        "BEGIN:VCALENDAR\nPRODID:softtt\nBEGIN:VEVENT",
    ],
)
def test_only_our_own_calendar_is_updated(faculty, text):
    Path("old.ics").write_text(text)
    result = softtt(
        "export", faculty, "--from", "old.ics", "-o", "new.ics", "--start", "2027-01-11", status=2
    )
    assert "old.ics" in result.stderr and not Path("new.ics").exists()


@pytest.mark.parametrize(
    ("name", "rules"),
    [
        ("Europe/Dublin", ["BYDAY=-1SU;BYMONTH=3", "BYDAY=-1SU;BYMONTH=10"]),
        ("America/Chicago", ["BYDAY=2SU;BYMONTH=3", "BYDAY=1SU;BYMONTH=11"]),
        ("Australia/Lord_Howe", ["BYDAY=1SU;BYMONTH=4", "BYDAY=1SU;BYMONTH=10"]),
        ("Asia/Jerusalem", ["BYDAY=FR;BYMONTHDAY=23,24,25,26,27,28,29;BYMONTH=3", "BYDAY=-1SU;BYMONTH=10"]),
        ("Africa/Casablanca", []),
        ("Asia/Kolkata", []),
    ],
)
def test_a_zone_has_its_yearly_rules_and_is_right_on_every_day(name, rules):
    zone, first = ZoneInfo(name), date(2024, 1, 1)
    text = describe_zone(zone, first, first + timedelta(430)).to_ical().decode()
    assert [line.removeprefix("RRULE:FREQ=YEARLY;") for line in text.split() if "RRULE" in line] == rules
    assert "RDATE" not in text and (
        not rules or text.count("BEGIN:STANDARD") == text.count("BEGIN:DAYLIGHT") == 1
    )
    stated = tz.tzical(io.StringIO(text)).get()
    for day in (datetime(2024, 1, 1, 9) + timedelta(n) for n in range(430)):
        assert day.replace(tzinfo=stated).utcoffset() == day.replace(tzinfo=zone).utcoffset()
