"""Reads the days and the start that a user typed as one of a class's times."""

from soft_tt.errors import InputError, refuse
from soft_tt.formats.sheets.keys import match_key
from soft_tt.formats.values.days import parse_days
from soft_tt.formats.values.times import parse_clock
from soft_tt.model.parts import Class, Term
from soft_tt.model.times import MIDNIGHT, Time, mask_of
from soft_tt.phrases import listing


def wanted_time(term: Term, cls: Class, present: Time | None, days: str | None, start: str | None) -> Time:
    """Gives the time that the words ask for. What they leave out stays as it is.

    The term's own names of days and hours come first, so that what a report shows can be typed.
    """
    own = present or next(iter(cls.times), None)
    if own is None:
        raise refuse("", f"{cls.id} has no time at all: {cls.dead_end}", "Correct the input, and solve again")
    time = own
    if days is not None:
        time = _on_days(term, time, days)
    if start is not None:
        minute = _start(term, start)
        time = time._replace(start=minute, end=min(2 * MIDNIGHT, minute + own.minutes))
    if present is None and (days is None or start is None):
        fitting = [
            other
            for other in cls.times
            if (days is None or other.days == time.days) and (start is None or other.start == time.start)
        ]
        if len(fitting) != 1:
            raise refuse("", f"{cls.id} is not placed, so its time is open", "Give both --days and --start")
        return fitting[0]
    return time


def _on_days(term: Term, time: Time, text: str) -> Time:
    places = {match_key(label): place for place, label in enumerate(term.day_labels)}
    words = [text] if match_key(text) in places else text.replace(",", " ").replace(";", " ").split()
    if words and all(match_key(word) in places for word in words):
        named = [divmod(places[match_key(word)], 7) for word in words]
        is_dated = len(term.day_labels) > 7  # then a day's name tells its week
        weeks = mask_of(week for week, _ in named) if is_dated else time.weeks
        return time._replace(days=mask_of((day + term.first_day) % 7 for _, day in named), weeks=weeks)
    try:
        return time._replace(days=parse_days(text))
    except InputError as error:
        raise _of_option("--days", error, term.day_labels) from None


def _start(term: Term, text: str) -> int:
    starts = {match_key(label): start for start, label in term.hour_labels.items()}
    try:
        return starts[match_key(text)] if match_key(text) in starts else parse_clock(text)
    except InputError as error:
        raise _of_option("--start", error, tuple(term.hour_labels.values())) from None


def _of_option(flag: str, error: InputError, labels: tuple[str, ...]) -> InputError:
    finding = error.findings[0]
    return refuse(flag, finding.what, f"Give one of {listing(labels, 14)}" if labels else finding.remedy)
