"""Tells when a file that was given as tables is an office's own, and needs importing."""

import shlex
from pathlib import Path
from typing import NamedTuple

from soft_tt.errors import Findings, InputError
from soft_tt.formats.tables.folder import tables_in
from soft_tt.formats.vocabulary.exports import KINDS_OF_HOURS
from soft_tt.importing.choices import Choices
from soft_tt.importing.importer import Importer
from soft_tt.importing.lists.hour_columns import BY_KIND
from soft_tt.phrases import listing

_TIMING = {"when", "start", "days"}
_WEIGHTY = {*_TIMING, "weekly_hours", *KINDS_OF_HOURS, "instructor", "room", "groups", "size", "enrolled"}


class Advice(NamedTuple):
    """Holds the command that would import a file, and the reason for running it."""

    reason: str
    command: str
    is_needed: bool  # the tables as they were read would be another problem


def import_advice(path: Path, findings: Findings, has_failed: bool) -> Advice | None:
    """Tries an import, and advises one if it reads more than the tables did.

    `findings` tell how far the file was read as tables.
    """
    files = tables_in(path) if path.is_dir() else [path]
    importer = Importer(files, Choices(), Choices())
    try:
        importer.run(None)
    except InputError:
        if not importer.account.findings.readings or not findings.lacks_courses:
            return None
    read = importer.account.findings.readings[0].columns
    command = shlex.join(["softtt", "import", *map(str, files), "-o", "tables"])
    if has_failed:
        is_timetable = any(column.meaning in _TIMING for column in read) and not importer.account.left_out
        is_own = findings.lacks_courses or is_timetable
        return (
            Advice(f"{path} seems to be an office's own file, which needs importing", command, True)
            if is_own
            else None
        )
    courses = [reading for reading in findings.readings if reading.table == "courses"]
    ignored = {heading for reading in courses for heading in reading.ignored}
    known = {column.meaning for reading in courses for column in reading.columns}
    missed = [column for column in read if column.heading in ignored and column.meaning in _WEIGHTY - known]
    by_kind = [one for one in missed if one.meaning == "weekly_hours" and BY_KIND.fullmatch(one.example)]
    if not missed:
        return None
    headings = listing(repr(column.heading) for column in missed)
    is_needed = bool(by_kind) and known.isdisjoint({"duration", "lessons", "pattern", "start"})
    return Advice(f"{path} needs importing, or {headings} will not be read", command, is_needed)
