"""Solutions of tables in which every class is pinned, made without a search."""

from python_calamine import CalamineWorkbook

import soft_tt
from soft_tt.model.timetable import Placement, Timetable
from tests.cohorts import saved
from tests.helpers import softtt


def first_places(problem):
    return Timetable(
        {cls.id: Placement(next(iter(cls.times)), next(iter(cls.room_choices))) for cls in problem.classes}
    )


def pinned(folder, name="solution.json"):
    problem = soft_tt.load(folder)
    return saved(problem, first_places(problem), name)


def sheet(solution, name, *options):
    softtt("export", solution, "-o", "book.xlsx", *options)
    return CalamineWorkbook.from_path("book.xlsx").get_sheet_by_name(name).to_python()
