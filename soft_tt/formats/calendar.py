"""Writes iCalendar files. Each class is one event, which a later export replaces whatever has changed."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

from icalendar import Event

from soft_tt.errors import refuse
from soft_tt.formats.calendar_file import Issue, calendar_bytes, calendar_text, checked_zone, uid_of
from soft_tt.formats.named_times import NamedTimes
from soft_tt.formats.published_calendar import Published, mark
from soft_tt.formats.time_zones import WEEKDAYS
from soft_tt.model.earlier.identity import identities, lasting_keys
from soft_tt.model.parts import Class, Term
from soft_tt.model.problem import Problem
from soft_tt.model.times import Time, whole_term
from soft_tt.model.timetable import Placement, Timetable
from soft_tt.phrases import count, listing


def write_calendar(
    problem: Problem, timetable: Timetable, classes: Sequence[Class], term: Term, issue: Issue
) -> tuple[bytes, list[str]]:
    """Returns the calendar and its warnings.

    Times carry the term's zone, or none at all, so that 09:00 is 09:00 on every date.
    """
    start, zone = _start_and_zone(term)
    dating = _MeetingDates(problem, term, start, zone)
    everything = {item.id: item for item in identities(problem, timetable)}
    earlier = issue.earlier(is_exams=False)
    uids, warnings = earlier.uids(list(everything.values()), {cls.id for cls in classes})
    keys, taken = lasting_keys(everything.values()), {*earlier.events, *uids.values()}
    scope = _scope(problem, issue.term_name or _half_year(start), keys.values(), issue.overwrites)
    if timetable.placements:
        warnings += dating.named.warnings(next(iter(timetable.placements.values())).time)

    events = {}
    for cls in classes:
        if not (stored := timetable.placements.get(cls.id)):
            continue
        placement = stored._replace(time=dating.named.real(stored.time))
        if held := dating.starts_of(cls, placement.time):
            uid = uids.get(cls.id) or _new_uid(ascii((*scope, keys[cls.id])), taken)
            events[uid] = _event(cls, placement, held, problem.attendance.groups_in(cls.id, timetable))
            mark(events[uid], everything[cls.id])
    events |= earlier.cancellations(events.keys())

    warnings += [*dating.warnings(), *_without_a_time(problem, timetable, classes)]
    return calendar_bytes(problem.name or "Timetable", events, zone, (start, dating.last), issue), warnings


class _MeetingDates:
    """Finds the dates on which classes are held, and counts the meetings that it leaves out."""

    def __init__(self, problem: Problem, term: Term, start: date, zone: ZoneInfo | None) -> None:
        self.named = NamedTimes(problem.term)
        if self.named.first_day is not None:
            term = term.model_copy(update={"first_day": self.named.first_day})
        self._dates = problem.replace(term=term).calendar
        self.last = max([self._dates.week_starts[-1], *self._dates.followed]) + timedelta(weeks=2)
        self._start, self._zone = start, zone
        # A problem of one week stands for every week of the term.
        self._every_week = whole_term(term.weeks) if problem.term.weeks == 1 else None
        self._undated: list[str] = []
        self._too_early, self._on_holidays, self._displaced = Counter[str](), Counter[str](), Counter[str]()

    def starts_of(self, cls: Class, time: Time) -> list[datetime]:
        """Returns the start of each meeting that is held."""
        dates, start = self._dates, self._start
        time = time._replace(weeks=self._every_week or time.weeks)
        usual = dates.own_dates(time)
        days = usual if cls.keeps_its_dates else dates.dates(time)
        self._displaced.update(cls.id for day in usual if day not in days)
        if days and days[-1] < start:
            self._undated.append(cls.id)
            return []
        self._too_early.update(cls.id for day in days if day < start)
        self._on_holidays.update(cls.id for day in days if day >= start and day in dates.holidays)
        return [
            datetime.combine(day, datetime.min.time(), self._zone) + timedelta(minutes=time.start)
            for day in days
            if day >= start and day not in dates.holidays
        ]

    def warnings(self) -> Iterator[str]:
        if self._undated:
            names = listing(self._undated)
            yield f"no event is written for {names}: every meeting falls before {self._start}."
        for why, missed in (
            (f"before the term starts on {self._start}", self._too_early),
            ("on holidays", self._on_holidays),
            ("on dates that follow another day's timetable", self._displaced),
        ):
            if missed:
                yield f"left out {count(missed.total(), 'meeting')} {why}, of {listing(missed)}."


def _without_a_time(problem: Problem, timetable: Timetable, classes: Sequence[Class]) -> Iterator[str]:
    if unplaced := [cls.id for cls in classes if cls.id not in timetable.placements]:
        yield f"no event is written for {listing(unplaced)}: not placed."
    courses, is_whole = {cls.course for cls in classes}, len(classes) == len(problem.classes)
    if unscheduled := [item.id for item in problem.unscheduled if is_whole or item.course in courses]:
        yield f"no event is written for {listing(unscheduled)}: unscheduled."


def _start_and_zone(term: Term) -> tuple[date, ZoneInfo | None]:
    """Returns the first day and the time zone of the term, or refuses a term that a calendar cannot hold."""
    if term.start is None:
        raise refuse(
            "",
            "a calendar needs the date that the term starts",
            "Pass --start 2027-01-11, or set start under [term]",
        )
    return term.start, checked_zone(term.timezone, term.start, "term")


def _half_year(start: date) -> str:
    """Keeps the next term from replacing this one's events. Few terms start near these borders."""
    return f"{start.year}-2" if 7 <= start.month <= 11 else f"{start.year + (start.month == 12)}-1"


def _scope(problem: Problem, term_name: str, keys: Iterable[str], old: Published | None) -> tuple[str, ...]:
    """Gives what all UIDs of the calendar are made from, besides each class's key.

    A calendar that went out with UIDs that lack the problem's name goes on without it.
    """
    if not problem.calendar_name:
        return (term_name,)
    its_events = old.events if old and old.name == calendar_text(problem.name) else {}
    if any(uid_of(ascii((term_name, key))) in its_events for key in keys):
        return (term_name,)
    return problem.calendar_name, term_name


def _new_uid(name: str, taken: set[str]) -> str:
    while (uid := uid_of(name)) in taken:
        name += "+"
    taken.add(uid)
    return uid


def _event(cls: Class, placement: Placement, held: list[datetime], groups: Sequence[str]) -> Event:
    """Returns a weekly rule over the days of `held`, less the dates between that are not in it."""
    days = sorted({moment.weekday() for moment in held})
    every_day = (held[0] + timedelta(day) for day in range((held[-1] - held[0]).days + 1))
    span = [moment for moment in every_day if moment.weekday() in days]
    event = Event()
    event.add("dtstart", held[0])
    if placement.time.minutes:  # An end must be later than its start.
        event.add("dtend", held[0] + timedelta(minutes=placement.time.minutes))
    if len(span) > 1:
        event.add("rrule", {"freq": "weekly", "count": len(span), "byday": [WEEKDAYS[day] for day in days]})
    if skipped := sorted(set(span) - set(held)):
        event.add("exdate", skipped)
    event.add("status", "CONFIRMED")
    event.add("summary", calendar_text(" ".join(filter(None, ["/".join(cls.codes), cls.title, cls.type]))))
    attending = [f"{'Groups' if len(groups) > 1 else 'Group'} {', '.join(groups)}"] if groups else []
    event.add("description", calendar_text("\n".join([f"Class {cls.id}", *cls.instructors, *attending])))
    if placement.room:
        event.add("location", calendar_text(placement.room))
    return event
