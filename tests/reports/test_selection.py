import pytest

from tests.helpers import softtt

ROWS = [
    ("GEO1", "Earth", "Ames, B.;"),
    ("GEO2", "Earth", "P"),
    ("GEO2", "", "Q"),
    ("GEOM1", "Maths", "P"),
    ("ART*", "Arts", "R"),
    ("ART1", "Arts", "R"),
]


def solve(tables, heading="department"):
    rows = "".join(f'{course},{department},"{teacher}"\n' for course, department, teacher in ROWS)
    softtt("solve", tables(courses=f"course,{heading},instructor\n{rows}"))


def picked(*filters):
    return [
        line.split(",")[0] for line in softtt("export", "solution.json", *filters).stdout.splitlines()[1:]
    ]


@pytest.mark.parametrize(
    ("filters", "classes"),
    [
        (["--course", "GEO1", "--course", "art1"], "GEO1 ART1"),
        (["--course", "GEO1;ART1"], "GEO1 ART1"),
        (["--course", "GEO1, ART1"], "GEO1 ART1"),
        (["--course", "geo*"], "GEO1 GEO2-1 GEO2-2 GEOM1"),
        (["--course", "ART*"], "ART*"),
        (["--instructor", "Ames, B.", "--instructor", "Q"], "GEO1 GEO2-2"),
        (["--department", "earth"], "GEO1 GEO2-1 GEO2-2"),
        (["--department", "Earth", "--department", "Arts", "--instructor", "P"], "GEO2-1"),
    ],
)
def test_filters_of_one_kind_add_up_and_those_of_two_narrow(tables, filters, classes):
    solve(tables)
    assert picked(*filters) == classes.split()
    assert f": {len(classes.split())} class" in softtt("report", "solution.json", *filters).stdout


def test_without_a_column_a_department_is_the_letters_of_a_code(tables):
    solve(tables, "title")
    assert picked("--department", "GEO") == ["GEO1", "GEO2-1", "GEO2-2"]


def test_a_filter_that_picks_nothing_says_so(tables):
    solve(tables)
    assert "no course matches 'Z*'" in softtt("export", "solution.json", "--course", "Z*", status=2).stderr
    assert "'Z'" in softtt("export", "solution.json", "--course", "Z", "--course", "GEO1", status=2).stderr
    assert (
        "no class matches"
        in softtt("export", "solution.json", "--course", "GEO1", "--instructor", "P").stderr
    )
