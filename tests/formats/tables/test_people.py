import pytest

import soft_tt
from soft_tt.formats.values.people import People, write_people


def read(tables, *cells, **others):
    rows = "".join(f'C{number},"{cell}"\n' for number, cell in enumerate(cells))
    problem = soft_tt.load(tables(courses=f"course,instructor\n{rows}", **others))
    return [list(cls.instructors) for cls in problem.classes], "\n".join(problem.warnings)


@pytest.mark.parametrize(
    "cell",
    [
        *("Lee,Ann", "Lee, A", "Lee, A.", "Lee, A. B.", "Lee, Ann B", "Lee, Ann, Ph.D.", "Ann Lee, PhD"),
        *("Lee, Jr., Bob", "de la Cruz, Ana", "LEE, A", "A/Prof Lee", "CS/017", "R&D", "Ben Or Cohen"),
        *("Ortega y Gasset", "Lee et al."),
    ],
)
def test_one_person(tables, cell):
    assert read(tables, cell)[0] == [[cell]]


@pytest.mark.parametrize(
    ("cell", "people"),
    [
        *((f"Ann Lee{mark}Bob Ray", "Ann Lee|Bob Ray") for mark in (" / ", "/", " & ", " and ", ", ", "\n")),
        ("T1,T2", "T1|T2"),
        ("A,B", "A|B"),
        ("Ann, Bob, and Cy", "Ann|Bob|Cy"),
        ("Lee, A., Ray, B.", "Lee, A.|Ray, B."),
        ("Lee, Ann / Ray, Bob", "Lee, Ann|Ray, Bob"),
        ("Lee,Ann; Ray,Bob", "Lee,Ann|Ray,Bob"),
        ("Ann Lee (P), Bob Ray", "Ann Lee|Bob Ray"),
        ("Brown and Root;", "Brown and Root"),
        ("Ann / TBA", "Ann"),
        ("Lee, Ann (Primary), Ray, Bob", "Lee, Ann|Ray, Bob"),
        ("Lee, Ann 60%; Ray, Bob (40%)", "Lee, Ann|Ray, Bob"),
        ("Kurz und Lang", "Kurz|Lang"),
        ("赵一、钱二，孙三", "赵一|钱二|孙三"),
    ],
)
def test_lists(tables, cell, people):
    assert read(tables, cell)[0] == [people.split("|")]


@pytest.mark.parametrize(
    "cell", ["To be Announced", "T.B.A.", "The Staff", "Staff, TBA", "N/A", "-", "Hire", "Faculty"]
)
def test_nobody(tables, cell):
    people, warnings = read(tables, cell, settings='[files]\nnobody = ["hire"]')
    assert people == [[]] and "is read as nobody" in warnings


def test_the_column_and_other_tables_settle_a_comma(tables):
    assert read(tables, "Ann,Bob", "Ann", "Bob") == ([["Ann", "Bob"], ["Ann"], ["Bob"]], "")
    assert read(tables, "Ann,Bob", preferences="instructor,penalty\nBob,1")[0] == [["Ann", "Bob"]]
    assert read(tables, "Van Dam, Mary Ann", "Ray, Bob J")[0] == [["Van Dam, Mary Ann"], ["Ray, Bob J"]]
    assert read(tables, "Ann Lee, Bob Ray", "Cy Doe, PhD")[0][0] == ["Ann Lee", "Bob Ray"]
    assert read(tables, "Lee, Ann, Ray, Bob", "Lee, Ann", "Ray, Bob")[0][0] == ["Lee, Ann", "Ray, Bob"]
    assert read(tables, "Ruiz y Soto", "Ruiz", "Soto")[0][0] == ["Ruiz", "Soto"]
    assert read(tables, "Lee, Ann", "Ann Lee")[0] == [["Lee, Ann"]] * 2


def test_a_guess_is_said_and_a_setting_settles_it(tables):
    assert "1 instructor. Set comma_in_names" in read(tables, "Lee,Ann")[1]
    assert read(tables, "Lee,Ann", settings="[files]\ncomma_in_names = false") == ([["Lee", "Ann"]], "")
    assert read(tables, "A Lee,B Ray", settings="[files]\ncomma_in_names = true") == ([["A Lee,B Ray"]], "")


def test_a_preference_finds_a_name_with_a_comma(tables):
    folder = tables(
        courses='course,instructor\nA,"Lee,Ann"\nB,"Ray,Ann"', preferences='teacher,penalty\n"Lee, Ann",4'
    )
    assert [max(cls.times.values()) for cls in soft_tt.load(folder).classes] == [4, 0]


@pytest.mark.parametrize("names", [["A & B", "C"], ["Ann,Bob"], ["Lee, A", "x/y"], ["This or That"]])
def test_what_is_written_reads_back(names):
    cell = write_people(names)
    assert People([cell]).split(cell) == names
