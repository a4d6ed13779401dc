"""The times of day of named periods, whose minutes in the model only keep them in order."""

from soft_tt.errors import InputError
from soft_tt.formats.tables.cells import parse_span
from soft_tt.model.parts import Term
from soft_tt.model.times import MIDNIGHT, Time

_DAWN, _NOON = 6 * 60, 12 * 60


def period_times(term: Term) -> dict[int, tuple[int, int]]:
    """The start and end of each, if all the names tell the time: `8:30-9:20`, or `1:10` until the next."""
    try:
        told = [parse_span(name) for _, name in sorted(term.hour_labels.items())]
    except InputError:
        return {}
    if len(told) < 2 or told[0][0] < _DAWN:  # periods 1, 2, 3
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
    """1:10 after 12:10 is in the afternoon."""
    return minute + _NOON * (minute <= earlier and minute < _NOON)


def by_the_clock(time: Time, periods: dict[int, tuple[int, int]]) -> Time:
    spans = [span for start, span in periods.items() if time.start <= start < time.end]
    return time._replace(start=spans[0][0], end=spans[-1][1]) if spans else time
