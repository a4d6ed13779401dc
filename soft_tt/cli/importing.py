"""Defines `softtt import`, which turns an office's own file into tables."""

import shlex
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from soft_tt import limits
from soft_tt.cli import shell
from soft_tt.cli.shell import PATH
from soft_tt.errors import InputError, folded
from soft_tt.phrases import count, listing

if TYPE_CHECKING:
    from soft_tt.importing.choices import Choices
    from soft_tt.importing.questions import Answer, Question

_FOLDER = click.Path(path_type=Path)
_TABLES_OF_STUDENTS = {"groups", "enrollments", "joint_enrollments"}


@click.command("import")
@click.argument("files", metavar="FILE...", type=PATH, nargs=-1, required=True)
@click.option("-o", "--output", "folder", type=_FOLDER, required=True, metavar="DIR", help="For the tables.")
@click.option("-y", "--yes", is_flag=True, help="Take the likeliest answer to each question.")
@click.option("--periods", metavar="HOURS", help='Of numbered periods: "1=08:00-08:50;2=09:00-09:50".')
@click.option("--accept-clashes", is_flag=True, help="Allow the double bookings that the file has.")
@click.option("--rooms", metavar="FILE", help="A list of the rooms, with capacities and features.")
@click.option("--sheet", metavar="NAME", help="The sheet that holds the classes. + joins sheets.")
@click.option("--where", multiple=True, metavar="HEADING=VALUE", help="Only these rows, such as one term's.")
@click.option(
    "--column", "columns", multiple=True, metavar="OURS=HEADING", help="Name a column. + joins headings."
)
@click.option("--shape", type=click.Choice(["export", "grid", "list"]), help="What the file is.")
@click.option("--date-order", type=click.Choice(["dmy", "mdy"]), help="Where the dates do not show it.")
@click.option("--monday", type=click.IntRange(0, 7), metavar="N", help="Its number, where days are numbers.")
@click.option("--day-names", metavar="NAMES", help='Your own, like "L=Mon;A=Tue".')
@click.option("--language", metavar="CODE", help="Of days and months, where they do not show it.")
@click.option("--no-room", metavar="WORDS", help='Words that mean no room, like "Remote;Field".')
@click.option("--clock", type=click.Choice(["12", "24"]), help="With 12, 01:30 is in the afternoon.")
@click.option("--comma-in-names", type=click.Choice(["yes", "no"]), help='Whether "Lee, Ann" is one person.')
@click.option(
    "--half-cells", type=click.Choice(["weeks", "together"]), help="What half a slot of a grid means."
)
@click.option(
    "--hours", type=click.FloatRange(0.5, 40), metavar="N", help="Weekly hours, where a list has none."
)
@click.option(
    "--term-weeks",
    type=click.IntRange(1, limits.WEEKS),
    metavar="N",
    help="Divides a list's hours for a term.",
)
@click.option("--availability", type=click.Choice(["free", "busy"]), help="What instructors' hours mean.")
@click.option("--teaching", metavar="NAME", help="The sheet of instructors against courses, or none.")
@click.option(
    "--ratings", type=click.Choice(["high", "rank", "penalty", "equal"]), help="What its numbers mean."
)
@click.option("--marks", metavar="MARKS", help='The penalties of its marks, like "P=0;Q=2;x=no".')
@click.option("--load-unit", type=click.Choice(["hours", "classes"]), help="What instructors' loads count.")
@click.option("--skip-unreadable", is_flag=True, help="Go on without the rows that cannot be read.")
@click.option("--encoding", metavar="NAME", help="Of a file that is not Unicode.  [default: a guess]")
@click.option("--like", type=_FOLDER, metavar="DIR", help="Repeat the choices of the import in this folder.")
@click.option("--force", "--overwrite", is_flag=True, help="Replace the tables that are in the folder.")
def import_(
    files: tuple[Path, ...],
    folder: Path,
    columns: tuple[str, ...],
    like: Path | None,
    force: bool,
    yes: bool,
    **options: Any,
) -> None:
    """Turn an office's own file into tables.

    It may be an export of a timetable, a grid, or a list of who teaches what. Rooms, groups, enrolments,
    availability, periods and a sheet of instructors against courses may be further files or sheets.

    What the file does not settle is a question. Without a terminal or --yes, the exit status is then 2,
    and the last line is the command with the likeliest answers.

    \b
    Examples:
      softtt import last-year.xlsx -o fall/
      softtt import teaching.csv rooms.csv -o fall/ --yes
      softtt import grid.xlsx -o fall/ --periods "1=08:00-08:50;2=09:00-09:50"
    """
    from soft_tt.importing.choices import CHOICES_FILE, Choices, parse_columns, read_choices
    from soft_tt.importing.importer import Importer
    from soft_tt.importing.writing.destination import Destination
    from soft_tt.reports.printed.imported import print_account
    from soft_tt.reports.printed.readings import print_readings
    from soft_tt.reports.terminal import make_console

    given, destination = Choices(columns=parse_columns(columns), **options), Destination(folder, force)
    saved = read_choices(like) if like else destination.saved
    if saved != Choices():
        shell.say(f"Following {(like or folder) / CHOICES_FILE}.")
    is_asked = not yes and _has_terminal() and not any(map(shell.is_standard, files))
    importer = Importer(list(files), given, saved)
    try:
        outcome = importer.run(_ask if is_asked else None)
    except InputError:
        _show_questions([] if is_asked else importer.answered)
        shell.show_readings_before_errors(importer.account.findings.readings)
        raise
    if importer.answered and not (yes or is_asked):
        words = ["softtt", "import", *map(str, files), "-o", str(folder)]
        words += (["--like", str(like)] if like else []) + (["--force"] if force else [])
        _stop_for_answers(importer.answered, words, outcome.given)
    rooms = [Path(outcome.choices.rooms)] if outcome.choices.rooms else []
    others = destination.write(outcome.files, outcome.choices, [*files, *rooms])
    console, account = make_console(), importer.account
    shell.warn(folded(account.findings.warnings), None)
    print_readings(console, account.findings.readings)
    print_account(console, account)
    shell.say(f"Wrote {listing([*outcome.files, CHOICES_FILE], 20)} in {folder}.")
    if others:
        shell.warn([f"{folder} also holds {listing(others)}, which will be read with the new tables."])
    if account.clashes and not outcome.choices.accept_clashes:
        clashes = count(len(account.clashes), "double booking")
        shell.say(f"The file has {clashes}, which `solve` does not allow. To allow them, first run:")
        again = ["softtt", "import", *map(str, files), "-o", str(folder), "--accept-clashes", "--force"]
        shell.say_command(shlex.join(again))
    _say_how_to_solve(folder, list(outcome.files), others)


