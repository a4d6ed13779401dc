"""Runs the installed softtt on instances, checks each result, and prints a table of medians.

An INSTANCE is a problem, or a folder of problems. Run it with nothing else running.

\b
  python scripts/benchmark.py instances/ --reference reference.csv --seeds 3 --log runs.jsonl
  python scripts/benchmark.py ctt/ --checker ./validator --reference winners.csv --against muller
  python scripts/benchmark.py instances/ --peer 'other-solver {problem} {solution} {seconds} {seed}'
"""

import csv
import gzip
import json
import os
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from threading import Event, Thread
from time import perf_counter, sleep
from typing import Any

import click
from benchmark_results import Record, plot, print_sum, print_table

_PAUSE = 0.05  # seconds
SOFTTT = (
    shutil.which("softtt", path=os.pathsep.join([str(Path(sys.executable).parent), *os.get_exec_path()]))
    or "softtt"
)


def name_of(path: Path) -> str:
    return path.name.removesuffix(".gz").removesuffix(".xml").removesuffix(".ctt").removesuffix(".ectt")


def is_itc2007(path: Path) -> bool:
    return path.suffix in (".ctt", ".ectt")


def has_tables(path: Path) -> bool:
    return any(path.glob("[Cc]ourses.*"))


def instances(paths: tuple[Path, ...]) -> Iterator[Path]:
    for path in paths:
        if path.is_dir() and not has_tables(path):
            found = sorted(
                item
                for item in path.iterdir()
                if ".xml" in item.suffixes or is_itc2007(item) or has_tables(item)
            )
            yield from (item for item in found if item.is_dir() or not item.with_name(name_of(item)).is_dir())
        else:
            yield path


def slow_down(child: subprocess.Popen[bytes], seconds: float, has_ended: Event) -> None:
    """Wait so long, and then halve the child's speed for as long again, by stopping it half of the time."""
    until = perf_counter() + 2 * seconds
    has_ended.wait(seconds)
    with suppress(ProcessLookupError):
        while perf_counter() < until and not has_ended.is_set():
            for order in (signal.SIGSTOP, signal.SIGCONT):
                os.kill(child.pid, order)
                sleep(_PAUSE)


def timed(command: list[str], slowed_for: float = 0) -> Record:
    """The command's seconds, and its peak memory where the system tells."""
    began, child = perf_counter(), subprocess.Popen(command, stdout=subprocess.DEVNULL)
    megabytes, has_ended = None, Event()
    Thread(target=slow_down, args=(child, slowed_for, has_ended)).start()
    try:
        if hasattr(os, "wait4"):
            megabytes = os.wait4(child.pid, 0)[2].ru_maxrss / (
                1 << 20 if sys.platform == "darwin" else 1 << 10
            )
        child.wait()
    finally:
        has_ended.set()
    return {"wall": round(perf_counter() - began, 2), "megabytes": megabytes and round(megabytes)}


def softtt(*arguments: object) -> str:
    return subprocess.run([SOFTTT, *map(str, arguments)], capture_output=True, text=True, check=False).stdout


def for_outsiders(instance: Path, scratch: Path) -> Path:
    """The instance in a competition's form: itself, a twin that lies beside it, or a conversion."""
    if is_itc2007(instance):
        return instance
    twin = instance.with_name(f"{name_of(instance)}.xml.gz")
    if not twin.exists():
        twin = scratch / "twin.xml"
        softtt("convert", instance, "--to", "itc2019", "-o", twin)
    return twin


def checked_total(instance: Path, solution: Path, checker: str | None, scratch: Path) -> int | None:
    """None unless the timetable is valid."""
    if not solution.exists():
        return None
    if not checker:
        verdict = json.loads(softtt("check", instance, "--timetable", solution, "--format", "json") or "{}")
        return verdict["score"]["total"] if verdict.get("status") == "feasible" else None
    if solution.suffix == ".json":
        exported = solution.with_suffix(".sol" if is_itc2007(instance) else ".xml")
        softtt("export", solution, "-o", solution := exported)
    command = [*shlex.split(checker), str(for_outsiders(instance, scratch)), str(solution)]
    verdict = json.loads(subprocess.run(command, capture_output=True, text=True, check=False).stdout or "{}")
    return verdict["total"] if verdict.get("valid") else None


def run_softtt(
    instance: Path,
    seconds: float,
    seed: int,
    extra: str,
    checker: str | None,
    scratch: Path,
    *,
    is_slowed: bool,
) -> Record:
    output = scratch / "solution.json"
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
    record = timed([SOFTTT, "solve", str(instance), *options], seconds / 3 if is_slowed else 0)
    solution = json.loads(output.read_bytes())
    total, run, score = checked_total(instance, output, checker, scratch), solution["run"], solution["score"]
    if total not in (None, score["total"]):
        raise click.ClickException(f"{instance}: softtt says {score['total']}, the check says {total}")
    return record | {"total": total, "status": solution["status"], "score": score} | run


