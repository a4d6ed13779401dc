"""Each rule has a declaration, a plain scorer and a kernel that agree, and a line in the docs."""

import random
from collections import Counter

import pytest

from soft_tt.model.goal import Goal
from soft_tt.model.kinds import Kind, Trait
from soft_tt.model.parts import Weights
from soft_tt.scoring.assessment import assess
from soft_tt.solver.annealing.annealer import Annealer
from soft_tt.solver.arrays.flat import FlatProblem
from soft_tt.solver.arrays.record import Record
from soft_tt.solver.timetable.setup import Setup
from tests.helpers import ROOT
from tests.random_problems import KINDS_ON_PLACES, random_problem, random_rule


def costs_by_both(kind, seed):
    chance = random.Random(seed)
    problem = random_problem(seed, classes=5, times=4, rooms=3, students=1)
    rule = random_rule(chance, list(problem.class_by_id), 0, kind, problem.term.weeks)
    weights = Weights(student=0, time=0, room=0)
    flat = FlatProblem(problem.replace(rules=(rule,), resources=(), weights=weights))
    data, annealer = flat.data, Annealer(Setup(flat, Goal(), seed), 0)
    time_option, room_option = (
        [chance.randrange(first, end) for first, end in zip(start, start[1:]) if first < end]
        for start in (data.time_options.start.tolist(), data.room_options.start.tolist())
    )
    if len(time_option) < data.classes:
        return 0, 0
    annealer.go_to(
        Record(
            time_option=time_option, room_option=room_option, seat_class=annealer.state.now.seat_class.copy()
        )
    )
    return annealer.cost, assess(flat.problem, flat.timetable(annealer.present())).score().total


@pytest.mark.parametrize("kind", [kind for kind in KINDS_ON_PLACES if not kind.has(Trait.ALWAYS_HARD)])
def test_the_kernel_and_the_scorer_agree_where_a_rule_holds_and_where_it_is_broken(kind):
    seen = Counter()
    for seed in range(3000):
        running, plain = costs_by_both(kind, seed)
        assert running == plain
        seen[plain > 0] += 1
        if min(seen[True], seen[False]) >= 3:
            return
    pytest.fail(f"the rule was broken {seen[True]} times, and held {seen[False]} times")


@pytest.mark.parametrize("kind", Kind)
def test_each_rule_has_a_line_in_the_docs(kind):
    rows = [line for page in (ROOT / "docs").glob("*.md") for line in page.read_text("utf-8").splitlines()]
    assert any(
        f"`{kind}{'(' if kind.parameters else '`'}" in row.split(" | ")[0] for row in rows if row[:1] == "|"
    )
