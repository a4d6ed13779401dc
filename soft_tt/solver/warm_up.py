"""Gets the kernels ready. The first time, a second process compiles half of them into the cache."""

import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from time import perf_counter

from soft_tt.solver.annealing.loop import anneal
from soft_tt.solver.annealing.staffing.loop import anneal_instructors
from soft_tt.solver.annealing.tidying import tidy
from soft_tt.solver.exact.staffing_tree import find_next_staffing
from soft_tt.solver.jit.cache import cache_folder
from soft_tt.solver.jit.compiler import load_entries, missing_entries
from soft_tt.solver.options import Watcher, all_cores
from soft_tt.solver.timetable.ejection import place_where_free
from soft_tt.solver.timetable.first_sectioning import seat_everyone
from soft_tt.solver.timetable.staffing.appointing import restore_staffing

_HELPERS_HALF = (anneal, place_where_free, seat_everyone, tidy)  # they share most of their kernels
_FOR_INSTRUCTORS = (anneal_instructors, restore_staffing, find_next_staffing)


def prepare_kernels(watcher: Watcher) -> float:
    """Ready every imported entry. Returns the seconds spent compiling, which no time limit counts."""
    began, missing = perf_counter(), missing_entries()
    if missing:
        watcher.say("Compiling the search, once for each install. Allow 30 s beyond the time limit.")
    if anneal in missing:
        with _helper():
            load_entries(entry for entry in missing if entry not in _HELPERS_HALF)
    load_entries()  # compiles whatever the helper did not
    return perf_counter() - began if missing else 0.0


def prepare_instructor_kernels(watcher: Watcher) -> float:
    """Ready the entries that choose instructors, and return the seconds spent compiling them."""
    began, missing = perf_counter(), missing_entries(_FOR_INSTRUCTORS)
    if missing:
        watcher.say("Compiling the choice of instructors, once for each install. Allow 20 s more.")
    load_entries(_FOR_INSTRUCTORS)
    return perf_counter() - began if missing else 0.0


@contextmanager
def _helper() -> Iterator[None]:
    process = None
    # Inside another application, `sys.executable` may be that application.
    is_python = Path(sys.executable or "").name.lower().startswith("python")
    if is_python and all_cores() > 1 and cache_folder():
        with suppress(OSError):
            nowhere = subprocess.DEVNULL
            command = [sys.executable, "-P", "-m", __name__]  # -P: import nothing from the user's folder
            process = subprocess.Popen(command, stdin=nowhere, stdout=nowhere, stderr=nowhere)
    try:
        yield
        if process:
            process.wait()
    finally:
        if process:
            process.kill()
            process.wait()


if __name__ == "__main__":
    load_entries(_HELPERS_HALF)
