"""Finds the hours, the days, the periods and the dates of a table, in that order."""

from soft_tt.formats.sheets.columns import Columns
from soft_tt.formats.values.dates_in_text import DATE
from soft_tt.formats.values.meeting_days import MeetingDays
from soft_tt.formats.values.periods import Periods
from soft_tt.importing.account import Account
from soft_tt.importing.choices import Choices
from soft_tt.importing.columns.timing.candidates import Candidates
from soft_tt.importing.columns.timing.dates import find_dates
from soft_tt.importing.columns.timing.days import DaySearch
from soft_tt.importing.columns.timing.hours import find_hours, hours_are_periods, starts_are_spans
from soft_tt.importing.columns.timing.numbered_periods import PeriodColumns
from soft_tt.importing.columns.timing.time_cells import is_plainly_clock
from soft_tt.importing.columns.unclear import unclear_column


class TimingColumns:
    """Leaves in `table.index` the columns that say when a class meets."""

    def __init__(self, table: Columns, choices: Choices, periods: Periods | None, account: Account) -> None:
        """Runs the search. Without `periods`, the table is a teaching list, and only days are looked for."""
        self._table, self._columns = table, Candidates(table, account)
        self._days = DaySearch(self._columns, choices)
        if periods is None:
            self._days.find()
            return
        if not table.has("first_period"):
            find_hours(self._columns, self.names)
        self._days.find()
        if not self.has_hours or hours_are_periods(table):
            self._find_periods(periods)
        find_dates(self._columns)
        if self.has_hours and not self._has_days_or_dates:
            self._days.find_numbered()

    @property
    def names(self) -> MeetingDays:
        """Returns the reader for the table's days."""
        return self._days.names

    @property
    def has_hours(self) -> bool:
        return self._table.has("when") or self._table.has("start")

    @property
    def _has_days_or_dates(self) -> bool:
        return any(map(self._table.has, ("when", "days", "date", "start_date", "dates")))

    def require_whole_times(self) -> None:
        """Raises InputError unless the table gives the start, the end and the day of a meeting."""
        table, columns = self._table, self._columns
        if not self.has_hours:
            raise unclear_column(
                table, "start", columns.fitting(is_plainly_clock), "no column gives times of day"
            )
        if not (table.has("when") or table.has("end") or table.has("duration") or starts_are_spans(table)):
            raise unclear_column(
                table, "end", columns.fitting(is_plainly_clock), "no column says when a meeting ends"
            )
        if not self._has_days_or_dates:
            few = [i for i in columns.free() if 1 < len(columns.sample(i)) < 30 and i not in columns.known]
            raise unclear_column(table, "days", few, "no column gives the days or the dates of the meetings")

    def _find_periods(self, periods: Periods) -> None:
        """Looks for numbered periods: in a column for each day, beside the days, or in one cell with them."""
        table, columns, days = self._table, self._columns, self._days
        taken_for_hours = table.sources("when", "start")
        for column in ("when", "start", "end"):
            table.index.pop(column, None)
        in_use = columns.known - set(table.sources("duration"))
        free = taken_for_hours + [index for index in columns.free() if index not in in_use]
        finder = PeriodColumns(table, free, periods, columns.account)
        if not taken_for_hours and not table.has("first_period") and finder.under_days(days.day_columns):
            return
        if table.has("days") or table.has("first_period") or columns.fitting(DATE.search):
            if not table.has("days") and not columns.fitting(DATE.search):
                days.find_numbered()
            if finder.alone():
                return
        if names := finder.with_days(lambda words: days.reader_for(words, False, 0.4) or days.names):
            days.names = names
