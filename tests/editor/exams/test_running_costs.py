"""Holds the running costs of an exam timetable, and every price, equal to the plain scorer's."""

import random
from collections import Counter
from contextlib import suppress
from itertools import combinations

import pytest

from soft_tt.editor.exams.editor import ExamEditor
from soft_tt.editor.steps import Event
from soft_tt.errors import InputError
from soft_tt.exam_verdict import conclude_exams
from soft_tt.model.exams.timetable import Allocation, ExamPlacement, ExamTimetable
from soft_tt.scoring.exams.assessment import assess_exams
from soft_tt.scoring.exams.breach import BreachKind
from soft_tt.scoring.exams.what_if import ROOM_KINDS
from tests.exam_sessions import random_session


def assessed(editor, changes):
    placements = {name: place for name, place in (editor.timetable.placements | changes).items() if place}
    return assess_exams(editor.problem, ExamTimetable(placements))


def random_proposal(rng, editor):
    problem = editor.problem
    name, other = rng.sample(list(problem.exam_by_id), 2)
    period = rng.randrange(len(problem.periods))
    rooms = rng.sample(list(problem.room_by_id), min(len(problem.rooms), rng.choice([0, 0, 0, 1, 2])))
    match rng.choice(["move"] * 5 + ["swap", "swap", "unplace", "drop", "drop", "chain"]):
        case "swap":
            return editor.propose_swap(name, other)
        case "unplace":
            return editor.propose_unplace(name)
        case "drop":
            return rng.choice(editor.drop_options(name, period, rooms))
        case "chain" if chains := editor.suggestions(name, rng.choice([period, None]), rooms):
            assert not any(chain.reasons for chain in chains)
            return rng.choice(chains)
    return editor.propose_move(name, period, rooms)


@pytest.mark.parametrize("seed", range(24))
def test_edits_and_undos_keep_the_scorers_figures(seed):
    rng = random.Random(seed)
    problem = random_session(seed, exams=7, periods=7, rooms=4, students=14, hard=0.15)
    opened, events = conclude_exams(problem, ExamTimetable()), []
    editor = ExamEditor(opened)
    editor.on_event = events.append
    for _ in range(40):
        before, locks = assessed(editor, {}), dict(editor.timetable.locks)
        with suppress(InputError):
            if (chance := rng.random()) < 0.15:
                editor.undo() if chance < 0.1 else editor.redo()
            elif chance < 0.22:
                editor.lock([rng.choice(problem.exams).id], rng.choice(["time", "room", "both", None, None]))
            else:
                proposal = random_proposal(rng, editor)
                after = assessed(editor, proposal.changes)
                assert proposal.costs.score == after.score()
                assert proposal.difference == after.score().total - before.score().total
                assert proposal.costs.faults + proposal.costs.unplaced == len(after.faults)
                if not proposal.breaks_a_lock and len(before.faults) == len(before.unplaced):
                    assert bool(proposal.reasons) == bool(proposal.costs.faults)
                editor.apply(proposal, force=rng.random() < 0.3)
                for name, lock in locks.items():
                    old, new = before.timetable.placements[name], editor.timetable.placements[name]
                    assert lock == "room" or old.period == new.period
                    assert lock == "time" or old.room_ids == new.room_ids
        result = assessed(editor, {})
        assert Counter(editor.what_if.ledger.breaches) == Counter(result.breaches)
        assert editor.costs.score == result.score() and sum(editor.costs.parts.values()) == editor.costs.total
        assert BreachKind.WRONG_SEATING not in {fault.kind for fault in result.faults}
    assert editor.history
    again = ExamEditor(opened)
    for event in events:
        again.replay(Event.from_line(event.to_line()))
    assert again.timetable == editor.timetable and again.report().solution.score == editor.costs.score


def plain_divisions(problem, exam):
    """Lists every way to put an exam's first few students in one room, and the rest in another."""
    yield from ((Allocation(room.id, exam.students),) for room in problem.rooms)
    for first, second in combinations(problem.room_by_id, 2):
        for cut in range(1, len(exam.students)):
            yield Allocation(first, exam.students[:cut]), Allocation(second, exam.students[cut:])


@pytest.mark.parametrize("seed", range(30))
def test_free_rooms_are_found_and_no_single_room_is_cheaper(seed):
    problem = random_session(seed, exams=6, periods=2, rooms=4, students=12).replace(needs={}, rules=())
    editor = ExamEditor(conclude_exams(problem, ExamTimetable()))
    for number, exam in enumerate(problem.exams):
        move = editor.what_if.move(exam.id, number % 2)
        ways = [
            editor.what_if.price({exam.id: ExamPlacement(number % 2, rooms)})
            for rooms in (plain_divisions(problem, exam) if problem.needs_room(exam) else ())
        ]
        free = [way for way in ways if not any(fault.kind in ROOM_KINDS for fault in way.faults)]
        if free:
            assert not any(fault.kind in ROOM_KINDS for fault in move.faults)
            assert all(move.difference <= way.difference for way in free if len(way.place.rooms) == 1)
        if not any(fault.kind in ROOM_KINDS for fault in move.faults):
            editor.apply(editor.propose_move(exam.id, number % 2), force=True)
    assert editor.costs.score == assessed(editor, {}).score()


@pytest.mark.parametrize("seed", range(12))
def test_the_price_in_each_room_is_that_of_the_move_to_it(seed):
    problem, rng = random_session(seed), random.Random(seed)
    editor = ExamEditor(conclude_exams(problem, ExamTimetable()))
    for exam in problem.exams:
        editor.apply(editor.propose_move(exam.id, rng.randrange(len(problem.periods))), force=True)
    for exam in problem.exams:
        period = rng.randrange(len(problem.periods))
        for room, quick in editor.what_if.each_room(editor.what_if.move(exam.id, period)).items():
            plain = editor.what_if.price(quick.changes)
            assert room in quick.place.room_ids or not exam.students
            assert (quick.difference, Counter(quick.faults)) == (plain.difference, Counter(plain.faults))
