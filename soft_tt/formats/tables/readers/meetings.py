"""Turns the rows of a timetable into the times of its classes."""

from collections.abc import Sequence

from soft_tt import limits
from soft_tt.formats.tables.rows.dating import DATE_COLUMNS, Dating
from soft_tt.formats.tables.rows.row import Row
from soft_tt.formats.values import cells
from soft_tt.formats.values.days import parse_days
from soft_tt.model.parts import Class
from soft_tt.model.problem import Problem
from soft_tt.model.times import Time, mask_of, members
from soft_tt.phrases import count, listing


def is_a_meeting(row: Row) -> bool:
    when = [row.text("days") or row.text("date"), row.text("start")]
    return any(when) and not all(map(cells.is_no_meeting, filter(None, when)))


class Meetings:
    """Reads the times in a timetable's rows. With `is_old`, they need not fit the problem as it is now."""

    def __init__(self, problem: Problem, dating: Dating, is_old: bool) -> None:
        self.problem, self.dating, self.is_old = problem, dating, is_old

    def time(self, rows: list[Row], name: str) -> Time | None:
        """Returns the one time that a class's rows add up to.

        A blank end or blank weeks come from its own times.
        """
        row = rows[0]
        start, end = row.span()
        weeks_on: dict[int, int] = {}
        for meeting in rows:
            for day, weeks in self._weeks_on(meeting).items():
                weeks_on[day] = weeks_on.get(day, 0) | weeks
            if meeting.span() != (start, end) and not (meeting.failed or row.failed):
                what = f"class {name!r} has other hours in row {row.number}"
                remedy = "Give all the meetings of a class the same hours, or give the class lessons"
                meeting.error("start", what, remedy)
        if start is None or any(meeting.failed for meeting in rows):
            return None
        days, (weeks, *others) = mask_of(weeks_on), set(weeks_on.values())
        if others:
            what = f"class {name!r} has other weeks on one day than on another"
            row.error("weeks", what, f"Correct one of rows {listing(str(each.number) for each in rows)}")
            return None
        cls = self.problem.class_by_id.get(name)
        return _completed(row, Time(days, start, end or start, weeks), list(cls.times) if cls else [])

    def of_lessons(self, rows: list[Row], lessons: Sequence[Class]) -> dict[str, tuple[Time, Row]]:
        """Returns the time of each lesson, from rows that name only their class.

        The meetings are matched to the lessons by augmenting paths, the closest likenesses first.
        """
        found: dict[tuple[int, int, int, str], tuple[int, Row]] = {}
        for row in rows:
            start, end = row.span()
            for day, weeks in self._weeks_on(row).items():
                if start is not None and not row.failed:
                    key = day, start, end or start, row.text("room")
                    earlier, first = found.get(key, (0, row))
                    found[key] = earlier | weeks, first
        meetings = [(Time(1 << day, a, b, weeks), row) for (day, a, b, _), (weeks, row) in found.items()]
        if len(meetings) > len(lessons) and not self.is_old:
            has = f"has {count(len(lessons), 'lesson')}, and {len(meetings)} meetings here"
            what = f"class {lessons[0].lesson_of!r} {has}"
            rows[-1].error("", what, f"Remove one, or name the lessons, like {lessons[0].id}")
        holder: dict[str, int] = {}

        def seat(number: int, fits: list[list[str]], seen: set[str]) -> bool:
            for name in sorted(fits[number], key=holder.__contains__):
                if name not in seen:
                    seen.add(name)
                    if name not in holder or seat(holder[name], fits, seen):
                        holder[name] = number
                        return True
            return False

        meetings = meetings[: 2 * len(lessons)]
        likeness = [{cls.id: _likeness(*meeting, cls) for cls in lessons} for meeting in meetings]
        for least in (3, 2, 1, 0):
            taken = set(holder)
            fits = [[n for n, like in own.items() if like >= least and n not in taken] for own in likeness]
            for number in sorted(set(range(len(meetings))) - set(holder.values())):
                seat(number, fits, set())
        return {
            cls.id: (_completed(row, time, list(cls.times)), row)
            for cls in lessons
            if cls.id in holder
            for time, row in [meetings[holder[cls.id]]]
        }

    def _weeks_on(self, row: Row) -> dict[int, int]:
        dates = self.dating.dates(row, may_overhang=self.is_old)
        if not (dates and dates.are_single):
            row.required("days")
        row.required("start")
        days = row.get("days", parse_days, dates.days if dates else 0)
        weeks = row.weeks(limits.WEEKS if self.is_old and row.text("weeks") else self.problem.term.weeks)
        if dates and not (weeks := weeks & dates.weeks(days)) and not row.failed:
            row.error("days", "none of its dates is then", "Correct the dates or the days")
        return dict.fromkeys(members(days), weeks)


def _fitting(row: Row, stated: Time, offered: Sequence[Time]) -> list[Time]:
    has_weeks = any(row.text(column) for column in ("weeks", *DATE_COLUMNS))
    return [
        time
        for time in offered
        if time[:2] == stated[:2]
        and stated.minutes in (0, time.minutes)
        and (time.weeks == stated.weeks or not has_weeks)
    ]


def _completed(row: Row, stated: Time, offered: Sequence[Time]) -> Time:
    """Returns the offered time that a row means. `stated` has no length if the row gives no end."""
    matching = _fitting(row, stated, offered)
    matching = [time for time in matching if time.weeks == stated.weeks] or matching
    if len(matching) > 1:
        row.error("", "more than one of the class's times fits this row", "Give its end and its weeks")
    minutes = stated.minutes or next((time.minutes for time in offered), 50)
    return matching[0] if matching else stated._replace(end=stated.start + minutes)


def _likeness(stated: Time, row: Row, cls: Class) -> int:
    if _fitting(row, stated, list(cls.times)):
        return 2 + (not cls.rooms or row.text("room") in cls.rooms)
    return any(time.minutes == stated.minutes for time in cls.times)
