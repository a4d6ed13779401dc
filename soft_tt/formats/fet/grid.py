"""Turns FET's days and hours into times.

A set of slots is a bit mask, with hour h of day d at bit d * hours + h.
"""

import re
from collections.abc import Sequence
from functools import cache

from soft_tt import limits
from soft_tt.errors import refuse
from soft_tt.formats.fet.element_values import known, name_of, text_of
from soft_tt.formats.xml import Element
from soft_tt.model.parts import Term
from soft_tt.model.times import MIDNIGHT, Time, merge_times, whole_term

_CLOCK = re.compile(r"\s*([0-9]{1,2})[:.h]([0-5][0-9])(?![0-9])")  # the 8:30 of `8:30-9:20`


class FetGrid:
    """Holds the days and hours of a FET file.

    Day d is weekday d % 7 of week d // 7, so days lie as far apart as they do in FET.
    """

    def __init__(self, root: Element) -> None:
        self.day_index = _numbered(root, "Day", 7 * limits.WEEKS)
        self.hour_index = _numbered(root, "Hour", MIDNIGHT)
        self.days, self.hours = len(self.day_index), len(self.hour_index)
        self.weeks = -(-self.days // 7)
        self.opening, self.period = _clock(list(self.hour_index))
        self.everything = (1 << self.days * self.hours) - 1
        self.spans = cache(self._spans)
        self.starts = cache(self._starts)

    def term(self) -> Term:
        labels = {self.minute(hour): name for name, hour in self.hour_index.items()}
        return Term(weeks=self.weeks, day_labels=tuple(self.day_index), hour_labels=labels)

    def minute(self, hour: int) -> int:
        return self.opening + hour * self.period

    def time(self, slot: int, duration: int = 1) -> Time:
        day, hour = divmod(slot, self.hours)
        return Time(1 << day % 7, self.minute(hour), self.minute(hour + duration), 1 << day // 7)

    def slot(self, day: Element, hour: Element) -> int:
        return self.day(day) * self.hours + self.hour(hour)

    def day(self, node: Element) -> int:
        return self.day_index[known(node, self.day_index, "day")]

    def hour(self, node: Element) -> int:
        return self.hour_index[known(node, self.hour_index, "hour")]

    def whole_day(self, day: int) -> int:
        return (1 << self.hours) - 1 << day * self.hours

    def every_day(self, first: int, end: int) -> int:
        return sum((1 << end) - (1 << first) << day * self.hours for day in range(self.days))

    def window(self, first: int, end: int) -> Time:
        """Returns the same hours of every day, as one time."""
        return Time(
            (1 << min(7, self.days)) - 1, self.minute(first), self.minute(end), whole_term(self.weeks)
        )

    def inner(self, slots: int) -> int:
        """Drops the slots at the start or the end of their day, which never lie between two classes."""
        kept = 0
        for day in range(self.days):
            if free := self.whole_day(day) & ~slots:
                kept |= slots & (1 << free.bit_length()) - (free & -free)
        return kept

    def _starts(self, duration: int) -> list[tuple[int, Time]]:
        slots = (slot for slot in range(self.days * self.hours) if slot % self.hours + duration <= self.hours)
        return [(slot, self.time(slot, duration)) for slot in slots]

    def _spans(self, slots: int) -> tuple[Time, ...]:
        hours = (time for slot, time in self.starts(1) if slots >> slot & 1)
        return tuple(merge_times(hours, self.weeks)) if slots else ()


def _numbered(root: Element, tag: str, most: int) -> dict[str, int]:
    """Returns the number of each day or hour, by its name. Early files list bare names."""
    names = [
        node.content if node.tag == "Name" else name_of(node)
        for listed in root.all(f"{tag}s_List")
        for node in listed.children
        if node.tag in (tag, "Name")
    ]
    if not 0 < len(names) <= most:
        raise refuse(
            root.file, f"has {len(names):,} {tag.lower()}s", f"List from 1 to {most} in <{tag}s_List>"
        )
    if len(set(names)) < len(names):
        raise refuse(root.file, f"two {tag.lower()}s have the same name", "Give each its own")
    for listed in root.all(f"{tag}s_List"):
        stated = (text_of(listed, f"Number_of_{tag}s") or text_of(listed, "Number")).strip()
        if stated and stated != str(len(names)):
            what = f"announces {stated[:20]} {tag.lower()}s and lists {len(names)}"
            raise refuse(listed.where, what, "Make the two agree")
    return {name: number for number, name in enumerate(names)}


def _clock(names: Sequence[str]) -> tuple[int, int]:
    """Returns the minute at which the day opens, and the length of an hour.

    The names give both if they are evenly spaced times.
    """
    matches = [_CLOCK.match(name) for name in names]
    starts = [int(match[1]) * 60 + int(match[2]) for match in matches if match]
    steps = {later - earlier for earlier, later in zip(starts, starts[1:])}
    if len(starts) == len(names) and len(steps) == 1:
        (step,) = steps
        if step > 0 and starts[-1] + step <= MIDNIGHT and starts[0] % step == 0:
            return starts[0], step
    period = next(minutes for minutes in (60, 30, 15, 5, 1) if minutes * len(names) <= MIDNIGHT)
    return min(8 * 60, MIDNIGHT - period * len(names)), period
