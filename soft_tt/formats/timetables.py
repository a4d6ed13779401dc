"""Opens a timetable from anywhere, telling the formats apart by their content."""

from dataclasses import dataclass, replace
from pathlib import Path

from soft_tt.errors import Findings, InputError, refuse
from soft_tt.formats import json_files, timetable_tables
from soft_tt.formats.editions import Edition, read_edition
from soft_tt.formats.fet.output import reading_locks as fet
from soft_tt.formats.files import first_sign, name_of, read_bytes
from soft_tt.formats.itc2007 import solutions as itc2007
from soft_tt.formats.itc2019 import reading as itc2019
from soft_tt.formats.xml import root_tag
from soft_tt.model.earlier.identity import identities
from soft_tt.model.earlier.matching import Matching, match_classes
from soft_tt.model.earlier.week_matching import WeekMatching
from soft_tt.model.problem import Problem
from soft_tt.model.solution import Solution
from soft_tt.model.timetable import Timetable
from soft_tt.phrases import listing


def load_timetable(path: Path, problem: Problem, findings: Findings, home: Path | None = None) -> Timetable:
    """Reads a timetable of this very problem, which was read from `home`."""
    data, file = read_bytes(path), name_of(path)
    if first_sign(data) == b"<":
        timetable = (fet if root_tag(data) == "fet" else itc2019).read_timetable(data, file, problem)
    elif first_sign(data) == b"{":
        timetable = json_files.read_timetable(data, file)
    elif itc2007.is_solution(data):
        timetable = itc2007.read_timetable(data, file, problem)
    else:
        timetable = timetable_tables.read_timetable(data, path, problem, findings, is_old=False, home=home)
    unknown = [name for name in timetable.placements | timetable.students if name not in problem.class_by_id]
    if unknown:
        raise _foreign(file, unknown)
    return timetable


@dataclass(frozen=True)
class Earlier:
    """Holds an earlier timetable, matched to a problem that may have changed since."""

    timetable: Timetable  # under the problem's ids
    problem: Problem  # whose classes calendars know as they did before
    matching: Matching


def load_earlier(
    source: Path | Solution, problem: Problem, findings: Findings, home: Path | None = None
) -> Earlier:
    """Reads an earlier timetable, and carries it over to the classes and weeks that the problem has now."""
    if isinstance(source, Solution):
        edition = Edition.of(source)
        timetable, matching = edition.timetable, _matched(edition, problem)
    else:
        data = read_bytes(source)
        edition = read_edition(data, source, problem, findings, home)
        timetable, matching = edition.timetable, _matched(edition, problem)
        if edition.classes and not matching.new_id:
            raise _foreign(name_of(source), [item.id for item in edition.classes])
        if matching.renamed and first_sign(data) not in (b"<", b"{") and not itc2007.is_solution(data):
            # A blank end is filled in from the class's own times, and only now is it known whose they are.
            classes = problem.class_by_id
            as_before = [classes[new].model_copy(update={"id": old}) for old, new in matching.new_id.items()]
            before = problem.replace(classes=tuple(as_before))
            placements = timetable_tables.read_placements(data, source, before, Findings(), True, home)
            timetable = replace(edition.timetable, placements=placements)
    if edition.calendar_name not in (None, problem.calendar_name):
        problem = problem.replace(calendar_name=edition.calendar_name)
    timetable = WeekMatching(edition.term, problem.term).carry(matching.carry(timetable), problem)
    return Earlier(timetable, matching.hand_down_keys(edition.classes, problem), matching)


def _matched(edition: Edition, problem: Problem) -> Matching:
    weeks = WeekMatching(edition.term, problem.term)
    return match_classes([*map(weeks.with_whole_term, edition.classes)], identities(problem))


def _foreign(file: str, names: list[str]) -> InputError:
    return refuse(file, f"the problem has no class {listing(names)}", "Check that the two belong together")
