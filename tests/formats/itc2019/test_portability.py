import json
from pathlib import Path

import pytest

from tests.helpers import softtt, solved, squeezed


def converting(folder):
    return squeezed(softtt("convert", folder, "--to", "itc2019", "-o", "p.xml").stderr)


@pytest.mark.parametrize(("rooms", "named"), [("Attic", "Attic"), ("07\n7", "07"), ("9" * 19, "9" * 19)])
def test_ids_that_the_organisers_solver_cannot_read(tables, rooms, named):
    assert f"cannot read room '{named}'" in converting(tables(courses="course\n1", rooms=f"room\n{rooms}"))


def test_slots_other_than_five_minutes(tables):
    assert "slotsPerDay is 1440" in converting(tables(courses="course,duration\n1,47"))


def test_numbers_on_the_usual_grid_need_no_warning(tables):
    assert "ITC" not in converting(tables(courses="course\n1", rooms="room\n1"))


def test_an_exported_solution_warns_too_and_still_matches_its_problem(tables):
    folder = tables(courses="course\nGeo")
    converting(folder)
    Path("s.json").write_text(json.dumps(solved(folder)))
    assert "class 'Geo'" in squeezed(softtt("export", "s.json", "-o", "s.xml").stderr)
    softtt("check", "p.xml", "--timetable", "s.xml")
