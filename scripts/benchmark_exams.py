"""Solves exam sessions with the installed softtt, checks each result, and prints a table of medians.

A SESSION is an .exam file, a folder of tables, or a folder of those. Run it with nothing else running.

\b
  python scripts/benchmark_exams.py itc2007/ toronto/ --reference exams.csv --checker "python check_exams.py"
  python scripts/benchmark_exams.py nottingham/ --times 10
"""

import csv
import json
import shlex
import shutil
import subprocess
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean
from typing import TextIO

import click
from benchmark import SOFTTT, checked_total, softtt, timed
from benchmark_results import Record, middle

# The columns that get a suffix in each copy of a session. The copies share their periods and weights.
IDS = {"exams": ["exam"], "enrollments": ["student", "course"], "rooms": ["room", "building"]}
NOT_TOTALS = ("set", "name", "periods", "exams", "students")  # among the columns of the reference


def sessions(paths: tuple[Path, ...]) -> Iterator[Path]:
    for path in paths:
        if path.is_dir() and not (path / "exams.csv").exists():
            inside = sorted(path.iterdir())
            yield from (item for item in inside if ".exam" in item.suffixes or (item / "exams.csv").exists())
        else:
            yield path


def name_of(session: Path) -> str:
    return session.name.removesuffix(".gz").removesuffix(".exam")


def multiplied(source: Path, times: int, target: Path) -> Path:
    """Writes a session with so many copies of the exams, the students and the rooms."""
    shutil.copytree(source, target, copy_function=shutil.copyfile)
    for table, columns in IDS.items():
        with (source / f"{table}.csv").open(newline="") as stream:
            rows = list(csv.DictReader(stream))
        with (target / f"{table}.csv").open("w", newline="") as stream:
            writer = csv.DictWriter(stream, list(rows[0]))
            writer.writeheader()
            for copy in range(times):
                writer.writerows(
                    row | {column: f"{row[column]}-{copy}" for column in columns if column in row}
                    for row in rows
                )
    return target


def for_outsiders(session: Path, solution: Path) -> tuple[Path, Path] | None:
    """Gives the problem and the solution in a benchmark's own format, or None if that cannot hold them."""
    written, twin = solution.with_suffix(".sol"), session.with_name(f"{session.name}.stu.gz")
    if session.is_file():
        softtt("export", solution, "--format", "itc2007", "-o", written)
        return (session, written) if written.exists() else None
    if not twin.exists():
        return None
    content = json.loads(solution.read_bytes())
    dates = [period["date"] for period in content["problem"]["periods"]]
    placed = [exam for exam in content["classes"] if exam["date"]]
    written.write_text("".join(f"{exam['class']} {dates.index(exam['date'])}\n" for exam in placed))
    return twin, written


def solve(session: Path, seconds: float, seed: int, checker: str | None, scratch: Path) -> Record:
    output = scratch / "solution.json"
    options = ["--exams", "--time-limit", str(seconds), "--seed", str(seed), "-o", str(output), "-q"]
    record = timed([SOFTTT, "solve", str(session), *options])
    solution = json.loads(output.read_bytes())
    files = for_outsiders(session, output) if checker else None
    if checker and files:
        command = [*shlex.split(checker), *map(str, files)]
        verdict = json.loads(subprocess.run(command, capture_output=True, text=True, check=False).stdout)
        total = verdict["total"] if verdict["valid"] else None
    else:
        total = checked_total(session, output, None, scratch)
    if total not in (None, solution["score"]["total"]):
        raise click.ClickException(
            f"{session}: softtt says {solution['score']['total']}, the check says {total}"
        )
    checked_by = "outside" if files else "softtt"
    return record | solution["run"] | {"total": total, "checked_by": checked_by, "score": solution["score"]}


def ratios_of(total: float, known: dict[str, str]) -> dict[str, float]:
    """Compares a total with each published one. Those that have decimals are for each student."""
    published = {column: text for column, text in known.items() if text and column not in NOT_TOTALS}
    return {
        column: total / float(text) / (int(known["students"]) if "." in text else 1)
        for column, text in published.items()
    }


def print_table(runs: dict[str, list[Record]], reference: dict[str, dict[str, str]]) -> None:
    headings = ["session", "valid", "checked by", "total", "against", "bound"]
    headings += ["set-up, s", "first, s", "moves/s", "wall, s", "MB"]
    click.echo(f"| {' | '.join(headings)} |\n|---|{'--:|' * (len(headings) - 1)}")
    all_ratios = defaultdict(list)
    for name, records in runs.items():
        total, known = middle(records), reference.get(name, {})
        ratios = {} if total is None else ratios_of(total, known)
        for column, ratio in ratios.items():
            all_ratios[known["set"], column].append(ratio)
        firsts = [record["first_complete"] for record in records]
        cells = [
            name,
            f"{sum(record['total'] is not None for record in records)}/{len(records)}",
            records[0]["checked_by"],
            "-" if total is None else f"{total:,.0f}",
            ", ".join(f"{column} {ratio:.3f}" for column, ratio in ratios.items()),
            f"{min(record['score']['lower_bound'] for record in records):,}",
            f"{max(record['setup_seconds'] for record in records):.2f}",
            "-" if None in firsts else f"{max(firsts):.2f}",
            f"{min(record['moves'] / max(record['seconds'], 1e-3) for record in records) / 1e6:.1f}M",
            f"{max(record['wall'] for record in records):.1f}",
            f"{max(record['megabytes'] or 0 for record in records):,}",
        ]
        click.echo(f"| {' | '.join(cells)} |")
    for (group, column), values in all_ratios.items():
        click.echo(
            f"{group}: geometric mean {geometric_mean(values):.3f} of {column}, over {len(values)} valid"
        )


@click.command(help=__doc__)
@click.argument("paths", metavar="SESSION...", nargs=-1, type=click.Path(exists=True, path_type=Path))
@click.option("--time-limit", "seconds", default=60.0, show_default=True)
@click.option("--seeds", default=1, show_default=True, help="Run seeds 1 to N.")
@click.option("--reference", type=click.File(), help="A CSV with set, name, students and published totals.")
@click.option("--checker", help="An outside scorer, which prints valid and total as JSON.")
@click.option("--times", default=1, help="Also solve each folder of tables at so many times its size.")
def main(
    paths: tuple[Path, ...],
    seconds: float,
    seeds: int,
    reference: TextIO | None,
    checker: str | None,
    times: int,
) -> None:
    runs: dict[str, list[Record]] = defaultdict(list)
    with tempfile.TemporaryDirectory() as folder:
        scratch, found = Path(folder), list(sessions(paths))
        softtt("init", scratch / "starter", "--exams")
        softtt("solve", scratch / "starter", "-o", "-", "--iterations", 1)  # compiles before the timing
        if times > 1:
            folders = [session for session in found if session.is_dir()]
            found += [multiplied(item, times, scratch / f"{item.name}-x{times}") for item in folders]
        for seed in range(1, seeds + 1):
            for session in found:
                record = solve(session, seconds, seed, checker, Path(tempfile.mkdtemp(dir=scratch)))
                runs[name_of(session)].append(record)
                click.echo(f"{name_of(session)}, seed {seed}: {record['total']}", err=True)
    print_table(runs, {row["name"]: row for row in csv.DictReader(reference)} if reference else {})


if __name__ == "__main__":
    main()
