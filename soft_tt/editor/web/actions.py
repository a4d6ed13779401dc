"""Defines what the page may ask about the timetable of a term."""

from soft_tt.editor.staffing import offers
from soft_tt.editor.web.base_actions import BaseActions, Number
from soft_tt.editor.web.base_presenter import Json
from soft_tt.editor.web.presenter import Presenter
from soft_tt.editor.web.staffing_views import candidates_of, loads_of
from soft_tt.errors import refuse
from soft_tt.model.times import StoredTime
from soft_tt.phrases import printable


class Actions(BaseActions[Presenter]):
    """Answers the requests that name a time, a room or an instructor of a term."""

    @property
    def _page(self) -> Presenter:
        if not self._presenter.is_current:
            self._presenter = Presenter(self._workspace, self._presenter.editor)
        return self._presenter

    def marks(self, lesson: Number, room: Number | None = None) -> Json:
        """Marks every time of a class, in the given room or else in the best."""
        page = self._page
        return {"marks": page.marks(page.editor.marks(page.class_at(lesson), page.room_at(room)))}

    def day_marks(self, lesson: Number, day: Number) -> Json:
        """Marks every room of a class at each of its times on one day."""
        page = self._page
        name = page.class_at(lesson)
        marks = (mark for time in page.times_on(name, day) for mark in page.editor.room_marks(name, time))
        return {"marks": page.marks(marks)}

    def details(self, lesson: Number) -> Json:
        """Gives the rooms that a class could have at its present time, and who shares its students."""
        page = self._page
        name = page.class_at(lesson)
        place = page.editor.timetable.placements.get(name)
        rooms = page.editor.room_marks(name, place.time) if place else []
        return {"rooms": page.marks(rooms), "companions": page.companions(name)}

    def students(self, lesson: Number, other: Number) -> Json:
        """Names the students of two classes. No other answer holds a student's id."""
        page = self._page
        first, second = (page.editor.timetable.students.get(page.class_at(n), ()) for n in (lesson, other))
        return {"students": [*map(printable, sorted(set(first) & set(second)))]}

    def preview(self, lesson: Number, time: StoredTime, room: Number | None = None) -> Json:
        page = self._page
        return page.proposal(page.editor.propose_move(page.class_at(lesson), time, page.room_at(room)))

    def options(self, lesson: Number, time: StoredTime, room: Number | None = None) -> Json:
        page = self._page
        return self._offer(page.editor.drop_options(page.class_at(lesson), time, page.room_at(room)))

    def suggestions(self, lesson: Number, time: StoredTime | None = None, room: Number | None = None) -> Json:
        page = self._page
        return self._offer(page.editor.suggestions(page.class_at(lesson), time, page.room_at(room)))

    def candidates(self, post: Number) -> Json:
        return candidates_of(self._page.editor, self._page.post_at(post))

    def loads(self) -> Json:
        return loads_of(self._page.editor)

    def reassign(self, post: Number, offer: Number, force: bool = False) -> Json:
        """Makes one of the changes that `candidates` lists."""
        editor = self._page.editor
        offered = offers(editor.reassignments, self._page.post_at(post))
        if offer >= len(offered):
            raise refuse("", "that offer is out of date", "Choose the instructor again")
        editor.reassign(offered[offer].choices, force)
        return self.state()

    def move(self, lesson: Number, time: StoredTime, room: Number | None = None) -> Json:
        page = self._page
        page.editor.apply(page.editor.propose_move(page.class_at(lesson), time, page.room_at(room)))
        return self.state()
