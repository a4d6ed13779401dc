"""Says what each rule on the dates of several classes means."""

from dataclasses import dataclass

from soft_tt.model.kinds import Kind, Trait
from soft_tt.model.problem import Problem
from soft_tt.model.rules import Rule
from soft_tt.model.times import (
    EVERY_DAY,
    MIDNIGHT,
    Time,
    alike_weeks,
    members,
    merge_times,
    unexcused_minutes,
    whole_term,
)
from soft_tt.model.timetable import Placement


@dataclass(frozen=True)
class Day:
    """Holds the meetings of one date, in order."""

    meetings: list[tuple[int, int, str]]  # start, end and building
    excused: list[Time]

    @property
    def load(self) -> int:
        return sum(end - start for start, end, _ in self.meetings)

    def free(self, start: int, end: int) -> int:
        return unexcused_minutes(start, end, self.excused)

    def blocks(self, pause: int) -> list[tuple[int, int, int]]:
        """Joins meetings at most `pause` apart into blocks, each as its first start, last start and end."""
        blocks: list[tuple[int, int, int]] = []
        for start, end, _ in self.meetings:
            if blocks and start - blocks[-1][2] <= pause:
                blocks[-1] = blocks[-1][0], start, max(end, blocks[-1][2])
            else:
                blocks.append((start, start, end))
        return blocks

    def idle(self, pause: int) -> int:
        blocks = self.blocks(0)
        return sum(max(0, self.free(one[2], other[0]) - pause) for one, other in zip(blocks, blocks[1:]))

    def has_a_pause(self, minutes: int, window: Time) -> bool:
        """Tells whether so many minutes are free in a row within the window."""
        blocks = self.blocks(0)
        ends = [window.start, *(end for *_, end in blocks)]
        starts = [*(start for start, *_ in blocks), window.end]
        return any(start - end >= minutes for end, start in zip(ends, starts))

    def lone_meetings(self, pause: int) -> int:
        """Counts the meetings that have no other within `pause` minutes."""
        lone = 0
        for start, end, _ in self.meetings:
            gaps = (
                max(start, other_start) - min(end, other_end) for other_start, other_end, _ in self.meetings
            )
            if sum(gap <= pause for gap in gaps) == 1:  # only the meeting itself is that near
                lone += 1
        return lone

    def building_changes(self) -> int:
        buildings = [building for _, _, building in self.meetings if building]
        return sum(one != other for one, other in zip(buildings, buildings[1:]))


def date_excess(problem: Problem, rule: Rule, places: list[Placement]) -> int:
    """Measures by how much the places break the rule over the term, in the rule's own unit."""
    kind, term = rule.kind, whole_term(problem.term.weeks)
    window = rule.window or Time(EVERY_DAY, 0, 2 * MIDNIGHT, term)
    excused = merge_times(rule.excused, problem.term.weeks) if rule.excused else []

    def sum_over_the_days(weeks: int) -> int:
        total = 0
        for day in members(window.days if weeks & window.weeks else 0):
            date = Time(1 << day, 0, 0, weeks)
            meetings = [
                (time.start, time.end, problem.building_of(room))
                for time, room in places
                if time.shares_a_date(date)
            ]
            if meetings:
                excused_today = [time for time in excused if time.shares_a_date(date)]
                total += _measure(problem, rule, window, Day(sorted(meetings), excused_today))
        return total

    def beyond_the_limit(total: int) -> int:
        return max(0, rule.args[0] - total if kind.has(Trait.A_MINIMUM) else total - rule.args[0])

    if kind.has(Trait.ANY_WEEK) and not rule.per_term:  # all the weeks are laid over each other
        return beyond_the_limit(sum_over_the_days(window.weeks))
    like_weeks = alike_weeks([window, *excused, *(time for time, _ in places)], problem.term.weeks)
    if kind.has(Trait.WEEKLY) and not rule.per_term:
        return sum(weeks.bit_count() * beyond_the_limit(sum_over_the_days(weeks)) for weeks in like_weeks)
    over_the_term = sum(weeks.bit_count() * sum_over_the_days(weeks) for weeks in like_weeks)
    return beyond_the_limit(over_the_term) if kind.has(Trait.WEEKLY) else over_the_term


def _measure(problem: Problem, rule: Rule, window: Time, day: Day) -> int:
    """Gives the excess on a date that has meetings, or what the date adds to a weekly rule's sum."""
    limit, other = rule.args[0], rule.args[-1]
    match rule.kind:
        case Kind.MAX_DAYS | Kind.MIN_DAYS:
            return 1
        case Kind.MAX_DAY_LOAD:
            return max(0, day.load - limit)
        case Kind.MIN_DAY_LOAD:
            return max(0, limit - day.load)
        case Kind.MAX_LONG_DAYS:
            return day.load > other
        case Kind.MAX_LONG_SPANS:
            return max(end for _, end, _ in day.meetings) - day.meetings[0][0] > other
        case Kind.MAX_BUSY:
            return sum(day.free(start, end) for start, _, end in day.blocks(0))
        case Kind.MAX_DAY_CLASSES:
            return max(0, len(day.meetings) - limit)
        case Kind.MAX_BREAKS:
            return max(0, len(day.blocks(other)) - 1 - limit)
        case Kind.MAX_BLOCK:
            # One long class is not a long block, and neither are several that start together.
            return sum(first != last and end - first > limit for first, last, end in day.blocks(other))
        case Kind.MAX_IDLE:
            return max(0, day.idle(problem.pause) - limit)
        case Kind.MAX_WEEKLY_IDLE:
            return day.idle(problem.pause)
        case Kind.LUNCH:
            return not day.has_a_pause(limit, window)
        case Kind.NO_LONE_CLASS:
            return day.lone_meetings(limit)
        case Kind.MAX_LATE_STARTS:
            late = day.free(window.start, day.meetings[0][0])
            return limit + 1 if late > other else late > 0
        case Kind.MAX_BUILDING_CHANGES:
            return max(0, day.building_changes() - limit)
        case Kind.MAX_WEEKLY_BUILDING_CHANGES:
            return day.building_changes()
    raise ValueError(f"{rule.kind} is not a rule on dates")
