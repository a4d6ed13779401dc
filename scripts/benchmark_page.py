"""Times the page of `softtt edit` in Chromium, on a copy of each solution, and prints a table.

"usable" runs from the command until the grid is painted, in a browser that is already open. "marks" runs from
a click on a class until its places are painted, and "drop" from a click on a free place until the move is.
The last two are the median and the worst over classes drawn at random. Run it with nothing else running.

\b
  python scripts/benchmark_page.py sample.json purdue.json
"""

import random
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median
from time import perf_counter
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from playwright.sync_api import Browser, Page

FREE = "#board .mark:is(.better, .same, .worse)"
# Clicks a node, and gives the milliseconds until the frame that shows the result has been painted.
TIMED_CLICK = """([target, result]) => new Promise(resolve => {
  const began = performance.now();
  const look = () => document.querySelector(result)
    ? setTimeout(() => resolve(performance.now() - began)) : requestAnimationFrame(look);
  document.querySelector(target).click();
  requestAnimationFrame(look);
})"""
# The class is not selected, since that would let the server prepare for it.
TURN_TO = """async number => {
  const store = await import("./store.js");
  store.turnTo(number);
  store.select(null);
}"""
COUNT = "async () => (await import('./store.js')).page.outline.lessons"
PAUSE = 400  # milliseconds between two actions, which is less than a hand takes


def lift_and_drop(page: "Page", lesson: int) -> tuple[float, float | None]:
    """The drop is None where the class has no free place. It is undone, so that each class meets the same."""
    page.evaluate(TURN_TO, lesson)
    page.wait_for_timeout(PAUSE)
    marks = page.evaluate(TIMED_CLICK, [f'main [data-lesson="{lesson}"]', "#best h3"])
    page.wait_for_timeout(PAUSE)
    if not page.locator(FREE).count():
        page.keyboard.press("Escape")
        return marks, None
    drop = page.evaluate(TIMED_CLICK, ["#best .place", "#undo:enabled"])
    page.click("#undo")
    page.wait_for_selector("#undo:disabled")
    return marks, drop


def measure(browser: "Browser", solution: Path, classes: int) -> list[str]:
    page = browser.new_page(viewport={"width": 1366, "height": 700})
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "soft_tt", "edit", shutil.copy(solution, folder), "--no-browser"]
        began = perf_counter()
        with subprocess.Popen(
            command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
        ) as server:
            try:
                address = server.stdout.readline().strip()
                if not address:
                    raise click.ClickException(f"softtt edit cannot open {solution}")
                page.goto(address)
                page.wait_for_selector("#board .week")
                usable = perf_counter() - began
                total = page.evaluate(COUNT)
                drawn = random.Random(0).sample(range(total), min(classes, total))
                marks, drops = zip(*(lift_and_drop(page, lesson) for lesson in drawn))
            finally:
                page.close()
                server.terminate()
    figures = ([value for value in values if value is not None] for values in (marks, drops))
    spreads = [f"{median(values):.0f} ({max(values):.0f})" if values else "" for values in figures]
    return [str(solution), f"{total:,}", f"{usable:.1f}", *spreads]


@click.command(help=__doc__)
@click.argument("solutions", nargs=-1, required=True, type=click.Path(exists=True, path_type=Path))
@click.option(
    "--classes", default=21, show_default=True, help="How many to lift and drop. None may be locked."
)
def main(solutions: tuple[Path, ...], classes: int) -> None:
    from playwright.sync_api import sync_playwright

    click.echo("| solution | classes | usable, s | marks, ms | drop, ms |\n|---|--:|--:|--:|--:|")
    with sync_playwright() as driver:
        browser = driver.chromium.launch(
            executable_path=shutil.which("chromium"), args=["--disable-background-networking"]
        )
        for solution in solutions:
            click.echo(f"| {' | '.join(measure(browser, solution, classes))} |")


if __name__ == "__main__":
    main()
