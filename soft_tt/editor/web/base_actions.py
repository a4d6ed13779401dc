"""Defines what the page may ask for, whether it shows a term or an exam session."""

from collections.abc import Iterable
from itertools import count
from typing import Annotated, Any, Generic, Literal, TypeVar

from pydantic import Field, NonNegativeInt

from soft_tt.editor.records import ProposalOf
from soft_tt.editor.web.base_presenter import BasePresenter, Json
from soft_tt.errors import refuse
from soft_tt.model.timetable import Lock
from soft_tt.phrases import printable

Number = NonNegativeInt  # the position of a class, an exam, a room, a day or a period
AnyPresenter = TypeVar("AnyPresenter", bound=BasePresenter[Any])
_MOST_KEPT_PROPOSALS = 200

# A change is refused from a tab that has missed an earlier one, and while the search runs.
CHANGES = ("move", "choose", "unplace", "reassign", "lock", "travel", "mend", "save", "earlier_work")
OTHERS = (
    *("outline", "state", "status", "problems", "marks", "day_marks", "details"),
    *("students", "preview", "options", "suggestions", "candidates", "loads", "stop"),
)


class BaseActions(Generic[AnyPresenter]):
    """Has a method for each request, whose annotations say what the body may hold."""

    def __init__(self, presenter: AnyPresenter) -> None:
        self._presenter, self._workspace = presenter, presenter.workspace
        self._tickets = count()
        # Each proposal is kept with the revision that it was made for.
        self._proposals: dict[int, tuple[int, ProposalOf[Any]]] = {}

    @property
    def _page(self) -> AnyPresenter:
        return self._presenter

    def outline(self) -> Json:
        return self._page.outline()

    def state(self) -> Json:
        return self._page.state()

    def status(self) -> Json:
        return self._presenter.status()

    def problems(self) -> Json:
        return {"problems": [*map(self._page.trouble, self._workspace.editor.problems())]}

    def stop(self) -> Json:
        if self._workspace.mending:
            self._workspace.mending.stop()
        return self.status()

    def choose(self, ticket: Number, force: bool = False) -> Json:
        """Makes a change that `options` or `suggestions` offered."""
        revision, proposal = self._proposals.get(ticket, (None, None))
        if proposal is None or revision != self._workspace.revision:
            raise refuse("", "that offer is out of date", "Drop it there again")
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

    def _offer(self, proposals: Iterable[ProposalOf[Any]]) -> Json:
        offered = []
        for proposal, ticket in zip(proposals, self._tickets):
            self._proposals[ticket] = (self._workspace.revision, proposal)
            offered.append(self._page.proposal(proposal) | {"ticket": ticket})
        self._proposals = dict([*self._proposals.items()][-_MOST_KEPT_PROPOSALS:])
        return {"proposals": offered}
