"""What the tests of the readers share."""

from pathlib import Path

import pytest

import soft_tt
from soft_tt.errors import Findings
from soft_tt.formats.timetables import load_timetable
from soft_tt.model.timetable import Timetable
from soft_tt.scoring.assessment import assess
from soft_tt.solver.arrays.matrix import only_seating


def refusal(folder):
    with pytest.raises(soft_tt.InputError) as caught:
        soft_tt.load(folder)
    assert all(finding.remedy for finding in caught.value.findings)
    return str(caught.value)


def warnings_of(folder):
    return "\n".join(soft_tt.load(folder).warnings)


def labels(problem, name):
    return [time.label(problem.term.weeks) for time in problem.class_by_id[name].times]


def score(folder, *rows):
    """Of a timetable with the rows `class,days,start,room`; None if it is not valid."""
    problem, path = soft_tt.load(folder), Path("given.csv")
    path.write_text("\n".join(["class,days,start,room", *rows]))
    placements = load_timetable(path, problem, Findings()).placements
    result = assess(problem, Timetable(placements, only_seating(problem).students))
    return result.score().model_dump() if result.is_valid else None
