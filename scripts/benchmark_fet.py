"""Runs the installed softtt and fet-cl on FET's files, lets a checker judge both, and prints a table.

LIST is a CSV whose column `file` names .fet files under --folder. The checker is given a problem and a file
with every activity locked, and prints `valid` and `soft` as JSON. Run it with nothing else running.

\b
  python scripts/benchmark_fet.py fet.csv --folder examples/ --checker ./check_fet.py --log runs.jsonl
"""

import csv
import json
import os
import shlex
import signal
import subprocess
import tempfile
from fnmatch import fnmatch
from pathlib import Path
from typing import IO

import click
from benchmark import SOFTTT, softtt, timed
from benchmark_results import Record, middle

_LONGEST_VERDICT = 25  # seconds; FET overruns its own limit while it draws lots for one activity


def judged(problem: Path, locked: Path | None, checker: str) -> Record:
    """The total is None unless the timetable is valid."""
    if not locked or not locked.exists():
        return {"total": None, "fault": "no timetable"}
    command = [*shlex.split(checker), str(problem), str(locked)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, start_new_session=True) as judge:
        try:
            answer = judge.communicate(timeout=_LONGEST_VERDICT)[0]
        except subprocess.TimeoutExpired:
            os.killpg(judge.pid, signal.SIGKILL)
            return {"total": None, "fault": f"FET had not accepted it after {_LONGEST_VERDICT} s"}
    if not answer.strip():
        raise click.ClickException(f"the checker gave no verdict on {problem.name}")
    verdict = json.loads(answer)
    return {"total": verdict["soft"] if verdict["valid"] else None, "fault": verdict.get("fault")}


def run_softtt(problem: Path, seconds: int, seed: int, extra: str, checker: str, scratch: Path) -> Record:
    output, locked = scratch / "solution.json", scratch / "locked.fet"
    options = [
        "--time-limit",
        str(seconds),
        "--seed",
        str(seed),
        "-o",
        str(output),
        "-q",
        *shlex.split(extra),
    ]
    record = timed([SOFTTT, "solve", str(problem), *options])
    if not output.exists():
        raise click.ClickException(f"softtt wrote no solution for {problem.name}")
    solution = json.loads(output.read_bytes())
    if solution["status"] in ("optimal", "feasible"):
        softtt("export", output, "-o", locked)
    own = {
        "status": solution["status"],
        "own_total": round(solution["score"]["total"] * solution["problem"]["origin"].get("unit", 1), 6),
        "unplaced": sum(cls["start"] is None for cls in solution["classes"]),
        "first_complete": solution["run"]["first_complete"],
    }
    return record | own | judged(problem, locked, checker)


def run_fet(problem: Path, seconds: int, seed: int, extra: str, checker: str, scratch: Path) -> Record:
    seeds = [f"--randomseeds{part}={seed + part}" for part in (10, 11, 12, 20, 21, 22)]
    options = [f"--inputfile={problem}", f"--outputdir={scratch}", f"--timelimitseconds={seconds}"]
    record = timed(["fet-cl", *options, "--htmllevel=0", *seeds, *shlex.split(extra)])
    # An unfinished run leaves its files in folders of other names.
    locked = scratch / "timetables" / problem.stem / f"{problem.stem}_data_and_timetable.fet"
    return record | judged(problem, locked, checker)


def print_table(records: list[Record]) -> None:
    def figure(value: float | None) -> str:
        return "-" if value is None else f"{round(value, 3):,g}"

    click.echo("| file | valid | soft | first, s | unplaced | FET valid | FET soft | FET, s |")
    click.echo("| --- |" + " --: |" * 7)
    totals = []
    for name in dict.fromkeys(record["instance"] for record in records):
        ours, fets = (
            [r for r in records if (r["instance"], r["solver"]) == (name, who)] for who in ("softtt", "fet")
        )
        valid = [f"{sum(run['total'] is not None for run in runs)}/{len(runs)}" for runs in (ours, fets)]
        firsts = [run["first_complete"] for run in ours]
        cells = [valid[0], figure(middle(ours)), figure(None if None in firsts else round(max(firsts), 1))]
        cells += [str(max(run["unplaced"] for run in ours)), valid[1], figure(middle(fets))]
        cells.append(figure(max((run["wall"] for run in fets), default=None)))
        click.echo(f"| {Path(name).stem} | {' | '.join(cells)} |")
        totals.append((middle(ours), middle(fets)))
    finished = [(ours, fet) for ours, fet in totals if fet is not None]
    no_worse = sum(ours is not None and ours <= fet + 1e-6 for ours, fet in finished)
    others = [ours for ours, fet in totals if fet is None]
    click.echo(f"Of the {len(finished)} that FET finished, softtt is valid and no worse on {no_worse}.")
    click.echo(f"Of the other {len(others)}, softtt is valid on {sum(ours is not None for ours in others)}.")


@click.command(help=__doc__)
@click.argument("listed", metavar="LIST", type=click.File(encoding="utf-8"))
@click.option(
    "--folder", type=click.Path(exists=True, path_type=Path), required=True, help="Holds the files."
)
@click.option("--checker", required=True, help="The command that judges a timetable.")
@click.option(
    "--only", multiple=True, metavar="PATTERN", help="Only files whose names match, such as 'Econ*'."
)
@click.option("--time-limit", "seconds", default=10, show_default=True, help="For softtt.")
@click.option("--fet-limit", default=60, show_default=True, help="Seconds for fet-cl; 0 leaves it out.")
@click.option("--seeds", default=1, show_default=True, help="Run seeds 1 to N.")
@click.option("--options", "extra", default="", help="More options for softtt solve.")
@click.option(
    "--log", type=click.Path(path_type=Path), help="Keeps each run; those found there are not run again."
)
def main(
    listed: IO[str],
    folder: Path,
    checker: str,
    only: tuple[str, ...],
    seconds: int,
    fet_limit: int,
    seeds: int,
    extra: str,
    log: Path | None,
) -> None:
    files = [row["file"] for row in csv.DictReader(listed)]
    files = [file for file in files if not only or any(fnmatch(Path(file).name, pattern) for pattern in only)]
    logged = [json.loads(line) for line in log.read_text().splitlines()] if log and log.exists() else []
    with tempfile.TemporaryDirectory() as scratch:  # compiles the search, which is not to be timed
        softtt("init", scratch)
        softtt("solve", scratch, "-o", "-", "--iterations", 1)
    records, solvers = [], [("softtt", run_softtt, seconds, extra), ("fet", run_fet, fet_limit, "")]
    for seed in range(1, seeds + 1):
        for file in files:
            for solver, run, limit, words in solvers[: 2 if fet_limit else 1]:
                key = {"instance": file, "solver": solver, "limit": limit, "seed": seed, "options": words}
                record = next((old for old in logged if key.items() <= old.items()), None)
                if record is None:
                    with tempfile.TemporaryDirectory() as scratch:
                        record = run(folder / file, limit, seed, words, checker, Path(scratch)) | key
                    outcome = record["fault"] or record["total"]
                    click.echo(f"{Path(file).stem}, {solver}, seed {seed}: {outcome}", err=True)
                    if log:
                        with log.open("a") as stream:
                            stream.write(json.dumps(record) + "\n")
                records.append(record)
    print_table(records)


if __name__ == "__main__":
    main()
