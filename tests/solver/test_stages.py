"""Each stage of a search says what it has shown."""

import tracemalloc
from time import perf_counter

import pytest

import soft_tt
from soft_tt.solver import search as searching
from soft_tt.solver.annealing.annealer import Annealer
from soft_tt.solver.options import Options, Watcher
from soft_tt.solver.outcome import Outcome
from soft_tt.solver.search import Search
from tests.helpers import enrolments, periods

CROWD = {"courses": "course\nA\nB\nC", "times": periods(2), "enrollments": enrolments(A_B_C=2)}
ONE_TEACHER = {"courses": "course,instructor\nA,T\nB,T\nC,T", "times": periods(2)}


def search_of(folder, **options):
    return Search(soft_tt.load(folder), Options(iterations=20_000, **options), Watcher(), perf_counter())


@pytest.mark.parametrize("method", ["anneal", "bnb"])
def test_a_first_timetable_is_found_and_then_proved_best(tables, method):
    with search_of(tables(**CROWD), method=method) as search:
        assert search.find_first().is_complete
        assert search.improve() is Outcome.OPTIMAL
    assert search.team.best.cost == 2


@pytest.mark.parametrize(("method", "outcome"), [("anneal", Outcome.INCOMPLETE), ("bnb", Outcome.IMPOSSIBLE)])
def test_only_branching_proves_that_there_is_none(tables, method, outcome):
    with search_of(tables(**ONE_TEACHER), method=method) as search:
        assert search.find_first() is outcome
        search.place_what_fits()
    assert len(search.timetable.placements) == 2


@pytest.mark.parametrize(("reasons", "outcome"), [(["why"], Outcome.IMPOSSIBLE), ([], Outcome.INCOMPLETE)])
def test_a_refutation_settles_what_placing_could_not(tables, reasons, outcome):
    with search_of(tables(**ONE_TEACHER), method="anneal") as search:
        assert search.refute_or_complete(search.find_first(), lambda *_: reasons) == (outcome, reasons)


def test_students_without_a_place_are_an_outcome_of_their_own(tables):
    with search_of(
        tables(courses="course,size\nA,1", enrollments=enrolments(A=2)), method="anneal"
    ) as search:
        assert search.find_first() is Outcome.UNSEATED


@pytest.mark.parametrize(("memory", "workers"), [(None, 8), (1 << 30, 8), (100, 1)])
def test_the_default_workers_fit_in_memory(tables, monkeypatch, memory, workers):
    monkeypatch.setattr(searching, "all_cores", lambda: 8)
    monkeypatch.setattr(searching, "usable_memory", lambda: memory)
    with search_of(tables(**CROWD)) as search:
        assert search.workers == workers


def test_a_workers_memory_is_reckoned_within_a_fifth(tables):
    courses = [f"C{number}" for number in range(80)]
    sections = [f"{course},{course}-{number},200" for course in courses for number in range(4)]
    takers = [f"S{n},{courses[(n + k * (1 + n % 13)) % 80]}" for n in range(6000) for k in range(5)]
    folder = tables(
        courses="\n".join(["course,class,size", *sections]),
        times=periods(3),
        enrollments="\n".join(["student,course", *takers]),
    )
    with search_of(folder) as search:
        Annealer(search.setup, 0)  # whatever workers share is made now
        tracemalloc.start()
        annealer = Annealer(search.setup, 1)
        taken = tracemalloc.get_traced_memory()[0]
        tracemalloc.stop()
    assert searching.worker_bytes(annealer.data) == pytest.approx(taken, rel=0.2)
