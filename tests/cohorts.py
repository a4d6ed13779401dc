"""Small problems with groups and lessons, built from the model's types, and timetables placed by the test."""

from pathlib import Path

from soft_tt.formats import json_files
from soft_tt.model.parts import Class, Group, Room, Term, Weights
from soft_tt.model.problem import Problem
from soft_tt.model.solution import Run
from soft_tt.model.times import DAY_NAMES, Time
from soft_tt.model.timetable import Placement, Timetable
from soft_tt.solver.options import Options
from soft_tt.verdict import conclude


def at(day, hour, minutes=60, weeks=1):
    return Time(1 << DAY_NAMES.index(day), round(60 * hour), round(60 * hour) + minutes, weeks)


def lesson(name, minutes=60, **fields):
    """Its course, and its class if it is a lesson, are told by its id."""
    whole = name.partition("#")[0]
    times = {at(day, hour, minutes): 0 for day in ("Sun", "Mon", "Tue") for hour in range(8, 17)}
    usual = {"course": whole.partition("-")[0], "lesson_of": whole if whole != name else None, "size": 30}
    return Class(id=name, **usual | {"times": times} | fields)


def year():
    """Y has 30 students, in Ya and Yb. Its lecture's room lacks 5 seats."""
    rooms = {"Hall": 0, "East": 0, "Lab": 0}
    problem = Problem(
        term=Term(first_day=6),
        weights=Weights(idle=2, over_capacity=3),
        rooms=[Room(id="Hall", capacity=25), Room(id="East", parents=["Hall"]), Room(id="Lab")],
        groups=[
            Group(id="Y"),
            Group(id="Ya", size=10, parents=["Y"]),
            Group(id="Yb", size=20, parents=["Y"]),
        ],
        classes=[
            lesson("M#1", groups=["Y"], seats=30, rooms=rooms),
            lesson("M#2", groups=["Y"], seats=30, rooms=rooms),
            lesson("P-1", 180, groups=["Ya"], rooms=rooms),
            lesson("P-2", 180, groups=["Yb"], rooms=rooms),
        ],
        unscheduled=[{"class": "Thesis", "course": "Thesis"}],
    )
    places = {
        "M#1": Placement(at("Sun", 8), "Hall"),
        "M#2": Placement(at("Mon", 8), "Lab"),
        "P-1": Placement(at("Sun", 11, 180), "East"),
        "P-2": Placement(at("Mon", 14, 180), "Lab"),
    }
    return problem, Timetable(places)


def report_of(problem, timetable, **options):
    return conclude(problem, timetable, Options(**options), "feasible", 0, [], Run(method="given"))


def saved(problem, timetable, name="solution.json", **options):
    Path(name).write_bytes(json_files.write_solution(report_of(problem, timetable, **options).solution))
    return name


def moved(timetable, **places):
    """`M_1` stands for `M#1`, or for `M-1`."""
    ids = {name.replace("#", "_").replace("-", "_"): name for name in timetable.placements}
    changes = {ids[name]: Placement(*place) for name, place in places.items()}
    return Timetable(timetable.placements | changes, timetable.students, timetable.parties)
