"""Writes the calendars of an exam session: that of the whole, and each student's and invigilator's own."""

from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta
from typing import NamedTuple

from icalendar import Event

from soft_tt.formats.calendar_file import Issue, calendar_bytes, calendar_text, checked_zone, uid_of
from soft_tt.formats.published_calendar import EXAM_MARK, Published
from soft_tt.model.exams.parts import Exam, Sitting
from soft_tt.phrases import count
from soft_tt.reports.exports.choices import ExportChoices, Role
from soft_tt.reports.exports.exams.extract import Extract


class Appointment(NamedTuple):
    """Holds one event. Its key stays the same when its time or its room changes."""

    key: tuple[str | int, ...]
    sitting: Sitting
    summary: str
    location: str
    details: list[str]


class ExamCalendars:
    """Writes the calendars of one export."""

    def __init__(self, extract: Extract, choices: ExportChoices) -> None:
        self._extract, self._choices, problem = extract, choices, extract.problem
        first, last = problem.periods[0].date, problem.periods[-1].date
        self._zone = checked_zone(choices.timezone or problem.timezone, first, "session")
        self._dates = first, last + timedelta(weeks=2)
        # The month keeps a later session, such as the resits, from replacing this one's events.
        self._scope = (problem.calendar_name, "exams", choices.term_name or f"{first:%Y-%m}")

    def of_filters(self, earlier: Published | None) -> bytes:
        """Writes the own events of the people whom the filters name or, if they name none, the exams."""
        roles: list[Role] = ["student", "invigilator"]
        people = [(role, name) for role in roles for name in self._extract.names.get(role, ())]
        own = [event for role, name in people for event in self._of_person(role, name)]
        return self._write(self._extract.title, own if people else self._of_exams(), earlier)

    def of_person(self, role: Role, name: str, earlier: Published | None) -> bytes:
        return self._write(f"{role.capitalize()} {name}", self._of_person(role, name), earlier)

    def cancelling(self, earlier: Published) -> bytes:
        """Writes the update for someone who is no longer in the session."""
        return self._write("", [], earlier)

    def _of_exams(self) -> Iterator[Appointment]:
        extract = self._extract
        for exam in extract.exams:
            if place := extract.result.timetable.placements.get(exam.id):
                sitting, rooms = (
                    extract.problem.sitting(exam, place.period),
                    [room for room, _ in place.rooms],
                )
                details = [count(len(exam.students), "student"), *exam.instructors]
                yield Appointment(("exam", exam.id), sitting, _summary(exam), ", ".join(rooms), details)

    def _of_person(self, role: Role, name: str) -> Iterator[Appointment]:
        problem = self._extract.problem
        if role == "student":
            for seat in self._extract.seats_of[name]:
                exam = problem.exam_by_id[seat.exam]
                details = [f"Student {name}", *([f"Seat {seat.number}"] if seat.number else [])]
                if seat.sitting != problem.sitting(exam, seat.sitting.period):
                    details.append("The end includes your extra time.")
                yield Appointment((role, name, exam.id), seat.sitting, _summary(exam), seat.room, details)
            return
        # A changed timetable gets a new roster. Duties are keyed by their order, so each replaces an old one.
        for number, (_, post) in enumerate(self._extract.duties_of[name]):
            details = [
                f"Invigilator {name}",
                count(post.students, "student"),
                f"Exams: {', '.join(post.exams)}",
            ]
            yield Appointment((role, name, number), post.sitting, "Invigilation", post.room, details)

    def _write(self, title: str, appointments: Iterable[Appointment], replaces: Published | None) -> bytes:
        issue = Issue(self._choices.made, replaces=replaces)
        earlier, events = issue.earlier(is_exams=True), {}
        for appointment in appointments:
            mark = uid_of(ascii(appointment.key))
            uid = earlier.uid_of_exam_mark.get(mark) or uid_of(ascii((*self._scope, *appointment.key)))
            events[uid] = self._event(appointment, mark)
        events |= earlier.cancellations(events.keys())
        name = ", ".join(filter(None, ["Exams", self._extract.problem.name, title]))
        return calendar_bytes(name, events, self._zone, self._dates, issue)

    def _event(self, appointment: Appointment, mark: str) -> Event:
        sitting, event = appointment.sitting, Event()
        midnight = datetime.combine(sitting.date, datetime.min.time(), self._zone)
        event.add("dtstart", midnight + timedelta(minutes=sitting.start))
        event.add("dtend", midnight + timedelta(minutes=sitting.end))
        event.add("status", "CONFIRMED")
        event.add("summary", calendar_text(appointment.summary))
        event.add("description", calendar_text("\n".join(appointment.details)))
        if appointment.location:
            event.add("location", calendar_text(appointment.location))
        event.add(EXAM_MARK, mark)
        return event


def _summary(exam: Exam) -> str:
    return f"Exam {exam.id} {exam.title}".rstrip()
