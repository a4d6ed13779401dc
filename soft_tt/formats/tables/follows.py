"""Reads the setting `[term] follows`, which names the dates that have another day's timetable."""

from collections.abc import Callable
from datetime import date

from soft_tt.errors import Findings
from soft_tt.formats.values.dates import order_of, parse_date, parse_holidays, resembles_a_date
from soft_tt.model.calendar import Calendar
from soft_tt.model.times import DAY_NAMES


def parse_follows(
    value: object, order: str | None, weekday: Callable[[object], int]
) -> dict[date, int | date]:
    """Reads a table from dates, or ranges of them, to a day of the week or another date."""
    if not isinstance(value, dict):
        raise ValueError("is not a table of dates and days")
    order = order or order_of([*value, *map(str, value.values())])
    follows: dict[date, int | date] = {}
    for dates, text in value.items():
        if isinstance(text, dict):  # TOML reads the dots of 20.12.2027 as tables within tables
            raise ValueError(f"the date that begins with {dates!r} needs quotes")
        other = parse_date(str(text), order) if resembles_a_date(str(text)) else weekday(text)
        for day in parse_holidays(dates, order):
            if follows.setdefault(day, other) != other:
                raise ValueError(f"{day} is given two days to follow")
    return follows


def check_follows(calendar: Calendar, where: str, findings: Findings) -> None:
    """Reports each date that cannot follow the day it names, or that lies in no week of the term."""
    for day, other in calendar.term.follows.items():
        if day in calendar.holidays:
            findings.error(where, f"{day} is also a holiday", "Take it out of holidays, or out of follows")
        elif isinstance(other, date) and not calendar.locate(other):
            what = f"{day} follows {other}, which lies in no week of the term"
            findings.error(where, what, 'Correct that date, or name a day of the week, such as "Wed"')
        elif day not in calendar.followed:
            what = f"{day} is outside the term, and so without effect"
            findings.warn(where, what, "Check the year, and start and weeks")
        elif not calendar.locate(day):
            week, weekday = calendar.followed[day]
            whose = f"{DAY_NAMES[weekday]} in week {week + 1}"
            findings.warn(where, f"{day} is outside the term's weeks, and has the classes of {whose}")
