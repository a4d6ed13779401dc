"""Names the tables that are written beside a solution, and keeps a term's apart from an exam session's."""

import re
from collections.abc import Sequence
from pathlib import Path

from soft_tt.errors import refuse
from soft_tt.formats.files import first_sign
from soft_tt.formats.json_files import SOLUTION, holds_exams

TIMETABLE_FILE, VIOLATIONS_FILE, SECTIONING_FILE = "timetable.csv", "violations.csv", "sectioning.csv"
SEATING_FILE, DUTIES_FILE = "seating.csv", "duties.csv"
_SHARED_FILES = (TIMETABLE_FILE, VIOLATIONS_FILE)
ALL_FILES = (
    *(prefix + name for prefix in ("", "class-", "exam-") for name in _SHARED_FILES),
    *(SECTIONING_FILE, SEATING_FILE, DUTIES_FILE),
)

EXAM_COLUMNS = tuple("exam course title department date start end room instructor students".split())
SEATING_COLUMNS = ("student", "exam", "date", "start", "end", "room", "seat")
DUTY_COLUMNS = ("invigilator", "date", "start", "end", "room")


def table_paths(output: Path, is_exams: bool) -> dict[Path, str]:
    """Gives each table that a solution at `output` may have beside it, with the table's usual name.

    Both kinds have a timetable.csv and a violations.csv. Where the other kind's are in the folder, this
    kind's names get a prefix. Files that have the prefix are kept up to date for as long as they are there.
    """
    prefix, headings = "exam-" if is_exams else "class-", headings_of(output.with_name(TIMETABLE_FILE))
    is_taken = bool(headings) and ("exam" in headings and "class" not in headings) != is_exams
    names = {} if is_taken else {name: name for name in _SHARED_FILES}
    if is_taken or output.with_name(prefix + TIMETABLE_FILE).is_file():
        names |= {prefix + name: name for name in _SHARED_FILES}
    names |= {name: name for name in ((SEATING_FILE, DUTIES_FILE) if is_exams else (SECTIONING_FILE,))}
    return {output.with_name(name): table for name, table in names.items()}


def headings_of(path: Path) -> Sequence[str]:
    """Gives the headings of a CSV file, however a spreadsheet has saved it, or none if there is no file."""
    first_line = next(iter(_opening(path).replace(b"\0", b"").splitlines()), b"")
    cells = re.split("[,;\t]", first_line.decode("ascii", "ignore").lower())
    return [cell.strip('" ') for cell in cells] if first_line else []


def refuse_to_replace_other_kind(output: Path, is_exams: bool) -> None:
    """Refuses an output that holds a term's solution if this run is of exams, and the other way round."""
    opening = _opening(output)
    is_solution = first_sign(opening) == b"{" and SOLUTION.encode() in opening.replace(b"\0", b"")
    if is_solution and holds_exams(opening) != is_exams:
        held, wanted = ("classes", "exams") if is_exams else ("exams", "classes")
        raise refuse(
            str(output),
            f"holds a timetable of {held}, which this one of {wanted} would replace",
            f"Keep both with -o {output.with_name(f'{wanted}-out') / output.name}, "
            f"or replace it with -o {output}",
        )


def _opening(path: Path) -> bytes:
    if not path.is_file():
        return b""
    try:
        with path.open("rb") as stream:
            return stream.read(4096)
    except OSError:  # The check that it can be replaced says what is wrong with it.
        return b""
