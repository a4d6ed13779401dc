from pathlib import Path

import pytest

import soft_tt
from tests.formats.sheets.workbooks.books import write_book
from tests.helpers import softtt, softtt_json

COURSES = [["course", "size"], ["Geo", 9]]


def ids(problem):
    return [cls.id for cls in problem.classes]


def test_a_lone_table_is_the_courses_table():
    Path("autumn.csv").write_text("Code;Limit\nGeo;9")
    problem = soft_tt.load("autumn.csv")
    assert (problem.name, ids(problem), problem.warnings) == ("autumn", ["Geo"], ())
    assert softtt("convert", "-", "--to", "json", stdin="course\nGeo").stdout.count("Geo")
    assert softtt_json("check", ".", "--format", "json")["classes"] == 1
    assert "is an input" in softtt("matrix", ".", "-o", "autumn.csv", status=2).stderr


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_a_workbook_of_one_visible_sheet_is_the_courses_table(tmp_path, kind):
    book = write_book(f"autumn.{kind}", Sheet1=COURSES, lists=[["course"], ["Old"]], hidden=["lists"])
    assert ids(soft_tt.load(book)) == ids(soft_tt.load(tmp_path)) == ["Geo"]
    assert any("sheet lists: is hidden" in warning for warning in soft_tt.load(book).warnings)


def test_the_only_sheet_that_could_be_courses_is_taken_with_a_warning():
    sheets = {"Notes": [["Draft"]], "Who": [["student", "course"], ["s", "Geo"]], "rooms": [["room"], ["A"]]}
    problem = soft_tt.load(write_book("term.xlsx", Autumn=COURSES, **sheets))
    assert (ids(problem), len(problem.rooms)) == (["Geo"], 1)
    assert any("sheet Autumn: is taken for the courses table" in warning for warning in problem.warnings)
    with pytest.raises(soft_tt.InputError, match=r"'Autumn' and 'Spring', name that one courses"):
        soft_tt.load(write_book("year.xlsx", Autumn=COURSES, Spring=COURSES))


def test_one_file_of_a_folder(tables):
    folder = tables(courses="course\nGeo", rooms="code,capacity\nA,3")
    (folder / "autumn.csv").write_text("course\nArt")
    assert any(
        "read alone, without rooms.csv" in text for text in soft_tt.load(folder / "autumn.csv").warnings
    )
    with pytest.raises(soft_tt.InputError, match="Give the folder"):
        soft_tt.load(folder / "courses.csv")
    with pytest.raises(soft_tt.InputError, match="is named as the rooms table"):
        soft_tt.load(folder / "rooms.csv")


def test_an_xlsx_goes_before_the_ods_beside_it(tmp_path):
    write_book("term.ods", courses=[["course"], ["Old"]])
    write_book("term.xlsx", courses=COURSES)
    assert ids(soft_tt.load(tmp_path)) == ["Geo"]


def test_other_files_are_no_problem():
    Path("letter.doc").write_text("Dear all")
    with pytest.raises(soft_tt.InputError, match="is not a problem"):
        soft_tt.load("letter.doc")
