"""Opens a timetable from anywhere, telling the formats apart by their content."""

from pathlib import Path

from soft_tt.errors import Findings, refuse
from soft_tt.formats import json_files, timetable_tables
from soft_tt.formats.files import first_sign, name_of, read_bytes
from soft_tt.formats.itc2019 import reading as itc2019
from soft_tt.model.problem import Problem
from soft_tt.model.timetable import Timetable
from soft_tt.phrases import listing


def load_timetable(path: Path, problem: Problem, findings: Findings, is_old: bool = False) -> Timetable:
    """A timetable from anywhere. An old one may name classes that the problem no longer has."""
    data, file = read_bytes(path), name_of(path)
    if first_sign(data) == b"<":
        timetable = itc2019.read_timetable(data, file, problem)
    elif first_sign(data) == b"{":
        timetable = json_files.read_timetable(data, file)
    else:
        timetable = timetable_tables.read_timetable(data, path, problem, findings, is_old)
    unknown = [name for name in timetable.placements | timetable.students if name not in problem.class_by_id]
    if unknown and not (is_old and timetable.placements.keys() & problem.class_by_id.keys()):
        raise refuse(
            file, f"the problem has no class {listing(unknown)}", "Check that the two belong together"
        )
    return timetable
