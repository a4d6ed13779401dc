"""Random changes of instructors among other edits, with the plain scorer as the judge of every figure."""

import random
from collections import Counter
from dataclasses import replace
from functools import cache

import pytest

from soft_tt.editor.editor import Editor
from soft_tt.editor.records import Verdict
from soft_tt.editor.staffing import offers
from soft_tt.editor.steps import Event
from soft_tt.errors import InputError
from soft_tt.formats.json_files import read_solution, write_solution
from soft_tt.model.solution import Run
from soft_tt.model.staffing.staffing import by_lesson
from soft_tt.reports.html import render_page
from soft_tt.reports.json_and_csv import violations
from soft_tt.reports.printed.explanation import Explanation
from soft_tt.reports.report import Report
from soft_tt.scoring.assessment import assess
from soft_tt.scoring.hard import FaultKind
from soft_tt.scoring.reassignment import reassigned
from soft_tt.solver.options import Options
from soft_tt.verdict import conclude
from tests.editor.test_running_costs import ALLOWED, edit_at_random, random_report, scored
from tests.random_staffing import with_staffing

SEEDS = range(16)


@cache
def staffed_report(seed):
    """For even seeds, the hard constraints of staffing that the choice breaks are taken away."""
    chance, plain = random.Random(seed), random_report(seed)
    problem, goal = with_staffing(chance, plain.solution.problem, people=5), plain.solution.goal

    def some_timetable():
        posts = problem.staffing.open_posts
        chosen = {
            post: chance.sample([*post.candidates], min(post.needs, len(post.candidates))) for post in posts
        }
        return replace(plain.solution.timetable, instructors=by_lesson(chosen))

    tries = [some_timetable() for _ in range(1 if seed % 2 else 12)]
    timetable = min(tries, key=lambda one: len(assess(problem, one).faults))
    if seed % 2 == 0:
        result = assess(problem, timetable)
        strained = {fault.instructor for fault in result.faults}
        problem = problem.replace(
            instructors=tuple(
                one.model_copy(update={"penalty": 2}) if one.id in strained else one
                for one in problem.instructors
            ),
            rules=tuple(
                rule
                for rule in problem.rules
                if rule.penalty is not None or all(breach.rule.kind != rule.kind for breach in result.unmet)
            ),
        )
    report = conclude(problem, timetable, Options(goal=goal), "feasible", 0, [], Run(method="given"))
    return Report.of(report.solution, "solution.json")


def test_the_random_timetables_are_of_both_kinds():
    assert 2 <= sum(staffed_report(seed).result.is_valid for seed in SEEDS) <= 12


def reassign_at_random(editor, chance):
    post = chance.choice(editor.problem.stated.staffing.open_posts)
    before, total = editor.timetable, editor.costs.total
    try:
        step = editor.reassign(
            chance.choice(offers(editor.reassignments, post)).choices, chance.random() < 0.7
        )
        assert editor.costs.total - total == step.difference
    except (InputError, IndexError):
        assert editor.timetable is before


@pytest.mark.parametrize("seed", SEEDS)
def test_running_costs_equal_the_plain_scorers(seed):
    report, chance, journal = staffed_report(seed), random.Random(seed), []
    editor = Editor(report)
    editor.on_event = lambda event: journal.append(event.to_line())
    for _ in range(16):
        can_move = all(cls.times for cls in editor.problem.classes)
        (edit_at_random if can_move and chance.random() < 0.6 else reassign_at_random)(editor, chance)
        result = scored(editor)
        assert editor.costs.score == result.score()
        hard = Counter(frozenset(trouble.classes) for trouble in editor.problems() if trouble.is_hard)
        assert hard == Counter(frozenset(fault.classes) for fault in result.faults)
    saved = Report.of(read_solution(write_solution(editor.report().solution), "saved"), "saved")
    assert saved.solution.timetable.instructors == editor.timetable.instructors
    assert saved.solution.problem.classes == report.solution.problem.classes

    replayed = Editor(report)
    for line in journal:
        replayed.replay(Event.from_line(line))
    assert (replayed.timetable, replayed.costs) == (editor.timetable, editor.costs)
    while editor.position:
        editor.undo()
    assert (editor.timetable, editor.costs) == (editor.original, editor.original_costs)


@pytest.mark.parametrize("seed", SEEDS)
def test_offers_and_marks_say_what_a_change_would_do(seed):
    editor = Editor(staffed_report(seed))
    now = scored(editor)
    for post in editor.problem.stated.staffing.open_posts:
        for change in offers(editor.reassignments, post):
            after = assess(
                editor.problem, reassigned(editor.problem, editor.timetable, change.choices), editor.goal
            )
            assert change.difference == after.score().total - now.score().total
            assert all(
                one.load == after.staffing.workloads[name].load for name, one in change.workloads.items()
            )
            assert after.faults or not change.faults
            if now.is_valid:
                assert after.is_valid == (not change.faults)
    for cls in editor.problem.classes[:3]:
        for mark in editor.marks(cls.id):
            if mark.verdict is not Verdict.HERE and now.is_valid:
                after = scored(editor, editor.propose_move(cls.id, mark.time).changes)
                assert (mark.verdict in ALLOWED) == after.is_valid
                assert mark.difference in (None, after.score().total - now.score().total)


@pytest.mark.parametrize("seed", SEEDS)
def test_reports_account_for_the_whole_total(seed):
    report = staffed_report(seed)
    total = report.solution.score.total
    assert sum(report.parts.values()) == sum(row[6] or 0 for row in violations(report)[1:]) == total
    for cls in report.result.problem.classes[:2]:
        for change in Explanation(report, cls.id).as_json().get("candidates", ()):
            assert change["total"] == total + change["difference"]
    if any(fault.kind is FaultKind.UNSTAFFED for fault in report.faults):
        assert b"To be staffed" in render_page(report)
