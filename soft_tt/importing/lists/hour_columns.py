"""Finds the columns of a teaching list that say how much each course is taught."""

import re
from collections.abc import Callable
from statistics import median

from soft_tt.formats.sheets.columns import Columns
from soft_tt.formats.values import cells
from soft_tt.formats.vocabulary.concepts import Concept
from soft_tt.formats.vocabulary.exports import KINDS_OF_HOURS
from soft_tt.importing.account import Account
from soft_tt.importing.choices import Choices
from soft_tt.importing.columns.profiles import Profile
from soft_tt.importing.columns.roles import Evidence
from soft_tt.importing.questions import Answer, Question, about_column, answer, column_flag, examples_of

# This matches the hours of each kind of teaching, as in `3-1-2`, `2+2` or `4(3-0-2)`.
BY_KIND = re.compile(
    r"(?:\d+ ?[(\[] ?)?(\d\d?(?:\.5)? ?([-+/:,]) ?\d\d?(?:\.5)?(?: ?\2 ?\d\d?(?:\.5)?){0,3})[)\]]?"
)
_KINDS = dict(zip(KINDS_OF_HOURS, (Concept.LECTURE, Concept.TUTORIAL, Concept.PRACTICAL)))
_OF_HOURS = {*_KINDS.values(), Concept.HOURS, Concept.CREDITS}
_NOT_HOURS = {Concept.YEAR, Concept.STUDENTS, Concept.CAPACITY, Concept.CODE, Concept.ROOM, Concept.ASIDE}
_NOT_HOURS |= {Concept.GROUP, Concept.SECTION, Concept.DAY}
_USUAL_MINUTES = {"45", "50", "55", "60", "75", "80", "90", "100", "110", "120", "150", "180"}
# This matches `3`, `1,5 h` or `3 SWS`.
_HOURS = re.compile(r"(?i)(\d{1,3}(?:[.,]\d+)?) ?(?:h|hs|hrs?|hours?|[^\W\d]{1,8})?\.?")


def hours_in(text: str) -> float | None:
    match = _HOURS.fullmatch(text)
    return float(match[1].replace(",", ".")) if match else None


