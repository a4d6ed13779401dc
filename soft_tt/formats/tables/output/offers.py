"""States each class's times: as a pin, as the common times less some hours, or as a pattern of its own."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from soft_tt.formats.tables.output.records import Record, when
from soft_tt.formats.tables.readers.preferences import all_but
from soft_tt.model.times import Time, merge_times, whole_term

Times = tuple[tuple[Time, int], ...]
_MOST_COMMON = 1_000  # times of one length


class Offer(NamedTuple):
    """Says how the times of one class are stated."""

    pattern: str = ""
    minutes: int = 0  # of a class that takes the common times
    pin: Time | None = None
    prohibited: tuple[Time, ...] = ()


def once_a_week(times: Times) -> int:
    """Returns the length of the times, if all have the same and are on one day each; otherwise 0."""
    lengths = {time.minutes if time.days.bit_count() == 1 else 0 for time, _ in times}
    return lengths.pop() if len(lengths) == 1 and min(lengths) >= 5 else 0


class Offers:
    """Chooses the shortest way to state each set of times, and gathers the times table."""

    def __init__(self, choices: Sequence[Times], weeks: int) -> None:
        self.weeks = weeks
        self._patterns: dict[Times, str] = {}
        self._common: dict[int, set[Time]] = defaultdict(set)  # by length
        self._used: set[int] = set()
        self._known: dict[Times, Offer] = {}
        for times in set(choices):
            if not any(penalty for _, penalty in times) and (minutes := once_a_week(times)):
                self._common[minutes].update(time for time, _ in times)

    def of(self, times: Times) -> Offer:
        if times not in self._known:
            offer = self._from_common(times)
            self._used.add(offer.minutes if offer else 0)
            self._known[times] = offer or Offer(self.pattern(times))
        return self._known[times]

    def pattern(self, times: Times) -> str:
        # A class with no time is given one, which a preference then prohibits.
        return self._patterns.setdefault(times or ((Time(1, 0, 5, 1), 0),), f"P{len(self._patterns) + 1}")

    def _from_common(self, times: Times) -> Offer | None:
        """States the times as the common ones with a pin or a few prohibitions, if that is exact."""
        minutes, own = once_a_week(times), {time for time, penalty in times if not penalty}
        if not minutes or len(own) < len(times) or len(common := self._common[minutes]) > _MOST_COMMON:
            return None
        if not (lost := common - own):
            return Offer(minutes=minutes)
        if len(own) == 1:
            pin = times[0][0]
            rivals = [t for t in lost if t[:2] == pin[:2] and t.weeks & pin.weeks not in (0, pin.weeks)]
            return None if rivals else Offer(minutes=minutes, pin=pin)
        gaps = all_but(list(own), self.weeks)
        hours = merge_times(lost, self.weeks)
        windows = merge_times((a.common_part(b) for a in gaps for b in hours if a.overlaps(b)), self.weeks)
        is_exact = all(any(map(time.overlaps, windows)) for time in lost)
        return (
            Offer(minutes=minutes, prohibited=tuple(windows))
            if is_exact and len(windows) < len(own)
            else None
        )

    def cells(self, offer: Offer) -> Record:
        pin = when(offer.pin, self.weeks) | {"end": ""}
        return {"pattern": offer.pattern, "duration": offer.minutes or ""} | pin

    def records(self) -> Iterator[Record]:
        for minutes in sorted(self._used - {0}):
            for time in sorted(self._common[minutes], key=lambda t: (t.weeks != whole_term(self.weeks), t)):
                yield when(time, self.weeks)
        for times, name in self._patterns.items():
            for time, penalty in times:
                yield {"pattern": name, "penalty": penalty or ""} | when(time, self.weeks)
