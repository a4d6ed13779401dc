"""Branch and bound, against exhaustive search."""

import pytest

import soft_tt
from soft_tt.model.goal import Goal
from soft_tt.scoring.assessment import assess, cap_faults
from soft_tt.solver.arrays.data import NEVER
from soft_tt.solver.arrays.flat import FlatProblem
from soft_tt.solver.arrays.record import Record
from soft_tt.solver.exact.prover import Prover
from soft_tt.solver.timetable.setup import Setup
from tests.helpers import enrolments, periods
from tests.random_problems import enumerated, merit, random_goal

SEEDS = range(300)
OBJECTIVES = ("total", "worst", "worst-ratio")


def within_caps(results, goal):
    return [result for result in results if not any(cap_faults(result, result.conflicts, goal))]


def test_the_random_problems_are_of_both_kinds():
    feasible = sum(bool(enumerated(seed)[1]) for seed in SEEDS)
    assert 150 < feasible < 280


@pytest.mark.parametrize("seed", SEEDS)
def test_bnb_equals_exhaustive_search(seed):
    problem, results = enumerated(seed)
    for objective in OBJECTIVES:
        goal = random_goal(seed, objective)
        allowed = within_caps(results, goal)
        method = "auto" if seed % 5 == OBJECTIVES.index(objective) else "bnb"
        for name in {"bnb", method}:
            solution = soft_tt.solve(problem, method=name, workers=1, iterations=10**7, **goal.model_dump())
            assert solution.status == ("optimal" if allowed else "infeasible")
            if allowed:
                found = merit(assess(problem, solution.timetable), objective)
                assert found == min(merit(result, objective) for result in allowed)
                assert solution.score.lower_bound <= min(result.score().total for result in allowed)


@pytest.mark.parametrize("seed", SEEDS)
def test_no_bound_at_any_node_exceeds_the_optimum_below_it(seed):
    problem, results = enumerated(seed)
    goal, flat = random_goal(seed, OBJECTIVES[seed % 3]), FlatProblem(problem)
    candidates = [(result.timetable, merit(result, goal.objective)) for result in within_caps(results, goal)]
    prover = Prover(Setup(flat, goal), 0)
    tree, state = prover.tree, prover.state
    while not prover.is_done:
        nodes, best = tree.nodes, (prover.best.faults, prover.best.unfairness, prover.best.cost)
        prover.advance(0, 1)
        if tree.nodes == nodes or tree.is_exhausted:
            continue
        node = flat.timetable(
            Record(
                time_option=state.now.time_option,
                room_option=state.now.room_option,
                seat_class=state.now.seat_class,
            )
        )
        below = [
            value
            for timetable, value in candidates
            if node.placements.items() <= timetable.placements.items()
            and all(set(roster) <= set(timetable.students[name]) for name, roster in node.students.items())
            and all(set(roster) <= set(timetable.parties[name]) for name, roster in node.parties.items())
            # A fairness objective caps the worst class at the best so far, which takes values away.
            and (best[0] or value[0] < best[1] or (value[0] == best[1] and not tree.wants_fairer))
        ]
        if below:
            assert tree.bound <= min(total for _, total in below) < NEVER
            assert tree.bound_unfairness <= min(worst for worst, _ in below)


def searched(problem, **settings):
    prover = Prover(Setup(FlatProblem(problem), Goal()), 0)
    for name, value in settings.items():
        setattr(prover.data.room_options if name == "twin_room" else prover.tree, name, value)
    while not prover.is_done:
        prover.advance(0, 10_000)
    return prover.best.cost, prover.tree.nodes


@pytest.mark.parametrize("limit", ["all,,,,,2", "all,Mon,11:00,11:50,2,\nall,Mon,12:00,12:50,2,"])
def test_the_soft_cumulative_bound_cuts_the_number_of_nodes(tables, limit):
    problem = soft_tt.load(
        tables(
            courses="course\n" + "\n".join("ABCDEFGH"),
            times="days,start,end,penalty\n"
            + "".join(f"Mon,{9 + n}:00,{9 + n}:50,{3 * n}\n" for n in range(4)),
            resources=f"resource,days,start,end,min,max\n{limit}\n",
        )
    )
    (cost, nodes), (same_cost, nodes_without) = searched(problem), searched(problem, uses_soft_cumulative=0)
    assert cost == same_cost > 0
    assert nodes * 2 < nodes_without


def test_interchangeable_rooms_are_not_permuted(tables):
    crowd = enrolments(A_B_C_D_E=1)
    problem = soft_tt.load(
        tables(courses="course\nA\nB\nC\nD\nE", rooms="room\n1\n2\n3\n4", times=periods(2), enrollments=crowd)
    )
    (cost, nodes), (same_cost, nodes_without) = searched(problem), searched(problem, twin_room=[0] * 5)
    assert cost == same_cost == 4
    assert nodes * 10 < nodes_without


def test_the_class_with_most_joint_enrollments_goes_first_and_takes_its_preferred_time(tables):
    folder = tables(
        courses="course\nA\nB\nC",
        times="days,start,end,penalty\nMon,9:00,9:50,2\nMon,10:00,10:50,0\nMon,11:00,11:50,1",
        enrollments=enrolments(A_B=3, B_C=4),
    )
    flat = FlatProblem(soft_tt.load(folder))
    prover = Prover(Setup(flat, Goal()), 0)
    prover.advance(0, 4)
    assert prover.tree.level_class[:3].tolist() == [1, 2, 0]
    starts = {name: place.time.start // 60 for name, place in flat.timetable(prover.best).placements.items()}
    assert starts == {"A": 11, "B": 10, "C": 11}
