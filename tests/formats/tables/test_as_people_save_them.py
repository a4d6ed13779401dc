"""Every table, in each ordinary variant, gives the same problem."""

import codecs
import csv
import datetime as dt
import io
import random
import unicodedata

import pytest
import xlsxwriter

import soft_tt
from soft_tt.formats.workbook import write_workbook

TABLES = {
    "courses": [
        ["course", "class", "type", "size", "instructor", "features", "uses", "days", "start"],
        ["CS 101", "CS-L", "lecture", "30", "Équipe A;Équipe B", "", "van", "", ""],
        ["CS 101", "CS-P", "lab", "30", "Équipe A", "sink", "", "Mon Wed", "13:30"],
        ["Café1", "Café1", "", "8", "", "", "", "", ""],
    ],
    "enrollments": [["student", "course"], ["007", "CS 101"], ["007", "Café1"], ["7", "Café1"]],
    "joint_enrollments": [["class_a", "class_b", "students"], ["CS-L", "Café1", "2"]],
    "rooms": [["room", "capacity", "features"], ["Théâtre", "40", "sink;fan"], ["B2", "10", "fan"]],
    "times": [
        ["days", "start", "end", "penalty"],
        ["Mon Wed", "13:30", "14:20", "0"],
        ["Tue Thu", "9:00", "10:15", "2"],
    ],
    "preferences": [["instructor", "days", "penalty"], ["Équipe B", "Tue", "3"]],
    "rules": [["rule", "classes", "penalty"], ["max_breaks(1,30)", "CS-L;Café1", "2"]],
    "resources": [["resource", "max"], ["van", "1"]],
    "travel": [["from", "to", "minutes"], ["Théâtre", "B2", "5"]],
}


def text(rows, **dialect):
    stream = io.StringIO()
    csv.writer(stream, **dialect).writerows(rows)
    return stream.getvalue()


def each_cell(change):
    return lambda rows: text([rows[0], *([change(cell) for cell in row] for row in rows[1:])]).encode()


VARIANTS = {
    **{
        name: lambda rows, name=name: text(rows).encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "mac_roman")
    },
    **{repr(mark): lambda rows, mark=mark: text(rows, delimiter=mark).encode() for mark in ";\t|"},
    "old Mac lines": lambda rows: text(rows, lineterminator="\r").encode(),
    "all quoted": lambda rows: text(rows, quoting=csv.QUOTE_ALL).encode(),
    "sep line": lambda rows: codecs.BOM_UTF8 + b"sep=;\r\n" + text(rows, delimiter=";").encode(),
    "title rows": lambda rows: text([["Courses"], ["Spring term, final"], [], *rows]).encode(),
    "empty rows": lambda rows: text([rows[0], [], *rows[1:], [""] * len(rows[0])]).encode(),
    "spare columns": lambda rows: text(
        [["", "Notes", *rows[0], ""], *(["", "see memo", *row, ""] for row in rows[1:])]
    ).encode(),
    "total row": lambda rows: text([*rows, ["Total", *["9"] * (len(rows[0]) - 1)]]).encode(),
    "columns reversed": lambda rows: text([row[::-1] for row in rows]).encode(),
    "loud headings": lambda rows: text(
        [[f" {cell.upper().replace('_', ' ')} " for cell in rows[0]], *rows[1:]]
    ).encode(),
    "padded": each_cell(lambda cell: f" {cell}\xa0"),
    "decomposed": each_cell(lambda cell: unicodedata.normalize("NFD", cell)),
    "lists in lines": each_cell(lambda cell: cell.replace(";", "\n")),
    "lists with commas": each_cell(lambda cell: cell.replace(";", ", ")),
    "floats": each_cell(lambda cell: f"{cell}.0" if cell in ("30", "40", "2", "1", "5", "3") else cell),
    "American": each_cell(
        lambda cell: {"13:30": "1:30 PM", "14:20": "2:20 PM", "Mon Wed": "MW", "Tue Thu": "TTh"}.get(
            cell, cell
        )
    ),
}


def meaning(problem):
    """The problem without where each part was stated."""
    each = {"__all__": {"source", "ruled_out"}}
    return problem.model_dump(
        exclude={
            "name": True,
            "warnings": True,
            "own_columns": True,
            "classes": each,
            "rooms": each,
            "rules": each,
            "resources": each,
        }
    )


@pytest.fixture
def changed(tables):
    return lambda **texts: tables(**{name: text(rows).encode() for name, rows in TABLES.items()} | texts)


@pytest.fixture
def expected(changed):
    return meaning(soft_tt.load(changed()))


@pytest.mark.parametrize("variant", VARIANTS)
def test_each_table_in_each_variant(changed, expected, variant):
    for name, rows in TABLES.items():
        assert meaning(soft_tt.load(changed(**{name: VARIANTS[variant](rows)}))) == expected, name


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("enrollments", 'Student ID,Courses\n007,"CS 101, Café1"\n7,Café1'),
        ("enrollments", "Student,Course 1,Course 2\n007,CS 101,Café1\n7,Café1,"),
        ("enrollments", "student,course,\n007,CS 101,Café1\n7,Café1,"),
        ("enrollments", "Student No,Name,CS 101,Café1\n007,,X,x\n7,,,1"),
        ("enrollments", 'Student ID,Course Code\n"=""007""",cs101\n007,CAFÉ1\n7,Café1\n7,Café1'),
        ("rooms", "Room,Seats,sink,fan\nThéâtre,40,X,X\nB2,10,,X"),
        ("times", "Days,Time,Penalty\nMW,1:30PM - 2:20PM,\nTR,9:00AM - 10:15AM,2"),
        ("preferences", "Teacher,Day,Penalty\néquipe  b,tuesday,3"),
    ],
)
def test_other_layouts(changed, expected, name, content):
    assert meaning(soft_tt.load(changed(**{name: content.encode()}))) == expected


