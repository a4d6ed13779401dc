"""`softtt import`."""

import shlex
from pathlib import Path
from typing import Any

import click

from soft_tt.cli import shell
from soft_tt.cli.shell import PATH
from soft_tt.errors import InputError, folded
from soft_tt.phrases import listing

_FOLDER = click.Path(path_type=Path)


@click.command("import")
@click.argument("export", type=PATH)
@click.option("-o", "--output", "folder", type=_FOLDER, required=True, metavar="DIR", help="For the tables.")
@click.option("--rooms", metavar="FILE", help="A list of the rooms, with capacities and features.")
@click.option("--sheet", metavar="NAME", help="The sheet of a workbook that holds the timetable.")
@click.option("--where", multiple=True, metavar="HEADING=VALUE", help="Only these rows, such as one term's.")
@click.option(
    "--column", "columns", multiple=True, metavar="OURS=HEADING", help="Name a column. + joins headings."
)
@click.option("--date-order", type=click.Choice(["dmy", "mdy"]), help="Where the dates do not show it.")
@click.option("--monday", type=click.IntRange(0, 7), metavar="N", help="Its number, where days are numbers.")
@click.option("--language", metavar="CODE", help="Of days and months, where they do not show it.")
@click.option("--encoding", metavar="NAME", help="Of a file that is not Unicode.  [default: a guess]")
@click.option("--like", type=_FOLDER, metavar="DIR", help="Repeat the choices of the import in this folder.")
@click.option("--force", "--overwrite", is_flag=True, help="Replace the tables that are in the folder.")
def import_(
    export: Path, folder: Path, columns: tuple[str, ...], like: Path | None, force: bool, **options: Any
) -> None:
    """Turn a registrar's export of a timetable into tables.

    The timetable as it stands becomes DIR/timetable.csv, for check to score and solve to improve.

    \b
    Examples:
      softtt import export.xlsx -o fall/ --where "Term=Fall 2027"
      softtt import export.csv -o fall/ --rooms rooms.csv --column room=Venue
      softtt solve fall/ --resume fall/timetable.csv --keep times
    """
    from soft_tt.formats.importing.account import Account
    from soft_tt.formats.importing.choices import CHOICES_FILE, Choices, parse_columns, read_choices
    from soft_tt.formats.importing.destination import Destination
    from soft_tt.formats.importing.importer import import_export
    from soft_tt.formats.importing.selection import SeveralTerms
    from soft_tt.reports.imported import print_account
    from soft_tt.reports.readings import print_readings
    from soft_tt.reports.terminal import make_console

    given = Choices(columns=parse_columns(columns), **options)
    destination, account, console = Destination(folder, force), Account(), make_console()
    saved = read_choices(like) if like else destination.saved
    if saved != Choices():
        shell.say(f"Following {(like or folder) / CHOICES_FILE}.")
    try:
        files, choices = import_export(export, given, saved, account)
    except SeveralTerms as error:
        for choice in error.choices:
            shell.say(f"  {choice}")
        raise
    except InputError:
        shell.show_readings_before_errors(account.findings.readings)
        raise
    others = destination.write(files, choices, [export, *([Path(choices.rooms)] if choices.rooms else [])])
    shell.warn(folded(account.findings.warnings), None)
    print_readings(console, account.findings.readings)
    print_account(console, account)
    shell.say(f"Wrote {listing([*files, CHOICES_FILE], 20)} in {folder}.")
    if others:
        shell.warn([f"{folder} also holds {listing(others)}, which will be read with the new tables."])
    timetable = shlex.quote(str(folder / "timetable.csv"))
    shell.say(f"Next: softtt solve {shlex.quote(str(folder))} --resume {timetable}")
