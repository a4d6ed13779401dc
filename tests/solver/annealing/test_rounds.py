"""What the annealing does beyond plain cooling: hard limits, rooms after times, and needless moves."""

from time import perf_counter

import numpy as np
import pytest

import soft_tt
from soft_tt.scoring.assessment import assess
from soft_tt.solver.annealing.cooling import late_tallies
from soft_tt.solver.annealing.rounds import Rounds
from soft_tt.solver.arrays.data import NEVER, NONE, START
from soft_tt.solver.options import Options, Watcher
from soft_tt.solver.search import Search
from tests.helpers import periods, softtt, solved

WEEK = periods(4, "Mon") + "".join(periods(4, day).partition("\n")[2] for day in ("Tue", "Wed", "Thu"))


def cohorts(rules):
    """Each of six groups meets each of four teachers twice."""
    rows = [f"C{group}{teacher},G{group},T{teacher},2x50,10" for group in range(6) for teacher in range(4)]
    return {
        "courses": "\n".join(["course,groups,instructor,lessons,size", *rows]),
        "rooms": "room,capacity\n" + "".join(f"R{number},10\n" for number in range(5)),
        "times": WEEK,
        "rules": "rule,each,penalty\n" + rules,
    }


def rounds_of(folder):
    search = Search(soft_tt.load(folder), Options(iterations=100_000), Watcher(), perf_counter())
    return search, Rounds(search.setup, search.team, 1)


@pytest.mark.parametrize("seed", [1, 2])
def test_dense_hard_limits_on_gaps_and_days_are_all_met(tables, seed):
    rules = "max_idle(0),group,\nmax_idle(0),instructor,\nmax_days(3),group,\nmin_day_load(100),group,"
    assert solved(tables(**cohorts(rules)), "--seed", seed)["status"] in ("optimal", "feasible")


def test_a_hard_limit_grows_dearer_while_it_is_broken_and_is_forbidden_afterwards(tables):
    search, rounds = rounds_of(tables(**cohorts("max_idle(0),group,")))
    with search:
        annealer = rounds.annealers[0]
        tallies, strict = annealer.trial.tallies, annealer.trial.tallies.price.copy()
        tallies.excess[0] = 60
        for _ in range(5):
            focus = annealer.penalties.adapt(100.0, may_break=False, steps=200)
        assert len(focus) == 8
        assert tallies.price[1] < tallies.price[0] < strict[0]
        assert len(annealer.penalties.give_up()) == 0
        for _ in range(300):
            annealer.penalties.adapt(100.0, may_break=False, steps=200)
        assert np.array_equal(annealer.penalties.give_up(), focus)
        annealer.penalties.forbid()
        assert np.array_equal(tallies.price, strict)


@pytest.mark.parametrize(("penalty", "excess"), [("required", 50), (1, 150)])
def test_a_day_with_one_lesson_is_nearer_to_empty_than_to_a_hard_minimum(tables, penalty, excess):
    rules = f"rule,each,penalty\nmin_day_load(200),group,{penalty}"
    search, rounds = rounds_of(tables(courses="course,groups\nA,G", times=WEEK, rules=rules))
    with search:
        annealer = rounds.annealers[0]
        annealer.anneal(1.0, 100)
        assert annealer.trial.tallies.excess.tolist() == [excess * search.problem.term.weeks]


@pytest.mark.parametrize(("dearest", "hour"), [(NEVER, 11), (1, 10)])
def test_a_class_ejects_another_sooner_than_break_a_dear_limit(tables, dearest, hour):
    """B follows the pinned A without a gap only in the hour that C holds."""
    folder = tables(
        courses="course,groups,instructor,days,start\nA,G,,Mon,09:00\nB,G,T,,\nC,,T,,",
        times=periods(3),
        rules="rule,each,penalty\nmax_idle(10),group,",
    )
    search, rounds = rounds_of(folder)
    with search:
        annealer, record, data = rounds.annealers[0], search.flat.empty_record(), search.flat.data
        starts = data.times.table[data.time_options.time, START]
        record.time_option[:] = 0, NONE, np.flatnonzero(starts == 10 * 60)[-1]
        record.room_option[:] = 0, NONE, 2
        annealer.go_to(record)
        annealer.draw_only(False)
        annealer.selector.dearest_insertion = dearest
        annealer.anneal(0.0, 100)
        assert starts[annealer.state.now.time_option[1]] == hour * 60


@pytest.mark.parametrize(("penalty", "late"), [(1, 24), (1000, 0), ("required", 0)])
def test_only_cheap_limits_on_rooms_wait_for_the_times(tables, penalty, late):
    search, _ = rounds_of(tables(**cohorts(f"max_rooms(1),class,{penalty}\nno_lone_class(10),group,5")))
    with search:
        assert late_tallies(search.flat.data, lambda _: 2.0)[0].sum() == late


def test_a_limit_that_waited_is_counted_all_along_and_met_in_the_end(tables):
    folder = tables(**cohorts("max_rooms(1),class,1\nno_lone_class(10),group,5"))
    search, rounds = rounds_of(folder)
    with search:
        annealer = rounds.annealers[0]
        annealer.mute(late_tallies(search.flat.data, lambda _: 2.0)[0])
        annealer.anneal(0.5, 20_000)
        scored = assess(search.flat.problem, search.flat.timetable(annealer.present())).score()
        assert annealer.cost == scored.total > annealer.standing[-1]
    assert solved(folder, "--iterations", 600_000)["score"]["total"] == 0


def test_resuming_moves_only_the_classes_that_gain(tables):
    folder = tables(
        courses="course,size\n" + "".join(f"C{number},{30 if number == 0 else 5}\n" for number in range(8)),
        rooms="room,capacity\nHall,30\nA,10\nB,10\nC,10",
        times=periods(4),
        settings="[weights]\nover_capacity = 1",
    )
    rows = [f"C{number},Mon,{9 + number // 2}:00,{'AB'[number % 2]}" for number in range(8)]
    (folder.parent / "old.csv").write_text("\n".join(["class,days,start,room", *rows]))
    softtt("check", folder, "--timetable", folder.parent / "old.csv")
    solution = solved(folder, "--resume", folder.parent / "old.csv", "--method", "anneal")
    assert solution["score"]["total"] == 0
    assert solution["moved"][1:] == ["C0: from A to Hall, on Mon 09:00-09:50."]
