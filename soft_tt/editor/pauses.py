"""How the idle time of a class's students would change if the class were put at each of its times."""

from collections.abc import Mapping, Sequence

import numpy as np

from soft_tt.model.problem import Problem
from soft_tt.model.times import MIDNIGHT, Time
from soft_tt.model.timetable import Placement
from soft_tt.scoring.idle import Week
from soft_tt.scoring.meetings import each_date

_DAWN, _DUSK = -1, 2 * MIDNIGHT + 1  # the open ends of a day, before its first meeting and after its last


class Pauses:
    """Holds the stretches in which some people are free, date by date. Equal ones are counted together."""

    def __init__(self, problem: Problem, placements: Mapping[str, Placement], weeks: Sequence[Week]) -> None:
        self._pause = problem.pause
        attended = {name for week in weeks for name in week.classes}
        times = {name: placements[name].time for name in attended if name in placements}
        students = np.array([week.students for week in weeks], np.int64)
        columns = [np.zeros((5, 0), np.int64)]
        for date in each_date(times, [week.classes for week in weeks], problem.term.weeks):
            is_first = np.diff(date.who, prepend=-1) != 0
            is_last = np.roll(is_first, -1)
            busy_until = date.busy_until
            starts = np.append(np.where(is_first, _DAWN, np.roll(busy_until, 1)), busy_until[is_last])
            ends = np.append(date.start, np.full(is_last.sum(), _DUSK))
            people = students[np.append(date.who, date.who[is_last])]
            is_free = starts < ends
            keys, kinds = np.unique(((starts - _DAWN) << 16 | ends)[is_free], return_inverse=True)
            sizes = np.bincount(kinds, people[is_free]).astype(np.int64)
            days, alike = np.full(len(keys), 1 << date.day), np.full(len(keys), date.weeks)
            columns.append(np.stack([days, alike, (keys >> 16) + _DAWN, keys & 0xFFFF, sizes]))
        self._days, self._weeks, self._start, self._end, self._students = np.hstack(columns)
        self._weights: dict[tuple[int, int], tuple[np.ndarray, ...]] = {}

    def added_minutes(self, time: Time) -> int:
        """Counts the idle minutes that a meeting adds over the term. Filling a pause takes some away."""
        start, end, weight = self._on_dates(time.days, time.weeks)
        has_start, has_end = start != _DAWN, end != _DUSK
        before = np.maximum(0, end - start - self._pause) * (has_start & has_end)
        after = np.maximum(0, time.start - start - self._pause) * has_start
        after += np.maximum(0, end - time.end - self._pause) * has_end
        return int(((after - before) * ((time.start < end) & (start < time.end))) @ weight)

    def _on_dates(self, days: int, weeks: int) -> tuple[np.ndarray, ...]:
        if (days, weeks) not in self._weights:
            rows = np.flatnonzero((self._days & days != 0) & (self._weeks & weeks != 0))
            masks, kinds = np.unique(self._weeks[rows], return_inverse=True)
            dates = np.array([(int(mask) & weeks).bit_count() for mask in masks], np.int64)[kinds]
            self._weights[days, weeks] = self._start[rows], self._end[rows], self._students[rows] * dates
        return self._weights[days, weeks]
