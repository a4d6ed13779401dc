"""Reads the weekly hours of a row, and splits them into lessons."""

import re
from statistics import median
from typing import NamedTuple

from soft_tt import limits
from soft_tt.formats.sheets.columns import Columns
from soft_tt.formats.tables.readers.lessons import parse_lessons
from soft_tt.formats.values import cells
from soft_tt.formats.values.class_words import SPECIAL_TYPE
from soft_tt.formats.values.days import parse_days
from soft_tt.formats.values.meeting_days import MeetingDays
from soft_tt.formats.values.times import parse_minutes
from soft_tt.formats.vocabulary.exports import KINDS_OF_HOURS
from soft_tt.importing.account import Account
from soft_tt.importing.choices import Choices
from soft_tt.importing.lists.hour_columns import BY_KIND, hours_in
from soft_tt.importing.questions import Question, answer, examples_of
from soft_tt.importing.rows.meetings import number_of_monday
from soft_tt.model.times import mask_of

USUAL_HOURS = 3
_MOST_IN_A_WEEK = 12  # if most rows have more, they count the hours of a term
_TERM_WEEKS = (15, 14, 16, 18, 12, 17, 13, 10)
_LETTERS = {"l": "lecture", "t": "tutorial", "p": "practical"}


class Teaching(NamedTuple):
    """Holds the lessons of one type that a row asks for in a week."""

    type: str
    lessons: list[int]  # their minutes
    days: int = 0  # on which it is to meet, if the list says
    has_length: bool = False  # whether the list gives the minutes of a meeting


class LessonReader:
    """Turns the hours in the rows of a teaching list into lessons."""

    def __init__(self, table: Columns, names: MeetingDays, choices: Choices, account: Account) -> None:
        self._table, self._names, self._account, self._default = table, names, account, choices.hours
        self._monday = number_of_monday(table) if choices.monday is None else choices.monday
        self._kinds = _kinds_in(table.heading("weekly_hours"))
        self._weeks = choices.term_weeks or self._term_weeks()

    def _term_weeks(self) -> int:
        """Returns how many weeks the hours are for, and asks if they seem to be those of a whole term."""
        totals = [total for row in self._table.body if (total := sum(self._hours(row, False).values()))]
        if not totals or median(totals) <= _MOST_IN_A_WEEK:
            return 1
        ranked = sorted(_TERM_WEEKS, key=lambda weeks: -sum(total % weeks == 0 for total in totals))
        answers = [answer(f"{weeks} weeks", "term-weeks", weeks) for weeks in ranked[:3]]
        answers.append(answer("they are the hours of one week", "term-weeks", 1))
        examples = [examples_of(f"{total:g}" for total in totals)]
        self._account.ask(
            Question("The hours seem to be those of a whole term. How long is it?", examples, answers)
        )
        return ranked[0]

    def _hours(self, row: list[str], is_strict: bool) -> dict[str, float]:
        """Returns a row's hours by the type of teaching, which is blank where the list gives one figure."""
        texts = {
            kind: self._table.cell(column)(row)
            for column, kind in KINDS_OF_HOURS.items()
            if self._table.has(column)
        }
        weekly = self._table.cell("weekly_hours")(row)
        if not any(texts.values()):
            texts = {"": weekly}
        if hours_in(weekly) is None and (match := BY_KIND.fullmatch(weekly)):
            figures = re.findall(r"[\d.]+", match[1])
            kinds = self._kinds or (["lecture", "practical"] if len(figures) == 2 else [*_LETTERS.values()])
            texts = {kind: text for kind, text in zip(kinds, figures) if kind}
        hours = {}
        for kind, text in texts.items():
            if (number := hours_in(text)) is not None:
                hours[kind] = number
            elif re.search(r"\d", text) and is_strict:
                raise cells.unreadable(text, "is not a number of hours", "Write it like 3 or 3-1-2")
        return hours

    def read(self, row: list[str], own_type: str) -> list[Teaching]:
        """Returns the lessons of each type that has hours.

        Raises InputError for a cell that cannot be read.
        """
        hours = {kind: number / self._weeks for kind, number in self._hours(row, True).items()}
        length, days = self._length(row), self._days(row)
        counted = self._table.cell("sessions")(row)
        if not hours and counted and not cells.is_placeholder(counted):
            lessons = [] if counted == "0" else parse_lessons(counted, length or 60)
            return [Teaching(own_type, lessons, days, bool(length))] if lessons else []
        is_stated = any(map(self._table.has, ("weekly_hours", *KINDS_OF_HOURS)))
        if not hours and length and not is_stated and not self._default:
            return [Teaching(own_type, [length] * max(1, days.bit_count()), days, True)]
        if not hours and (self._default or not is_stated):
            hours = {"": self._default or USUAL_HOURS}
        taught = {kind: number for kind, number in hours.items() if number}
        found = []
        for kind, number in taught.items():
            is_alone = len(taught) == 1
            sessions = days.bit_count() or (int(counted) if counted.isdecimal() else 0)
            is_block = kind == "practical" or bool(SPECIAL_TYPE.search(own_type))
            lessons = _split(self._minutes(number), length, sessions if is_alone else 0, is_block)
            if len(lessons) > limits.LESSONS_OF_A_CLASS:
                raise cells.unreadable(f"{number:g}", "is too many hours for one week", "Correct it")
            found.append(
                Teaching(
                    own_type if is_alone and own_type else kind,
                    lessons,
                    days if is_alone else 0,
                    bool(length),
                )
            )
        return found

    def _minutes(self, hours: float) -> int:
        return max(1, round(hours)) * 60 if self._weeks > 1 else max(30, round(hours * 12) * 5)

    def _length(self, row: list[str]) -> int:
        text = self._table.cell("duration")(row)
        if not text or cells.is_placeholder(text):
            return 0
        number = hours_in(text)
        return round(60 * number) if number is not None and number < 10 else parse_minutes(text)

    def _days(self, row: list[str]) -> int:
        text = self._table.cell("days")(row)
        if re.fullmatch(r"[0-7](?:[\s,]*[0-7])*", text):
            self._account.note(
                f"The days are numbers, and Monday is taken to be {self._monday}. If not, add --monday."
            )
            return mask_of((int(digit) - self._monday) % 7 for digit in re.findall(r"\d", text))
        return 0 if not text or cells.is_unsettled(text) else parse_days(self._names.in_english(text))


def _kinds_in(heading: str) -> list[str]:
    """Returns the types of teaching that a heading such as `L-T-P-S-C` lists.

    Self-study and credits are blank.
    """
    letters = re.findall(r"(?<![a-z])[a-z](?![a-z])", heading.casefold())
    return [_LETTERS.get(letter, "") for letter in letters] if "l" in letters and len(letters) > 1 else []


def _split(minutes: int, length: int, sessions: int, is_block: bool) -> list[int]:
    """Splits a week's minutes into lessons.

    Lessons have two hours, and one for the rest. A practical of up to four hours is held in one piece.
    """
    if length:
        return [length] * (sessions or max(1, minutes // length))
    if sessions:
        return [max(30, 5 * round(minutes / sessions / 5))] * sessions
    if minutes <= (240 if is_block else 150):
        return [minutes]
    whole, rest = divmod(minutes, 180 if is_block and not minutes % 180 else 120)
    lessons = [(minutes - rest) // whole] * whole
    return [*lessons, rest] if rest >= 60 else [lessons[0] + rest, *lessons[1:]]
