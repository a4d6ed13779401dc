"""Finds the columns of numbered periods, and writes them out as hours for the rest of the import."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from soft_tt import limits
from soft_tt.errors import InputError, refuse
from soft_tt.formats.sheets.columns import Columns
from soft_tt.formats.values import cells
from soft_tt.formats.values.meeting_days import MeetingDays
from soft_tt.formats.values.patterns import days_at_end
from soft_tt.formats.values.periods import SHIFT_CODE, Period, Periods, are_periods, parse_periods
from soft_tt.formats.values.weeks import parse_weeks
from soft_tt.formats.vocabulary.concepts import Concept, concepts_in
from soft_tt.importing.account import Account
from soft_tt.importing.questions import about_column
from soft_tt.model.times import DAY_NAMES, clock, members

# This matches periods such as `3`, `2-3` or `1,2`, but no time of day.
_NUMBERS = re.compile(r"(?<![\d:])\d\d?(?:(?: ?[-~,.、] ?| )\d\d?)*(?![\d:])(?:교시|[节節限])?")
# This matches `weeks 1-8`, or `1-16周(单)` for the odd ones of those weeks.
_WEEKS = re.compile(r"[{(\[]?第?(\d[\d,-]*)周[}\])]?(?:[(（]?([单双])周?[)）]?)?|(?i:weeks?) (\d[\d,-]*)")
_AFTER_A_ROOM = re.compile(r"(?<=\))[\s,;]*(?=\d)|\n")
_ROOM_WITH_PERIODS = re.compile(r"\[([^][:]+):([^][]+\))\]")  # `[R1:Tue(2)(3)]`
_TIMELY = {Concept.PERIOD, Concept.TIME}
_NOT_PERIODS = {
    Concept.CREDITS,
    Concept.WEEK,
    Concept.YEAR,
    Concept.ASIDE,
    Concept.STUDENTS,
    Concept.CAPACITY,
}
_NOT_PERIODS |= {Concept.SECTION, Concept.GROUP, Concept.ROOM, Concept.COURSE, Concept.TEACHER}
_parse_weeks = partial(parse_weeks, term=limits.WEEKS)
# This matches the word for a period, or the bracket before it.
_WORD_FOR_PERIOD = re.compile(r"(?i)第|\b(?:periods?|ti[ếe]t|jam ke)\b|(?<=\w)[(/](?=\D)")


class PeriodPattern(NamedTuple):
    """Holds the days and the periods of one meeting."""

    days: str
    periods: list[Period]
    rest: str = ""  # weeks and a room


def day_words(texts: list[str]) -> list[str]:
    """Returns the words that stand before numbers, from which the language of the days is judged."""
    bare = (_WEEKS.sub(" ", text) for text in texts)
    return sorted(
        {word for text in bare for word in re.findall(r"(?:^|[\s,;/:])([^\W\d_第]+)[ 第(:.]*\d", text)}
    )


def _with_counted_days_named(texts: list[str]) -> dict[str, str]:
    """Names Vietnamese days, which are counted: `Thứ 2` is Monday. Among other days, `Thu` is Thursday."""
    is_vietnamese = {word.lower() for word in day_words(texts)} <= {"thu", "thứ", "tiet", "tiết", "cn"}
    counted = re.compile(r"(?i)th[ứu] ?([2-7])(?=[ ,:(]+\D*\d)" if is_vietnamese else r"(?i)thứ ?([2-7])")
    return {text: counted.sub(lambda day: DAY_NAMES[int(day[1]) - 2], text) for text in texts}


def patterns_with_periods(text: str, names: MeetingDays) -> Iterator[PeriodPattern]:
    """Reads `Thu 2-3`, `Mon 1,2 (R1) Wed 3` and `24M34`, whose first digits are days counted from Sunday."""
    if codes := SHIFT_CODE.findall(text):
        by_day: dict[str, list[Period]] = {}
        for days, shift, numbers in codes:
            for day in days:
                by_day.setdefault(DAY_NAMES[(int(day) - 2) % 7], []).extend(parse_periods(shift + numbers))
        yield from (PeriodPattern(day, periods) for day, periods in by_day.items())
        return
    for line in cells.lines(_with_plain_periods(text)):
        weeks = _weeks_in(line)
        line, position = _WEEKS.sub(" ", line), 0
        found: list[PeriodPattern] = []
        for numbers in _NUMBERS.finditer(line):
            lead = _WORD_FOR_PERIOD.sub(
                " ",
                line[position : numbers.start()],
            )
            before, days = days_at_end(lead, names.reads)
            if days and are_periods(numbers[0]):
                if found and found[-1].days == days and not before:  # T1T2T3 is one meeting
                    found[-1].periods.extend(parse_periods(numbers[0]))
                    position = numbers.end()
                    continue
                if found:
                    found[-1] = found[-1]._replace(rest=before)
                found.append(PeriodPattern(days, parse_periods(numbers[0])))
                position = numbers.end()
        if found:
            found[-1] = found[-1]._replace(rest=line[position:].strip(" ,;/()[]"))
        yield from (one._replace(rest=f"{{weeks {weeks}}} {one.rest}") if weeks else one for one in found)


def _with_plain_periods(text: str) -> str:
    """Writes `[R1:Tue(2)(3),Thu(4)]` as `Tue 2,3 R1`, with a line for each day."""

    def lines(match: re.Match[str]) -> str:
        days = (day.replace(")(", ",").replace("(", " ").rstrip(")") for day in match[2].split(","))
        return "".join(f"{day} {match[1]}\n" for day in days)

    if re.search(r"\([\d-]*\d[A-Z]", text) and _ROOM_WITH_PERIODS.search(text):
        return ""  # Halves of periods, such as (2B-3), cannot be read.
    return _ROOM_WITH_PERIODS.sub(lines, text)


def _weeks_in(text: str) -> str:
    """Returns the weeks that a line names, as a list of numbers.

    Chinese timetables give a range of weeks, and say whether only its odd or its even ones count.
    """
    if not (match := _WEEKS.search(text)) or not cells.reads(_parse_weeks, match[1] or match[3]):
        return ""
    weeks = [week + 1 for week in members(_parse_weeks(match[1] or match[3]))]
    return ",".join(str(week) for week in weeks if not match[2] or week % 2 == (match[2] == "单"))


class PeriodColumns:
    """Looks for periods in the free columns, in each of the three ways that offices lay them out."""

    def __init__(self, table: Columns, free: list[int], periods: Periods, account: Account) -> None:
        self._table, self._periods, self._account = table, periods, account
        self._free = [index for index in free if concepts_in(table.header[index]).isdisjoint(_NOT_PERIODS)]

    def with_days(self, names_for: Callable[[list[str]], MeetingDays]) -> MeetingDays | None:
        """Finds a column with days and periods in one cell, and returns the reader of its days."""
        table = self._table
        for index in table.sources("when", "first_period", "days") + self._free:
            texts = [text for text in table.distinct(index) if not cells.is_unsettled(text)]
            if not cells.mostly(lambda text: re.search(r"\d", text) and not text.isdecimal(), texts[:100]):
                continue
            names = names_for(day_words(texts[:300]))
            named = _with_counted_days_named(texts)
            read = {text: [*patterns_with_periods(named[text], names)] for text in texts[:100]}
            # The F of a room `F12` is no day, unless the column has other days too.
            days = {names.in_english(one.days) for found in read.values() for one in found}
            least = 0.4 if len(days) > 3 else 0.7
            if sum(map(bool, read.values())) > least * len(read) and len(days) > min(2, len(read) // 3):
                self._write_patterns(
                    index, {text: [*patterns_with_periods(named[text], names)] for text in texts}
                )
                return names
        return None

    def under_days(self, columns: dict[int, int]) -> bool:
        """Reads a column for each day, whose cells list that day's periods, perhaps with their room."""
        table, english = self._table, MeetingDays(None)
        texts = [text for index in columns for text in table.distinct(index) if not cells.is_unsettled(text)]
        # A column of ones and twos may be ticks, or count the lessons.
        are_varied = len({re.split(r"\D", text)[0] for text in texts}) > 3
        if not are_varied or not cells.mostly(re.compile(r"\d\d?(?![\d:.])").match, texts):
            return False

        def when(row: list[str]) -> str:
            pieces = (
                (day, piece) for index, day in columns.items() for piece in _AFTER_A_ROOM.split(row[index])
            )
            return "\n".join(
                f"{DAY_NAMES[day]} {piece}" for day, piece in pieces if not cells.is_unsettled(piece)
            )

        table.derive("when", when, columns)
        read = {text: [*patterns_with_periods(text, english)] for text in table.distinct("when")}
        self._write_patterns(table.index["when"], read)
        return True

    def _write_patterns(self, index: int, read: dict[str, list[PeriodPattern]]) -> None:
        """Makes a column `when`, with hours in place of the periods that were read from it."""
        self._periods.assume_hours(
            period for found in read.values() for one in found for period in one.periods
        )
        for column in ("days", "start", "end", "first_period"):
            self._table.index.pop(column, None)
        self._table.index["when"] = index
        self._table.rewrite(
            "when",
            lambda text: (
                "\n".join(
                    f"{one.days} {span} {one.rest}".strip()
                    for one in read.get(text, ())
                    for span in self._spans(one.periods)
                )
                or text
            ),
        )

    def alone(self) -> bool:
        """Finds periods beside the days: a list in one cell, or the first with the last or a count."""
        table = self._table
        fitting = [index for index in self._free if self._fits(index)]
        if not table.has("first_period"):
            headed = [i for i in fitting if self._is_headed(i)]
            ranged = [
                i for i in fitting if cells.mostly(lambda text: not text.isdecimal(), table.distinct(i))
            ]
            ranked = headed + ranged + sorted(fitting, key=lambda index: -len(table.distinct(index)))
            if not ranked or not (headed or ranged or len(table.distinct(ranked[0])) > 3):
                return False
            table.index["first_period"] = ranked[0]
            if not headed:
                self._ask("first_period", "the numbers of periods", ranked[0])
        first = table.index["first_period"]
        is_single = all(text.isdecimal() or not are_periods(text) for text in table.distinct("first_period"))
        if is_single and not table.has("last_period") and not table.has("period_count"):
            self._find_length(first, [index for index in fitting if index != first])
        self._write_hours()
        return True

    def _fits(self, index: int) -> bool:
        texts = [text for text in self._table.distinct(index)[:200] if not cells.is_unsettled(text)]
        is_few = len(texts) < 200 and not (len(texts) > 8 and len(texts) == len(self._table.body))
        return (
            is_few
            and sum(map(are_periods, texts)) > 0.8 * len(texts)
            and index not in self._table.sources("days")
        )

    def _is_headed(self, index: int) -> bool:
        is_start = any(index == its for _, its in self._table.rivals.get("start", []))
        return is_start or not _TIMELY.isdisjoint(concepts_in(self._table.header[index]))

    def _find_length(self, first: int, others: list[int]) -> None:
        """Finds the column with the last period, or with the number of periods.

        The last period is never before the first. A count of periods is small, and often is.
        """
        table = self._table
        lengthy = {Concept.DURATION, Concept.HOURS, Concept.SESSIONS}
        for index in sorted(others, key=lambda index: (index < first, abs(index - first))):
            pairs = [
                (int(row[first]), int(row[index]))
                for row in table.body
                if row[first].isdecimal() and row[index].isdecimal()
            ]
            is_count = not lengthy.isdisjoint(concepts_in(table.header[index]))
            is_headed = is_count or self._is_headed(index)
            if not pairs or not (is_headed or index == first + 1):
                continue
            if all(start <= other for start, other in pairs) and not is_count:
                column, words = "last_period", "the last period"
            elif max(other for _, other in pairs) <= 8:
                column, words = "period_count", "the number of periods"
            else:
                continue
            table.index[column] = index
            if not is_headed:
                self._ask(column, words, index)
            return

    def _ask(self, column: str, words: str, index: int) -> None:
        self._account.ask(
            about_column(self._table.header[index], self._table.distinct(index), {column: words})
        )

    def _write_hours(self) -> None:
        """Replaces the columns of periods by one of hours."""
        table = self._table
        columns = ("first_period", "last_period", "period_count")
        first, last, number = map(table.cell, columns)

        def stated(row: list[str]) -> tuple[str, str, str]:
            return first(row), last(row), number(row)

        read: dict[tuple[str, str, str], list[list[Period]]] = {}
        for text in set(map(stated, table.body)):
            with suppress(InputError, ValueError):
                read[text] = _periods_in(*text)
        self._periods.assume_hours(period for lines in read.values() for line in lines for period in line)
        hours = {
            text: "\n".join(span for line in lines for span in self._spans(line))
            for text, lines in read.items()
        }
        sources = table.sources(*columns)
        for column in (*columns, "end", "duration"):
            table.index.pop(column, None)
        table.derive("start", lambda row: hours.get(stated(row)) or first(row), sources)

    def _spans(self, periods: list[Period]) -> list[str]:
        try:
            return [f"{clock(start)}-{clock(end)}" for start, end in self._periods.spans(periods)]
        except InputError as error:
            finding = error.findings[0]
            raise refuse(
                self._table.name, finding.what, "Give the hours of every period with --periods"
            ) from None


def _periods_in(first: str, last: str, number: str) -> list[list[Period]]:
    """Returns the periods on each line of a cell."""
    if last or number:
        start = parse_periods(first)[0].number
        end = parse_periods(last)[0].number if last else start + int(number) - 1
        return [parse_periods(f"{start}-{end}")]
    return [parse_periods(line) for line in first.split("\n")]
