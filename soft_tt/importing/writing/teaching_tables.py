"""Writes who may teach what, and the instructors' limits."""

from collections import defaultdict

from soft_tt.formats.values.people import write_people
from soft_tt.importing.teaching.offers import Candidates, Offers
from soft_tt.importing.writing.records import Cells


def teaching_tables(offers: Offers) -> dict[str, list[Cells]]:
    """Returns the rows of the teaching table and of the instructors table."""
    limits = ("min_load", "max_load", "max_courses")
    return {
        "teaching.csv": _teaching_rows(offers),
        "instructors.csv": [
            {"instructor": write_people([name])} | {column: its.get(column, "") for column in limits}
            for name, its in offers.limits.items()
        ],
    }


def _teaching_rows(offers: Offers) -> list[Cells]:
    """Names a course where all its open classes have the same candidates, and otherwise each class."""
    courses: dict[str, dict[str, Candidates]] = defaultdict(dict)
    for one in offers.classes:
        if not one.given or one.id in offers.candidates:
            courses[one.entry.identity.course][one.id] = offers.candidates.get(one.id, {})
    rows: list[Cells] = []
    for course, classes in courses.items():
        first = next(iter(classes.values()))
        rows += [
            {"instructor": write_people([name]), "course": course, "class": label, "penalty": penalty or ""}
            for label, its in (
                {"": first} if all(its == first for its in classes.values()) else classes
            ).items()
            for name, penalty in its.items()
        ]
    return rows


def staffing_cells(offers: Offers, name: str) -> Cells:
    """Returns what the courses table says of one class's load, and of how many teach it."""
    one, candidates = offers.class_by_id[name], offers.candidates.get(name, {})
    cells: Cells = {"needs": "", "load": 1 if offers.counts_classes else ""}
    if offers.candidates and not (one.is_taught or one.given):
        cells["needs"] = 0
    elif one.given and candidates:
        # Names that could be cut in two are left to the teaching table.
        if len(candidates) > 1 and all(write_people([name]) == name for name in (*one.given, *candidates)):
            cells["instructor"] = "; ".join([*one.given, " or ".join(candidates)])
        else:
            cells["needs"] = len(one.given) + 1
    return cells
