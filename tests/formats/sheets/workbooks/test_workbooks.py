import re
from pathlib import Path

import pytest

import soft_tt
from soft_tt.formats.sheets.workbooks.numbers import formatted
from soft_tt.formats.sheets.workbooks.reading import workbook_sheets
from tests.formats.sheets.workbooks.books import NOT_AVAILABLE, Merged, Number, rewrite, write_book, write_ods

COURSES = [["course", "size"], ["Geo", 9]]


@pytest.fixture(params=["xlsx", "xls", "ods"])
def load(request):
    return lambda **sheets: soft_tt.load(write_book(f"term.{request.param}", **sheets))


def staffing(problem):
    return [(cls.course, *cls.instructors) for cls in problem.classes]


def test_a_merged_range_is_filled_and_a_merged_title_is_no_header(load):
    problem = load(
        courses=[
            [Merged("Courses", across=3)],
            ["course", "size", "instructor"],
            ["Geo", 5, Merged("Ida", down=2)],
            ["Art", 6],
            ["Law", 7],
        ]
    )
    assert staffing(problem) == [("Geo", "Ida"), ("Art", "Ida"), ("Law",)]
    assert any("'Courses' is above the header" in warning for warning in problem.warnings)


def test_merges_that_only_make_room_add_no_row_or_column(load):
    problem = load(
        courses=[
            [Merged("course", across=2), "", "instructor"],
            [Merged("Geo", down=2, across=2), "", Merged("Ida", down=2)],
            [],
            [Merged("Second year", across=3)],
            [Merged("Art", across=2), "", "Max"],
        ]
    )
    assert staffing(problem) == [("Geo", "Ida"), ("Art", "Max")]
    assert any("row 4: 'Second year' is merged across" in warning for warning in problem.warnings)


def test_a_header_of_two_tiers(load):
    times = [[Merged("Days", down=2), Merged("Time", across=2), "", "Penalty"], ["", "Start", "End"]]
    problem = load(courses=COURSES, times=[*times, ["Tue", "9:00", "10:15", 4]])
    ((time, penalty),) = problem.classes[0].times.items()
    assert (time.days, time.start, time.end, penalty) == (2, 540, 615, 4)


def test_numbers_are_read_as_shown(load):
    problem = load(
        courses=[["course", "size"], [Number(12, "0000", "0012"), Number(1.1 * 90, "General", "99")]],
        rooms=[
            ["room", "capacity"],
            [Number(3.2, "0.00", "3.20"), Number(1000, "#,##0", "1,000")],
            [Number(4, '"R"00', "R04"), Number(120, '0" places"', "120 places")],
        ],
        times=[
            ["days", "start", "end"],
            ["Fri", Number(22.5 / 24, "h:mm", "22:30"), Number(1, "h:mm", "0:00")],
        ],
    )
    assert [(room.id, room.capacity) for room in problem.rooms] == [("3.20", 1000), ("R04", 120)]
    (cls,) = problem.classes
    assert (cls.id, cls.size, [(time.start, time.end) for time in cls.times]) == ("0012", 99, [(1350, 1440)])


@pytest.mark.parametrize(
    ("number", "code", "text"),
    [
        (2.5, "0", "3"),
        (1.005, "0.00", "1.01"),
        (1.5, "0.0#", "1.5"),
        (2, "0.##", "2"),
        (0.5, "#.00", ".50"),
        (1234567, "00-000", "1234-567"),
        (930, r"00\:00", "09:30"),
        (7, '"Lab 12-"0', "Lab 12-7"),
        (7, r"[Red][$-409]\B000", "B007"),
        (7, 'General" h"', "7 h"),
        (7, "@", "7"),
        (0.25, "0%", "25%"),
        (0, '_(* #,##0_);_(* (#,##0);_(* "-"??_);_(@_)', "0"),
        (-3, "0;(0)", "-3"),
        (12345, "0.00E+00", "12345"),
        (1.5, "# ?/?", "1.5"),
        (1.25, "[h]:mm", "30:00"),
        (0.5625, "h:mm AM/PM", "13:30"),
        (46405.375, "h:mm", "09:00"),
        (46405.375, "d/m/yy", "2027-01-18"),
        (46405.375, "d/m/yy h:mm", "2027-01-18 09:00:00"),
        (46405, "dddd", "Mon"),
    ],
)
def test_format_codes(number, code, text):
    assert formatted(float(number), code) == text


def test_dates_from_1904():
    assert formatted(46405.0 - 1462, "d-mmm", from_1904=True) == "2027-01-18"