def keep_if_record(instance: Path, total: int | None, best: float, scratch: Path, folder: Path) -> None:
    """Write a solution that beats the best in its competition's form, gzipped, with the total in its name."""
    if total is None or total >= best:
        return
    exported = scratch / f"{name_of(instance)}_{total}{'.sol' if is_itc2007(instance) else '.xml'}"
    softtt("export", scratch / "solution.json", "-o", exported)
    folder.mkdir(parents=True, exist_ok=True)
    (folder / f"{exported.name}.gz").write_bytes(gzip.compress(exported.read_bytes(), mtime=0))


def run_peer(
    instance: Path, seconds: float, seed: int, peer: str, checker: str | None, scratch: Path
) -> Record:
    source, suffix = for_outsiders(instance, scratch), instance.suffix if is_itc2007(instance) else ".xml"
    problem, output = scratch / f"problem{suffix}", scratch / ("peer.xml" if suffix == ".xml" else "peer.sol")
    problem.write_bytes(
        gzip.decompress(source.read_bytes()) if source.suffix == ".gz" else source.read_bytes()
    )
    places = {"problem": problem, "solution": output, "seconds": f"{seconds:g}", "seed": seed}
    record = timed([word.format(**places) for word in shlex.split(peer)])
    return record | {"total": checked_total(instance, output, checker, scratch)}


@click.command(help=__doc__)
@click.argument("paths", metavar="INSTANCE...", nargs=-1, type=click.Path(exists=True, path_type=Path))
@click.option("--time-limit", "seconds", default=60.0, show_default=True)
@click.option("--seeds", default=1, show_default=True, help="Run seeds 1 to N.")
@click.option("--options", "extra", default="", help="More options for softtt solve.")
@click.option(
    "--slowed", "is_slowed", is_flag=True, help="Halve softtt's speed in the middle third of a run."
)
@click.option(
    "--keep", type=click.Path(path_type=Path), help="A folder for each ITC solution that beats the reference."
)
@click.option(
    "--reference", type=click.File(), help="A CSV with columns name and best, and perhaps set and unitime."
)
@click.option(
    "--against", multiple=True, metavar="COLUMN", help="Compare the sum with that of a reference column."
)
@click.option(
    "--checker",
    help="An outside scorer: given a problem and a solution as ITC files, it prints valid and total as JSON.",
)
@click.option(
    "--peer", help="A command with {problem} {solution} {seconds} {seed}, that writes an ITC solution."
)
@click.option(
    "--log", type=click.Path(path_type=Path), help="Keeps each run; those found there are not run again."
)
@click.option(
    "--plot", "picture", type=click.Path(path_type=Path), help="Draw cost against time, with matplotlib."
)
def main(
    paths: tuple[Path, ...],
    seconds: float,
    seeds: int,
    extra: str,
    is_slowed: bool,
    keep: Path | None,
    reference: Any,
    against: tuple[str, ...],
    checker: str | None,
    peer: str | None,
    log: Path | None,
    picture: Path | None,
) -> None:
    known = {row["name"]: row for row in csv.DictReader(reference)} if reference else {}
    if missing := [name for name in against if not any(name in row for row in known.values())]:
        raise click.UsageError(f"--reference has no column {missing[0]}")
    logged = [json.loads(line) for line in log.read_text().splitlines()] if log and log.exists() else []
    with tempfile.TemporaryDirectory() as folder:  # compiles the search, which is not to be timed
        softtt("init", folder)
        softtt("solve", folder, "-o", "-", "--iterations", 1)
    ours = partial(run_softtt, is_slowed=is_slowed)
    records, solvers = [], [("softtt", ours, extra), *([("peer", run_peer, peer)] if peer else [])]
    for seed in range(1, seeds + 1):
        for instance in instances(paths):
            for solver, run, words in solvers:
                key = {
                    "instance": name_of(instance),
                    "solver": solver,
                    "limit": seconds,
                    "seed": seed,
                    "options": words,
                    "slowed": is_slowed,
                }
                record = next((old for old in logged if key.items() <= old.items()), None)
                if record is None:
                    with tempfile.TemporaryDirectory() as folder:
                        record = run(instance, seconds, seed, words, checker, Path(folder)) | key
                        best = float(known.get(name_of(instance), {}).get("best") or 0)
                        if keep and solver == "softtt":
                            keep_if_record(instance, record["total"], best, Path(folder), keep)
                    click.echo(f"{key['instance']}, {solver}, seed {seed}: {record['total']}", err=True)
                    if log:
                        with log.open("a") as stream:
                            stream.write(json.dumps(record) + "\n")
                records.append(record)
    print_table(records, known)
    for column in against:
        print_sum(records, known, column)
    if picture:
        plot(records, known, picture)


if __name__ == "__main__":
    main()
