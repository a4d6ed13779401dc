"""Defines `softtt solve`, which searches for a timetable and writes it."""

import itertools
import sys
from pathlib import Path
from time import perf_counter
from typing import TYPE_CHECKING, Any

import click

from soft_tt.cli import shell
from soft_tt.cli.shell import PATH
from soft_tt.errors import InputError, refuse

if TYPE_CHECKING:
    from soft_tt.model.earlier.keeping import Keep
    from soft_tt.reports.report import Report

_FILTERS = ("room", "instructor", "group", "course", "department", "student")
_START_UP = 0.1  # about how many seconds Python takes to start


@click.command()
@click.argument("path", type=PATH)
@click.option(
    "-o",
    "--output",
    type=PATH,
    default="solution.json",
    show_default=True,
    metavar="FILE",
    help="Where to write; - for standard output.",
)
@click.option(
    "--time-limit",
    type=click.FloatRange(0, min_open=True),
    metavar="SECONDS",
    help="For the whole command.  [default: 60, or none with --iterations]",
)
@click.option(
    "--seed", type=click.IntRange(0), default=0, metavar="N", help="Of the random numbers.  [default: 0]"
)
@click.option(
    "--workers",
    type=click.IntRange(1, 256),
    metavar="N",
    help="Searches side by side.  [default: one for each core, memory allowing]",
)
@click.option(
    "--iterations",
    type=click.IntRange(1, 10**15),
    metavar="N",
    help="Moves for each worker. With the same seed and workers, the result repeats.",
)
@click.option(
    "--method",
    type=click.Choice(["auto", "bnb", "anneal"]),
    default="auto",
    show_default=True,
    help="bnb is branch and bound alone.",
)
@click.option(
    "--objective",
    type=click.Choice(["total", "worst", "worst-ratio"]),
    default="total",
    show_default=True,
    help="worst puts the class with most conflicts first.",
)
@click.option(
    "--max-conflicts", type=click.IntRange(0), metavar="N", help="The most conflicts that a class may have."
)
@click.option(
    "--max-conflict-ratio", type=click.FloatRange(0), metavar="R", help="The same, for each of its students."
)
@click.option(
    "--from",
    "previous",
    type=PATH,
    metavar="OLD",
    help="Move the fewest classes from this solution or timetable.csv.",
)
@click.option(
    "--max-moves", type=click.IntRange(0), metavar="N", help="With --from: the lowest total within N moves."
)
@click.option("--resume", type=PATH, metavar="OLD", help="Go on improving this solution or timetable.csv.")
@click.option(
    "--keep",
    type=click.Choice(["times", "rooms", "instructors"]),
    multiple=True,
    help="With --resume or --from: leave these as they are. May be repeated.",
)
@shell.filter_options
@click.option(
    "--save-every",
    type=click.FloatRange(0),
    default=60,
    metavar="SECONDS",
    help="Write the best so far this often; 0 for never.  [default: 60]",
)
@shell.skip_unknown_option
@shell.skip_unsupported_option
@click.option("-q", "--quiet", is_flag=True, help="Show no progress and no summary.")
def solve(
    path: Path,
    output: Path,
    previous: Path | None,
    resume: Path | None,
    keep: "tuple[Keep, ...]",
    skip_unknown: bool,
    skip_unsupported: bool,
    quiet: bool,
    **settings: Any,
) -> None:
    """Find the timetable that hurts least.

    PATH is a folder of tables, a workbook, an ITC 2019 problem, or - for standard input. Beside the
    solution go timetable.csv, violations.csv and, where there are sections, sectioning.csv. Ctrl-C writes
    the best so far.

    With --resume or --from, the filters pick the classes that may move, and all others stay as they are.

    \b
    Examples:
      softtt solve data/ --time-limit 60
      softtt solve data/ -o - | softtt report -
      softtt solve data/ --from solution.json -o revised/solution.json
      softtt solve fall/ --resume fall/timetable.csv --keep times
      softtt solve data/ --resume draft.csv --department Zoology
    """
    began = perf_counter() - _START_UP
    from soft_tt.cli.earlier import advice_on_clashes, as_flags, frozen_classes, who_may_move
    from soft_tt.cli.progress import Display
    from soft_tt.errors import Findings
    from soft_tt.formats.timetables import load_earlier
    from soft_tt.formats.validation import validating
    from soft_tt.model.earlier.keeping import freezing, keeping
    from soft_tt.model.goal import Goal
    from soft_tt.reports.next_steps import after_solving
    from soft_tt.reports.printed.layout import print_next_steps
    from soft_tt.reports.printed.report import print_summary
    from soft_tt.reports.terminal import make_console
    from soft_tt.run import solve_problem
    from soft_tt.solver.options import Options

    with validating("the options"):
        goal = Goal(**{name: settings.pop(name) for name in Goal.model_fields})
    filters = {kind: texts for kind in _FILTERS if (texts := settings.pop(kind))}
    if (keep or filters) and not (previous or resume):
        flags = f"--keep {keep[0]}" if keep else as_flags(filters)
        raise refuse(flags, "needs an earlier timetable", "Name one with --resume or --from")
    _check_outputs(output, path, [old for old in (previous, resume) if old])
    problem, findings = shell.open_problem(path, skip_unknown, skip_unsupported=skip_unsupported), Findings()
    olds = [load_earlier(old, problem, findings, path) if old else None for old in (previous, resume)]
    shell.warn(findings.warnings)
    frozen = frozenset[str]()
    for earlier in filter(None, olds):
        problem, old = earlier.problem, earlier.timetable
        shell.warn(earlier.matching.notes())
        if filters:
            frozen = frozen_classes(problem, old, filters)
            problem = freezing(problem, old, frozen, as_flags(filters))
            if not quiet:
                shell.say(who_may_move(problem, old, frozen, filters))
        problem = keeping(problem, old, *keep)
        if "instructors" in keep and problem.staffing.has_choice and not problem.staffing.choices(old):
            shell.warn(
                ["the earlier timetable names no chosen instructor, so --keep instructors keeps none."]
            )
    kept, resumed = (earlier.timetable if earlier else None for earlier in olds)
    frozen = frozen.intersection(problem.class_by_id)
    options = Options(goal=goal, previous=kept, resume=resumed, frozen=frozen, **settings)
    write = None if shell.is_standard(output) else lambda report: _write(report, output)
    with Display(quiet, write) as display:
        report = solve_problem(problem, options, display, began, display.save)
        display.clear()
        written = _write_or_rescue(report, output)
    if not quiet or not report.solution.is_complete:
        print_summary(make_console(sys.stderr), report)
    if written and not quiet:
        shell.say(f"Wrote {written}.")
    if not report.solution.is_complete and (advice := advice_on_clashes(problem, path, kept or resumed)):
        shell.say(advice)
    elif not quiet:
        steps = after_solving(report.solution, str(output) if written else None)
        print_next_steps(make_console(sys.stderr), steps, unbroken=True)
    if not report.solution.is_complete:
        sys.exit(shell.NO_TIMETABLE)


