"""Folds the rows of a class into weekly series: one for each time, room and set of people."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from soft_tt.importing.account import Account, RowOutcome
from soft_tt.importing.planning.room_inventory import RoomInventory
from soft_tt.importing.rows.entries import ClassKey, RowEntry
from soft_tt.importing.rows.meetings import Meeting
from soft_tt.importing.rows.weeks import Weeks
from soft_tt.model.times import Time, members


@dataclass(eq=False)
class Series:
    """Holds a row of the courses table. Without a time, it is a class that does not meet."""

    entry: RowEntry  # the first of its rows
    time: Time | None
    room: str
    instructors: tuple[str, ...]
    groups: tuple[str, ...]
    size: int | None
    features: tuple[str, ...] = ()
    id: str = ""
    whole: str = ""  # the id of its class
    rest_of: "Series | None" = None  # the lesson whose meetings these are, in a week that it has only part of
    seats: int | None = None  # where its students are counted in another room
    further_rooms: list["Series"] = field(default_factory=list)


class _SeriesKey(NamedTuple):
    """Identifies the meetings that can be one series."""

    identity: ClassKey
    start: int
    end: int
    room: str
    apart: object  # what else tells two meetings from one


class _Claim(NamedTuple):
    """Says that a row has a meeting in some slot."""

    entry: RowEntry
    days: int  # all those that the row names with this one


_Claims = dict[tuple[_SeriesKey, int], dict[int, list[_Claim]]]  # by slot and day, and then by weeks


def fold_into_series(
    entries: list[RowEntry], weeks: Weeks, inventory: RoomInventory, is_dated: bool, account: Account
) -> list[Series]:
    """Returns the weekly series that the rows make, and notes what each row gave.

    With `is_dated`, each row is one date, and a row without one gives no meeting.
    """
    claims: _Claims = defaultdict(dict)
    idle: dict[ClassKey, list[RowEntry]] = defaultdict(list)
    for entry in entries:
        outcome = RowOutcome.NO_TIME
        for meeting in [meeting for meeting in entry.meetings if meeting.days]:
            stretches = [] if is_dated and not meeting.first else weeks.stretches(meeting)
            if stretches:
                outcome = RowOutcome.MEETINGS
                _add_claims(claims, entry, meeting, stretches, inventory)
            elif outcome is not RowOutcome.MEETINGS:
                has_dates = meeting.first or meeting.weeks
                outcome = RowOutcome.DAYS_OUTSIDE_DATES if has_dates else RowOutcome.NO_DATE
        account.take(entry.row, outcome)
        if outcome is not RowOutcome.MEETINGS:
            idle[entry.identity].append(entry)
    series = _series(claims, _counts_by_group(entries))
    meeting_ones = {one.entry.identity for one in series}
    series += [_merged(rows, False) for identity, rows in idle.items() if identity not in meeting_ones]
    return sorted(series, key=lambda one: one.entry.row)


def _add_claims(
    claims: _Claims,
    entry: RowEntry,
    meeting: Meeting,
    stretches: list[tuple[int, int]],
    inventory: RoomInventory,
) -> None:
    """Records that a row uses each of a meeting's rooms on each of its days."""
    has_one_room = len({other.rooms for other in entry.meetings}) == len(meeting.rooms) == 1
    for room in [inventory.room(*place) for place in meeting.rooms] or [""]:
        if room and has_one_room:
            inventory.state_capacity(room, entry.capacity)
        people = entry.instructors + entry.candidates
        apart = None if room or entry.identity.label else people or ((), entry.groups)
        slot = _SeriesKey(entry.identity, meeting.start, meeting.end, room, apart)
        for days, weeks in stretches:
            for day in members(days):
                claims[slot, day].setdefault(weeks, []).append(_Claim(entry, days))


def _series(claims: _Claims, adds_sizes: bool) -> list[Series]:
    """Joins the days of each slot that have the same people, size and weeks into series."""
    found: dict[object, tuple[_SeriesKey, Series, dict[int, int]]] = {}
    for (slot, day), by_weeks in claims.items():
        for weeks, alike in _without_overlaps(by_weeks).items():
            one = _merged([claim.entry for claim in alike], adds_sizes)
            days = max((claim.days for claim in alike), key=int.bit_count)
            key = (slot, days, frozenset(one.instructors), frozenset(one.groups), one.size, one.features)
            weeks_on = found.setdefault(key, (slot, one, {}))[2]
            weeks_on[day] = weeks_on.get(day, 0) | weeks
    series = []
    for slot, one, weeks_on in found.values():
        days_in: dict[int, int] = defaultdict(int)
        for day, weeks in weeks_on.items():
            days_in[weeks] |= 1 << day
        for weeks, days in days_in.items():
            time = Time(days, slot.start, slot.end, weeks)
            series.append(
                Series(one.entry, time, slot.room, one.instructors, one.groups, one.size, one.features)
            )
    return series


def _without_overlaps(by_weeks: dict[int, list[_Claim]]) -> dict[int, list[_Claim]]:
    """Returns sets of weeks that have none in common, each with all the rows that speak of it."""
    parts: dict[int, list[_Claim]] = {}
    seen = 0
    for weeks, claims in by_weeks.items():
        overlapping = [other for other in parts if other & weeks] if weeks & seen else []
        for other in overlapping:
            earlier = parts.pop(other)
            parts[other & weeks] = earlier + claims
            if other & ~weeks:
                parts[other & ~weeks] = earlier
        if weeks & ~seen:
            parts[weeks & ~seen] = claims
        seen |= weeks
    return parts


def _merged(rows: list[RowEntry], adds_sizes: bool) -> Series:
    """Returns a series without a time or a room, with the people, size and features of all these rows."""
    first = rows[0]
    if len(rows) == 1:
        return Series(first, None, "", first.instructors, first.groups, first.size, first.features)
    sizes = {row.groups: row.size for row in rows if row.size is not None}
    size = sum(sizes.values()) if adds_sizes else max(row.size or 0 for row in rows)
    return Series(
        first,
        None,
        "",
        _union(row.instructors for row in rows),
        _union(row.groups for row in rows),
        size if sizes else None,
        _union(row.features for row in rows),
    )


def _union(lists: Iterable[tuple[str, ...]]) -> tuple[str, ...]:
    return tuple({name: None for names in lists for name in names})


def _counts_by_group(entries: list[RowEntry]) -> bool:
    """Tells whether head counts are those of the groups, the same in all their rows."""
    sizes: dict[tuple[str, ...], int] = {}
    counted = ((entry.groups, entry.size) for entry in entries if entry.groups and entry.size is not None)
    return all(sizes.setdefault(groups, size) == size for groups, size in counted) and bool(sizes)
