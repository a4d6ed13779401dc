"""A FET file for a problem that came from tables."""

from pathlib import Path

import pytest

from soft_tt.formats.fet.reading import read_problem
from tests.formats.fet.files import fets_total, needs_fet
from tests.helpers import softtt, softtt_json, squeezed


@pytest.fixture
def exported(tables):
    folder = tables(
        courses="""
            course,groups,instructor,lessons,weeks
            R&D <1>,Y,Ann,2x60,
            Lab,Ya,Ann,120,odd
            Sem,Yb,Bo,60,
            """,
        groups="group,size,parent\nY,,\nYa,10,Y\nYb,10,Y\n",
        rooms="room,capacity\nHall,30\n",
        rules="""
            rule,each,start,end,penalty
            lunch(45),group,12:00,14:00,
            no_lone_class(10),instructor,,,3
            """,
        settings="[term]\nweeks = 4\n",
    )
    softtt("solve", folder, "--iterations", 20_000, "--workers", 1, "-o", "solution.json")
    return folder, squeezed(softtt("export", "solution.json", "-o", "new.fet").stderr)


def test_it_states_what_it_can_and_names_the_rest(exported):
    _, said = exported
    assert "does not state soft rules no_lone_class (2)" in said
    assert "required rules" not in said
    problem = read_problem(Path("new.fet").read_bytes(), "new.fet")
    assert set(problem.courses) == {"R&D <1>", "Lab", "Sem"}
    assert {"min_days_apart", "max_busy"} <= {rule.kind for rule in problem.rules}


def test_its_locks_read_back_as_the_same_timetable(exported):
    scores = [
        softtt_json("check", exported[0], "--timetable", file, "--format", "json")["score"]
        for file in ("new.fet", "timetable.csv")
    ]
    assert scores[0] == scores[1]


@needs_fet
def test_fet_accepts_it(exported):
    assert fets_total(Path("new.fet").read_bytes()) == 0
