import csv
import io
import re
from datetime import UTC, datetime
from pathlib import Path

import pytest
from icalendar import Calendar
from python_calamine import CalamineWorkbook

from soft_tt.editor.web.exports import export, formats_of
from soft_tt.model.exams.parts import Invigilator
from tests.helpers import VERSION_3, softtt
from tests.reports.exams.handouts.sessions import PLACES, TITLE, office_report, saved

pytestmark = pytest.mark.usefixtures("no_wait")
STUDENT = re.compile(r"\bS\d+\b")


@pytest.fixture(autouse=True)
def solution(in_scratch_folder):
    saved(office_report())


def exported(*options, status=0):
    return softtt("export", "solution.json", *options, status=status)


def rows(columns, *options):
    found = csv.DictReader(io.StringIO(exported(*options).stdout))
    return [" ".join(row[column] for column in columns.split()).strip() for row in found]


def sheets(*options):
    exported("-o", "book.xlsx", *options)
    book = CalamineWorkbook.from_path("book.xlsx")
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def events(path):
    return {str(event["uid"]): event for event in Calendar.from_ical(Path(path).read_bytes()).walk("VEVENT")}


def test_the_session_by_date_and_room():
    assert rows("start room exam students seats extra_time_until invigilators", "--list", "session")[:4] == [
        "09:00 Hall ALG 3 1 to 3 11:30 T1; T3",
        "09:00 Hall '=BIO 2 4 to 5  T1; T3",
        "09:00 Lab ALG 1 1  T2",
        "11:15 Hall CHE 3 1, 3 to 4  T1",
    ]


def test_a_filter_that_names_people_gives_their_own_lists():
    own = rows("student exam end room seat", "--student", "s2")
    assert own == ["S2 ALG 11:30 Hall 2", "S2 ECO 11:30 Hall 1"]
    assert rows("invigilator start room with", "--invigilator", "T3")[0] == "T3 09:00 Hall T1"
    assert rows("exam", "--room", "Lab") == ["ALG", "DRA"]


def test_filters_narrow_the_door_lists_and_change_no_seat():
    whole = rows("student exam room seat", "--list", "doors")
    assert whole[:5] == [
        "S1 ALG Hall 1",
        "S2 ALG Hall 2",
        "S4 '=BIO Hall 4",
        "S5 '=BIO Hall 5",
        "S10 ALG Hall 3",
    ]
    for options, wanted in (
        (["--room", "Lab"], "Lab"),
        (["--course", "CHE"], "CHE"),
        (["--group", "Y1"], "S3|S4"),
        (["--invigilator", "T2"], "Lab"),
    ):
        part = rows("student exam room seat", "--list", "doors", *options)
        assert part == [row for row in whole if re.search(wanted, row)]


def test_the_students_with_a_clash_or_a_crowded_day():
    saved(office_report(PLACES | {"FRE": (3, {"Lab": "S3"})}))
    assert rows("student trouble exams", "--list", "crowded") == [
        "S3 clash ECO at 09:00; FRE at 09:00",
        "S1 3 in a day ALG at 09:00; CHE at 11:15; DRA at 14:00",
    ]
    assert rows("student", "--list", "crowded", "--course", "CHE") == ["S1"]


def test_the_cover_names_what_is_needed_and_what_is_missing():
    saved(office_report(invigilators=[]))
    assert rows("rooms students needed", "--list", "cover") == ["2 6 3", "1 4 1", "1 1 1", "1 2 1"]
    assert "Add an invigilators table" in exported("--list", "invigilators", status=2).stderr
    saved(office_report(invigilators=[Invigilator(id="T1"), Invigilator(id="T2")]))
    assert rows("needed rostered missing_in", "--list", "cover")[0] == "3 2 Hall (1)"
    assert "nobody is rostered for 1 of the duties" in exported("--list", "invigilators").stderr


def test_student_ids_appear_only_where_they_are_asked_for():
    book = sheets()
    assert list(book) == [
        "Timetable",
        "By date and room",
        "By invigilator",
        "Invigilators needed",
        "Violations",
        "Summary",
    ]
    assert [row[:3] for row in book["Timetable"][1:3]] == [["ALG", "", TITLE], ["=BIO", "", ""]]
    assert not STUDENT.search(str(book))
    for options in (["csv"], ["html"], ["ics"], ["ics", "--group", "Y1"], ["html", "--invigilator", "T1"]):
        assert not STUDENT.search(exported("--format", *options).stdout)
    assert set(STUDENT.findall(str(sheets("--student", "S3")))) == {"S3"}
    assert sheets("--with-students").keys() - book == {"Door lists", "By student", "Clashes and crowded days"}


def test_each_door_and_each_person_has_a_page():
    exported("--list", "doors", "-o", "doors.html")
    page = Path("doors.html").read_text()
    assert re.findall("<h1>(.*)</h1>", page)[:3] == [
        "Hall: Fri 2027-03-26, 09:00",
        "Lab: Fri 2027-03-26, 09:00",
        "Hall: Fri 2027-03-26, 11:15",
    ]
    assert "&lt;b&gt;Tea" in page and "11:30" not in page
    pages = exported("--format", "html", "--student", "S1,S2").stdout.split("<section>")[1:]
    assert [set(STUDENT.findall(page)) for page in pages] == [{"S1"}, {"S2"}]


