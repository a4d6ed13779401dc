"""Works out when named days and periods really are. Their places in the model only keep them in order."""

from soft_tt.errors import InputError
from soft_tt.formats.values.days import DayNames, parse_days
from soft_tt.formats.values.times import parse_span
from soft_tt.model.parts import Term
from soft_tt.model.times import MIDNIGHT, Time, mask_of, members

_DAWN, _NOON = 6 * 60, 12 * 60


class NamedTimes:
    """Turns the model's times into the real ones that their names stand for."""

    def __init__(self, term: Term) -> None:
        self.term, self._weekdays, self._periods = term, _weekdays(term), _periods(term)
        self.first_day = next(iter(self._weekdays.values()), None)  # None if the names do not tell

    def real(self, time: Time) -> Time:
        time = time._replace(days=mask_of(self._weekdays.get(day, day) for day in members(time.days)))
        spans = [span for start, span in self._periods.items() if time.start <= start < time.end]
        return time._replace(start=spans[0][0], end=spans[-1][1]) if spans else time

    def warnings(self, example: Time) -> list[str]:
        """Says how a time is written to a calendar, if the names change it or fail to tell it."""
        untold = []
        if self.term.day_labels and not self._weekdays:
            untold.append("days")
        if self.term.hour_labels and not (self._periods or self.term.has_clock):
            untold.append("hours")
        reading = f"{self.term.label(example)} is written as {self.real(example).label(self.term.weeks)}"
        if untold:
            return [f"the names of the {' and '.join(untold)} do not tell when they are, so {reading}."]
        if self.real(example) != example:
            return [f"times go by their names, so {reading}."]
        return []


def _weekdays(term: Term) -> dict[int, int]:
    """Returns the real weekday of each day of the model, if all their names are different weekdays."""
    names = DayNames({})
    names.recognise(term.day_labels)
    try:
        told = [members(parse_days(names.in_english(name))) for name in term.day_labels]
    except InputError:
        return {}
    if len({days for days in told if len(days) == 1}) < len(told):
        return {}
    return {(term.first_day + rank) % 7: day for rank, (day,) in enumerate(told)}


def _periods(term: Term) -> dict[int, tuple[int, int]]:
    """Returns each period's start and end, if all the names tell the time, like `8:30-9:20` or `1:10`."""
    try:
        told = [parse_span(name) for _, name in sorted(term.hour_labels.items())]
    except InputError:
        return {}
    if len(told) < 2 or told[0][0] < _DAWN:  # Such early "hours" are the numbers of periods.
        return {}
    starts: list[int] = []
    for start, _ in told:
        starts.append(_after(starts[-1], start) if starts else start)
    following = [*starts[1:], 2 * starts[-1] - starts[-2]]
    ends = [_after(start, end or then) for start, (_, end), then in zip(starts, told, following)]
    spans = list(zip(starts, ends))
    is_a_day = all(start < end <= MIDNIGHT for start, end in spans) and starts == sorted(set(starts))
    return dict(zip(sorted(term.hour_labels), spans)) if is_a_day else {}


def _after(earlier: int, minute: int) -> int:
    """Moves a time to the afternoon if it must follow `earlier`, as 1:10 follows 12:10."""
    return minute + _NOON if minute <= earlier and minute < _NOON else minute
