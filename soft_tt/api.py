"""Defines the public functions, which `soft_tt` exports."""

from collections.abc import Collection
from os import PathLike
from pathlib import Path
from time import perf_counter
from typing import Literal, get_args

from soft_tt.errors import Findings, InputError, refuse
from soft_tt.formats import json_files
from soft_tt.formats.files import name_of, read_bytes, write_files
from soft_tt.formats.loading import load_problem
from soft_tt.formats.timetables import load_earlier
from soft_tt.formats.validation import validating
from soft_tt.model.earlier.keeping import Keep, keeping
from soft_tt.model.goal import Goal
from soft_tt.model.problem import Problem
from soft_tt.model.solution import Solution
from soft_tt.reports.report import Report
from soft_tt.run import solve_problem
from soft_tt.solver.options import Options, Watcher

__all__ = ["InputError", "Problem", "Solution", "load", "load_solution", "save_solution", "solve"]


def load(path: str | PathLike[str], *, skip_unknown: bool = False, skip_unsupported: bool = False) -> Problem:
    """Read a folder of tables, a workbook, an ITC 2019 problem or softtt's JSON.

    Raises `InputError`, which lists everything that is wrong.
    """
    return load_problem(Path(path), skip_unknown, skip_unsupported=skip_unsupported)


def solve(
    problem: Problem,
    *,
    time_limit: float | None = None,
    seed: int = 0,
    workers: int | None = None,
    iterations: int | None = None,
    method: Literal["auto", "bnb", "anneal"] = "auto",
    objective: Literal["total", "worst", "worst-ratio"] = "total",
    max_conflicts: int | None = None,
    max_conflict_ratio: float | None = None,
    previous: Solution | str | PathLike[str] | None = None,
    max_moves: int | None = None,
    keep: Keep | Collection[Keep] | None = None,
) -> Solution:
    """Find the best timetable within `time_limit` seconds: 60, unless `iterations` is given.

    The arguments are those of `softtt solve`, with `previous` for `--from`. Ctrl-C returns the best so far.
    """
    began = perf_counter()
    if not isinstance(problem, Problem):
        raise refuse(
            "solve", f"was given a {type(problem).__name__}, not a Problem", "Pass what soft_tt.load returns"
        )
    with validating("solve"):
        goal = Goal(objective=objective, max_conflicts=max_conflicts, max_conflict_ratio=max_conflict_ratio)
        earlier = None
        if previous is not None:
            source = previous if isinstance(previous, Solution) else Path(previous)
            earlier = load_earlier(source, problem, Findings())
        options = Options(
            time_limit=time_limit,
            seed=seed,
            workers=workers,
            iterations=iterations,
            method=method,
            goal=goal,
            previous=earlier.timetable if earlier else None,
            max_moves=max_moves,
        )
    kept = [keep] if isinstance(keep, str) or not isinstance(keep, Collection | None) else list(keep or ())
    if any(part not in get_args(Keep) for part in kept) or (kept and not earlier):
        remedy = "Keep 'times', 'rooms', 'instructors' or a list of them, of a `previous` timetable"
        raise refuse("solve", f"cannot keep {keep!r}", remedy)
    if earlier:
        problem = keeping(earlier.problem, earlier.timetable, *kept)
    solution = solve_problem(problem, options, Watcher(), began).solution
    doubts = earlier.matching.doubts() if earlier else []
    return solution.model_copy(update={"moved": (*solution.moved, *doubts)}) if doubts else solution


def save_solution(solution: Solution, path: str | PathLike[str]) -> None:
    """Write solution.json, whole or not at all."""
    write_files({Path(path): json_files.write_solution(solution)})


def load_solution(path: str | PathLike[str]) -> Solution:
    """Read a solution.json. Raises `InputError` if it is damaged, edited or from a newer softtt."""
    return load_report(Path(path)).solution


def load_report(path: Path) -> Report:
    return Report.of(json_files.read_solution(read_bytes(path), name_of(path)), name_of(path))
