"""Each rule has a declaration, a plain scorer and a kernel that agree, and a line in the docs."""

import random

import pytest

from soft_tt.model.goal import Goal
from soft_tt.model.kinds import Kind
from soft_tt.model.parts import Weights
from soft_tt.scoring.assessment import assess
from soft_tt.solver.annealing.worker import Annealer
from soft_tt.solver.arrays.flat import FlatProblem
from soft_tt.solver.timetable.setup import Setup
from tests.helpers import ROOT
from tests.random_problems import random_problem, random_rule


def costs_by_both(kind, seed):
    chance = random.Random(seed)
    problem = random_problem(seed, classes=5, times=4, rooms=3, students=1)
    rule = random_rule(chance, list(problem.class_by_id), hard_share=0, kind=kind)
    weights = Weights(student=0, time=0, room=0)
    flat = FlatProblem(problem.replace(rules=(rule,), resources=(), weights=weights))
    annealer = Annealer(Setup(flat, Goal(), seed), 0)
    annealer.anneal(1000.0 * (seed % 2), 40)
    return annealer.board.cost, assess(flat.problem, flat.timetable(annealer.present())).score().total


@pytest.mark.parametrize("kind", Kind)
def test_the_kernel_and_the_scorer_agree_where_a_rule_holds_and_where_it_is_broken(kind):
    running, plain = zip(*(costs_by_both(kind, seed) for seed in range(80)))
    assert running == plain
    assert min(plain) == 0 < max(plain)


@pytest.mark.parametrize("kind", Kind)
def test_each_rule_has_a_line_in_the_docs(kind):
    rows = [line for page in (ROOT / "docs").glob("*.md") for line in page.read_text("utf-8").splitlines()]
    assert any(
        f"`{kind}{'(' if kind.parameters else '`'}" in row.split(" | ")[0] for row in rows if row[:1] == "|"
    )
