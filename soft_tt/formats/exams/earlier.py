"""Opens an exam timetable from anywhere, for the problem that it was made for or for a changed one."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from pathlib import Path

from soft_tt.errors import Findings, InputError, refuse
from soft_tt.formats.exam_json import read_exam_problem, read_scheduled_exams
from soft_tt.formats.exams import itc2007
from soft_tt.formats.exams.entries import Entry, read_entries
from soft_tt.formats.exams.reseating import reseated
from soft_tt.formats.files import first_sign, name_of, read_bytes
from soft_tt.formats.sheets.keys import match_key
from soft_tt.formats.timetable_tables import settings_beside
from soft_tt.formats.values import cells
from soft_tt.model.exams.parts import Exam, ExamPeriod, ExamRoom
from soft_tt.model.exams.problem import ExamProblem
from soft_tt.model.exams.solution import ExamSolution
from soft_tt.model.exams.timetable import Allocation, ExamPlacement, ExamTimetable
from soft_tt.model.times import clock
from soft_tt.phrases import count, listing, suggest

_TOGETHER = "Check that the two belong together"


def load_exam_timetable(
    path: Path, problem: ExamProblem, findings: Findings, home: Path | None = None
) -> ExamTimetable:
    """Reads a timetable of this very problem, which was read from `home`.

    A solution's seating is taken as it stands. For a table, the students are divided among the rooms.
    """
    data, file = read_bytes(path), name_of(path)
    if itc2007.is_solution(data):
        return itc2007.read_timetable(data, file, problem)
    is_json = first_sign(data) == b"{"
    if is_json:
        entries = [Entry.of(exam, file) for exam in read_scheduled_exams(data, file)]
    else:
        entries = read_entries(data, path, settings_beside(path, home, findings), findings)
    names, rooms, placements = _match_exams(entries, problem), _Ids(problem.room_by_id), {}
    for entry in entries:
        period = problem.period_at(entry.date, entry.start) if entry.date else None
        if entry.exam not in names:
            findings.error(entry.where, f"the problem has no exam {entry.exam!r}", _TOGETHER)
        elif entry.date and period is None:
            what = f"no period starts on {entry.date} at {clock(entry.start)}"
            findings.error(entry.where, what, "Correct it, or add such a period")
        elif period is not None:
            allocations, unknown = _allocations(entry, rooms)
            for room in unknown if problem.rooms else ():
                findings.error(
                    entry.where, f"the problem has no room {room!r}", suggest(room, rooms.known, _TOGETHER)
                )
            placements[names[entry.exam]] = ExamPlacement(period, allocations)
    findings.raise_errors()
    unseated = {
        name: placement
        for name, placement in placements.items()
        if not is_json or not any(students for _, students in placement.rooms)
    }
    placements |= {name: place for name, place in reseated(problem, placements).items() if name in unseated}
    return _with_locks(placements, entries, names)


def load_earlier_exams(
    source: Path | ExamSolution, problem: ExamProblem, findings: Findings, home: Path | None = None
) -> ExamTimetable:
    """Reads an earlier timetable, and carries it over to the exams, periods, rooms and students of today.

    An exam whose period has gone is unplaced. One whose rooms have gone keeps its period, and has no room.
    """
    if isinstance(source, ExamSolution):
        file, scheduled, earlier = "the earlier solution", list(source.classes), source.problem
    else:
        data, file = read_bytes(source), name_of(source)
        if itc2007.is_solution(data):
            return itc2007.read_timetable(data, file, problem)
        if first_sign(data) != b"{":
            entries = read_entries(data, source, settings_beside(source, home, findings), findings)
            return _carry(entries, (), problem, file, findings)
        scheduled = read_scheduled_exams(data, file)
        try:
            earlier = read_exam_problem(data, file)
        except InputError:  # A file that was made elsewhere need not hold its problem.
            return _carry([Entry.of(exam, file) for exam in scheduled], (), problem, file, findings)
    courses = {exam.id: exam.courses for exam in earlier.exams}
    entries = [Entry.of(exam, file, courses.get(exam.id, ())) for exam in scheduled]
    return _carry(entries, earlier.periods, problem, file, findings)


def read_as_stated(
    data: bytes, path: Path, problem: ExamProblem | None, findings: Findings, home: Path | None = None
) -> tuple[ExamProblem, ExamTimetable]:
    """Reads a timetable for a comparison, with a problem that has just its exams, periods and rooms.

    `problem` tells who sits the exams that it knows. No student is seated, and no period's end is known.
    """
    file = name_of(path)
    if itc2007.is_solution(data):
        if not problem:
            raise refuse(file, "gives only the numbers of periods", "Name its problem with --problem")
        return problem, itc2007.read_timetable(data, file, problem)
    if first_sign(data) == b"{":
        entries = [Entry.of(exam, file) for exam in read_scheduled_exams(data, file)]
    else:
        entries = read_entries(data, path, settings_beside(path, home, findings), findings)
    known = problem or ExamProblem.model_construct(periods=(), exams=())
    names, rooms = _match_exams(entries, known), _Ids(known.room_by_id)
    starts = sorted({(entry.date, entry.start) for entry in entries if entry.date})
    numbers, exams, placements = {start: number for number, start in enumerate(starts)}, [], {}
    for entry in entries:
        listed = known.exam_by_id[names[entry.exam]] if entry.exam in names else Exam(id=entry.exam)
        exams.append(Exam(id=listed.id, students=listed.students, instructors=listed.instructors))
        if entry.date:
            found, unknown = _allocations(entry, rooms)
            held = tuple(Allocation(room, ()) for room in (*(room for room, _ in found), *unknown))
            placements[listed.id] = ExamPlacement(numbers[entry.date, entry.start], held)
    used = sorted({room for placement in placements.values() for room in placement.room_ids})
    stated = ExamProblem.model_construct(
        periods=tuple(ExamPeriod(date=day, start=start, end=start + 1) for day, start in starts),
        rooms=tuple(ExamRoom(id=room) for room in used),
        exams=tuple(exams),
        groups=known.groups,
    )
    return stated, ExamTimetable(placements)


class _Ids:
    """Finds an id again however it is cased or spaced, and without its leading zeros."""

    def __init__(self, known: Iterable[str]) -> None:
        self.known, self._loose = set(known), defaultdict(list)
        for name in self.known:
            self._loose[match_key(name).lstrip("0")].append(name)

    def find(self, text: str) -> str | None:
        if text in self.known:
            return text
        alike = self._loose.get(match_key(text).lstrip("0"), [])
        return alike[0] if len(alike) == 1 else None


def _match_exams(entries: Sequence[Entry], problem: ExamProblem) -> dict[str, str]:
    """Gives the problem's exam for each entry that has one: that of its id, or else that of its courses."""
    names = {entry.exam: entry.exam for entry in entries if entry.exam in problem.exam_by_id}
    left = {name: exam for name, exam in problem.exam_by_id.items() if name not in names}
    ids, by_courses = _Ids(left), defaultdict(list)
    for exam in left.values():
        by_courses[frozenset(exam.courses)].append(exam.id)
    for entry in entries:
        if entry.exam not in names:
            alike = by_courses.get(frozenset(entry.courses or [entry.exam]), [])
            name = ids.find(entry.exam) or (alike[0] if len(alike) == 1 else "")
            if left.pop(name, None):
                names[entry.exam] = name
    return names


