"""Writes a calendar for each student, or for each invigilator, into one folder."""

import hashlib
import re
from collections import Counter
from collections.abc import Collection
from pathlib import Path

from soft_tt.errors import refuse
from soft_tt.phrases import count, listing
from soft_tt.reports.exams.report import ExamReport
from soft_tt.reports.exports.choices import ExportChoices, Role
from soft_tt.reports.exports.earlier_calendars import open_calendar
from soft_tt.reports.exports.exams.calendars import ExamCalendars
from soft_tt.reports.exports.exams.extract import Extract
from soft_tt.reports.exports.exams.writing import check_exam_choices, exam_warnings

_LONGEST_ID = 50  # characters of a file's name; each may take four bytes


def calendar_folder(
    report: ExamReport, role: Role, folder: Path, choices: ExportChoices
) -> tuple[dict[Path, bytes], list[str]]:
    """Gives the content of each file by its path, and the warnings.

    `choices.previous` is the folder of an earlier export. Each of its calendars is updated.
    """
    check_exam_choices("ics", choices)
    old_folder = choices.previous
    if old_folder and not old_folder.is_dir():
        raise refuse(str(old_folder), "is not a folder", "Give --from the folder that --each last wrote")
    extract = Extract(report, choices.filters)
    calendars, old = ExamCalendars(extract, choices), _calendars_in(old_folder, role)
    everybody = report.result.problem.exams_of if role == "student" else extract.all_invigilators()
    names = _file_names(role, everybody)
    files = {
        names[person]: calendars.of_person(role, person, open_calendar(old.get(names[person])))
        for person in (extract.seats_of if role == "student" else extract.duties_of)
        if person in names
    }
    for name in sorted(old.keys() - names.values()) if not extract.names else ():
        if earlier := open_calendar(old[name]):
            files[name] = calendars.cancelling(earlier)
    warnings = list(exam_warnings(extract, "ics", ["students" if role == "student" else "invigilators"]))
    if stale := sorted(_calendars_in(folder, role).keys() - files.keys()):
        warnings.append(
            f"{folder} also holds {count(len(stale), 'calendar')} of an earlier export, which may be out of "
            f"date: {listing(stale, 3)}."
        )
    return {folder / name: data for name, data in files.items()}, warnings


def _calendars_in(folder: Path | None, role: Role) -> dict[str, Path]:
    return {path.name: path for path in folder.glob(f"{role}-*.ics")} if folder else {}


def _file_names(role: Role, people: Collection[str]) -> dict[str, str]:
    """Names each person's file. An id that a file system would refuse or confuse gets a digest."""
    alike, names = Counter(person.casefold() for person in people), {}
    for person in people:
        stem = re.sub(r"[^\w .@+-]", "_", person)[:_LONGEST_ID]
        if stem != person or alike[person.casefold()] > 1:
            stem += "~" + hashlib.sha256(ascii(person).encode()).hexdigest()[:12]
        names[person] = f"{role}-{stem}.ics"
    return names
