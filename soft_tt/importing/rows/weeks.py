"""Finds the term that an export covers, and the weeks of each meeting in it."""

import re
from collections import defaultdict
from collections.abc import Iterator
from datetime import date, timedelta
from functools import cache, reduce
from operator import or_

from soft_tt import limits
from soft_tt.errors import refuse
from soft_tt.formats.values.weeks import parse_weeks
from soft_tt.importing.account import Account
from soft_tt.importing.rows.entries import RowEntry
from soft_tt.importing.rows.meetings import Meeting
from soft_tt.importing.rows.week_patterns import FORTNIGHTLY
from soft_tt.model.parts import Term
from soft_tt.model.times import mask_of, members, whole_term

_THURSDAY, _FRIDAY, _SATURDAY, _SUNDAY = 3, 4, 5, 6
_USUAL_WEEKS = 14


class Weeks:
    """Holds the term of an export, and turns the dates of its meetings into weeks."""

    def __init__(self, entries: list[RowEntry], has_years: bool, file: str, account: Account) -> None:
        """Takes the length of the term from the dates, or else from the numbers of the weeks."""
        meetings = [(entry, meeting) for entry in entries for meeting in entry.meetings if meeting.days]
        days = mask_of(day for mask in {meeting.days for _, meeting in meetings} for day in members(mask))
        self._first_day = _first_day(days)
        dated = {day: entry.row for entry, m in meetings for day in (m.first, m.last) if day}
        texts = {meeting.weeks for _, meeting in meetings} - {""}
        numbered = max((int(n) for text in texts for n in re.findall(r"\d+", text)), default=0)
        self._start = start = min(dated, default=None)
        length = self._week(max(dated)) + 1 if dated else 0
        if start and length > limits.WEEKS:
            last = max(dated)
            raise refuse(
                file,
                f"its dates run from {start} (row {dated[start]}) to {last} (row {dated[last]}), "
                f"more than the limit of {limits.WEEKS} weeks",
                "Correct them, or choose one term with --where",
            )
        if dated and numbered > length:
            account.note("The numbers of the weeks do not fit the dates, so the dates are ignored.")
            self._start, length = None, 0
        if any(m.weeks == FORTNIGHTLY and not (self._start and m.first) for _, m in meetings):
            account.note("A fortnightly class without a first date is given every week.")
        if texts and not (length or numbered):
            account.note(f"Nothing says how long the term is, so it has {_USUAL_WEEKS} weeks.")
        weeks = length or numbered or (_USUAL_WEEKS if texts else 1)
        self.term = Term(weeks=weeks, start=self._start if has_years else None, first_day=self._first_day)
        self._weeks_on = cache(self._find_weeks_on)
        self._handing_over = self._find_handovers(meetings) if self._start else {}

    def _week(self, day: date) -> int:
        start = self._start or day
        return ((day - start).days + (start.weekday() - self._first_day) % 7) // 7

    def _find_weeks_on(self, day: int, first: date | None, last: date | None, text: str) -> int:
        weeks = whole_term(self.term.weeks)
        if self._start and first:
            weeks &= -1 << self._week(first + timedelta((day - first.weekday()) % 7))
        if self._start and last:
            weeks &= whole_term(max(0, self._week(last - timedelta((last.weekday() - day) % 7)) + 1))
        if text == FORTNIGHTLY:  # It counts from its first meeting, if that is known.
            return mask_of(members(weeks)[::2]) if self._start and first else weeks
        return weeks & parse_weeks(text, limits.WEEKS) if text else weeks

    def _find_handovers(self, meetings: list[tuple[RowEntry, Meeting]]) -> dict[Meeting, int]:
        """Returns the weeks in which one class ends and another takes its hours and room or people."""
        ranges = [(e, m, m.first, m.last) for e, m in meetings if m.first and m.last and m.first < m.last]
        ending: dict[object, dict[tuple[date, Meeting], None]] = defaultdict(dict)
        for entry, meeting, _, last in ranges:
            for holder in _holders(entry, meeting):
                ending[holder, self._week(last)][last, meeting] = None
        found: dict[Meeting, int] = defaultdict(int)
        for entry, meeting, first, _ in ranges:
            week = self._week(first)
            for last, other in (pair for h in _holders(entry, meeting) for pair in ending.get((h, week), ())):
                meets = other.days & meeting.days and other.start < meeting.end and meeting.start < other.end
                if meets and last < first:
                    found[meeting] |= 1 << week
                    found[other] |= 1 << week
        return dict(found)

    def stretches(self, meeting: Meeting) -> list[tuple[int, int]]:
        """Returns sets of days, each with the weeks in which the meeting is held on them.

        Part of a week counts as the whole, except where another class takes over in that week.
        """
        weeks_on = {
            day: self._weeks_on(day, meeting.first, meeting.last, meeting.weeks)
            for day in members(meeting.days)
        }
        weeks = reduce(or_, weeks_on.values(), 0)
        days = mask_of(day for day, its in weeks_on.items() if its)
        parts = []
        for week in members(self._handing_over.get(meeting, 0) & weeks):
            if (held := mask_of(day for day, its in weeks_on.items() if its >> week & 1)) != days:
                parts.append((held, 1 << week))
                weeks &= ~(1 << week)
        return [(days, weeks), *parts] if weeks else parts


def _holders(entry: RowEntry, meeting: Meeting) -> Iterator[object]:
    yield from (entry.identity, *meeting.rooms, *entry.instructors, *entry.groups)


def _first_day(days: int) -> int:
    if not days >> _SUNDAY & 1 or days >> _FRIDAY & 1:
        return 0
    return _SATURDAY if days >> _SATURDAY & 1 and not days >> _THURSDAY & 1 else _SUNDAY
