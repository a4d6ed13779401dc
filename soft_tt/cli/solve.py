"""Defines `softtt solve`, which searches for a timetable and writes it."""

from pathlib import Path
from time import perf_counter
from typing import TYPE_CHECKING, Any

import click
from click.core import ParameterSource

from soft_tt.cli import shell
from soft_tt.cli.shell import PATH
from soft_tt.errors import refuse

if TYPE_CHECKING:
    from soft_tt.model.earlier.keeping import Keep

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
@shell.exams_option
@shell.skip_unknown_option
@shell.skip_unsupported_option
@click.option("-q", "--quiet", is_flag=True, help="Show no progress and no summary.")
def solve(
    path: Path,
    output: Path,
    previous: Path | None,
    resume: Path | None,
    keep: "tuple[Keep, ...]",
    exams: bool,
    skip_unknown: bool,
    skip_unsupported: bool,
    quiet: bool,
    **settings: Any,
) -> None:
    """Find the timetable that hurts least.

    PATH is a folder of tables, a workbook, an ITC 2019 problem, or - for standard input. Beside the
    solution go timetable.csv, violations.csv and, where there are sections, sectioning.csv. Exams get
    seating.csv and duties.csv. Ctrl-C writes the best so far.

    With --resume or --from, the filters pick the classes that may move, and all others stay as they are.

    \b
    Examples:
      softtt solve data/ --time-limit 60
      softtt solve data/ --exams -o exams/solution.json
      softtt solve data/ -o - | softtt report -
      softtt solve data/ --from solution.json -o revised/solution.json
      softtt solve fall/ --resume fall/timetable.csv --keep times
      softtt solve data/ --resume draft.csv --department Zoology
    """
    began = perf_counter() - _START_UP
    from soft_tt.cli.earlier import as_flags
    from soft_tt.cli.solving import Request, solve_classes
    from soft_tt.formats.validation import validating
    from soft_tt.model.exams.problem import ExamProblem
    from soft_tt.model.goal import Goal

    with validating("the options"):
        goal = Goal(**{name: settings.pop(name) for name in Goal.model_fields})
    filters = {kind: texts for kind in _FILTERS if (texts := settings.pop(kind))}
    if (keep or filters) and not (previous or resume):
        flags = f"--keep {keep[0]}" if keep else as_flags(filters)
        raise refuse(flags, "needs an earlier timetable", "Name one with --resume or --from")
    request = Request(path, output, previous, resume, keep, filters, goal, settings, quiet, began)
    problem = shell.open_any_problem(path, exams, skip_unknown, skip_unsupported=skip_unsupported)
    source = click.get_current_context().get_parameter_source("output")
    request.check_outputs(isinstance(problem, ExamProblem), is_named=source is not ParameterSource.DEFAULT)
    if isinstance(problem, ExamProblem):
        from soft_tt.cli.exams.solve import solve_session

        solve_session(problem, request)
    else:
        solve_classes(problem, request)
