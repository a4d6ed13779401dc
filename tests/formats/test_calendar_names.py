"""Calendars of different problems do not replace each other, and those that are out keep their UIDs."""

from pathlib import Path

import pytest
from icalendar import Calendar

import soft_tt
from soft_tt.errors import Findings
from soft_tt.formats.timetables import load_earlier
from tests.cohorts import saved
from tests.formats.test_calendar import events, exported
from tests.helpers import softtt
from tests.pinned import first_places, pinned

pytestmark = pytest.mark.usefixtures("no_wait")
RELEASED_UID = "726443e1-0b83-56f8-8e58-335d1fb174bb"  # as it was before UIDs took in the name


@pytest.fixture
def school(tables):
    def write(name, zone=""):
        settings = f'name = "{name}"\n[term]\nstart = 2028-02-07\nweeks = 3\n{zone}'
        return tables(courses="course,days,start,room\nA,Tue,9:00,R", rooms="room\nR\nS", settings=settings)

    return write


def uid(*options):
    (event,) = exported(*options)
    return event["uid"]


def as_released(folder, name="solution.json"):
    problem = soft_tt.load(folder).replace(calendar_name="")
    return saved(problem, first_places(problem), name)


def test_each_name_has_its_own_uids(school):
    law, arts, law_again, unnamed = (pinned(school(name)) and uid() for name in ("Law", "Arts", "Law", ""))
    assert law == law_again and len({law, arts, unnamed}) == 3 and unnamed == RELEASED_UID


def test_a_stored_solution_keeps_its_uids_and_hands_them_down(school):
    as_released(school("Law"))
    assert uid() == RELEASED_UID
    for old in (Path("solution.json"), soft_tt.load_solution("solution.json")):
        problem = load_earlier(old, soft_tt.load(school("Law, revised")), Findings()).problem
        saved(problem, first_places(problem))
        assert uid() == RELEASED_UID


def test_a_calendar_that_is_out_keeps_its_uids_after_a_fresh_solve(school):
    softtt("export", as_released(school("Law")), "-o", "out.ics")
    pinned(school("Law"))
    assert uid("--from", "out.ics") == RELEASED_UID != uid()
    for name, is_kept in (("Law", True), ("Law", True), ("Arts", False)):
        softtt("export", pinned(school(name)), "-o", "out.ics")
        assert (events(Path("out.ics").read_bytes())[0]["uid"] == RELEASED_UID) == is_kept


@pytest.mark.parametrize("zone", ["", 'timezone = "UTC"', 'timezone = "Asia/Tokyo"'])
def test_the_calendar_of_an_unused_room_has_a_component(school, zone):
    text = softtt("export", pinned(school("Law", zone)), "--room", "S", "--format", "ics").stdout
    assert [part.name for part in Calendar.from_ical(text).subcomponents] == ["VTIMEZONE"]
