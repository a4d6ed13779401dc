"""Starts work whose kernels may not be compiled yet.

A small problem is first tried as plain Python, since a proof often ends its search within a second. Any
other waits for the compiler and starts afresh, so that no timetable is the worse for slow kernels.
"""

import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from time import perf_counter
from typing import Any, TypeVar

from soft_tt.machine import usable_memory
from soft_tt.solver.jit.plain import NeedsCompiling, running_plain
from soft_tt.solver.jit.processes import compile_side_by_side
from soft_tt.solver.options import DEFAULT_TIME_LIMIT, Options, Watcher, all_cores

_Result = TypeVar("_Result")
_SMALL = 60  # classes or exams
_BYTES_FOR_A_PROCESS = 800_000_000  # twice what one takes to compile
_lock = threading.Lock()  # Searches in other threads wait, and do not compile the same again.
_plain_seconds = 3.0  # that are left to this process; a program that solves many problems should compile


@dataclass(frozen=True)
class Kernels:
    """The entries that some work needs."""

    entries: Sequence[Any]
    usual_seconds: int  # that compiling them takes on two cores

    def missing(self) -> list[Any]:
        """Load the entries that are cached, and list the others."""
        return [entry for entry in self.entries if not entry.load_if_cached()]

    def compile(self, watcher: Watcher, note: str = "") -> None:
        """Compile whatever is missing, and say so."""
        if missing := self.missing():
            watcher.say(f"Compiling the search, once: about {self.usual_seconds} s{note}.")
            if all(entry.can_be_cached for entry in missing):
                compile_side_by_side([entry.name for entry in missing], _affordable_processes())
            for entry in missing:
                entry.load()


def _affordable_processes() -> int:
    """Return one for each core, as far as they fit in memory."""
    memory = usable_memory()
    return all_cores() if memory is None else max(1, min(all_cores(), memory // _BYTES_FOR_A_PROCESS))


class StartUp:
    """Runs the searches of one job, and accounts for the time that they wait for their kernels."""

    def __init__(self, options: Options, watcher: Watcher, began: float) -> None:
        """`began` is when the time limit started, as a reading of `perf_counter`."""
        self._options, self._watcher, self._began = options, watcher, began

    def run(
        self, search: Callable[[Options, Watcher, float], _Result], kernels: Kernels, size: int
    ) -> _Result:
        """Call `search` with options, a watcher and the start of its time. `size` counts what it places."""
        before = perf_counter()
        with _lock:
            if missing := kernels.missing():
                # A run by iterations must repeat, so it may not depend on how its kernels are run.
                if size <= _SMALL and not self._options.iterations:
                    with suppress(NeedsCompiling):
                        return _as_plain_python(lambda: self._search_quietly(search), missing)
                note = "" if self._options.iterations else ". It may use up to half the time limit"
                kernels.compile(self._watcher, note)
                self._account_for(perf_counter() - before)
        return search(self._options, self._watcher, self._began)

    def _search_quietly(self, search: Callable[[Options, Watcher, float], _Result]) -> _Result:
        """Search with time to spare, so that nothing is cut short by the clock. Threads would not help."""
        extra = max(0.0, DEFAULT_TIME_LIMIT - self._options.seconds)
        options = replace(self._options, workers=1, save_every=None, extra_seconds=extra)
        return search(options, _QuietWatcher(self._watcher), self._began)

    def _account_for(self, waited: float) -> None:
        """Take a wait off the time limit, as far as half of the limit is then left."""
        self._began += waited
        if not self._options.iterations:
            spare = max(0.0, self._options.seconds / 2 - (perf_counter() - self._began))
            self._options = replace(self._options, extra_seconds=-min(waited, spare))


class _QuietWatcher(Watcher):
    """Shows no progress, for a search that may be dropped. A request to stop still reaches the search."""

    def __init__(self, outer: Watcher) -> None:
        super().__init__()
        self._outer = outer

    def update(self, phase: str, seconds_left: float, best: str) -> None:
        if self._outer.stop.is_set():
            self.stop.set()


def run_with_kernels(work: Callable[[], _Result], kernels: Kernels, size: int, watcher: Watcher) -> _Result:
    """Do brief work that has no time limit. It may be begun twice."""
    with _lock:
        if size <= _SMALL and (missing := kernels.missing()):
            with suppress(NeedsCompiling):
                return _as_plain_python(work, missing)
        kernels.compile(watcher)
    return work()


def _as_plain_python(work: Callable[[], _Result], missing: list[Any]) -> _Result:
    """Do the work without compiling, or raise `NeedsCompiling`."""
    global _plain_seconds
    if _plain_seconds <= 0:
        raise NeedsCompiling
    began = perf_counter()
    try:
        with running_plain(missing, began + _plain_seconds):
            return work()
    finally:
        _plain_seconds -= perf_counter() - began
