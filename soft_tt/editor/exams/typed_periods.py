"""Reads the date and the start that a user typed as one of the session's periods."""

import datetime

from soft_tt.errors import InputError, refuse
from soft_tt.formats.values.dates import readings
from soft_tt.formats.values.times import parse_clock
from soft_tt.model.exams.problem import ExamProblem
from soft_tt.model.times import clock
from soft_tt.phrases import listing


def wanted_period(
    problem: ExamProblem, name: str, present: int | None, date: str | None, start: str | None
) -> int:
    """Gives the period that the words ask for. What they leave out stays as it is."""
    here = None if present is None else problem.periods[present]
    if date is not None:
        day = _date(problem, date)
    elif here:
        day = here.date
    else:
        raise refuse("", f"{name} is not placed, so it has no date to keep", "Give --date and --start")
    starts = {period.start: number for number, period in enumerate(problem.periods) if period.date == day}
    remedy = f"Give --start {' or '.join(map(clock, starts))}"
    if start is not None:
        minute = _start(start)
    elif len(starts) == 1:
        (minute,) = starts
    elif here:
        minute = here.start
    else:
        raise refuse("", f"{name} is not placed, and {day} has several periods", remedy)
    if minute not in starts:
        raise refuse("", f"no period starts at {clock(minute)} on {day}", remedy)
    return starts[minute]


def _date(problem: ExamProblem, text: str) -> datetime.date:
    """Reads a date. Its day and month may be in either order, if only one gives a date of the session."""
    dates, read = dict.fromkeys(period.date for period in problem.periods), set(readings(text, None).values())
    if len(held := read.intersection(dates)) == 1:
        return held.pop()
    if held:
        raise refuse(
            "--date", f"{text!r} could be {' or '.join(map(str, sorted(held)))}", "Give one of those"
        )
    what = f"the session has no period on {text}" if read else f"{text!r} is not a date"
    raise refuse("--date", what, f"Its dates are {listing(map(str, dates), 31)}")


def _start(text: str) -> int:
    try:
        return parse_clock(text)
    except InputError as error:
        raise refuse("--start", error.findings[0].what, error.findings[0].remedy) from None
