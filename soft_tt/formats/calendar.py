"""iCalendar export."""

import uuid
from collections.abc import Iterable
from datetime import UTC, date, datetime, timedelta

from icalendar import Calendar, Event, Timezone

from soft_tt.errors import refuse
from soft_tt.formats.tables.settings import time_zone
from soft_tt.model.problem import Class, Problem, Term
from soft_tt.model.times import members
from soft_tt.model.timetable import Placement, Timetable
from soft_tt.phrases import printable

_NAMESPACE = uuid.uuid5(uuid.NAMESPACE_DNS, "softtt")


def write_calendar(problem: Problem, timetable: Timetable, classes: Iterable[Class], term: Term) -> bytes:
    """Times carry the term's zone, or none at all, so that 09:00 is 09:00 on every date and machine."""
    if term.start is None:
        raise refuse(
            "",
            "a calendar needs the date that the term starts",
            "Pass --start 2027-01-11, or set start under [term]",
        )
    if not 1970 < term.start.year < 9000:
        raise refuse("", f"the term cannot start in the year {term.start.year}", "Correct the date")
    try:
        zone = time_zone(term.timezone) if term.timezone else None
    except ValueError as error:
        raise refuse("", str(error), "Correct it") from None
    calendar = Calendar()
    calendar.add("prodid", "-//softtt//timetable//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", _text(problem.name or "Timetable"))
    if zone and zone.key != "UTC":
        first, last = date(term.start.year - 1, 1, 1), date(term.start.year + 3, 1, 1)
        calendar.add_component(Timezone.from_tzinfo(zone, zone.key, first, last))
    monday = datetime.combine(term.start - timedelta(term.start.weekday()), datetime.min.time(), zone)
    for cls in classes:
        if placement := timetable.placements.get(cls.id):
            for event in _events(problem, cls, placement, monday, term):
                calendar.add_component(event)
    return bytes(calendar.to_ical())


def _text(text: str) -> str:
    return "\n".join(map(printable, text.splitlines()))


def _events(
    problem: Problem, cls: Class, placement: Placement, monday: datetime, term: Term
) -> Iterable[Event]:
    """One weekly event for each meeting of the week. Its id survives a move of the class."""
    time = placement.time
    weeks = members(time.weeks) if problem.term.weeks > 1 else range(term.weeks)
    for meeting, day in enumerate(members(time.days), 1):
        every_week = [
            monday + timedelta(days=day, weeks=week, minutes=time.start) for week in range(weeks[-1] + 1)
        ]
        held = [every_week[week] for week in weeks if term.start and every_week[week].date() >= term.start]
        if not held:
            continue
        span = every_week[every_week.index(held[0]) :]
        event = Event()
        event.add("uid", str(uuid.uuid5(_NAMESPACE, ascii((str(term.start), cls.course, cls.id, meeting)))))
        event.add("dtstamp", datetime.now(UTC))
        event.add("dtstart", held[0])
        event.add("dtend", held[0] + timedelta(minutes=time.minutes))
        if len(span) > 1:
            event.add("rrule", {"freq": "weekly", "count": len(span)})
        if skipped := [moment for moment in span if moment not in held]:
            event.add("exdate", skipped)
        event.add("summary", _text(" ".join(filter(None, ["/".join(cls.codes), cls.title, cls.type]))))
        event.add("description", _text("\n".join([f"Class {cls.id}", *cls.instructors])))
        if placement.room:
            event.add("location", _text(placement.room))
        yield event
