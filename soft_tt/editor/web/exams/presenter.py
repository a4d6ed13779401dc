"""Puts an exam session as the page wants it. Exams, rooms, dates and periods are named by their position."""

from collections.abc import Iterable, Sequence

from soft_tt.editor.exams.editor import ExamEditor
from soft_tt.editor.exams.marks import ExamMark
from soft_tt.editor.web.base_presenter import BasePresenter, Json
from soft_tt.editor.web.exports import formats_of
from soft_tt.editor.web.workspace import Workspace
from soft_tt.model.exams.parts import Exam
from soft_tt.model.exams.timetable import ExamPlacement
from soft_tt.phrases import printable
from soft_tt.reports.exams.grid_data import session_frame
from soft_tt.reports.exams.selection import exams_by
from soft_tt.reports.exams.wording import rooms_label


class ExamPresenter(BasePresenter[ExamPlacement]):
    """Presents an exam session. Nothing that it gives holds a student's id."""

    editor: ExamEditor

    def __init__(self, workspace: Workspace, editor: ExamEditor) -> None:
        self.problem = problem = editor.problem
        names, rooms = [*problem.exam_by_id], [*problem.room_by_id]
        super().__init__(workspace, editor, names, rooms, editor.original.placements)
        self._frame = session_frame(problem)
        self._periods: list[Json] = [
            {"time": number, "days": [shown["date"]], "start": held.start, "end": held.end}
            | {"span": shown["span"], "label": f"{self._frame['briefDates'][shown['date']]} {shown['span']}"}
            for number, (held, shown) in enumerate(zip(problem.periods, self._frame["periods"]))
        ]

    def outline(self) -> Json:
        return self._heading(self.problem.name) | {
            "classes": [*map(self._exam, self.problem.exams)],
            "views": self._views(),
            "days": self._frame["briefDates"],
            "weeks": [],
            "periods": self._periods,
            "rooms": self._frame["rooms"],
            "exports": formats_of(self.problem),
        }

    def rooms_at(self, numbers: int | Sequence[int] | None) -> list[str]:
        names = map(self.room_at, numbers if isinstance(numbers, Sequence) else [numbers])
        return [name for name in names if name is not None]

    def periods_on(self, day: int) -> list[int]:
        return [number for number, period in enumerate(self._periods) if period["days"] == [day]]

    def marks(self, marks: Iterable[ExamMark]) -> list[Json]:
        return [
            self._at(mark.place)
            | self._mark(mark)
            | {
                "clashes": [[self._classes[name], people] for name, people in mark.clashes.items()],
                "along": self._numbers(mark.along),
                "obstacle": mark.obstacle,
            }
            for mark in marks
        ]

    def details(self, name: str) -> Json:
        """Gives the free seats of each room in an exam's period, and the exams that share people with it."""
        what_if, place = self.editor.what_if, self.editor.timetable.placements.get(name)
        choice = what_if.room_choice(name, place.period) if place else None
        rooms = (
            [{"room": n, "free": choice.space.get(room)} for room, n in self._rooms.items()] if choice else []
        )
        partners = (other for pair in what_if.ledger.links.pairs[name] for other in pair if other != name)
        return {"rooms": rooms, "companions": self._numbers(partners)}

    def _exam(self, exam: Exam) -> Json:
        return dict.fromkeys(("id", "bare_id", "heading"), printable(exam.id)) | {
            "title": printable(exam.title),
            "who": printable("; ".join(exam.instructors)),
            "groups": "",
            "size": len(exam.students),
            "minutes": exam.duration,
            "place": self._place(self._outlined.get(exam.id)),
        }

    def _views(self) -> list[tuple[str, list[tuple[str, list[int]]]]]:
        """Lists the exams of the session, and of each department, group, instructor, room and course."""
        views = [("session", [("All exams", [*self._classes.values()])])]
        for kind in ("department", "group", "instructor", "room", "course"):
            found = exams_by(self.editor.opened.result, kind)
            if kind in ("department", "course"):  # These default to the id, which the search finds already.
                found = {name: exams for name, exams in found.items() if name not in self._classes}
            if found:
                members = [
                    (printable(name), self._numbers(exam.id for exam in found[name])) for name in found
                ]
                views.append((kind, members))
        return views

    def _place(self, place: ExamPlacement | None) -> Json | None:
        return self._at(place) if place else None

    def _at(self, place: ExamPlacement) -> Json:
        rooms = [[self._rooms[room], len(students)] for room, students in place.rooms]
        return self._periods[place.period] | {"room": rooms[0][0] if rooms else None, "rooms": rooms}

    def _label(self, place: ExamPlacement) -> str:
        return self._periods[place.period]["label"] + (f" in {rooms_label(place)}" if place.rooms else "")