class HourColumns:
    """Gives the columns of hours, lengths and numbers of lessons their roles."""

    def __init__(
        self, table: Columns, evidence: Evidence, choices: Choices, account: Account, has_lengths: bool
    ) -> None:
        """Runs the search.

        With `has_lengths`, the days and the office's slots say how much a class is taught.
        """
        self._table, self._account, self._has_lengths = table, account, has_lengths
        spare = [
            its
            for i, its in evidence.profiles.items()
            if i >= 0 and i not in table.used() and its.distinct and not its.counts_rows
        ]
        self._spare = [
            its
            for its in spare
            if its.concepts.isdisjoint(_NOT_HOURS) or its.concepts & {Concept.HOURS, Concept.SESSIONS}
        ]
        self._numeric = [
            its for its in self._spare if its.look(lambda text: hours_in(text) is not None) > 0.7
        ]
        self._find_sessions()
        if not any(map(table.has, ("weekly_hours", *KINDS_OF_HOURS))) and not choices.hours:
            self._find_hours()
        for column in spare:
            if (
                Concept.ONLINE in column.concepts
                and column.look(lambda text: cells.parse_mark(text) is not None) > 0.9
            ):
                table.index.setdefault("online", column.index)

    def _first(self, fits: Callable[[Profile], object]) -> Profile | None:
        return next((its for its in self._numeric if its.index not in self._table.used() and fits(its)), None)

    def _find_sessions(self) -> None:
        """Finds the columns with the length of a lesson, and with the number of lessons in a week."""
        table = self._table
        if not table.has("duration"):
            if column := self._first(lambda its: Concept.DURATION in its.concepts):
                table.index["duration"] = column.index
            elif column := self._first(
                lambda its: (
                    not its.concepts
                    and its.look(_USUAL_MINUTES.__contains__) == 1
                    and its.look(lambda text: int(text) % 30 > 0) > 0
                )
            ):
                table.index["duration"] = column.index
                self._ask(column, "duration", "the minutes of one meeting")
        has_other_kinds = any(its.concepts & {Concept.TUTORIAL, Concept.PRACTICAL} for its in self._numeric)
        for column in self._spare:
            is_counted = Concept.SESSIONS in column.concepts and Concept.HOURS not in column.concepts
            is_counted |= column.concepts == {Concept.LECTURE, Concept.WEEK} and not has_other_kinds
            if (
                is_counted
                and column.index not in table.used()
                and column.look(lambda text: re.fullmatch(r"[0-9]|\d+[x+].*", text) is not None) > 0.7
            ):
                table.index.setdefault("sessions", column.index)

    def _find_hours(self) -> None:
        """Finds the weekly hours: split by type in one cell, in a column for each type, or in all.

        Failing that, it asks.
        """
        table = self._table
        split = next(
            (
                its
                for its in self._spare
                if its.look(lambda text: bool(BY_KIND.fullmatch(text)) and hours_in(text) is None) > 0.6
            ),
            None,
        )
        weekly = self._first(
            lambda its: (
                its.concepts >= {Concept.HOURS, Concept.WEEK} and its.concepts.isdisjoint(_KINDS.values())
            )
        )
        kinds = self._by_kind()
        is_headed = self._first(lambda its: not its.concepts.isdisjoint({Concept.HOURS, Concept.CREDITS}))
        is_pair = split and split.look(lambda text: bool(re.fullmatch(r"\d+[-/:]\d+", text))) > 0.5
        if split and (split.concepts & _OF_HOURS or not (kinds or is_headed or is_pair)):
            table.index["weekly_hours"] = split.index
            if not split.concepts & _OF_HOURS:
                self._ask(split, "weekly_hours", "the weekly hours of each kind")
        elif kinds and not (weekly and _usual(next(iter(kinds.values()))) > _usual(weekly)):
            table.index |= {name: column.index for name, column in kinds.items()}
        elif column := weekly or self._first(
            lambda its: (
                Concept.HOURS in its.concepts
                and Concept.CREDITS not in its.concepts
                # A sparse total is a subtotal.
                and (Concept.TOTAL not in its.concepts or 2 * its.filled > len(its.values))
            )
        ):
            table.index["weekly_hours"] = column.index
        elif (
            self._has_lengths
            or table.distinct("sessions")
            or (table.distinct("duration") and (table.has("days") or not self._guesses()))
        ):
            return
        elif guesses := self._guesses():
            table.index["weekly_hours"] = guesses[0].index
            self._ask_which(guesses)
        else:
            answers = [answer(f"{hours}", "hours", hours) for hours in (3, 2, 4, 1)]
            self._account.ask(Question("No column gives weekly hours. How many has a class?", [], answers))

    def _guesses(self) -> list[Profile]:
        """Returns the columns that could be weekly hours: credits first, then other small numbers."""

        def fits(column: Profile) -> bool:
            return Concept.CREDITS in column.concepts or (
                column.concepts <= {Concept.TOTAL, Concept.WEEK, Concept.PERIOD}
                and 1.5 < _usual(column) <= 8
                and column.look(lambda text: (hours_in(text) or 0) <= 20) == 1
            )

        fitting = [its for its in self._numeric if its.index not in self._table.used() and fits(its)]
        fullest = max((its.filled for its in fitting), default=0)
        return sorted(
            fitting,
            key=lambda its: (
                Concept.CREDITS not in its.concepts,
                3 * its.filled < 2 * fullest,
                _usual(its) > 4,
            ),
        )

    def _ask_which(self, guesses: list[Profile]) -> None:
        if len(guesses) == 1:
            self._ask(guesses[0], "weekly_hours", "the hours of teaching in a week")
            return
        examples = [f"{its.heading}: {examples_of(its.values)}" for its in guesses]
        answers = [Answer(repr(its.heading), (column_flag("weekly_hours", its.heading),)) for its in guesses]
        answers.append(Answer("none of them", tuple(column_flag(None, its.heading) for its in guesses)))
        self._account.ask(Question("Which column gives the hours of teaching in a week?", examples, answers))

    def _by_kind(self) -> dict[str, Profile]:
        """Returns the columns with the hours of lectures, tutorials and practicals.

        A lone T is a tutorial beside an L, and otherwise theory.
        """
        found: dict[str, Profile] = {}
        for name, concept in _KINDS.items():
            fitting = [
                its
                for its in self._numeric
                if its.concepts & set(_KINDS.values()) == {concept} and its.index not in self._table.used()
            ]
            fitting.sort(
                key=lambda its: (
                    Concept.WEEK not in its.concepts,
                    Concept.HOURS not in its.concepts,
                    Concept.CREDITS in its.concepts,
                )
            )
            if fitting:
                found[name] = fitting[0]
        if (
            "lecture_hours" not in found
            and "tutorial_hours" in found
            and len(found["tutorial_hours"].heading) < 3
        ):
            found = {"lecture_hours": found.pop("tutorial_hours")} | found
        return found if len(found) > 1 or any(Concept.HOURS in its.concepts for its in found.values()) else {}

    def _ask(self, column: Profile, role: str, words: str) -> None:
        self._account.ask(about_column(column.heading, column.values, {role: words}))


def _usual(column: Profile) -> float:
    return median([hours for text in column.values if (hours := hours_in(text))] or [0])
