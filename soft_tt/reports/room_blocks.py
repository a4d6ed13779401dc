"""Finds what keeps a room from being free, besides the classes that a view lists in it."""

import math
from collections import defaultdict
from collections.abc import Collection, Sequence
from itertools import product
from typing import NamedTuple

from soft_tt.model.times import EVERY_DAY, MIDNIGHT, Time, clock, mask_of, members, merge_times, whole_term
from soft_tt.reports.axes import Axes
from soft_tt.reports.report import Report


class Block(NamedTuple):
    """Describes a time in which a room cannot be had."""

    time: Time  # cut to the days and hours that grids show
    what: str  # `closed`, `in use`, or a class and its room
    span: str  # its hours, uncut
    is_closure: bool = False


class RoomBlocks:
    """Knows each room's closures, and the classes in it and in its parts and wholes."""

    def __init__(self, report: Report, in_whole_hours: bool = False) -> None:
        """Finds the hours that grids show. `in_whole_hours` is for views that are drawn to scale."""
        self.report, self.problem = report, report.result.problem
        placements = report.result.timetable.placements
        self._booked: dict[str, list[tuple[Time, str]]] = defaultdict(list)
        for name, (time, room) in placements.items():
            self._booked[room or ""].append((time, name))
        hours = [*self.problem.teaching_hours, *(time for time, _ in placements.values())]
        step = 60 if in_whole_hours and self.problem.term.has_clock else 1
        # Grids would be mostly nights and weekends if they showed all that a room's availability rules out.
        self._shown = Time(
            mask_of(day for column in report.axes.days for day in members(column.days)),
            min((time.start for time in hours), default=0) // step * step,
            math.ceil(max((time.end for time in hours), default=0) / step) * step,
            whole_term(self.problem.term.weeks),
        )

    def closed_times(self, room: str) -> list[Time]:
        """Lists all times at which the room, its whole or a part of it is closed, in the week's order."""
        term = self.problem.term
        if self.problem.room_by_id[room].is_prohibited:
            return [Time(EVERY_DAY, 0, MIDNIGHT, whole_term(term.weeks))]
        closures = self.problem.closures(room)
        merged = merge_times(closures, term.weeks) if closures else []
        return sorted(merged, key=lambda time: (min(map(term.rank, members(time.days))), time.start))

    def closed_off_the_grid(self, room: str) -> list[Time]:
        """Lists the closures, or those of their days, of which `closures` shows nothing."""
        unseen = (
            time._replace(days=time.days & ~self._shown.days) if time.overlaps(self._shown) else time
            for time in self.closed_times(room)
        )
        return [time for time in unseen if time.days]

    def closures(self, room: str) -> list[Block]:
        """Lists the closures of a room that lie in the hours that grids show."""
        return [
            Block(time.common_part(self._shown), "closed", self._span(time), is_closure=True)
            for time in (self.closed_times(room) if room in self.problem.room_by_id else ())
            if time.overlaps(self._shown)
        ]

    def of(self, room: str, listed: Collection[str], names_others: bool) -> list[Block]:
        """Gives the closures, the classes in the room's whole or parts, and its own that are not `listed`."""
        blocks = self.closures(room)
        for other in self.problem.kin.get(room, [room]):
            for time, name in self._booked[other]:
                if other != room or name not in listed:
                    is_named = names_others or name in listed
                    what = f"{self.report.label(name)} in {other}" if is_named else "in use"
                    blocks.append(Block(time, what, self.problem.term.span(time)))
        return sorted(set(blocks))

    def _span(self, time: Time) -> str:
        shown = time.common_part(self._shown)
        if time.start == 0 and time.end >= MIDNIGHT:
            return "all day"
        if not self.problem.term.has_clock:
            return self.problem.term.span(shown)
        if time.start == 0:
            return f"until {clock(time.end)}"
        return f"from {clock(time.start)}" if time.end >= MIDNIGHT else self.problem.term.span(time)


def block_cells(
    axes: Axes, blocks: Sequence[Block], classes: Sequence[tuple[Time, str]]
) -> dict[tuple[int, int], list[list[str]]]:
    """Gives, by column and start, the lines to add to a room's week that lists these classes.

    A block or a class is repeated in each later row that it covers, as an empty cell would pass for free.
    """
    cells = defaultdict(list)
    rows = {*(time.start for time, _ in classes), *(block.time.start for block in blocks)}
    for time, what, span, _ in blocks:
        for day in axes.columns_of(time):
            cells[day, time.start].append([f"({what})", *filter(None, [span, axes.weeks(time)])])
    for time, what in [*classes, *((block.time, block.what) for block in blocks)]:
        for day, start in product(axes.columns_of(time), rows):
            if time.start < start < time.end:
                cells[day, start].append([f"({what})", *filter(None, [axes.weeks(time)])])
    return cells
