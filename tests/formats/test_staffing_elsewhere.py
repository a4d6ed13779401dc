"""Chosen instructors in the other files: converted problems, timetable.csv and solution.json."""

import random
from dataclasses import replace
from pathlib import Path

import pytest

import soft_tt
from soft_tt.errors import Findings
from soft_tt.formats.files import write_files
from soft_tt.formats.timetables import load_earlier
from soft_tt.model.solution import Run
from soft_tt.model.staffing.staffing import by_lesson
from soft_tt.model.timetable import Placement, Timetable
from soft_tt.reports.solution_files import solution_files
from soft_tt.scoring.assessment import assess
from soft_tt.solver.options import Options
from soft_tt.verdict import conclude
from tests.formats.test_round_trips import through_json, through_tables
from tests.helpers import periods, softtt, softtt_json, squeezed
from tests.random_problems import every_sectioning
from tests.random_staffing import random_staffing_problem


@pytest.mark.parametrize("convert", [through_tables, through_json])
@pytest.mark.parametrize("seed", range(20))
def test_a_round_trip_keeps_the_score(convert, seed):
    original = random_staffing_problem(seed, people=4, classes=7, students=3, rules=3)
    again, chance, rosters = convert(original, "once"), random.Random(seed), next(every_sectioning(original))
    for _ in range(6):
        places = {
            cls.id: Placement(chance.choice(list(cls.times)), chance.choice(list(cls.rooms or [None])))
            for cls in original.classes
        }
        chosen = {
            post: chance.sample(list(post.candidates), min(len(post.candidates), post.needs))
            for post in original.staffing.open_posts
        }
        timetable = Timetable(places, *rosters, instructors=by_lesson(chosen))
        ours, theirs = (assess(problem, timetable) for problem in (original, again))
        assert ours.score() == theirs.score()
        assert {frozenset(f.classes) for f in ours.faults} == {frozenset(f.classes) for f in theirs.faults}


@pytest.fixture
def department(tables):
    """A folder, and a timetable for it in which T1 is given one section of A and chosen for the other."""
    folder = tables(
        courses="course,instructor,days,lessons\nA,,\nA,T1,\nB,,,2x50\nC,,TBA",
        teaching="instructor,course,penalty\nT1,A;C,1\nT2,A;B;C,4",
        times=periods(2) + "Tue,9:00,9:50",
    )
    problem = soft_tt.load(folder)
    first, second, third = (Placement(time, None) for time in problem.times)
    places = {"A-1": first, "A-2": second, "B#1": first, "B#2": third}
    timetable = Timetable(places, instructors={"A-1": ("T1",), "B#1": ("T2",), "B#2": ("T2",), "C": ("T2",)})
    report = conclude(problem, timetable, Options(), "feasible", 0, [], Run(method="given"))
    write_files(solution_files(report, Path("solution.json")))
    return folder, timetable


@pytest.mark.parametrize("file", ["solution.json", "timetable.csv"])
def test_the_files_of_a_solution_carry_its_instructors(department, file):
    folder, timetable = department
    checked = softtt_json("check", folder, "--timetable", file, "--format", "json")
    assert (checked["status"], checked["score"]["teaching_penalty"]) == ("feasible", 9)
    problem = soft_tt.load(folder)
    earlier = load_earlier(Path(file), problem, Findings())
    assert not earlier.matching.notes()
    assert by_lesson(problem.staffing.choices(earlier.timetable)) == timetable.instructors


def test_a_solution_names_given_and_chosen_instructors_and_keeps_the_choice(department):
    solution = soft_tt.load_solution("solution.json")
    assert [cls.instructors for cls in solution.classes] == [("T1",), ("T1",), ("T2",), ("T2",)]
    assert [item.instructors for item in solution.unscheduled] == [("T2",)]
    assert solution.problem == soft_tt.load(department[0])
    assert replace(solution.timetable, students={}) == department[1]


@pytest.mark.parametrize(
    ("old", "new", "status", "message"),
    [
        ("TBA,,,,,T2", "TBA,,,,,", 1, "C has no instructor"),
        ("TBA,,,,,T2", "TBA,,,,,T1;T2", 1, "needs only 1 instructor"),
        ("TBA,,,,,T2", "TBA,,,,,T9", 2, "row 6, column instructor: instructor 'T9' is not in the problem"),
        ("09:50,,,T1", "09:50,,,t2", 1, "instructor T2 teaches A-1 and B#1 at once"),
        ("09:50,,,T2", "09:50,,,T1", 1, "T1 is not among those who may teach B"),
    ],
)
def test_an_edited_instructor_is_checked(department, old, new, status, message):
    table = Path("timetable.csv")
    table.write_text(table.read_text("utf-8-sig").replace(old, new))
    assert message in squeezed(softtt("check", department[0], "--timetable", table, status=status).output)


def test_formats_without_a_choice_say_so_or_take_the_chosen(department):
    refused = softtt("convert", department[0], "--to", "itc2019", status=2)
    assert "cannot state a choice of instructors (A-1, B and C)" in squeezed(refused.output)
    exported = softtt("export", "solution.json", "--format", "fet")
    assert exported.stdout.count("<Teacher>T2</Teacher>") == 2
    assert "does not state who else may teach" in squeezed(exported.stderr)
