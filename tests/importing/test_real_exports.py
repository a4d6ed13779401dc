"""The public exports, against counts made from their raw rows with none of the importer's code."""

import csv
import gzip
import re
from collections import defaultdict
from datetime import datetime

import pytest

from soft_tt.formats.sheets.workbooks.reading import workbook_sheets
from soft_tt.model.times import clock, members
from tests.importing.exports import Imported

DAYS = {"M": 0, "T": 1, "TU": 1, "W": 2, "WE": 2, "TH": 3, "F": 4, "S": 5, "SA": 5, "SU": 6}
NO_ROOM = ("ON-LINE", "OFF CAMPUS", "HYBRID", "")


def days_in(text):
    return (
        range(5) if text == "M-F" else [DAYS[word] for word in re.findall("|".join(sorted(DAYS)[::-1]), text)]
    )


def weekly(imported):
    """For each class, day and hours: the rooms and the instructors."""
    found = defaultdict(set)
    for cls in imported.problem.classes:
        time, room = imported.timetable.placements[cls.id]
        name = re.sub(r"#\d+$", "", re.sub(r" \(\d\)", "", cls.id))
        for day in members(time.days):
            found[name, day, clock(time.start), clock(time.end)] |= {room, *cls.instructors} - {None}
    return found


@pytest.mark.parametrize("term", ["19/FA", "20/IN", "20/SP"])
def test_colleague(shared, term):
    path, expected = shared / "data/exports/colleague.csv", defaultdict(set)
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["Term"] == term]
    for row in filter(lambda row: row["MeetingDays"], rows):
        columns = ("MeetingDays", "MeetingStartInternal", "MeetingEndInternal", "BuildingAndRoom")
        for days, start, end, room in zip(*(row[column].split("\n") for column in columns), strict=True):
            for day in days_in(days):
                key = row["SectionName"], day, start.zfill(8)[:5], end.zfill(8)[:5]
                expected[key] |= {room, *re.split(r"\n|, ", row["Faculty"])} - {""}
    imported = Imported(path, "--where", f"Term={term}")
    assert weekly(imported) == expected
    assert len(imported.unscheduled) == sum(not row["MeetingDays"] for row in rows)


@pytest.mark.parametrize("first, last", [("2024-09-03", "2024-12"), ("2025-01-27", "2025-05")])
def test_peoplesoft(shared, first, last):
    path, expected = shared / "data/exports/peoplesoft.xlsx", defaultdict(set)
    ((header, *rows),) = (sheet.rows for sheet in workbook_sheets(path.read_bytes(), "").values())
    for row in (dict(zip(header, row)) for row in rows):
        if first <= row["Class Start Date"] < last and row["Class Status"] == "Active":
            for day in days_in(row["Meeting Pattern"]):
                key = row["Class Nbr"], day, row["Meeting Time Start"][:5], row["Meeting Time End"][:5]
                expected[key] |= {row["Facility ID"], row.get("Instructor Name", "")} - {*NO_ROOM}
    assert weekly(Imported(path, "--where", f"term={first}")) == expected


def test_iscte(shared):
    path = shared / "data/exports/iscte-timetable.csv.gz"
    with gzip.open(path, "rt", encoding="utf-8-sig") as file:
        rows = list(csv.reader(file, delimiter=";"))[2:]
    expected = [
        (row[2], datetime.strptime(row[8], "%d/%m/%Y").date(), row[6][:5], row[7][:5], row[10], int(row[4]))
        for row in rows
        if row[8]
    ]
    imported = Imported(path, "--rooms", path.with_name("iscte-rooms.csv"))
    date_of = imported.problem.calendar.date_of
    found = [
        (
            re.sub(r"( \(\d\))?(#\d+)?$", "", cls.id),
            date_of(week, day),
            clock(start),
            clock(end),
            room or "",
            cls.size,
        )
        for cls in imported.problem.classes
        for (days, start, end, weeks), room in [imported.timetable.placements[cls.id]]
        for week in members(weeks)
        for day in members(days)
    ]
    assert sorted(found) == sorted(expected) and len(found) == 26_003
    assert not imported.faults and imported.result.score().capacity_penalty == 24_032
