"""Finds the university timetable that hurts least.

The public API is what `__all__` lists here and in `soft_tt.scheduling`. All else may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from soft_tt.api import load, load_solution, save_solution, solve
    from soft_tt.errors import InputError
    from soft_tt.model.problem import Problem
    from soft_tt.model.solution import Solution

__version__ = "0.1.0"
__all__ = [
    "InputError",
    "Problem",
    "Solution",
    "__version__",
    "load",
    "load_solution",
    "save_solution",
    "solve",
]


def __getattr__(name: str) -> object:
    """Imports on first use, so that `softtt --help` starts at once."""
    if name not in __all__:
        raise AttributeError(f"module 'soft_tt' has no attribute {name!r}")
    return getattr(import_module("soft_tt.api"), name)
