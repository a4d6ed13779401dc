"""Measures the choice of instructors, and prints a table for each part that is asked for.

\b
--department  solves a department with each seed, and says when the best total was reached.
--faculty     solves a synthetic faculty in one search, and again with the instructors chosen first.
--before      compares speed and compiling with an earlier checkout, on problems that have no choice.

Run it with nothing else running.

\b
  python scripts/benchmark_instructors.py --department staffing/ --faculty 20
  python scripts/benchmark_instructors.py --before ../old-checkout --plain data --plain instance.xml
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

import click
from benchmark import checked_total, name_of, run_softtt, softtt
from benchmark_results import Record
from make_faculty import Rows, write_tables
from make_staffing import SETTINGS, faculty

ROOT = Path(__file__).resolve().parent.parent
PARTS = ("student_conflicts", "time_penalty", "teaching_penalty", "rule_penalty")
# Each checkout runs this. The first search compiles the kernels or loads them, and the second is the measure.
TIMED_SEARCHES = """
import json, os, sys, time
import soft_tt

problem, began = soft_tt.load(sys.argv[1]), sum(os.times()[:4])  # Other processes do the compiling.
soft_tt.solve(problem, workers=1, iterations=1)
preparing, ready = sum(os.times()[:4]) - began, time.process_time()
solution = soft_tt.solve(problem, workers=1, iterations=int(sys.argv[2]), seed=int(sys.argv[3]))
speed = solution.run.moves / (time.process_time() - ready)
print(json.dumps({"preparing": preparing, "speed": speed, "total": solution.score.total}))
"""


def print_rows(headings: str, rows: Rows) -> None:
    def figure(value: object) -> str:
        return "-" if value is None else f"{value:,.10g}" if isinstance(value, int | float) else str(value)

    click.echo(f"\n| {headings} |\n| --- |" + " --: |" * headings.count("|"))
    for row in rows:
        click.echo(f"| {' | '.join(map(figure, row))} |")


def compile_searches() -> None:
    """Compiles the search and the choice of instructors, which is not to be timed."""
    with tempfile.TemporaryDirectory() as folder:
        write_tables(Path(folder), faculty(0, 1), SETTINGS)
        softtt("solve", folder, "-o", "-", "--iterations", 1)


def measure_department(folder: Path, seconds: float, seeds: range, extra: str) -> None:
    rows: Rows = []
    for seed in seeds:
        with tempfile.TemporaryDirectory() as scratch:
            run = run_softtt(folder, seconds, seed, extra, None, Path(scratch))
        reached = run["history"][-1][0] if run["history"] else None
        rows.append([seed, run["status"], run["total"], run["score"]["lower_bound"], reached, run["wall"]])
    print_rows("seed | status | total | bound | reached after, s | wall, s", rows)


def solve_tables(tables: dict[str, Rows], folder: Path, seconds: float, seed: int, extra: str) -> Record:
    write_tables(folder / "tables", tables, SETTINGS)
    return run_softtt(folder / "tables", seconds, seed, extra, None, folder)


def without_times(tables: dict[str, Rows]) -> dict[str, Rows]:
    """The choice of instructors alone: no class meets, so only penalties and limits count."""
    headings, *classes = tables["courses"]
    courses = [[*headings, "days"], *([*row, "TBA"] for row in classes)]
    return {"courses": courses} | {name: tables[name] for name in ("teaching", "instructors", "rooms")}


def with_given(tables: dict[str, Rows], solution: Path) -> dict[str, Rows]:
    """The problem that is left once the instructors of this solution are written into the courses table."""
    chosen = {cls["class"]: cls["instructors"] for cls in json.loads(solution.read_bytes())["unscheduled"]}
    headings, *classes = tables["courses"]
    rows = ([*row, "; ".join(chosen[row[headings.index("class")]])] for row in classes)
    others = {name: table for name, table in tables.items() if name != "teaching"}
    return others | {"courses": [[*headings, "instructor"], *rows]}


def measure_faculty(departments: int, seconds: float, seeds: range, extra: str) -> None:
    """Each of the two steps gets the whole time limit. Both ways are scored on the same problem."""
    tables = faculty(0, departments)
    rows: Rows = []

    def add_row(way: str, seed: int, run: Record, total: int | None) -> None:
        figures = [total, *(run["score"][part] for part in PARTS), run["score"]["lower_bound"]]
        rows.append([way, seed, *figures, run["first_complete"], run["wall"], run["megabytes"]])

    for seed in seeds:
        with tempfile.TemporaryDirectory() as scratch:
            together, first, after = (Path(scratch, name) for name in ("together", "first", "after"))
            run = solve_tables(tables, together, seconds, seed, extra)
            add_row("together", seed, run, run["total"])
            staffing = solve_tables(without_times(tables), first, seconds, seed, extra)
            add_row("instructors alone", seed, staffing, staffing["total"])
            run = solve_tables(with_given(tables, first / "solution.json"), after, seconds, seed, extra)
            run["score"] |= {"teaching_penalty": staffing["score"]["teaching_penalty"], "lower_bound": None}
            total = checked_total(together / "tables", after / "solution.json", None, after)
            add_row("and then times", seed, run, total)
    print_rows(
        "way | seed | total | conflicts | time | teaching | rule | bound | first, s | wall, s | MB", rows
    )


def side_by_side(checkouts: dict[Path, Path], *arguments: object) -> list[Record]:
    """Runs `TIMED_SEARCHES` in each checkout, with its own cache of kernels.

    They share one core at the same time, so whatever else the machine does slows both alike.
    """
    children = [
        subprocess.Popen(
            [sys.executable, "-P", "-c", TIMED_SEARCHES, *map(str, arguments)],
            env=os.environ | {"PYTHONPATH": str(checkout), "SOFTTT_CACHE_DIR": str(cache)},
            stdout=subprocess.PIPE,
        )
        for checkout, cache in checkouts.items()
    ]
    if hasattr(os, "sched_setaffinity"):
        for child in children:
            os.sched_setaffinity(child.pid, {max(os.sched_getaffinity(0))})
    answers = [child.communicate()[0] for child in children]
    if not all(answers):
        raise click.ClickException(f"a checkout could not solve {arguments[0]}")
    return [json.loads(answer) for answer in answers]


def measure_slowdown(before: Path, problems: tuple[Path, ...], iterations: int, seeds: range) -> None:
    rows: Rows = []
    with tempfile.TemporaryDirectory() as scratch:
        checkouts = {before.resolve(): Path(scratch, "before"), ROOT: Path(scratch, "now")}
        old, new = (run["preparing"] for run in side_by_side(checkouts, problems[0], 1, 0))
        rows.append(["compiling, CPU s", round(old, 1), round(new, 1), f"{new / old:.3f}", None])
        for problem in problems:
            pairs = [side_by_side(checkouts, problem, iterations, seed) for seed in seeds]
            speeds = [round(median(run["speed"] for run in runs)) for runs in zip(*pairs)]
            ratio = median(new["speed"] / old["speed"] for old, new in pairs)
            alike = f"{sum(old['total'] == new['total'] for old, new in pairs)}/{len(pairs)}"
            rows.append([f"{name_of(problem)}, moves a CPU second", *speeds, f"{ratio:.3f}", alike])
    print_rows("measure | before | now | now / before | same total", rows)


EXISTING = click.Path(exists=True, path_type=Path)


@click.command(help=__doc__, no_args_is_help=True)
@click.option("--department", type=EXISTING, help="A problem that chooses its instructors.")
@click.option("--department-limit", default=20.0, show_default=True, help="Seconds.")
@click.option("--faculty", "departments", type=click.IntRange(1), help="So many departments of 50 sections.")
@click.option("--faculty-limit", default=60.0, show_default=True, help="Seconds.")
@click.option("--before", type=EXISTING, help="The folder of an earlier checkout.")
@click.option("--plain", type=EXISTING, multiple=True, help="A problem without a choice.  [default: data]")
@click.option("--iterations", default=3_000_000, show_default=True, help="Of each run with --before.")
@click.option("--seeds", default=3, show_default=True, help="Run seeds 1 to N.")
@click.option("--options", "extra", default="", help="More options for softtt solve.")
def main(
    department: Path | None,
    department_limit: float,
    departments: int | None,
    faculty_limit: float,
    before: Path | None,
    plain: tuple[Path, ...],
    iterations: int,
    seeds: int,
    extra: str,
) -> None:
    numbers = range(1, seeds + 1)
    if before and (before.resolve() == ROOT or not (before / "soft_tt").is_dir()):
        raise click.UsageError("--before must be the folder of another checkout, with soft_tt in it")
    if department or departments:
        compile_searches()
    if department:
        measure_department(department, department_limit, numbers, extra)
    if departments:
        measure_faculty(departments, faculty_limit, numbers, extra)
    if before:
        measure_slowdown(before, plain or (ROOT / "data",), iterations, numbers)


if __name__ == "__main__":
    main()