def _allocations(entry: Entry, rooms: _Ids) -> tuple[tuple[Allocation, ...], list[str]]:
    """Returns an entry's rooms that the problem has, and the names of the others."""
    stated, found, unknown = entry.rooms, defaultdict[str, list[str]](list), []
    if ", ".join(stated) in rooms.known:  # The comma was part of the room's name.
        stated = {", ".join(stated): []}
    for text, students in stated.items():
        if room := rooms.find(text):
            found[room] += students
        elif not cells.is_nowhere(text):
            unknown.append(text)
    return tuple(Allocation(room, tuple(students)) for room, students in found.items()), unknown


def _with_locks(
    placements: dict[str, ExamPlacement], entries: Sequence[Entry], names: dict[str, str]
) -> ExamTimetable:
    locks = {names[e.exam]: e.lock for e in entries if e.lock and names.get(e.exam) in placements}
    return ExamTimetable(placements, locks)


def _carry(
    entries: Sequence[Entry],
    periods: Sequence[ExamPeriod],
    problem: ExamProblem,
    file: str,
    findings: Findings,
) -> ExamTimetable:
    names, rooms = _match_exams(entries, problem), _Ids(problem.room_by_id)
    if entries and not names:
        raise refuse(file, f"the problem has no exam {listing(entry.exam for entry in entries)}", _TOGETHER)
    placed = [(entry, entry.date) for entry in entries if entry.date and entry.exam in names]
    dates = _match_dates({period.date for period in periods} or {day for _, day in placed}, problem)
    if shifted := [(old, new) for old, new in dates.items() if old != new]:
        what = f"has none of this session's dates, so {shifted[0][0]} is taken as {shifted[0][1]}, and so on"
        findings.warn(file, what)
    ends = {(period.date, period.start): period.end for period in periods}
    placements, lost, roomless = {}, [], []
    for entry, day in placed:
        exam = problem.exam_by_id[names[entry.exam]]
        end = ends.get((day, entry.start), entry.start + (exam.duration or 60))
        if (period := _period_like(problem, dates.get(day), entry.start, end)) is None:
            lost.append(exam.id)
            continue
        allocations, unknown = _allocations(entry, rooms) if problem.needs_room(exam) else ((), [])
        roomless += [exam.id] if unknown else []
        placements[exam.id] = ExamPlacement(period, allocations)
    for what, exams in (("period", lost), ("room", roomless)):
        if exams:
            findings.warn(
                file,
                f"the problem no longer has the {what} of {count(len(exams), 'exam')}: {listing(exams, 3)}",
            )
    return _with_locks(reseated(problem, placements), entries, names)


def _match_dates(earlier: set[date], problem: ExamProblem) -> dict[date, date]:
    """Keeps each date. If the whole session has moved, the first goes to the first, and so on."""
    present = sorted({period.date for period in problem.periods})
    if not earlier or (min(earlier) <= present[-1] and present[0] <= max(earlier)):
        return {day: day for day in earlier}
    return dict(zip(sorted(earlier), present))


def _period_like(problem: ExamProblem, day: date | None, start: int, end: int) -> int | None:
    """Finds the period that starts then, or else the one that mostly coincides with the earlier one."""
    if day and (same := problem.period_at(day, start)) is not None:
        return same
    for number, period in enumerate(problem.periods):
        common = min(end, period.end) - max(start, period.start)
        if period.date == day and 2 * common > min(end - start, period.minutes):
            return number
    return None
