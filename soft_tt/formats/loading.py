"""Opens whatever a user names, telling the formats apart by their content."""

from pathlib import Path

from soft_tt.errors import Findings, refuse
from soft_tt.formats import json_files
from soft_tt.formats.fet import reading as fet
from soft_tt.formats.files import first_sign, name_of, read_bytes
from soft_tt.formats.itc2007 import problems as itc2007
from soft_tt.formats.itc2019 import reading as itc2019
from soft_tt.formats.sheets.opening import refuse_disguised
from soft_tt.formats.tables.reading import read_tables
from soft_tt.formats.tables.source import KINDS_OF_PROBLEM
from soft_tt.formats.xml import root_tag
from soft_tt.garbage import collected_seldom
from soft_tt.model.problem import Problem


@collected_seldom()
def load_problem(
    path: Path, skip_unknown: bool = False, findings: Findings | None = None, skip_unsupported: bool = False
) -> Problem:
    """Reads a problem from a folder of tables or from a file of any known format."""
    if path.is_dir():
        return read_tables(path, None, skip_unknown, findings)
    data, file = read_bytes(path), name_of(path)
    if not data.strip():
        raise refuse(file, "is empty", KINDS_OF_PROBLEM)
    if itc2007.is_problem(data):
        return _with_own_calendar(itc2007.read_problem(data, file))
    if first_sign(data) == b"<" and root_tag(data) == "fet":
        return _with_own_calendar(fet.read_problem(data, file, skip_unsupported))
    if first_sign(data) == b"<":
        refuse_disguised(data, file)
        return _with_own_calendar(itc2019.read_problem(data, file))
    if first_sign(data) == b"{":
        return json_files.read_problem(data, file)
    return read_tables(path, data, skip_unknown, findings)


def _with_own_calendar(problem: Problem) -> Problem:
    return problem.replace(calendar_name=problem.name)
