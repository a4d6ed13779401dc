"""Names the kernels that a search for a timetable of classes needs."""

from importlib import import_module

from soft_tt.solver.annealing.staffing.loop import anneal_instructors
from soft_tt.solver.bound.patterns.method import PATTERN_ENTRIES
from soft_tt.solver.exact.staffing_tree import find_next_staffing
from soft_tt.solver.jit.compiler import imported_entries
from soft_tt.solver.options import Watcher
from soft_tt.solver.start_up import Kernels
from soft_tt.solver.timetable.staffing.appointing import restore_staffing

for _method in ("annealing", "bound", "exact"):
    import_module(f"soft_tt.solver.{_method}.method")  # An entry is listed when its file is imported.

_FOR_CLASSES = imported_entries()
_FOR_INSTRUCTORS = [anneal_instructors, restore_staffing, find_next_staffing]


def class_kernels(chooses_instructors: bool = False, prices_patterns: bool = False) -> Kernels:
    entries = [*_FOR_CLASSES, *(PATTERN_ENTRIES if prices_patterns else ())]
    if chooses_instructors:
        entries += _FOR_INSTRUCTORS
    return Kernels(entries, usual_seconds=30)


def prepare_kernels(watcher: Watcher) -> None:
    """Compile the search now, for code that calls kernels itself."""
    class_kernels().compile(watcher)
