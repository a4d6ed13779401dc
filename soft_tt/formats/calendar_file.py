"""Puts events into an iCalendar file, so that a later export replaces whatever has changed."""

import uuid
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, date, datetime
from functools import lru_cache
from zoneinfo import ZoneInfo

from icalendar import Calendar, Event

from soft_tt.errors import refuse
from soft_tt.formats.published_calendar import Published
from soft_tt.formats.tables.settings import time_zone
from soft_tt.formats.time_zones import describe_zone
from soft_tt.phrases import printable

_NAMESPACE = uuid.uuid5(uuid.NAMESPACE_DNS, "softtt")
_EPOCH = datetime(2025, 1, 1, tzinfo=UTC)  # seconds from it fit a SEQUENCE's 31 bits for 68 years
_described_zone = lru_cache(maxsize=1)(describe_zone)  # Every student's calendar has the same.


@dataclass(frozen=True)
class Issue:
    """Holds what sets one export of a timetable apart from another."""

    made: datetime
    term_name: str | None = None
    replaces: Published | None = None
    overwrites: Published | None = None  # the calendar that was in the output file

    def earlier(self, is_exams: bool) -> Published:
        """Gives the calendar to update. One of the other kind is refused, as it would all be cancelled."""
        earlier = self.replaces or Published()
        if earlier.classes if is_exams else earlier.uid_of_exam_mark:
            held, wanted = ("classes", "exams") if is_exams else ("exams", "classes")
            raise refuse(
                "--from", f"names a calendar of {held}", f"Give the last one of {wanted}, or drop it"
            )
        return earlier


def calendar_bytes(
    name: str, events: Mapping[str, Event], zone: ZoneInfo | None, dates: tuple[date, date], issue: Issue
) -> bytes:
    """Returns a calendar with these events, by UID. They lie between the first and the last of `dates`."""
    calendar = Calendar()
    calendar.add("prodid", "-//softtt//timetable//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", calendar_text(name))
    if zone and zone.key != "UTC":
        calendar.add_component(_described_zone(zone, *dates))
    sequence = max(int((issue.made - _EPOCH).total_seconds()), (issue.replaces or Published()).sequence + 1)
    for uid, event in events.items():
        event.add("uid", uid)
        event.add("sequence", sequence)
        event.add("dtstamp", issue.made)
        event.add("last-modified", issue.made)
        calendar.add_component(event)
    if not calendar.subcomponents:  # RFC 5545, section 3.6, asks for at least one.
        calendar.add_component(_described_zone(ZoneInfo("UTC"), *dates))
    return bytes(calendar.to_ical())


def checked_zone(name: str | None, start: date, what: str) -> ZoneInfo | None:
    """Returns the time zone of a term or a session, or refuses one that a calendar cannot hold."""
    if not 1970 < start.year < 9000:
        raise refuse("", f"the {what} cannot start in the year {start.year}", "Correct the date")
    try:
        return time_zone(name) if name else None
    except ValueError as error:
        raise refuse("", str(error), "Correct it") from None


def uid_of(name: str) -> str:
    return str(uuid.uuid5(_NAMESPACE, name))


def calendar_text(text: str) -> str:
    return "\n".join(map(printable, text.splitlines()))
