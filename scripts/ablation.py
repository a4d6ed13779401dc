"""Solves instances with one part of the search switched off at a time, and prints what each part is worth.

Each figure is a median over the seeds. The ratios are against the whole search, so one above 1 speaks for
the part. Run it with nothing else running.

\b
  python scripts/ablation.py instances/ --seeds 3
  python scripts/ablation.py yach-fal17.xml.gz --without surcharges --without population
"""

from contextlib import AbstractContextManager, ExitStack
from math import inf
from pathlib import Path
from statistics import median
from unittest.mock import patch

import click
from benchmark import instances, name_of

import soft_tt
from soft_tt.model.problem import Problem

_ANNEALING = "soft_tt.solver.annealing."
_MIX = _ANNEALING + "moves.selector.DEFAULT_MIX"


def setting(name: str, value: object) -> AbstractContextManager[object]:
    return patch(_ANNEALING + name, value)


WITHOUT: dict[str, list[AbstractContextManager[object]]] = {
    "tries": [setting("improving._EASY", 0)],
    "population": [setting("population._MOST_EACH", 1)],
    "long-runs": [setting("population.selection_pays", lambda _: True)],
    "surcharges": [setting("cooling_run._GROWTH", 0)],
    "cooler-start": [setting("cooling._MOBILE", inf)],
    "polishing": [setting("improving._POLISHING_SHARE", 0), setting("improving._POLISHING_BEFORE_ROOMS", 0)],
    "late-rooms": [setting("cooling._BINDING", 0)],
    "forced-insertion": [setting("adaptive_penalties._DEAREST_INSERTION", 10_000)],
    "blocks": [setting("free_students._LARGEST_BLOCK", 1)],
    "cohesion": [patch.dict(_MIX, cohesion=0)],
    "long-chains": [patch.dict(_MIX, chain_share=0)],
    "kempe-chains": [patch.dict(_MIX, kempe_share=0)],
}


def medians(problem: Problem, seconds: float, seeds: int) -> tuple[float, float]:
    """Return the median total, and the median seconds to a first timetable. A run without one is worst."""
    solutions = [soft_tt.solve(problem, time_limit=seconds, seed=seed + 1) for seed in range(seeds)]
    firsts = [solution.run.first_complete if solution.run else None for solution in solutions]
    totals = [inf if first is None else solution.score.total for solution, first in zip(solutions, firsts)]
    return median(totals), median(inf if first is None else first for first in firsts)


@click.command(help=__doc__)
@click.argument("paths", metavar="INSTANCE...", nargs=-1, type=click.Path(exists=True, path_type=Path))
@click.option("--time-limit", "seconds", default=60.0, show_default=True)
@click.option("--seeds", default=1, show_default=True, help="Run seeds 1 to N.")
@click.option("--without", "parts", multiple=True, type=click.Choice(list(WITHOUT)), help="[default: each]")
def main(paths: tuple[Path, ...], seconds: float, seeds: int, parts: tuple[str, ...]) -> None:
    click.echo("| instance | without | total | ratio | first, s |\n| --- | --- | --: | --: | --: |")
    for instance in instances(paths):
        problem, whole = soft_tt.load(instance), 0.0
        soft_tt.solve(problem, iterations=1)  # compiles the search, which is not to be timed
        for part in ("", *(parts or WITHOUT)):
            with ExitStack() as stack:
                for change in WITHOUT.get(part, ()):
                    stack.enter_context(change)
                total, first = medians(problem, seconds, seeds)
            whole = whole if part else total
            ratio = f"{total / whole:.3f}" if 0 < whole < inf else "-"
            click.echo(f"| {name_of(instance)} | {part or '-'} | {total:,.0f} | {ratio} | {first:.1f} |")


if __name__ == "__main__":
    main()