def test_error_cells_are_one_error_for_a_column(load):
    rooms = [["room", "Seats"], ["A", 10], *([name, NOT_AVAILABLE] for name in "BCD")]
    with pytest.raises(soft_tt.InputError) as caught:
        load(courses=COURSES, rooms=rooms)
    (finding,) = caught.value.findings
    assert "sheet rooms, row 3, column Seats: holds the error #N/A, as do rows 4 and 5" in str(finding)


def test_an_error_in_the_header_is_refused(load):
    with pytest.raises(soft_tt.InputError, match="row 1, column 2: holds the error"):
        load(courses=[["course", NOT_AVAILABLE], ["Geo", 9]])


def test_error_cells_that_are_not_read_do_no_harm(load):
    courses = [["course", "size", "Remark"], ["Geo", 9, NOT_AVAILABLE], ["Total", NOT_AVAILABLE]]
    problem = load(courses=courses, scratch=[["x", NOT_AVAILABLE]])
    assert [(cls.id, cls.size) for cls in problem.classes] == [("Geo", 9)]


def test_an_error_value_in_a_csv_file_is_no_instructor(tables):
    with pytest.raises(soft_tt.InputError, match="row 2, column instructor: holds the error #REF!"):
        soft_tt.load(tables(courses="course,title,instructor\nGeo,#N/A,#REF!"))
    assert soft_tt.load(tables(courses="course,title\nGeo,#N/A")).classes[0].title == "#N/A"


def with_formula(cell):
    book = write_book("term.xlsx", courses=[["course", "size"], ["Geo", "=3*4"]])
    return rewrite(book, lambda xml: re.sub(r'<c r="B2".*?</c>', cell or r"\g<0>", xml))


@pytest.mark.parametrize("cell", [None, "<c><f>3*4</f></c>", "<c r='B2'><f>3*4</f><v/></c>"])
def test_a_formula_with_no_stored_value(cell):
    with pytest.raises(soft_tt.InputError, match="row 2, column size: holds a formula with no stored value"):
        soft_tt.load(with_formula(cell))


@pytest.mark.parametrize("error", ["#DIV/0!", "#SPILL!", "#CALC!"])
def test_every_kind_of_error_is_named(error):
    with pytest.raises(soft_tt.InputError, match=f"row 2, column size: holds the error {error}"):
        soft_tt.load(with_formula(f'<c r="B2" t="e"><f>X</f><v>{error}</v></c>'))


@pytest.mark.parametrize(
    ("cell", "size"), [('<c r="B2"><f>3*4</f><v>12</v></c>', 12), ('<c r="B2" t="str"><f>""</f><v/></c>', 0)]
)
def test_a_formula_with_its_value(cell, size):
    assert soft_tt.load(with_formula(cell)).classes[0].size == size


def test_what_is_hidden_is_mentioned(load):
    problem = load(courses=[*COURSES, ["Art", 3]], rooms=[["room"], ["A"]], hidden=["rooms"], hidden_row=2)
    warnings = "\n".join(problem.warnings)
    assert "sheet rooms: is hidden, and is read" in warnings
    assert "sheet courses: has 1 hidden or filtered row (3)" in warnings
    assert (len(problem.classes), len(problem.rooms)) == (2, 1)


def test_runs_comments_and_formulas_of_ods():
    row = (
        '<table:table-row table:number-rows-repeated="2"><table:table-cell table:number-columns-repeated="2">'
        "<office:annotation><text:p>ask</text:p></office:annotation>"
        "<text:p>a<text:s/><text:span>b</text:span></text:p></table:table-cell>"
        '<table:table-cell table:formula="of:=1"/></table:table-row>'
    )
    write_ods("t.ods", f'<table:table table:name="s"><table:table-row/>{row}</table:table>')
    sheet = workbook_sheets(Path("t.ods").read_bytes(), "t.ods")["s"]
    assert sheet.rows == [["", "", ""], ["a b", "a b", ""], ["a b", "a b", ""]]
    assert sheet.faults.keys() == {(1, 2), (2, 2)}
    write_ods("t.ods", "<table:table>" + row.replace('"2"', '"1000000"') + "</table:table>")
    with pytest.raises(soft_tt.InputError, match="more than the limit"):
        soft_tt.load("t.ods")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"<html><table><tr><td>course", "is a web page"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "without a password"),
        (b"PK\x03\x04 cut short", "is a damaged workbook"),
    ],
)
def test_files_that_only_look_like_workbooks(tmp_path, content, message):
    Path("courses.xls").write_bytes(content)
    for path in "courses.xls", tmp_path:
        with pytest.raises(soft_tt.InputError, match=message):
            soft_tt.load(path)
