"""Reads an earlier calendar of softtt's, which people have imported and a new one must update."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Any
from urllib.parse import quote, unquote

from icalendar import Calendar, Event

from soft_tt.errors import refuse
from soft_tt.formats.time_zones import WEEKDAYS
from soft_tt.model.earlier.identity import Identity
from soft_tt.model.earlier.matching import match_classes
from soft_tt.model.times import Time, mask_of
from soft_tt.model.timetable import Placement

_MARK, _GROUPS = "x-softtt-class", "x-softtt-groups"
EXAM_MARK = (
    "x-softtt-exam"  # on the event of an exam or a duty; its value outlasts a change of the UID's scope
)


def mark(event: Event, item: Identity) -> None:
    """Notes what the event's class is, in words that need none of a calendar's escapes."""
    words = [item.id, item.course, item.type, *(item.instructors or ())]
    for name, values in ((_MARK, words), (_GROUPS, item.groups)):
        if values:
            event.add(name, "/".join(quote(word, safe="", errors="replace") for word in values))


@dataclass(frozen=True)
class Published:
    """Holds the events of an earlier calendar, and the class that each stood for."""

    events: dict[str, Event] = field(default_factory=dict)  # by UID; only what a cancellation repeats
    classes: dict[str, Identity] = field(default_factory=dict)  # by UID
    sequence: int = -1  # the highest
    name: str = ""
    uid_of_exam_mark: dict[str, str] = field(default_factory=dict)

    def uids(self, classes: Sequence[Identity], wanted: Collection[str]) -> tuple[dict[str, str], list[str]]:
        """Returns the UID that each wanted class had, and any doubts about it."""
        matching = match_classes(list(self.classes.values()), [item for item in classes if item.id in wanted])
        found = {
            matching.new_id[item.id]: uid for uid, item in self.classes.items() if item.id in matching.new_id
        }
        return found, matching.doubts()

    def cancellations(self, kept: Collection[str]) -> dict[str, Event]:
        return {uid: event for uid, event in self.events.items() if uid not in kept}


def read_published(data: bytes, file: str) -> Published:
    """Reads a calendar that softtt wrote, and refuses any other."""
    remedy = "Give the .ics file that `softtt export` wrote"
    events, classes, exams, sequence = {}, {}, {}, -1
    try:
        calendar: Any = Calendar.from_ical(data)
        is_ours = "softtt" in str(calendar.get("prodid"))
        own_events = calendar.walk("VEVENT") if is_ours else []
        for event in own_events:
            uid, sequence = str(event["uid"]), max(sequence, int(event.get("sequence", 0)))
            events[uid] = _cancelled(event)
            if EXAM_MARK in event:
                exams[str(event[EXAM_MARK])] = uid
            if _MARK in event and event.get("status") != "CANCELLED":
                name, course, kind, *instructors = map(unquote, str(event[_MARK]).split("/"))
                groups = tuple(map(unquote, filter(None, str(event.get(_GROUPS, "")).split("/"))))
                classes[uid] = Identity(name, course, kind, tuple(instructors), _place(event), groups=groups)
    except (ValueError, KeyError, IndexError, AttributeError, TypeError):
        raise refuse(file, "is not a calendar, or is damaged", remedy) from None
    if not is_ours:
        raise refuse(file, "is another program's calendar", remedy)
    return Published(events, classes, sequence, str(calendar.get("x-wr-calname", "")), exams)


def _place(event: Any) -> Placement:
    """Returns enough of an event's place to tell sections apart: the days, the start and the room."""
    first: datetime = event["dtstart"].dt
    days = [WEEKDAYS.index(day) for day in event.get("rrule", {}).get("byday", [])] or [first.weekday()]
    start = 60 * first.hour + first.minute
    return Placement(Time(mask_of(days), start, start, 1), str(event.get("location", "")) or None)


def _cancelled(event: Any) -> Event:
    """Returns the cancellation of an event.

    It is in UTC, since the new calendar need not describe the old zone.
    """
    cancelled = Event()
    for name in ("dtstart", "dtend"):
        if name in event:
            moment = event[name].dt
            cancelled.add(name, moment.astimezone(UTC) if moment.tzinfo else moment)
    cancelled.add("status", "CANCELLED")
    cancelled.add("summary", "Cancelled: " + str(event.get("summary", "")).removeprefix("Cancelled: "))
    if EXAM_MARK in event:
        cancelled.add(EXAM_MARK, str(event[EXAM_MARK]))
    return cancelled