def test_an_unplaced_exam_stays_on_the_lists():
    saved(office_report(unplaced=["=BIO"]))
    assert rows("date exam", "--student", "S5") == ["not placed '=BIO"]
    assert rows("date exam", "--list", "session")[-1] == "not placed '=BIO"
    warnings = exported("--format", "ics").stderr
    assert "the timetable is incomplete" in warnings and "no event is written for =BIO" in warnings


def test_a_students_calendar_has_their_own_end_room_and_seat():
    exported("--student", "S2", "-o", "S2.ics")
    first, second = events("S2.ics").values()
    assert (first["summary"], first["location"]) == (f"Exam ALG {TITLE}", "Hall")
    assert "Seat 2" in first["description"]
    assert [event["dtend"].dt for event in (first, second)] == [
        datetime(2027, 3, 26, 10, 30, tzinfo=UTC),
        datetime(2027, 3, 29, 9, 30, tzinfo=UTC),
    ]


def test_a_moved_exam_keeps_its_event_and_a_dropped_one_is_cancelled():
    exported("-o", "old.ics")
    moved = {name: place for name, place in PLACES.items() if name != "CHE"} | {"DRA": (3, {"Lab": "S1"})}
    saved(office_report(moved))
    exported("-o", "plain.ics")
    exported("-o", "new.ics", "--from", "old.ics", "--term", "renamed")
    exported("-o", "resits.ics", "--term", "resits")
    old, new = events("old.ics"), events("new.ics")
    assert events("plain.ics").keys() < old.keys() == new.keys()
    assert not events("resits.ics").keys() & old.keys()
    assert [event["summary"] for event in new.values() if event["status"] == "CANCELLED"] == [
        "Cancelled: Exam CHE"
    ]
    assert all(new[uid]["sequence"] > old[uid]["sequence"] for uid in old)


def test_a_calendar_of_the_other_kind_is_not_cancelled():
    term = ["export", VERSION_3 / "solution.json", "--start", "2027-01-11"]
    softtt(*term, "-o", "term.ics")
    exported("-o", "exams.ics")
    assert "names a calendar of classes" in exported("-o", "new.ics", "--from", "term.ics", status=2).stderr
    assert (
        "names a calendar of exams" in softtt(*term, "-o", "new.ics", "--from", "exams.ics", status=2).stderr
    )


def test_everybodys_calendars_go_into_a_folder_and_are_updated():
    exported("--each", "student", "-o", "out")
    exported("--each", "invigilator", "-o", "out")
    assert len(list(Path("out").iterdir())) == 10
    for role, name in (("student", "S2"), ("invigilator", "T1")):
        exported(f"--{role}", name, "-o", "one.ics")
        assert events("one.ics").keys() == events(f"out/{role}-{name}.ics").keys() != set()
    saved(office_report(PLACES | {"=BIO": (0, {"Hall": "S4"})}))
    assert "may be out of date: student-S5.ics" in exported("--each", "student", "-o", "out").stderr
    exported("--each", "student", "-o", "part", "--from", "out", "--group", "Y1")
    assert sorted(path.name for path in Path("part").iterdir()) == ["student-S3.ics", "student-S4.ics"]
    exported("--each", "student", "-o", "out", "--from", "out")
    assert [event["status"] for event in events("out/student-S5.ics").values()] == ["CANCELLED"]


def test_any_id_gets_a_file_of_its_own_inside_the_folder():
    saved(office_report({"A": (0, {"Hall": f"2027/1 2027:1 ab AB {'x' * 300}"})}))
    exported("--each", "student", "-o", "out")
    files = list(Path("out").rglob("*"))
    assert len({path.name.lower() for path in files}) == 5 and all(len(events(path)) == 1 for path in files)


def test_a_solution_of_itc_2007():
    assert "these have several: ALG" in exported("-o", "out.sol", status=2).stderr
    saved(office_report({"A": (2, {"Lab": "S1"}), "B": (0, {"Hall": "S1"})}))
    assert exported("--format", "itc2007").stdout.splitlines() == ["2, 1", "0, 0"]


@pytest.mark.parametrize(
    "options, message",
    [
        ("-o out.fet", "a file for FET cannot hold exams. Pass --format csv"),
        ("--format itc2019", "a file for ITC 2019 cannot hold exams"),
        ("--format itc2007 --room Lab", "Drop the filter"),
        ("--format ics --weeks 3", "--weeks: is only for classes"),
        ("--format ics --timezone Nowhere", "is not a time zone"),
        ("--format ics --list doors", "pass --student, --invigilator or --each"),
        ("--with-students", "pass --list doors"),
        ("--invigilator T9", "there is no invigilator 'T9'"),
        ("--each student", "Name a folder with -o"),
        ("--each student -o solution.json", "Name a folder with -o"),
        ("--each student -o out --format csv", "pass --list students"),
        ("--each student -o out --from solution.json", "is not a folder"),
    ],
)
def test_what_cannot_be_written_is_refused_with_a_remedy(options, message):
    assert message in exported(*options.split(), status=2).stderr
    assert [path.name for path in Path().iterdir()] == ["solution.json"]


@pytest.mark.parametrize(
    "options",
    ["--list doors", "--format html", "--invigilator T1", "--with-students", "--each student -o out"],
)
def test_classes_refuse_what_is_for_exams(options):
    result = softtt("export", VERSION_3 / "solution.json", *options.split(), status=2)
    assert "is only for exams" in result.stderr


def test_every_download_of_the_editor_can_be_written():
    for report in (office_report(), office_report({"A": (0, {})}, rooms=[], invigilators=[])):
        offers = [name for name, _, _ in formats_of(report.result.problem)]
        assert "fet" not in offers and all(export(report, name).data for name in offers)
