"""Measures first runs. Each command gets an empty cache, and so has no compiled kernels.

Run it with nothing else running.

\b
  python scripts/benchmark_start_up.py --before ../old-checkout
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from time import perf_counter

import click
from benchmark_instructors import print_rows
from make_faculty import write_tables
from make_staffing import SETTINGS, faculty

ROOT = Path(__file__).resolve().parent.parent


def softtt(checkout: Path, scratch: Path, *arguments: object) -> str:
    """Runs the command in a checkout, so that `data` is its own sample, with the cache in `scratch`."""
    settings = {"PYTHONPATH": str(checkout.resolve()), "SOFTTT_CACHE_DIR": str(scratch / "cache")}
    command = [sys.executable, "-m", "soft_tt", *map(str, arguments)]
    return subprocess.run(
        command, cwd=checkout, env=os.environ | settings, capture_output=True, text=True, check=False
    ).stdout


def first_run(checkout: Path, arguments: list[object]) -> list[object]:
    """Returns the seconds, the CPU seconds and the total, or nothing if the checkout cannot solve it."""
    with tempfile.TemporaryDirectory() as scratch:
        began, used = perf_counter(), sum(os.times()[:4])
        printed = softtt(checkout, Path(scratch), "solve", *arguments, "-o", "-")
        seconds = [round(perf_counter() - began, 1), round(sum(os.times()[:4]) - used, 1)]
    return [*seconds, json.loads(printed)["score"]["total"]] if printed else [None] * 3


def cases(folder: Path, seconds: float) -> dict[str, list[object]]:
    """Writes the problems into a folder, and returns the arguments of `solve` for each case."""
    for name, flags in {"starter": [], "groups": ["--groups"], "exams": ["--exams"]}.items():
        softtt(ROOT, folder, "init", folder / name, *flags)
    (folder / "department").mkdir()
    write_tables(folder / "department", faculty(0, 1), SETTINGS)
    return {
        "starter tables": [folder / "starter"],
        "starter tables of groups": [folder / "groups"],
        "starter tables of exams": [folder / "exams"],
        f"sample, limit {seconds:g} s": ["data", "--time-limit", seconds],
        "sample, limit 1 s": ["data", "--time-limit", 1],
        "sample's exams, limit 1 s": ["data", "--exams", "--time-limit", 1],
        "choosing instructors, limit 1 s": [folder / "department", "--time-limit", 1],
    }


@click.command(help=__doc__)
@click.option("--before", type=click.Path(exists=True, path_type=Path), help="An earlier checkout.")
@click.option("--time-limit", "seconds", default=60.0, show_default=True, help="For the sample.")
@click.option("--only", default="", help="Run the cases whose names hold this text.")
def main(before: Path | None, seconds: float, only: str) -> None:
    checkouts = [ROOT, before] if before else [ROOT]
    with tempfile.TemporaryDirectory() as folder:
        rows = [
            [name, *(figure for checkout in checkouts for figure in first_run(checkout, arguments))]
            for name, arguments in cases(Path(folder), seconds).items()
            if only in name
        ]
    earlier = " | before: seconds | CPU seconds | total" if before else ""
    print_rows(f"empty cache | seconds | CPU seconds | total{earlier}", rows)


if __name__ == "__main__":
    main()
