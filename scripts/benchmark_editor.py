"""Measures how long the editor takes to answer, on solutions that `softtt solve` wrote.

    python scripts/benchmark_editor.py solution.json [more.json ...] [--classes 40] [--seed 0]

Each class that is drawn is lifted, offered suggestions for a taken place, moved and moved back. Times are CPU
milliseconds of the editor alone, without a server or a browser. At the end the plain scorer checks the costs.
"""

import argparse
import random
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from time import process_time

from soft_tt.api import load_report
from soft_tt.editor.editor import Editor
from soft_tt.editor.records import Verdict
from soft_tt.garbage import collected_seldom
from soft_tt.scoring.assessment import assess


def measure(path: Path, classes: int, seed: int) -> dict[str, list[float]]:
    spent: dict[str, list[float]] = defaultdict(list)

    @contextmanager
    def timed(what: str) -> Iterator[None]:
        began = process_time()
        yield
        spent[what].append(1000 * (process_time() - began))

    with timed("open"):
        editor = Editor(load_report(path))
    chance, names = random.Random(seed), list(editor.problem.class_by_id)
    for number, name in enumerate(chance.sample(names, min(classes, len(names)))):
        with timed("marks"):
            marks = editor.marks(name)
        others = [mark for mark in marks if mark.verdict is not Verdict.HERE and mark.difference is not None]
        if taken := [mark for mark in others if mark.in_the_way]:
            time = chance.choice(taken).time
            with timed("drop on a taken place"):
                editor.drop_options(name, time)
            with timed("suggestions"):
                editor.suggestions(name, time)
        if free := [mark for mark in others if not mark.reasons]:
            with timed("move, with problems"):
                editor.apply(editor.propose_move(name, chance.choice(free).time))
                editor.problems()
            if number % 2:
                with timed("undo"):
                    editor.undo()
    if editor.costs.score != assess(editor.problem, editor.timetable, editor.goal).score():
        raise SystemExit(f"{path}: the running costs differ from the plain scorer's")
    with timed("score afresh"):
        editor.report()
    return spent


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("solutions", nargs="+", type=Path)
    parser.add_argument("--classes", type=int, default=40)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    for path in options.solutions:
        with collected_seldom():  # as in every command
            spent = measure(path, options.classes, options.seed)
        print(f"{path}\n  {'CPU ms':24}{'median':>8}{'worst':>8}{'runs':>6}")
        for what, times in spent.items():
            print(f"  {what:24}{median(times):8,.0f}{max(times):8,.0f}{len(times):6}", flush=True)


if __name__ == "__main__":
    main()