def _check_outputs(output: Path, path: Path, olds: list[Path]) -> None:
    from soft_tt.formats.tables.source import input_files
    from soft_tt.reports.solution_files import check_solution_files

    if not shell.is_standard(output):
        check_solution_files(output, [*input_files(path), *olds])


def _write_or_rescue(report: "Report", output: Path) -> str:
    """Writes the outputs. If that fails, it keeps the solution under another name and raises.

    Someone may open an output in a spreadsheet during a long search, and that must not lose its result.
    """
    from soft_tt.formats.files import write_files
    from soft_tt.formats.json_files import write_solution

    try:
        return _write(report, output)
    except InputError as error:
        if output.exists() and not output.is_file():
            raise
        names = (output.with_name(f"{output.stem}-unsaved-{number}.json") for number in itertools.count(1))
        rescued = next(name for name in names if not name.exists())
        try:
            write_files({rescued: write_solution(report.solution)})
        except InputError:
            raise error from None
        shell.say(f"The new solution is kept as {rescued}, which --resume takes.")
        raise


def _write(report: "Report", output: Path) -> str:
    """Writes the solution and the tables beside it, and returns their names."""
    from soft_tt.formats.files import write_files
    from soft_tt.formats.json_files import write_solution
    from soft_tt.phrases import listing
    from soft_tt.reports.solution_files import solution_files

    if shell.is_standard(output) or (output.exists() and not output.is_file()):
        shell.emit(write_solution(report.solution), output)
        return ""
    files = solution_files(report, output)
    write_files(files)
    return listing(str(path) if path == output else path.name for path in files)
