"""Puts the editor's records as the page wants them. Classes and rooms are named by their position."""

from collections.abc import Iterable
from functools import cache

from soft_tt.editor.editor import Editor
from soft_tt.editor.records import Mark
from soft_tt.editor.web.base_presenter import BasePresenter, Json
from soft_tt.editor.web.exports import formats_of
from soft_tt.editor.web.workspace import Workspace
from soft_tt.errors import refuse
from soft_tt.model.staffing.posts import Post
from soft_tt.model.times import Time
from soft_tt.model.timetable import Placement
from soft_tt.phrases import printable
from soft_tt.reports.grid_data import grid_data, grid_time
from soft_tt.reports.report import Report

_MOST_COMPANIONS = 12


class Presenter(BasePresenter[Placement]):
    """Presents a term. It serves for as long as the classes have the same students and instructors."""

    editor: Editor

    def __init__(self, workspace: Workspace, editor: Editor) -> None:
        self.problem, self._seated = editor.problem, editor.timetable
        names, rooms = [*self.problem.class_by_id], [*self.problem.room_by_id]
        super().__init__(workspace, editor, names, rooms, editor.result.timetable.placements)
        self._report = Report(editor.opened.solution, editor.result)
        self._time = cache(self._describe_time)

    @property
    def is_current(self) -> bool:
        now, then = self.editor.timetable, self._seated
        return (now.students, now.parties, now.instructors) == (then.students, then.parties, then.instructors)

    def outline(self) -> Json:
        """Gives the classes, rooms and weeks, with the places that `state` starts from."""
        data = grid_data(self._report, with_students=False)
        staffing = self.problem.stated.staffing
        posts = {name: number for number, post in enumerate(staffing.open_posts) for name in post.ids}
        for item, cls in zip(data["classes"], self.problem.classes):
            # A narrow box has room for one name, and a course says more than a number that a program gave.
            is_telling = cls.id.startswith(cls.codes) or cls.course.isdigit()
            item["heading"] = printable(cls.id if is_telling else cls.course)
            item["bare_id"] = printable(cls.id)
            item["size"] = self._report.headcount(cls.id)
            for key in ("days", "start", "end", "weeks", "held", "span", "room"):
                item.pop(key, None)
            item["place"] = self._place(self._outlined.get(cls.id))
            if cls.id in posts:
                item["post"] = posts[cls.id]
        placed = (time for time, _ in self.editor.original.placements.values())
        times = {*self.problem.stated.times, *self.problem.teaching_hours, *placed}
        data |= self._heading(self.problem.name)
        return data | {
            "span": {
                "start": min((time.start for time in times), default=8 * 60),
                "end": max((time.end for time in times), default=18 * 60),
            },
            "exports": formats_of(self.problem),
            "has_loads": staffing.is_active,
        }

    def post_at(self, number: int) -> Post:
        posts = self.problem.stated.staffing.open_posts
        if number >= len(posts):
            raise refuse("", f"there is no class {number} with a choice of instructors", "Reload the page")
        return posts[number]

    def marks(self, marks: Iterable[Mark]) -> list[Json]:
        return [
            self._time(mark.time)
            | self._mark(mark)
            | {
                "clashes": [[self._classes[name], students] for name, students in mark.clashes],
            }
            for mark in marks
        ]

    def times_on(self, name: str, day: int) -> list[Time]:
        """Lists the times of a class that lie in a column of the grid."""
        cls, here = self.problem.class_by_id[name], self.editor.timetable.placements.get(name)
        times = dict.fromkeys([*cls.times, *cls.ruled_out, *([here.time] if here else [])])
        return [time for time in times if day in self._time(time)["days"]]

    def companions(self, name: str) -> list[int]:
        """Lists the classes that share the most students with this one."""
        joint = self.editor.result.joint
        shared = {
            other: joint[min(name, other), max(name, other)] for other in self._classes if other != name
        }
        most = sorted(shared, key=lambda other: -shared[other])[:_MOST_COMPANIONS]
        return self._numbers(other for other in most if shared[other])

    def _place(self, place: Placement | None) -> Json | None:
        return self._time(place.time) | {"room": self._room(place.room)} if place else None

    def _label(self, place: Placement) -> str:
        return self.problem.term.label(*place)

    def _describe_time(self, time: Time) -> Json:
        term = self.problem.term
        words = {"span": printable(term.span(time)), "label": printable(term.label(time))}
        return grid_time(self._report, time) | words | {"time": time.label()}
