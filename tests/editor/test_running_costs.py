"""Random edits and undos, with the plain scorer as the judge of every figure."""

import random
from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import islice
from math import inf

import pytest

from soft_tt.editor.editor import Editor
from soft_tt.editor.records import Verdict
from soft_tt.editor.steps import Event
from soft_tt.errors import InputError
from soft_tt.formats.json_files import read_solution, write_solution
from soft_tt.model.solution import Run
from soft_tt.model.timetable import Placement, Timetable
from soft_tt.reports.report import Report
from soft_tt.scoring.assessment import assess
from soft_tt.scoring.sectioning import sectioning_faults
from soft_tt.solver.options import Options
from soft_tt.verdict import conclude
from tests.random_problems import every_sectioning, random_goal, random_problem

ALLOWED = (Verdict.BETTER, Verdict.SAME, Verdict.WORSE)


@cache
def random_report(seed):
    """Even seeds are placed with care, so that many are valid. The others break what they may."""
    chance = random.Random(seed)
    problem = random_problem(seed // 2, classes=6, times=5, rooms=3, students=4, rules=5)
    sectionings = list(islice(every_sectioning(problem), 300)) or [({}, {})]
    rosters = min(
        sectionings[::7], key=lambda rosters: len([*sectioning_faults(problem, Timetable({}, *rosters))])
    )
    goal, placements = random_goal(seed, "total"), {}
    for cls in problem.classes:
        places = [Placement(time, room) for time in cls.times for room in cls.room_choices]
        fewest = inf
        for place in chance.sample(places, 1 if seed % 2 else len(places)):
            timetable = Timetable(placements | {cls.id: place}, *rosters)
            result = assess(problem, timetable, goal)
            if (faults := len(result.faults) - len(result.unplaced)) < fewest:
                fewest, best = faults, timetable
            if not faults:
                break
        placements = best.placements
    timetable = Timetable(placements, *rosters)
    if seed % 2 == 0:
        problem = without_what_is_broken(problem, timetable)
    report = conclude(problem, timetable, Options(goal=goal), "feasible", 0, [], Run(method="given"))
    return Report.of(report.solution, "solution.json")


def without_what_is_broken(problem, timetable):
    """Drops the hard rules and the limits that the timetable breaks."""
    bare = problem.replace(rules=(), resources=())

    def holds(**part):
        return len(assess(bare.replace(**part), timetable).faults) <= faults

    faults = len(assess(bare, timetable).faults)
    return problem.replace(
        rules=tuple(rule for rule in problem.rules if rule.penalty or holds(rules=(rule,))),
        resources=tuple(limit for limit in problem.resources if holds(resources=(limit,))),
    )


def scored(editor, changes=None):
    places = {name: place for name, place in (editor.timetable.placements | (changes or {})).items() if place}
    return assess(editor.problem, replace(editor.timetable, placements=places), editor.goal)


def edit_at_random(editor, chance):
    cls, other = chance.sample(editor.problem.classes, 2)
    time, room = chance.choice(list(cls.times)), chance.choice([None, None, *editor.problem.room_by_id])
    proposals = [
        lambda: editor.propose_move(cls.id, time, room),
        lambda: editor.propose_move(cls.id, time),
        lambda: editor.propose_swap(cls.id, other.id),
        lambda: editor.propose_displace(cls.id, time, room),
        lambda: editor.propose_unplace(cls.id),
        lambda: editor.drop_options(cls.id, time, room)[0],
    ]
    others = [editor.undo, editor.undo, editor.redo]
    others.append(lambda: editor.lock([cls.id], chance.choice([None, None, "time", "room", "both"])))
    before = editor.timetable
    try:
        if chance.random() < 0.35:
            chance.choice(others)()
        else:
            proposal, total = chance.choice(proposals)(), editor.costs.total
            step = editor.apply(proposal, force=chance.random() < 0.5)
            assert editor.costs == proposal.costs
            assert editor.costs.total - total == proposal.difference == step.difference
            for name, lock in before.locks.items():
                was, now = before.placements[name], editor.timetable.placements[name]
                assert (lock == "room" or now.time == was.time) and (lock == "time" or now.room == was.room)
    except InputError:
        assert editor.timetable is before


def test_the_random_timetables_are_of_both_kinds():
    assert 6 <= sum(random_report(seed).result.is_valid for seed in range(28)) <= 22


@pytest.mark.parametrize("seed", range(28))
def test_running_costs_equal_the_plain_scorers(seed):
    report, chance, journal = random_report(seed), random.Random(seed), []
    editor = Editor(report)
    editor.on_event = lambda event: journal.append(event.to_line())
    for _ in range(20):
        edit_at_random(editor, chance)
        result = scored(editor)
        assert editor.costs.score == result.score()
        assert editor.tray == result.unplaced
        hard = Counter(frozenset(trouble.classes) for trouble in editor.problems() if trouble.is_hard)
        assert hard == Counter(frozenset(fault.classes) for fault in result.faults)
    saved = Report.of(read_solution(write_solution(editor.report().solution), "saved"), "saved")
    assert saved.solution.timetable.placements == editor.timetable.placements
    assert saved.solution.timetable.locks == editor.timetable.locks

    replayed, reopened = Editor(report), Editor(saved)
    for line in journal:
        replayed.replay(Event.from_line(line))
    assert (replayed.timetable, replayed.history) == (editor.timetable, editor.history)
    reopened.replay(Event.from_line(editor.checkpoint().to_line()))
    while reopened.position:
        reopened.undo()
    assert reopened.timetable.placements == editor.original.placements
    assert reopened.costs == editor.original_costs


@pytest.mark.parametrize("seed", range(28))
def test_marks_say_what_a_move_would_do(seed):
    editor, chance = Editor(random_report(seed)), random.Random(seed)
    for cls in editor.problem.classes:
        now = scored(editor)
        marks = editor.marks(cls.id)
        assert {mark.time for mark in marks} >= cls.times.keys()
        asked = [(mark, None) for mark in marks]
        asked += [(mark, mark.room) for mark in editor.room_marks(cls.id, chance.choice(marks).time)]
        for mark, room in asked:
            if mark.verdict is Verdict.HERE or mark.difference is None:
                continue
            proposal = editor.propose_move(cls.id, mark.time, room)
            after = scored(editor, proposal.changes)
            assert mark.difference == after.score().total - now.score().total
            assert (mark.verdict in ALLOWED) == (not proposal.reasons) == (not mark.reasons)
            if now.is_valid:
                assert (mark.verdict in ALLOWED) == after.is_valid
            if len(proposal.changes) == 1:
                clashes = {
                    c.a if c.b == cls.id else c.b: c.students for c in after.clashes if cls.id in (c.a, c.b)
                }
                assert dict(mark.clashes) == clashes
        if seed % 2:
            edit_at_random(editor, chance)


@pytest.mark.parametrize("seed", range(0, 56, 2))
def test_a_class_keeps_its_room_or_takes_the_best_free_one(seed):
    editor = Editor(random_report(seed))
    for cls in editor.problem.classes[:3]:
        own = editor.timetable.placements[cls.id].room
        for mark in editor.marks(cls.id) if cls.id not in editor.problem.mates else ():
            free = {
                m.room: m.difference for m in editor.room_marks(cls.id, mark.time) if m.verdict in ALLOWED
            }
            if free and mark.verdict is not Verdict.HERE:
                assert mark.verdict in ALLOWED
                assert mark.room == own or (own not in free and mark.difference <= min(free.values()))


@pytest.mark.parametrize("seed", range(0, 56, 2))
def test_suggestions_are_valid_and_priced_rightly(seed):
    editor, chance = Editor(random_report(seed)), random.Random(seed)
    locked, *others = chance.sample(editor.problem.classes, 4)
    editor.lock([locked.id], "both")
    now = scored(editor)
    for cls in others:
        time = chance.choice([None, *cls.times])
        chains = editor.suggestions(cls.id, time)
        assert [chain.difference for chain in chains] == sorted(chain.difference for chain in chains)
        for chain in chains:
            after = scored(editor, chain.changes)
            assert time in (None, chain.changes[cls.id].time) and locked.id not in chain.changes
            assert len(chain.changes) <= 3 or editor.problem.mates
            assert chain.difference == after.score().total - now.score().total
            assert not chain.reasons and not after.unplaced and (after.is_valid or not now.is_valid)
