"""Reads the place that `softtt move` is given, which differs for a class and for an exam."""

from collections.abc import Sequence

from soft_tt.editor.editor import Editor
from soft_tt.editor.exams.editor import ExamEditor, ExamProposal
from soft_tt.editor.exams.typed_periods import wanted_period
from soft_tt.editor.records import Proposal
from soft_tt.errors import refuse
from soft_tt.model.exams.timetable import ExamPlacement
from soft_tt.model.timetable import Placement
from soft_tt.reports.exams.report import ExamReport
from soft_tt.reports.exams.selection import find_exam
from soft_tt.reports.report import Report
from soft_tt.reports.selection import find_class, find_name, find_names

_MOST_SUGGESTIONS = 2  # the cheapest chain and the shortest


class ClassWishes:
    """Holds the days, the start and the room that a class is to have."""

    is_exams = False

    def __init__(self, report: Report, days: str | None, start: str | None, room: str | None) -> None:
        self.editor, self._days, self._start = Editor(report), days, start
        self._room = None if room is None else find_name("room", room, self.editor.problem.room_by_id)

    def find(self, name: str) -> str:
        return find_class(self.editor.result, name, (), everything=False)

    def propose_move(self, name: str) -> Proposal:
        time = self.editor.time_named(name, self._days, self._start)
        return self.editor.propose_move(name, time, self._room)

    def suggestions(self, name: str, place: Placement) -> list[Proposal]:
        return self.editor.suggestions(name, place.time, self._room, _MOST_SUGGESTIONS)


class ExamWishes:
    """Holds the date, the start and the rooms that an exam is to have."""

    is_exams = True

    def __init__(self, report: ExamReport, date: str | None, start: str | None, rooms: Sequence[str]) -> None:
        self.editor, self._date, self._start = ExamEditor(report), date, start
        known = self.editor.problem.room_by_id
        self._rooms = [room for text in rooms for room in find_names("room", text, known)]

    def find(self, name: str) -> str:
        return find_exam(self.editor.opened.result, name)

    def propose_move(self, name: str) -> ExamProposal:
        here = self.editor.timetable.placements.get(name)
        period = wanted_period(
            self.editor.problem, name, here.period if here else None, self._date, self._start
        )
        return self.editor.propose_move(name, period, self._rooms)

    def suggestions(self, name: str, place: ExamPlacement) -> list[ExamProposal]:
        return self.editor.suggestions(name, place.period, self._rooms, _MOST_SUGGESTIONS)


def wishes_of(
    report: Report | ExamReport, days: str | None, date: str | None, start: str | None, rooms: Sequence[str]
) -> ClassWishes | ExamWishes:
    if isinstance(report, ExamReport):
        if days is not None:
            raise refuse("--days", "is for classes, and this is a timetable of exams", "Give --date")
        return ExamWishes(report, date, start, rooms)
    if date is not None:
        raise refuse("--date", "is for exams, and this is a timetable of classes", "Give --days")
    if len(rooms) > 1:
        raise refuse("--room", "is given twice, and only an exam can be split over rooms", "Give it once")
    return ClassWishes(report, days, start, rooms[0] if rooms else None)