def test_what_is_guessed_or_ignored_is_said(changed):
    folder = changed(
        enrollments="Title\nstudent,course,Grade\n1,cs101,A",
        roms="room\nX",
        rooms=text(TABLES["rooms"]).encode("cp1252"),
    )
    warnings = "\n".join(soft_tt.load(folder).warnings)
    for phrase in (
        "'cs101' is taken to be 'CS 101'",
        "ignored column 'Grade'",
        "taken for a title",
        "Did you mean rooms?",
        "cp1252",
    ):
        assert phrase in warnings


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Učebna Přízemí", "cp1250"),
        ("Sala Łąkowa", "cp1250"),
        ("Большая аудитория", "cp1251"),
        ("Salão Nº 2", "cp1252"),
    ],
)
def test_legacy_code_pages(tables, name, encoding):
    assert soft_tt.load(tables(courses=f"course\n{name}".encode(encoding))).classes[0].id == name


def test_an_offices_own_file_names_and_headings(changed, expected):
    folder = changed(
        rooms="Nome sala;Capacidade Normal;features;Capacity\nThéâtre;40;sink,fan;1\nB2;10;fan;1",
        settings='[columns.rooms]\nroom = "Nome sala"\ncapacity = "Capacidade Normal"',
    )
    (folder / "enrollments.csv").rename(folder / "Enrolments.CSV")
    (folder / "joint_enrollments.csv").rename(folder / "Joint Enrollments.tsv")
    assert meaning(soft_tt.load(folder)) == expected


def test_workbooks(changed, expected, tmp_path):
    (tmp_path / "all.xlsx").write_bytes(write_workbook({name.title(): rows for name, rows in TABLES.items()}))
    assert meaning(soft_tt.load("all.xlsx")) == meaning(soft_tt.load(tmp_path)) == expected
    folder = changed()
    (folder / "times.csv").unlink()
    with xlsxwriter.Workbook(folder / "times.xlsx") as workbook:
        sheet, style = workbook.add_worksheet(), workbook.add_format({"num_format": "hh:mm"})
        sheet.write_row(2, 1, TABLES["times"][0])
        for row, (days, start, end, penalty) in enumerate(TABLES["times"][1:], 3):
            sheet.write_row(row, 1, [days, None, None, float(penalty)])
            sheet.write_row(row, 2, [dt.time(*map(int, moment.split(":"))) for moment in (start, end)], style)
    assert meaning(soft_tt.load(folder)) == expected


def test_a_week_range_that_a_workbook_holds_as_a_date():
    with xlsxwriter.Workbook("book.xlsx") as workbook:
        sheet = workbook.add_worksheet("courses")
        sheet.write_row(0, 0, ["course", "weeks"])
        sheet.write_row(1, 0, ["A", dt.date(2026, 1, 7)], workbook.add_format({"num_format": "d-mmm"}))
    with pytest.raises(soft_tt.InputError, match=r"sheet courses, row 2, column weeks.*turned into a date"):
        soft_tt.load("book.xlsx")


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("rules", "rule,classes\nsame_days,CS-L,Café1", "more cells than the header"),
        ("rooms", 'room\n"B2\nThéâtre', "quotation mark"),
        ("rooms", "room,capacity,capacity\nB2,1,2", "could each be capacity"),
        ("rooms", "", "is empty"),
        ("enrollments", "who,what\n1,2", "no column student"),
        ("settings", "[weights]\nstudents = 2", "weights.students"),
        ("settings", "[term\n", "not valid TOML"),
    ],
)
def test_what_is_ambiguous_is_refused(changed, name, content, message):
    with pytest.raises(soft_tt.InputError, match=message):
        soft_tt.load(changed(**{name: content.encode()}))


def test_codes_that_match_two_courses_are_not_guessed(tables):
    with pytest.raises(soft_tt.InputError, match="'cs1'"):
        soft_tt.load(tables(courses="course\nCS 1\nCS1", enrollments="student,course\n1,cs1"))


@pytest.mark.parametrize("seed", range(400))
def test_only_the_input_error_escapes_from_damaged_tables(changed, seed):
    chance = random.Random(seed)
    words = [cell for rows in TABLES.values() for row in rows for cell in row]
    words += [
        "",
        '"',
        "-1",
        "0",
        "24:00",
        "none",
        "prohibited",
        "parent",
        "weeks",
        "room",
        "config",
        "min",
        ";",
        ":",
        "1000000",
        "\0",
    ]
    name = chance.choice(list(TABLES))
    rows = [list(row) for row in TABLES[name]]
    for _ in range(chance.randint(1, 4)):
        row = chance.choice(rows)
        row[chance.randrange(len(row))] = chance.choice(words)
    data = bytearray(text(rows).encode())
    if seed % 4 == 0:
        data[chance.randrange(len(data))] = chance.randrange(256)
    try:
        problem = soft_tt.load(changed(**{name: bytes(data)}))
    except soft_tt.InputError as error:
        assert all(finding.where and finding.remedy for finding in error.findings)
    else:
        assert problem.classes


def test_a_stray_byte_does_not_turn_utf_8_into_a_code_page(tables):
    with pytest.raises(soft_tt.InputError, match="row 3: is UTF-8 but for a stray byte"):
        soft_tt.load(tables(courses="course\nThéâtre\n".encode() + b"A\x92"))
