"""Narrows the exams, seats and duties of a timetable to those that the filters pick."""

from collections.abc import Mapping, Sequence
from functools import cached_property

from soft_tt.errors import refuse
from soft_tt.model.exams.parts import Exam
from soft_tt.reports.exams.handouts.posts import Post
from soft_tt.reports.exams.handouts.roster import Duty
from soft_tt.reports.exams.handouts.seats import NumberedSeat, id_order, number_seats
from soft_tt.reports.exams.report import ExamReport
from soft_tt.reports.exams.selection import select_exams
from soft_tt.reports.selection import find_names, title_of


class Extract:
    """Holds the part of an exam timetable that one export shows.

    Seats and duties are worked out for the whole timetable first, so that no filter changes them.
    """

    def __init__(self, report: ExamReport, filters: Mapping[str, Sequence[str]]) -> None:
        self.report, self.result, self.problem = report, report.result, report.result.problem
        self._selection = select_exams(self.result, {**filters, "invigilator": ()})
        self.names = dict(self._selection.names)  # what the filters name, by their kind
        if texts := filters.get("invigilator"):
            known = self.all_invigilators()
            found = (name for text in texts for name in find_names("invigilator", text, known))
            self.names["invigilator"] = list(dict.fromkeys(found))
        self.title = title_of(self.names)
        self._rooms = frozenset(self._selection.rooms)

    def all_invigilators(self) -> list[str]:
        """Lists the invigilators of the session, and refuses if it has none."""
        if not self.problem.invigilators:
            remedy = "Add an invigilators table and solve again; `--list cover` shows how many are needed"
            raise refuse("", "this session has no invigilators", remedy)
        return [person.id for person in self.problem.invigilators]

    @cached_property
    def exams(self) -> list[Exam]:
        if self._watched is None:
            return self._selection.exams
        watched = {exam for exam, _ in self._watched}
        return [exam for exam in self._selection.exams if exam.id in watched]

    @cached_property
    def unplaced(self) -> list[Exam]:
        return [exam for exam in self.exams if exam.id not in self.result.timetable.placements]

    @cached_property
    def seats_in_rooms(self) -> list[NumberedSeat]:
        """Lists all seats of the picked exams in the picked rooms, whoever sits there."""
        wanted = {exam.id for exam in self.exams}
        return [
            seat
            for seat in number_seats(self.result)
            if seat.exam in wanted and self.shows(seat.exam, seat.room)
        ]

    @cached_property
    def seats(self) -> list[NumberedSeat]:
        """Lists the seats of the picked students, by period and room."""
        return [seat for seat in self.seats_in_rooms if self.has_student(seat.student)]

    @cached_property
    def seats_of(self) -> dict[str, list[NumberedSeat]]:
        """Gives each student's seats in order of time. One whose exams are all unplaced has none."""
        students = {seat.student for seat in self.seats}.union(self.names.get("student", ()))
        students.update(filter(self.has_student, (name for exam in self.unplaced for name in exam.students)))
        found: dict[str, list[NumberedSeat]] = {student: [] for student in sorted(students, key=id_order)}
        for seat in self.seats:
            found[seat.student].append(seat)
        return found

    @cached_property
    def posts(self) -> list[tuple[Post, str | None]]:
        """Lists the posts at the picked exams in the picked rooms, each with whoever takes it."""
        wanted = {exam.id for exam in self.exams}
        return [
            (post, holder)
            for post, holder in zip(self.report.roster.posts, self.report.roster.holders)
            if any(exam in wanted and self.shows(exam, post.room) for exam in post.exams)
        ]

    @cached_property
    def duties_of(self) -> dict[str, list[Duty]]:
        """Gives each invigilator's duties in order of time, even if there are none."""
        names = self.names.get("invigilator") or self.all_invigilators()
        found: dict[str, list[Duty]] = {name: [] for name in names}
        for post, holder in self.posts:
            if holder in found:
                found[holder].append(Duty(holder, post))
        is_anybody_wanted = not self.names or "invigilator" in self.names
        return {name: duties for name, duties in found.items() if duties or is_anybody_wanted}

    def shows(self, exam: str, room: str) -> bool:
        """Tells whether this room of a picked exam is picked too."""
        is_watched = self._watched is None or (exam, room) in self._watched
        return is_watched and (not self._rooms or room in self._rooms)

    def has_student(self, student: str) -> bool:
        return all(student in students for students in self._students)

    @cached_property
    def _students(self) -> list[set[str]]:
        """Gives the students that --student names, and the members of the groups that --group names."""
        members = {name for group in self._selection.groups for name in self.problem.groups[group]}
        given = (("student", set(self._selection.students)), ("group", members))
        return [students for kind, students in given if kind in self.names]

    @cached_property
    def _watched(self) -> set[tuple[str, str]] | None:
        """Gives each exam and room that the named invigilators watch, or None if none is named."""
        if not (names := set(self.names.get("invigilator", ()))):
            return None
        return {
            (exam, post.room)
            for name, post in self.report.roster.duties
            if name in names
            for exam in post.exams
        }
