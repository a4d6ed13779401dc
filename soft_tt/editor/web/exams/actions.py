"""Defines what the page may ask about the timetable of an exam session."""

from collections.abc import Sequence

from soft_tt.editor.exams.marks import period_marks, room_marks
from soft_tt.editor.web.base_actions import BaseActions, Number
from soft_tt.editor.web.base_presenter import Json
from soft_tt.editor.web.exams.presenter import ExamPresenter
from soft_tt.phrases import printable

AskedRooms = Number | list[Number] | None  # several for a split, and None where any will do


class ExamActions(BaseActions[ExamPresenter]):
    """Answers the requests that name a period, which the page calls a time, or the rooms of an exam."""

    def marks(self, lesson: Number, room: Number | None = None) -> Json:
        """Marks every period for an exam, in the given room or else in the best."""
        page = self._page
        name = page.class_at(lesson)
        return {"marks": page.marks(period_marks(page.editor.what_if, name, page.room_at(room)))}

    def day_marks(self, lesson: Number, day: Number) -> Json:
        """Marks each period of one date: in the best rooms, and in each room that could hold the exam."""
        page = self._page
        name, what_if = page.class_at(lesson), page.editor.what_if
        marks = (mark for period in page.periods_on(day) for mark in room_marks(what_if, name, period))
        return {"marks": page.marks(marks)}

    def details(self, lesson: Number) -> Json:
        return self._page.details(self._page.class_at(lesson))

    def students(self, lesson: Number, other: Number, more: Sequence[Number] = ()) -> Json:
        """Names the students who sit all of some exams. Only this and the exports give out students' ids."""
        page = self._page
        first, *rest = (page.problem.exam_by_id[page.class_at(n)].students for n in (lesson, other, *more))
        return {"students": [*map(printable, sorted(set(first).intersection(*rest)))]}

    def preview(self, lesson: Number, time: Number, room: AskedRooms = None) -> Json:
        page = self._page
        return page.proposal(page.editor.propose_move(page.class_at(lesson), time, page.rooms_at(room)))

    def options(self, lesson: Number, time: Number, room: AskedRooms = None) -> Json:
        page = self._page
        return self._offer(page.editor.drop_options(page.class_at(lesson), time, page.rooms_at(room)))

    def suggestions(self, lesson: Number, time: Number | None = None, room: AskedRooms = None) -> Json:
        page = self._page
        return self._offer(page.editor.suggestions(page.class_at(lesson), time, page.rooms_at(room)))

    def move(self, lesson: Number, time: Number, room: AskedRooms = None) -> Json:
        page = self._page
        page.editor.apply(page.editor.propose_move(page.class_at(lesson), time, page.rooms_at(room)))
        return self.state()
