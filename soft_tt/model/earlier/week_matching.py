"""Matches the weeks of an earlier term with today's. A term may grow, shrink or start on another date."""

from collections.abc import Sequence
from dataclasses import replace

from soft_tt.model.calendar import Calendar
from soft_tt.model.earlier.identity import Identity
from soft_tt.model.earlier.matching import match_classes
from soft_tt.model.parts import Class, Term
from soft_tt.model.problem import Problem
from soft_tt.model.times import Time, mask_of, members, whole_term
from soft_tt.model.timetable import Timetable


class WeekMatching:
    """Compares sets of weeks across two terms. They are bit masks, as in `Time`."""

    def __init__(self, old: Term, new: Term) -> None:
        self._old_term, self._new_term = whole_term(old.weeks), whole_term(new.weeks)
        before, after = Calendar(old), Calendar(new)
        # An old week is the new one that holds its middle, in case the first day of the week has changed.
        middles = (before.date_of(week, (old.first_day + 3) % 7) for week in range(len(before.week_starts)))
        self._by_date = {week: found[0] for week, day in enumerate(middles) if (found := after.locate(day))}

    def _likeness(self, old: int, new: int) -> tuple[bool, bool, bool]:
        """Tells whether both are the whole term, whether they agree by date, and whether by number.

        Only the weeks that both terms have are compared, and a class must meet in one of them.
        """
        if old == self._old_term:  # a class of the whole term stays one
            return new == self._new_term, False, False
        on_its_dates = mask_of(self._by_date[week] for week in members(old) if week in self._by_date)
        common = self._old_term & self._new_term
        return (
            False,
            bool(on_its_dates) and on_its_dates == new & mask_of(self._by_date.values()),
            bool(old & common) and old & common == new & common,
        )

    def are_same(self, old: int, new: int) -> bool:
        """Tells whether two sets of weeks differ no more than their terms do."""
        return old == new or any(self._likeness(old, new))

    def with_whole_term(self, item: Identity) -> Identity:
        """Gives an earlier class today's whole term, if it met in the whole of its own."""
        if item.placement and item.placement.time.weeks == self._old_term:
            return _in_weeks(item, self._new_term)
        return item

    def where_unmoved(self, old: Sequence[Identity], new: Sequence[Identity]) -> list[Identity]:
        """Puts the earlier classes in today's weeks, wherever only the term has changed."""
        new_id, today = match_classes(old, new).new_id, {item.id: item.placement for item in new}
        classes = []
        for item in old:
            was, now = item.placement, today.get(new_id.get(item.id, ""))
            if was and now and self.are_same(was.time.weeks, now.time.weeks):
                in_new_weeks = _in_weeks(item, now.time.weeks)
                item = in_new_weeks if in_new_weeks.placement == now else item
            classes.append(item)
        return classes

    def carry(self, old: Timetable, problem: Problem) -> Timetable:
        """Puts each class of the earlier timetable in the weeks that stand for its own today."""
        classes = problem.class_by_id
        placements = {
            name: place._replace(time=self._time_today(place.time, classes[name]))
            if name in classes
            else place
            for name, place in old.placements.items()
        }
        return replace(old, placements=placements)

    def _time_today(self, time: Time, cls: Class) -> Time:
        """Gives an earlier time today's weeks. A class with no choice of weeks takes those it has."""
        if time in cls.times and time.weeks != self._old_term:
            return time
        offered = [*cls.times, *cls.ruled_out]
        weeks = list(dict.fromkeys(other.weeks for other in offered))
        if len(weeks) > 1:
            at_its_hours = [other.weeks for other in offered if other[:3] == time[:3]] or weeks
            weeks = [mask for mask in at_its_hours if self.are_same(time.weeks, mask)]
            # A table does not say how long its term was.
            weeks = weeks or [mask for mask in at_its_hours if _begin_alike(time.weeks, mask)]
        best = max(weeks, key=lambda mask: self._likeness(time.weeks, mask), default=time.weeks)
        return time._replace(weeks=best)


def _begin_alike(a: int, b: int) -> bool:
    """Tells whether one set of weeks is the other, continued."""
    return not (a ^ b) & whole_term(min(a.bit_length(), b.bit_length()))


def _in_weeks(item: Identity, weeks: int) -> Identity:
    place = item.placement
    return replace(item, placement=place and place._replace(time=place.time._replace(weeks=weeks)))
