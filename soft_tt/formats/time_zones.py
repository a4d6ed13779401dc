"""Describes a time zone as a calendar states it.

Some programs read only yearly rules, so those come first.
"""

from calendar import monthrange
from collections.abc import Iterator
from datetime import UTC, date, datetime, timedelta
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

from icalendar import Timezone, TimezoneDaylight, TimezoneStandard

WEEKDAYS = ("MO", "TU", "WE", "TH", "FR", "SA", "SU")
# Twelve years tell a fourth Sunday from a last one. Three do for a zone whose rule is about to change.
_YEARS_COMPARED = (12, 3)


class _Change(NamedTuple):
    """Holds one change of the clocks."""

    onset: datetime  # on the clocks as they were before
    before: timedelta
    after: timedelta
    name: str


def describe_zone(zone: ZoneInfo, first: date, last: date) -> Timezone:
    """Returns a description of the zone that is right on every day from `first` to `last`."""
    component = Timezone()
    component.add("tzid", zone.key)
    changes = list(_changes(zone, first.year, first.year + max(_YEARS_COMPARED)))
    for years in _YEARS_COMPARED:
        span = range(first.year, max(first.year + years, last.year + 1))
        seen = [change for change in changes if change.onset.year in span]
        rules = [_yearly_rule(seen[half::2], span) for half in (0, 1)]
        if rules[0] and rules[1]:
            for change, rule in filter(None, rules):
                component.add_component(_observance(change, change.after > change.before, rule))
            return component
    opening = datetime(first.year - 1, 12, 30, tzinfo=UTC).astimezone(zone)
    offset = opening.utcoffset() or timedelta()
    component.add_component(
        _observance(_Change(datetime(1970, 1, 1), offset, offset, opening.tzname() or ""), False)
    )
    for change in changes:
        if change.onset.date() <= last:
            component.add_component(_observance(change, change.after > change.before))
    return component


def _changes(zone: ZoneInfo, first_year: int, end_year: int) -> Iterator[_Change]:
    """Yields the changes of the clocks.

    It looks a day at a time, since they may change back within a month.
    """

    def offset(moment: datetime) -> timedelta:
        return moment.astimezone(zone).utcoffset() or timedelta()

    day = datetime(first_year - 1, 12, 30, tzinfo=UTC)
    while day.year < end_year:
        moment, before = day, offset(day)
        day += timedelta(1)
        if offset(day) != before:
            while offset(moment) == before:
                moment += timedelta(minutes=1)
            name = moment.astimezone(zone).tzname() or ""
            yield _Change((moment + before).replace(tzinfo=None), before, offset(moment), name)


def _yearly_rule(changes: list[_Change], years: range) -> tuple[_Change, dict[str, Any]] | None:
    """Returns the rule that gives one of these changes each year, and its onset the year before."""
    kinds = {
        (onset.month, onset.weekday(), onset.time(), before, after) for onset, before, after, _ in changes
    }
    if len(kinds) != 1 or [change.onset.year for change in changes] != list(years):
        return None
    onset, days = changes[0].onset, [change.onset.day for change in changes]
    weekday, rule = WEEKDAYS[onset.weekday()], dict[str, Any](freq="yearly", bymonth=onset.month)
    if all(day + 7 > monthrange(year, onset.month)[1] for year, day in zip(years, days)):
        earliest, rule["byday"] = monthrange(onset.year - 1, onset.month)[1] - 6, f"-1{weekday}"
    elif len(weeks := {(day - 1) // 7 for day in days}) == 1:
        earliest, rule["byday"] = 7 * min(weeks) + 1, f"{min(weeks) + 1}{weekday}"
    elif max(days) - min(days) < 7:  # An example is the first Friday on or after the 23rd.
        earliest = max(days) - 6
        rule |= {"byday": weekday, "bymonthday": list(range(earliest, earliest + 7))}
    else:
        return None
    start = onset.replace(year=onset.year - 1, day=earliest)
    return changes[0]._replace(onset=start + timedelta((onset.weekday() - start.weekday()) % 7)), rule


def _observance(
    change: _Change, is_daylight: bool, rule: dict[str, Any] | None = None
) -> TimezoneDaylight | TimezoneStandard:
    part = TimezoneDaylight() if is_daylight else TimezoneStandard()
    part.add("dtstart", change.onset)
    part.add("tzoffsetfrom", change.before)
    part.add("tzoffsetto", change.after)
    part.add("tzname", change.name)
    if rule:
        part.add("rrule", rule)
    return part