def _say_how_to_solve(folder: Path, written: list[str], others: list[str]) -> None:
    from soft_tt.formats.solution_tables import TIMETABLE_FILE
    from soft_tt.formats.tables.folder import schema_called, stem_of

    command = ["softtt", "solve", str(folder)]
    if TIMETABLE_FILE in written:
        command += ["--resume", str(folder / TIMETABLE_FILE)]
        schemas = filter(None, (schema_called(stem_of(Path(name))) for name in [*written, *others]))
        if _TABLES_OF_STUDENTS.isdisjoint(schema.name for schema in schemas):
            shell.say("With no groups and no enrolments, a new time could make clashes that nobody sees.")
            command += ["--keep", "times"]
    shell.say(f"Next: {shlex.join(command)}")


def _has_terminal() -> bool:
    return sys.stdin is not None and sys.stdin.isatty() and sys.stderr.isatty()


def _ask(question: "Question") -> "Answer":
    """Puts a question on the terminal, and returns the answer that the user picks."""
    from rich.prompt import IntPrompt

    from soft_tt.reports.printed.imported import print_question
    from soft_tt.reports.terminal import make_console

    console = make_console(sys.stderr)
    print_question(console, question, with_flags=False)
    numbers = [str(number) for number in range(1, len(question.answers) + 1)]
    try:
        number = IntPrompt.ask(
            "Your answer, or Ctrl-C to stop", console=console, choices=numbers, show_choices=False, default=1
        )
    except EOFError:
        raise KeyboardInterrupt from None
    console.print()
    return question.answers[number - 1]


def _show_questions(answered: list[tuple["Question", "Answer"]]) -> None:
    from soft_tt.reports.printed.imported import print_question
    from soft_tt.reports.terminal import make_console

    for question, _ in answered:
        print_question(make_console(sys.stderr), question, with_flags=True)


def _stop_for_answers(
    answered: list[tuple["Question", "Answer"]], command: list[str], choices: "Choices"
) -> None:
    """Shows the open questions and the command that answers them, and exits."""
    _show_questions(answered)
    shell.say(
        f"Nothing is written, since the file leaves {count(len(answered), 'question')} open. "
        "If each first answer is right, add --yes, or run:"
    )
    flags = [word for flag in choices.as_flags() for word in flag.words]
    shell.say_command(shlex.join(command + flags))
    sys.exit(shell.BAD_INPUT)
