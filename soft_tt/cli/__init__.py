"""Defines the command line. Each command imports what it needs when it runs, so that `--help` is quick."""

import click

from soft_tt import __version__
from soft_tt.cli import diff, edit, export, importing, move, problems, results, solve
from soft_tt.cli.shell import Program


@click.group(cls=Program, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(__version__, prog_name="softtt")
def main() -> None:
    """Find the university timetable that hurts least, and see who is hurt and why.

    \b
    Examples:
      softtt init term/
      softtt solve term/ --time-limit 60
      softtt report solution.json

    The exit status is 0 for a timetable that breaks no hard constraint, 1 for none, and 2 for bad input.
    """


for command in (
    problems.init,
    importing.import_,
    problems.check,
    solve.solve,
    results.report,
    results.explain,
    edit.edit,
    move.move,
    diff.diff,
    export.export,
    problems.matrix,
    problems.convert,
):
    main.add_command(command)
