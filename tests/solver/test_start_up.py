"""What a search is given when its kernels are missing. The clock and the compiler are stand-ins."""

from importlib import import_module

import pytest

from soft_tt.solver import start_up
from soft_tt.solver.jit.compiler import imported_entries
from soft_tt.solver.jit.plain import NeedsCompiling
from soft_tt.solver.options import Options, Watcher
from soft_tt.solver.start_up import Kernels, StartUp
from soft_tt.solver.warm_up import class_kernels

SMALL, LARGE = 7, 300


class SlowEntry:
    """Takes 20 s to compile, and is also the clock. Each search notes whether it was compiled."""

    can_be_cached, plain_until = False, None

    def __init__(self):
        self.now, self.is_compiled, self.searches = 0.0, False, []

    def load_if_cached(self):
        return self.is_compiled

    def load(self):
        self.now, self.is_compiled = self.now + 20, True

    def solve(self, size, plain_seconds=1, **settings):
        """Returns the time at which the search would end."""

        def search(options, watcher, began):
            self.searches.append(self.is_compiled)
            if not self.is_compiled:
                self.now = min(self.now + plain_seconds, self.plain_until)
                if self.now == self.plain_until:
                    raise NeedsCompiling
            return began + options.seconds_granted

        return StartUp(Options(**settings), Watcher(), self.now).run(search, Kernels([self], 20), size)


@pytest.fixture
def entry(monkeypatch):
    entry = SlowEntry()
    monkeypatch.setattr(start_up, "perf_counter", lambda: entry.now)
    monkeypatch.setattr(start_up, "_plain_seconds", 3.0)
    return entry


@pytest.mark.parametrize(("limit", "end"), [(60, 60), (40, 40), (30, 35), (2, 21)])
def test_compiling_counts_against_the_limit_while_half_of_it_is_left(entry, limit, end):
    assert entry.solve(LARGE, time_limit=limit) == end
    assert entry.searches == [True]


def test_a_run_by_iterations_is_compiled_and_keeps_its_whole_limit(entry):
    assert entry.solve(SMALL, iterations=1000, time_limit=60) == 80
    assert entry.searches == [True]


def test_a_small_problem_that_is_slow_as_plain_python_starts_afresh_with_half_its_limit(entry):
    assert entry.solve(SMALL, plain_seconds=100, time_limit=2) == 3 + 20 + 1
    assert entry.searches == [False, True]


def test_a_program_that_solves_many_small_problems_soon_compiles(entry):
    for _ in range(4):
        entry.solve(SMALL)
    assert entry.searches == [False, False, False, True, True]


def test_a_request_to_stop_reaches_a_search_as_plain_python(entry):
    def search(options, watcher, began):
        watcher.update("placing classes", 1, "")
        return watcher.stop.is_set()

    watcher = Watcher()
    watcher.stop.set()
    assert StartUp(Options(), watcher, 0).run(search, Kernels([entry], 20), SMALL)
    assert not entry.is_compiled


def test_no_entry_is_left_to_be_compiled_in_the_middle_of_a_search():
    import_module("soft_tt.solver.search")
    needed = {item for item in imported_entries() if ".exams." not in item.name}
    assert needed <= set(class_kernels().entries)
