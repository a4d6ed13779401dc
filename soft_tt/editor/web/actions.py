"""What the page may ask for. Each method is one request, and its annotations say what the body may hold."""

from collections.abc import Iterable
from itertools import count
from typing import Annotated, Literal

from pydantic import Field, NonNegativeInt

from soft_tt.editor.records import Proposal
from soft_tt.editor.web.presenter import Json, Presenter
from soft_tt.editor.web.workspace import Workspace
from soft_tt.errors import refuse
from soft_tt.model.times import StoredTime
from soft_tt.model.timetable import Lock
from soft_tt.phrases import printable

Number = NonNegativeInt  # the position of a class, a room or a day
_MOST_KEPT_PROPOSALS = 200


class Actions:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._presenter = Presenter(workspace, edition=0)
        self._tickets = count()
        self._proposals: dict[int, tuple[int, Proposal]] = {}  # each with the revision that it was made for

    @property
    def _page(self) -> Presenter:
        if not self._presenter.is_current:
            self._presenter = Presenter(self._workspace, self._presenter.edition + 1)
        return self._presenter

    def outline(self) -> Json:
        return self._page.outline()

    def state(self) -> Json:
        return self._page.state()

    def status(self) -> Json:
        return self._presenter.status()

    def problems(self) -> Json:
        return {"problems": [*map(self._page.trouble, self._workspace.editor.problems())]}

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

    def stop(self) -> Json:
        if self._workspace.mending:
            self._workspace.mending.stop()
        return self.status()

    def move(self, lesson: Number, time: StoredTime, room: Number | None = None) -> Json:
        page = self._page
        page.editor.apply(page.editor.propose_move(page.class_at(lesson), time, page.room_at(room)))
        return self.state()

    def choose(self, ticket: Number, force: bool = False) -> Json:
        """Makes a change that `options` or `suggestions` offered."""
        revision, proposal = self._proposals.get(ticket, (None, None))
        if proposal is None or revision != self._workspace.revision:
            raise refuse("", "that offer is out of date", "Drop the class there again")
        self._workspace.editor.apply(proposal, force)
        return self.state()

    def unplace(self, lesson: Number) -> Json:
        page = self._page
        page.editor.apply(page.editor.propose_unplace(page.class_at(lesson)), force=True)
        return self.state()

    def lock(self, lessons: list[Number], lock: Lock | None) -> Json:
        self._workspace.editor.lock([*map(self._page.class_at, lessons)], lock)
        return self.state()

    def travel(self, position: Number) -> Json:
        """Undoes or redoes steps until so many are done."""
        editor = self._workspace.editor
        if position > len(editor.history):
            raise refuse("", "there is nothing to redo")
        while editor.position > position:
            editor.undo()
        while editor.position < position:
            editor.redo()
        return self.state()

    def mend(self, seconds: Annotated[float, Field(gt=0, le=3600)], max_moves: Number | None = None) -> Json:
        self._workspace.start_mending(seconds, max_moves)
        return self.state()

    def save(self, replace_changed: bool = False) -> Json:
        written = self._workspace.save(replace_changed)
        return self.state() | {"written": [printable(path.name) for path in written]}

    def earlier_work(self, answer: Literal["restore", "discard"]) -> Json:
        if answer == "restore":
            self._workspace.restore()
        else:
            self._workspace.discard()
        return self.state()

    def _offer(self, proposals: Iterable[Proposal]) -> Json:
        offered = []
        for proposal, ticket in zip(proposals, self._tickets):
            self._proposals[ticket] = (self._workspace.revision, proposal)
            offered.append(self._page.proposal(proposal) | {"ticket": ticket})
        self._proposals = dict([*self._proposals.items()][-_MOST_KEPT_PROPOSALS:])
        return {"proposals": offered}


# A change is refused from a tab that has missed an earlier one, and while the search runs.
CHANGES = ("move", "choose", "unplace", "lock", "travel", "mend", "save", "earlier_work")
OTHERS = (
    *("outline", "state", "status", "problems", "marks", "day_marks", "details"),
    *("students", "preview", "options", "suggestions", "stop"),
)
